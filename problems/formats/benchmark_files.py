"""The plain-text layouts of public benchmark sets. In all of them, value comes before weight."""

import re
from functools import partial
from typing import TypeAlias

from problems import limits
from problems.errors import InputError, located, note, option, quoted
from problems.formats.assembly import assemble_knapsack, assemble_network
from problems.formats.decimals import Decimals, is_numeric
from problems.formats.options import ReadOptions
from problems.formats.records import Records
from problems.formats.source import Source
from problems.knapsack import Knapsack
from problems.network import Instance
from problems.numbers import whole

Line: TypeAlias = tuple[str, list[str]]

_LINE = re.compile(r"^[^\S\n]*([^\s#].*)", re.MULTILINE)
_PISINGER = re.compile(r"^\W*n[ \t]+\d+\W*\n\W*c[ \t]+\S+", re.MULTILINE | re.IGNORECASE)


def opening_widths(source: Source) -> list[int]:
    """How many numbers each of the first lines holds; nothing if one of them holds more."""
    lines = [match[1].split() for match in _LINE.finditer(source.text[:2000])][:3]
    if not all(is_numeric(word) for words in lines[:2] for word in words):
        return []
    if lines and "," in lines[0][0]:  # The first number is a count, so this comma is a delimiter.
        return []
    return [len(words) for words in lines]


def is_pisinger_csv(source: Source) -> bool:
    return bool(_PISINGER.search(source.text[:1000]))


def read_counted_knapsack(source: Source, name: str, options: ReadOptions) -> Knapsack:
    """Read "n capacity" and rows, on one line or two; or n, indexed rows, and the capacity."""
    lines = _lines(source, limits.ITEMS, options)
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
    if "capacity" in options.settings and len(first) == 2:
        note(f"{where}: read as 'count capacity', with rows 'value weight' below{hint}")
    return assemble_knapsack(
        source.name, name, {"capacity": capacity}, _rows(source.name, body, layout), options
    )


def read_pisinger_csv(source: Source, options: ReadOptions) -> list[Knapsack]:
    """Read blocks of a name, lines n, c, z and time, rows "index,value,weight,chosen", dashes."""
    options.require_columns_among((), source.name)
    blocks: list[list[Line]] = [[]]
    for where, words in _lines(source, limits.EDGES, options, separators=r'[\s,;"]+'):
        if words and words[0].startswith("--"):
            blocks.append([])
        elif words:
            blocks[-1].append((where, words))
    return [_pisinger_block(block, options) for block in blocks if block]


def _pisinger_block(block: list[Line], options: ReadOptions) -> Knapsack:
    where, title = block[0]
    head = {words[0].lower(): words[1] for _, words in block[:5] if len(words) == 2}
    if "n" not in head or "c" not in head:
        raise InputError(f"{where}: expected a name, then lines 'n COUNT' and 'c CAPACITY'")
    body = [line for line in block[1:] if line[1][0].lower() not in ("n", "c", "z", "time")]
    _require_count(where, _count(where, head["n"], limits.ITEMS, "items"), len(body), "items")
    rows = _rows(where, body, ["index", "value", "weight", "chosen"])
    return assemble_knapsack(where, " ".join(title), {"capacity": head["c"]}, rows, options)


def read_pmed(source: Source, options: ReadOptions) -> Instance:
    """Read OR-Library's "nodes edges p" and rows "from to length". A later listing wins."""
    (where, first), *body = _lines(source, limits.EDGES, options)
    nodes = _count(where, first[0], limits.NODES, "nodes")
    hint = "; for a bare edge list, pass "
    hint += option("columns", {"source": "1", "target": "2", "length": "3"})
    _require_count(where, _count(where, first[1], limits.EDGES, "edges"), len(body), "edges", hint)
    layout = ["source", "target", "length"]
    listings = _rows(source.name, body, layout)
    for end in layout[:2]:
        listings.convert(end, partial(whole, name=end))
    last = {
        frozenset(ends): i
        for i, ends in enumerate(zip(listings["source"], listings["target"], strict=True))
    }
    kept = list(last.values())
    columns = {name: [listings[name][i] for i in kept] for name in layout}
    edges = Records(source.name, len(kept), lambda i: listings.where(kept[i]), columns)
    node_records = Records(source.name, nodes, lambda _: where, {"id": list(range(1, nodes + 1))})
    return assemble_network(source.name, {"facilities": first[2]}, node_records, edges, options)


def _lines(
    source: Source, limit: int, options: ReadOptions, separators: str = r"\s+"
) -> list[Line]:
    if first := _LINE.search(source.text):
        with located(source.name):
            limits.at_most(source.text.count("\n", first.start()), 2 * limit + 10, "lines")
    lines = [
        (f"{source.name}, line {number}", [word for word in re.split(separators, text) if word])
        for number, text in enumerate(source.text.split("\n"), 1)
        if text.strip() and not text.lstrip().startswith("#")
    ]
    decimals = Decimals((w for _, words in lines for w in words), options.decimal, True)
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
            raise InputError(
                f"{where}: expected '{' '.join(layout)}', found {quoted(' '.join(words))}"
            )
    columns = {name: [words[i] for _, words in lines] for i, name in enumerate(layout)}
    return Records(place, len(lines), lambda i: lines[i][0], columns)
