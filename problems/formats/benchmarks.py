"""The plain-text layouts of public benchmark sets. In a knapsack, value comes before weight."""

import re
from functools import partial
from typing import Any, TypeAlias

from problems import limits
from problems.errors import InputError, located, note, option, quoted
from problems.formats.cells import Decimals, is_numeric
from problems.formats.disk import Source
from problems.formats.fields import Document, Records, converted
from problems.numbers import whole
from problems.textbook import Formula, literals

Line: TypeAlias = tuple[str, list[Any]]

_LINE = re.compile(r"^[^\S\n]*([^\s#].*)", re.MULTILINE)
_PISINGER = re.compile(r"^\W*n[ \t]+\d+\W*\n\W*c[ \t]+\S+", re.MULTILINE | re.IGNORECASE)


def layout_of(source: Source, columns_given: bool) -> str | None:
    """Told by how many numbers the first line holds, unless the caller has named columns."""
    if _PISINGER.search(source.text[:1000]):
        return "blocks"
    lines = [match[1].split() for match in _LINE.finditer(source.text[:2000])][:2]
    # The first number is a count, so a comma in it is a delimiter.
    if columns_given or not lines or "," in lines[0][0]:
        return None
    numeric = all(is_numeric(word) for words in lines for word in words)
    return {1: "counted", 2: "counted", 3: "pmed"}.get(len(lines[0])) if numeric else None


def counted_document(source: Source, decimal: str | None, capacity_given: bool) -> Document:
    """Read "n capacity" and rows, on one line or two; or n, indexed rows, and the capacity."""
    lines = _lines(source, limits.ITEMS, decimal)
    where, first = lines[0]
    count = _count(where, first[0], limits.ITEMS, "items")
    layout = ["value", "weight"]
    if len(first) == 2:
        capacity, body = first[1], lines[1:]
    elif len(lines) > 1 and len(lines[1][1]) == 1:
        capacity, body = lines[1][1][0], lines[2:]
    else:
        if len(lines) < 2 or len(lines[-1][1]) != 1:
            raise InputError(f"{lines[-1][0]}: expected the capacity alone on the last line")
        capacity, body, layout = lines[-1][1][0], lines[1:-1], ["index", *layout]
    if len(body) == count + 1 and len(body[-1][1]) == count and set(body[-1][1]) <= {"0", "1"}:
        body = body[:-1]  # A published solution.
    positions = option("columns", {"weight": "1", "value": "2"})
    hint = f"; for a bare table of items, pass {option('capacity')} and {positions}"
    _require_count(where, count, len(body), "items", hint if len(first) == 2 else "")
    if capacity_given and len(first) == 2:
        note(f"{where}: read as 'count capacity', with rows 'value weight' below{hint}")
    return Document(source.name, {"capacity": capacity}, _rows(source.name, body, layout))


def block_documents(source: Source, decimal: str | None) -> list[Document]:
    """Pisinger's: a name, lines n, c, z and time, rows "index,value,weight,chosen", dashes."""
    blocks: list[list[Line]] = [[]]
    for where, words in _lines(source, limits.EDGES, decimal, separators=r'[\s,;"]+'):
        if words and words[0].startswith("--"):
            blocks.append([])
        elif words:
            blocks[-1].append((where, words))
    return [_pisinger_block(block) for block in blocks if block]


def _pisinger_block(block: list[Line]) -> Document:
    where, title = block[0]
    head = {words[0].lower(): words[1] for _, words in block[:5] if len(words) == 2}
    if "n" not in head or "c" not in head:
        raise InputError(f"{where}: expected a name, then lines 'n COUNT' and 'c CAPACITY'")
    body = [line for line in block[1:] if line[1][0].lower() not in ("n", "c", "z", "time")]
    _require_count(where, _count(where, head["n"], limits.ITEMS, "items"), len(body), "items")
    rows = _rows(where, body, ["index", "value", "weight", "chosen"])
    return Document(where, {"capacity": head["c"]}, rows, name=" ".join(title))


