"""The records of a square distance matrix, with labels on its rows, its columns, both or none."""

import re
from collections.abc import Iterator
from itertools import combinations, islice, pairwise, product
from typing import Any

from problems.errors import InputError, note
from problems.formats.cells import is_numeric
from problems.formats.disk import Source
from problems.formats.fields import Document, Fields, Records
from problems.formats.names import EDGE, NO_ROUTE, NODE
from problems.formats.tables import (
    DELIMITERS,
    Line,
    cells_by_line,
    decimals_of,
    has_header,
    label,
    preamble,
)
from problems.network import Node

_MOST_TITLES = 5
_AS_LABELS = "the numbers in the first row and column are read as labels"
_AS_DISTANCES = "the numbers in the first row and column are read as distances, not as labels"
_NOTHING = re.compile(r"[-0.,]*([eE][+-]?\d+)?")


def matrix_document(source: Source, decimal: str | None, nodes: Records | None) -> Document | None:
    """None if the table is no matrix. Without labels, its rows are the `nodes`, or 1, 2, ..."""
    for delimiter in DELIMITERS:
        opening = preamble(source, delimiter)
        most = max((len(cells) for _, cells in opening), default=0) + 1 + _MOST_TITLES
        if len(opening) > most or most <= 2 + _MOST_TITLES:
            continue
        if has_header(source, EDGE):
            return None
        readings = [*_trimmed(list(islice(cells_by_line(source, delimiter), most + 1)))]
        if found := next(filter(None, map(_square, readings)), None):
            labels, rows, doubt = found
            if doubt:
                note(f"{source.name}: {doubt}")
            ids = [*map(label, labels)] or _numbered(source.name, len(rows), nodes)
            edges, directed = _edges(source.name, ids, rows, decimals_of(delimiter, decimal))
            nodes = nodes or Records.of_ids(ids, source.name)
            return Document(source.name, {}, edges, nodes, directed)
        if fault := next(filter(None, map(_misshapen, readings)), None):
            raise InputError(f"{source.name}, {fault}")
    return None


def _trimmed(lines: list[Line]) -> Iterator[list[Line]]:
    """From each line that could follow a title or a count; first without a blank last column."""
    for first, (_, cells) in enumerate(lines[: _MOST_TITLES + 1]):
        rest = _widened(lines[first:])
        if not any(row[-1] for _, row in rest):
            yield [(number, row[:-1]) for number, row in rest]
        yield rest
        count = [*filter(None, cells)] == [str(len(rest) - 1)]
        if not count and (sum(map(bool, cells)) > 2 or _is_distance(cells[0])):
            break


def _widened(lines: list[Line]) -> list[Line]:
    """If each row is a cell longer than the last, or a cell shorter, add the blank triangle."""
    width = max(len(cells) for _, cells in lines)
    for top in (0, 1):
        widths = [len(cells) for _, cells in lines[top:]]
        if len(widths) > 2 and (steps := {b - a for a, b in pairwise(widths)}) in ({1}, {-1}):
            at = width if steps == {1} else widths[-1] - 1  # At the end, or after any label.
            rows = [(n, [*x[:at], *[""] * (width - len(x)), *x[at:]]) for n, x in lines[top:]]
            return lines[:top] + rows
    return lines


def _misshapen(lines: list[Line]) -> str | None:
    """For a table that is no matrix, though its diagonal holds three or more zeros: the fault."""
    for top, left in product((0, 1), repeat=2):
        rows = [(number, cells[left:]) for number, cells in lines[top:]]
        diagonal = [cells[i] for i, (_, cells) in enumerate(rows) if i < len(cells)]
        if len(diagonal) > 2 and all(is_numeric(x) and _NOTHING.fullmatch(x) for x in diagonal):
            number, why = lines[0][0], "its rows and columns lack the same labels, each once"
            if uneven := [row for row in rows if len(row[1]) != len(rows)]:
                number, cells = uneven[0]
                others = "more" if len(rows) > len(cells) else "fewer"
                why = f"it has {others} rows than the {len(cells)} distances in this one"
            return f"row {number}: this looks like a square matrix of distances, but {why}"
    return None


