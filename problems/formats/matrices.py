"""The records of a square distance matrix, with labels on its rows, its columns, both or none."""

from functools import partial
from itertools import combinations, islice
from typing import Any

from problems.errors import InputError, note
from problems.formats.cells import Decimals, is_numeric
from problems.formats.disk import Source
from problems.formats.fields import Document, Fields, Records
from problems.formats.names import EDGE, NO_ROUTE, NODE
from problems.formats.tables import DELIMITERS, Line, cells_by_line, has_header, label, preamble
from problems.network import Node


def matrix_document(source: Source, decimal: str | None, nodes: Records | None) -> Document | None:
    """None if the table is no matrix. Without labels, its rows are the `nodes`, or 1, 2, ..."""
    for delimiter in DELIMITERS:
        opening = preamble(source, delimiter)
        width = len(opening[1][1]) if len(opening) > 1 else 0
        square = 1 < width >= len(opening) - 1  # As far as the opening shows.
        lines = list(islice(cells_by_line(source, delimiter), width + 2)) if square else []
        if (found := _square(lines)) and not has_header(source, EDGE):
            labels, rows = found
            ids = [*map(label, labels)] or _numbered(source.name, len(rows), nodes)
            decimals = partial(Decimals, given=decimal, point_is_usual=delimiter != ";")
            edges, directed = _edges(source.name, ids, rows, decimals)
            if len(set(ids)) < len(ids) and labels:
                raise InputError(f"{source.name}: two rows of the matrix have the same label")
            nodes = nodes or Records.of_ids(ids, source.name)
            return Document(source.name, {}, edges, nodes, directed)
    return None


def _square(lines: list[Line]) -> tuple[list[str], list[Line]] | None:
    """The labels and the rows. It is known by equal labels on both sides, or by its diagonal."""
    for top, left in ((1, 1), (0, 0), (1, 0), (0, 1)):
        size, rows = len(lines) - top, [(number, cells[left:]) for number, cells in lines[top:]]
        # Two rows with only a label in front could as well be two edges.
        if size < 2 + (left > top) or any(len(cells) != size for _, cells in rows):
            continue
        across, down = lines[0][1][-size:] * top, [cells[0] for _, cells in lines[top:]] * left
        if top and left and sorted(across) == sorted(down) and _are_labels(down, lines):
            order = [*map(across.index, down)]
            return down, [(number, [cells[i] for i in order]) for number, cells in rows]
        hollow = all(_nothing(cells[i]) for i, (_, cells) in enumerate(rows))
        if not (top and left) and hollow and any(is_numeric(x) for _, row in rows for x in row):
            return across or down, rows
    return None


def _are_labels(cells: list[str], lines: list[Line]) -> bool:
    """The first row of any symmetric matrix equals its first column. So numbers are labels only if
    the corner is unlike the diagonal, or if they count the rows."""
    corner, counting = lines[0][1][: -len(cells)], {str(i) for i in range(len(cells) + 1)}
    if not any(map(is_numeric, cells)) or not corner:
        return True
    return not is_numeric(corner[0]) and (corner != lines[1][1][1:2] or set(cells) <= counting)


def _nothing(cell: str) -> bool:
    return not cell.strip("0.,-")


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
    filled = [half for half in halves if not all(map(_nothing, half))] or halves
    for (i, j), there, back in zip(pairs, filled[0], filled[-1], strict=True):
        ways = {back: (j, i)} | {there: (i, j)} if filled[0] is halves[0] else {back: (j, i)}
        directed = len(ways) > 1 and all(ways)
        records += [(*ends, x, directed) for x, ends in ways.items() if not NO_ROUTE.fullmatch(x)]

    def where(record: int) -> str:
        i, j, *_ = records[record]
        return f"{place}, row {rows[i][0]}, distance {j + 1}"

    columns: Any = {end: [ids[r[k]] for r in records] for k, end in enumerate(("source", "target"))}
    columns["length"] = [record[2] for record in records]
    if zeros := [k for k, cell in enumerate(columns["length"]) if _nothing(cell)]:
        why = "0 counts as a distance; where there is no route, leave the cell blank"
        note(f"{where(zeros[0])}: {why} ({len(zeros):,} in all)")
    if absent := len(pairs) - len({frozenset(record[:2]) for record in records}):
        note(f"{place}: pairs with no route are left out ({absent:,} in all)")
    edges = Records(place, len(records), where, [*columns], columns.__getitem__, None, decimals)
    return edges, [record[3] for record in records]