def pmed_document(source: Source, decimal: str | None) -> Document:
    """OR-Library's "nodes edges p" and rows "from to length". A later listing wins."""
    (where, first), *body = _lines(source, limits.EDGES, decimal)
    count = _count(where, first[0], limits.NODES, "nodes")
    hint = "; for a bare edge list, pass "
    hint += option("columns", {"source": "1", "target": "2", "length": "3"})
    _require_count(where, _count(where, first[1], limits.EDGES, "edges"), len(body), "edges", hint)
    layout = ["source", "target", "length"]
    listed = _rows(source.name, body, layout)
    ends = [converted(listed.column(x), partial(whole, name=x), listed.where) for x in layout[:2]]
    rows = zip(body, *ends, strict=True)
    last = {frozenset(pair): (at, [*pair, words[2]]) for (at, words), *pair in rows}
    nodes = Records.of_ids([*range(1, count + 1)], source.name)
    edges = _rows(source.name, list(last.values()), layout)
    return Document(source.name, {"facilities": first[2]}, edges, nodes)


def _lines(source: Source, limit: int, decimal: str | None, separators: str = r"\s+") -> list[Line]:
    if first := _LINE.search(source.text):
        with located(source.name):
            limits.at_most(source.text.count("\n", first.start()), 2 * limit + 10, "lines")
    lines = [
        (f"{source.name}, line {number}", [word for word in re.split(separators, text) if word])
        for number, text in enumerate(source.text.split("\n"), 1)
        if text.strip() and not text.lstrip().startswith("#")
    ]
    decimals = Decimals((w for _, words in lines for w in words), decimal, True)
    for where, words in lines:
        with located(where):
            words[:] = map(decimals.standard, words)
    return lines


def _count(where: str, text: str, limit: int, what: str) -> int:
    with located(where):
        count = whole(text, f"the count of {what}")
        limits.at_most(count, limit, what)
    return count


def _require_count(where: str, stated: int, found: int, what: str, hint: str = "") -> None:
    if stated != found:
        raise InputError(f"{where}: the count says {stated} {what}, but {found} rows follow{hint}")


def _rows(place: str, lines: list[Line], layout: list[str]) -> Records:
    for where, words in lines:
        if len(words) != len(layout):
            expected, found = " ".join(layout), " ".join(words)
            raise InputError(f"{where}: expected '{expected}', found {quoted(found)}")
    columns: Any = {name: [words[i] for _, words in lines] for i, name in enumerate(layout)}
    return Records(place, len(lines), lambda i: lines[i][0], [*columns], columns.__getitem__)


def cnf_formula(source: Source) -> Formula:
    """DIMACS CNF: "p cnf VARIABLES CLAUSES", then clauses that each end in 0."""
    header: tuple[int, int] | None = None
    clauses: list[tuple[int, ...]] = []
    clause: list[int] = []
    for number, line in enumerate(source.text.replace("\u2212", "-").split("\n"), 1):
        words = line.split()
        if words[:1] == ["%"]:  # SATLIB's files end so.
            break
        if not words or words[0][0] in "cC#":
            continue
        with located(f"{source.name}, line {number}"):
            if header is None:
                header = _cnf_header(words)
                continue
            for word in words:
                if not re.fullmatch(r"[+-]?[0-9]{1,9}", word):
                    raise InputError(f"{quoted(word)} is not a literal, such as 2 or -2")
                if int(word):
                    clause = list(literals([*clause, int(word)], header[0]))
                else:
                    clauses.append(tuple(clause))
                    clause = []
    if header is None:
        raise InputError(f"{source.name}: the line 'p cnf VARIABLES CLAUSES' is missing")
    if clause:
        note(f"{source.name}: the last clause does not end in 0, and is taken as it stands")
        clauses.append(tuple(clause))
    with located(source.name):
        if len(clauses) != header[1]:
            raise InputError(f"the header says {header[1]} clauses, but {len(clauses)} follow")
        return Formula(header[0], clauses)


def _cnf_header(words: list[str]) -> tuple[int, int]:
    found = re.fullmatch(r"p cnf ([0-9]{1,9}) ([0-9]{1,9})", " ".join(words).lower())
    if not found:
        raise InputError(f"expected 'p cnf VARIABLES CLAUSES', found {quoted(' '.join(words))}")
    variables, clauses = int(found[1]), int(found[2])
    limits.at_most(variables + clauses, limits.FORMULA, "variables and clauses together")
    return variables, clauses