def _square(lines: list[Line]) -> tuple[list[str], list[Line], str] | None:
    """The labels, the rows and any doubt. It is known by its labels, or by its diagonal."""
    for top, left in ((1, 1), (0, 0), (1, 0), (0, 1)):
        size, rows = len(lines) - top, [(number, cells[left:]) for number, cells in lines[top:]]
        # Two rows with only a label in front could as well be two edges.
        if size < 2 + (left > top) or any(len(cells) != size for _, cells in rows):
            continue
        across, down = lines[0][1][-size:] * top, [cells[0] for _, cells in lines[top:]] * left
        if any(len(set(labels) - {""}) != size for labels in (across, down) if labels):
            continue
        corner = lines[0][1][0]
        if top and left and sorted(across) == sorted(down):
            # But the first row of any symmetric matrix equals its first column too.
            cornered = len(lines[0][1]) > size and any(map(is_numeric, down))
            counting = set(down) <= {str(i) for i in range(size + 1)}
            diagonal = corner == lines[1][1][1]
            if not cornered or (not is_numeric(corner) and (counting or not diagonal)):
                order = [*map(across.index, down)]
                rows = [(number, [cells[i] for i in order]) for number, cells in rows]
                return down, rows, _AS_LABELS * (cornered and (diagonal or not counting))
        elif _is_hollow([cells for _, cells in rows]):
            if not (top and left):
                return across or down, rows, _AS_DISTANCES * (not top + left + is_numeric(corner))
            if size > 2 and not is_numeric(corner) and not is_numeric(across[0]):
                return down, rows, "the columns are taken to be the places of the rows"
    return None


def _is_hollow(rows: list[list[str]]) -> bool:
    """Whether these are distances, with none along the diagonal and no labels at the sides."""
    sides = (rows[0][1:], [row[0] for row in rows[1:]])
    return (
        all(_NOTHING.fullmatch(row[i]) or NO_ROUTE.fullmatch(row[i]) for i, row in enumerate(rows))
        and all(any(map(_is_distance, side)) for side in sides)
        and any(is_numeric(cell) for row in rows for cell in row)
    )


def _is_distance(cell: str) -> bool:
    return is_numeric(cell) or bool(NO_ROUTE.fullmatch(cell))


def _numbered(place: str, size: int, listed: Records | None) -> list[Any]:
    if listed is None:
        return [*range(1, size + 1)]
    nodes = Fields(listed, NODE[:1], {})["id"]
    if len(nodes) != size:
        raise InputError(f"{place}: the matrix has {size} rows, but {len(nodes)} nodes are listed")
    numbers = next((x for x in (range(size), range(1, size + 1)) if set(nodes) == set(x)), None)
    order = "of their numbers" if numbers else "in which they are listed"
    note(f"{place}: the matrix has no labels, so its rows are the nodes in the order {order}")
    return [*(numbers or nodes)]


def _edges(place: str, ids: list[Node], rows: list[Line], decimals: Any) -> tuple[Records, Any]:
    """Two cells that face each other are one edge if they agree, and otherwise two directions."""
    pairs, records = list(combinations(range(len(ids)), 2)), list[tuple[Any, ...]]()
    halves = ([rows[i][1][j] for i, j in pairs], [rows[j][1][i] for i, j in pairs])
    filled = [half for half in halves if not all(map(_NOTHING.fullmatch, half))] or halves
    for (i, j), there, back in zip(pairs, filled[0], filled[-1], strict=True):
        ways = {back: (j, i)} | {there: (i, j)} if filled[0] is halves[0] else {back: (j, i)}
        directed = len(ways) > 1 and all(ways)
        records += [(*ends, x, directed) for x, ends in ways.items() if not NO_ROUTE.fullmatch(x)]

    def where(record: int) -> str:
        i, j, *_ = records[record]
        return f"{place}, row {rows[i][0]}, distance {j + 1}"

    columns: Any = {end: [ids[r[k]] for r in records] for k, end in enumerate(("source", "target"))}
    columns["length"] = [record[2] for record in records]
    if zeros := [k for k, cell in enumerate(columns["length"]) if _NOTHING.fullmatch(cell)]:
        why = "0 counts as a distance; where there is no route, leave the cell blank"
        note(f"{where(zeros[0])}: {why} ({len(zeros):,} in all)")
    if absent := len(pairs) - len({frozenset(record[:2]) for record in records}):
        note(f"{place}: pairs with no route are left out ({absent:,} in all)")
    edges = Records(place, len(records), where, [*columns], columns.__getitem__, None, decimals)
    return edges, [record[3] for record in records]
