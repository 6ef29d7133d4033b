"""A square matrix of distances, read as a network with an edge for each pair that has a route."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from problems.errors import InputError, note
from problems.formats.disk import Source
from problems.formats.fields import read_fields
from problems.formats.names import ID, NO_ROUTE
from problems.formats.options import ReadOptions
from problems.formats.parsing.csv_lines import DELIMITERS, decimals_of, label
from problems.formats.parsing.squares import ZERO_OR_BLANK, Square, find_square
from problems.formats.records import Document, Records
from problems.network import Node


class _Cell(NamedTuple):
    row: int
    column: int
    text: str
    directed: bool = False


def matrix_document(source: Source, options: ReadOptions) -> Document | None:
    """None if the table is no matrix."""
    for delimiter in DELIMITERS:
        square = find_square(source, delimiter)
        if square is not None:
            return _document(source.name, square, delimiter, options)
    return None


def _document(place: str, square: Square, delimiter: str, options: ReadOptions) -> Document:
    if square.doubt:
        note(f"{place}: {square.doubt}")
    ids = _ids(place, square, options.nodes)
    distances = [cells for _, cells in square.rows]
    cells = [cell for cell in _cells_that_count(distances) if not NO_ROUTE.fullmatch(cell.text)]

    def where(position: int) -> str:
        cell = cells[position]
        line = square.rows[cell.row][0]
        return f"{place}, row {line}, distance {cell.column + 1}"

    zeros = [position for position, cell in enumerate(cells) if ZERO_OR_BLANK.fullmatch(cell.text)]
    if zeros:
        why = "0 counts as a distance; where there is no route, leave the cell blank"
        note(f"{where(zeros[0])}: {why} ({len(zeros):,} in all)")
    all_pairs = len(ids) * (len(ids) - 1) // 2
    left_out = all_pairs - len({frozenset((cell.row, cell.column)) for cell in cells})
    if left_out:
        note(f"{place}: pairs with no route are left out ({left_out:,} in all)")

    columns: dict[Any, list[Any]] = {
        "source": [ids[cell.row] for cell in cells],
        "target": [ids[cell.column] for cell in cells],
        "length": [cell.text for cell in cells],
    }
    edges = Records(
        place=place,
        count=len(cells),
        where=where,
        names=list(columns),
        column=lambda name: columns[name],
        decimals=decimals_of(delimiter, options.decimal),
    )
    return Document(
        place=place,
        records=edges,
        nodes=options.nodes or Records.of_ids(ids, place),
        directed=[cell.directed for cell in cells],
    )


def _ids(place: str, square: Square, listed: Records | None) -> list[Node]:
    """The node of each row: its label, or else one of the `listed` nodes, or else 1, 2, ..."""
    if square.labels:
        return [label(cell) for cell in square.labels]
    size = len(square.rows)
    if listed is None:
        return list(range(1, size + 1))

    nodes = read_fields(listed, (ID,), {})["id"]
    if len(nodes) != size:
        raise InputError(f"{place}: the matrix has {size} rows, but {len(nodes)} nodes are listed")
    assumed = f"{place}: the matrix has no labels, so its rows are the nodes in the order"
    for numbers in (range(size), range(1, size + 1)):
        if set(nodes) == set(numbers):
            note(f"{assumed} of their numbers")
            return list(numbers)
    note(f"{assumed} in which they are listed")
    return nodes


def _cells_that_count(distances: list[list[str]]) -> Iterator[_Cell]:
    """Two cells that face each other are one edge if they agree, and otherwise two directions."""
    pairs = list(combinations(range(len(distances)), 2))
    upper_is_empty = all(ZERO_OR_BLANK.fullmatch(distances[i][j]) for i, j in pairs)
    lower_is_empty = all(ZERO_OR_BLANK.fullmatch(distances[j][i]) for i, j in pairs)
    only_lower = upper_is_empty and not lower_is_empty
    only_upper = lower_is_empty and not upper_is_empty
    for i, j in pairs:
        upper = distances[i][j]
        lower = distances[j][i]
        if only_lower:
            yield _Cell(j, i, lower)
        elif only_upper or upper == lower:
            yield _Cell(i, j, upper)
        else:
            directed = upper != "" and lower != ""  # Opposite a blank, a cell holds both ways.
            yield _Cell(j, i, lower, directed)
            yield _Cell(i, j, upper, directed)
