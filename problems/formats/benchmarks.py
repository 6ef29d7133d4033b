"""The plain-text layouts of public benchmark sets. In a knapsack, value comes before weight."""

import re
from functools import partial
from typing import Any, TypeAlias

from problems import limits
from problems.classic.three_sat import Formula, literals
from problems.errors import InputError, located, note, quoted
from problems.formats.cells import Decimals, is_numeric
from problems.formats.disk import Source
from problems.formats.fields import Document, Records, converted
from problems.numbers import whole

Line: TypeAlias = tuple[str, list[Any]]

_LINE = re.compile(r"^[^\S\n]*([^\s#].*)", re.MULTILINE)
_PISINGER = re.compile(r"^\W*n[ \t]+\d+\W*\n\W*c[ \t]+\S+", re.MULTILINE | re.IGNORECASE)
_BARE_ITEMS = "; if this line is an item too, add the header 'value weight' or 'weight value'"
_BARE_EDGES = "; if this line is an edge too, add the header 'source target length'"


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
    """Read "n capacity" and rows, on one line or two; or n, indexed rows, and the capacity.

    The capacity may come first, if only the second number can be the count of the rows.
    """
    lines = _lines(source, limits.ITEMS, decimal)
    (where, first), layout = lines[0], ["value", "weight"]
    if len(first) == 2:
        (count, capacity), body = first, lines[1:]
    elif len(lines) > 1 and len(lines[1][1]) == 1:
        count, capacity, body = first[0], lines[1][1][0], lines[2:]
    else:
        if len(lines) < 2 or len(lines[-1][1]) != 1:
            raise InputError(f"{lines[-1][0]}: expected the capacity alone on the last line")
        count, capacity, body, layout = first[0], lines[-1][1][0], lines[1:-1], ["index", *layout]
    solved = body and len(body[-1][1]) == len(body) - 1 and set(body[-1][1]) <= {"0", "1"}
    if solved and (count == str(len(body) - 1) or len(body[-1][1]) != len(layout)):
        body = body[:-1]  # A published solution.
    hint = _BARE_ITEMS * (len(first) == 2)
    if capacity == str(len(body)) != count and len(layout) == 2:
        count, capacity = capacity, count
        note(
            f"{where}: read as the capacity and then the count, since {count} rows follow; in "
            f"each row the value comes before the weight{hint}"
        )
    elif capacity_given and hint and count == str(len(body)):
        note(f"{where}: read as 'count capacity', with rows 'value weight' below{hint}")
    _require_count(where, _count(where, count, limits.ITEMS, "items"), len(body), "items", hint)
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
    stated = _count(where, first[1], limits.EDGES, "edges")
    _require_count(where, stated, len(body), "edges", _BARE_EDGES)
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
    text = re.split(r"(?m)^\s*%", source.text.replace("\u2212", "-"))[0]  # SATLIB's files end so.
    split = enumerate(map(str.split, text.split("\n")), 1)
    lines = [(number, words) for number, words in split if words and words[0][0] not in "cC#"]
    if not lines:
        raise InputError(f"{source.name}: the line 'p cnf VARIABLES CLAUSES' is missing")
    with located(header := f"{source.name}, line {lines[0][0]}"):
        variables, count = _cnf_header(lines[0][1])
    clauses: list[tuple[int, int, tuple[int, ...]]] = []  # Each with its first and its last line.
    clause, began = tuple[int, ...](), 0
    for number, word in ((number, word) for number, words in lines[1:] for word in words):
        began, place = began if clause else number, f"{source.name}, line {number}"
        if not re.fullmatch(r"[+-]?[0-9]{1,9}", word):
            raise InputError(f"{place}: {quoted(word)} is not a literal, such as 2 or -2")
        try:
            clause = literals([*clause, int(word)], variables) if int(word) else clause
        except InputError as error:
            cause = f"line {began} may lack a closing 0"
            cause = "the header may count too few" if abs(int(word)) > variables else cause
            raise InputError(f"{place}: {error}; {cause}") from None
        if not int(word):
            clauses.append((began, number, clause))
            clause = ()
    if clause:
        note(f"{source.name}: the last clause does not end in 0, and is taken as it stands")
        clauses.append((began, lines[-1][0], clause))
    with located(header):
        if len(clauses) != count:
            cause = _miscounted(clauses, variables, count)
            raise InputError(f"the header says {count} clauses, but {len(clauses)} follow; {cause}")
        return Formula(variables, [clause for *_, clause in clauses])


def _miscounted(clauses: list[tuple[int, int, Any]], variables: int, count: int) -> str:
    empty = [line for line, _, clause in clauses if not clause]
    wrapped = [first for first, last, _ in clauses if first < last]
    if len(clauses) > count and empty:
        return f"the lone 0 on line {empty[0]} counts as an empty clause"
    if len(clauses) < count and wrapped:
        return f"line {wrapped[0]} may lack a closing 0"
    if len(clauses) > count:
        cause = f"the first one too many is on line {clauses[count][0]}"
    else:
        cause = "the file may be cut off" + (f" after line {clauses[-1][1]}" if clauses else "")
    return cause + ", or the header's two counts are swapped" * (len(clauses) == variables)


def _cnf_header(words: list[str]) -> tuple[int, int]:
    found = re.fullmatch(r"p cnf ([0-9]{1,9}) ([0-9]{1,9})", " ".join(words).lower())
    if not found:
        raise InputError(f"expected 'p cnf VARIABLES CLAUSES', found {quoted(' '.join(words))}")
    variables, clauses = int(found[1]), int(found[2])
    limits.at_most(variables + clauses, limits.FORMULA, "variables and clauses together")
    return variables, clauses
