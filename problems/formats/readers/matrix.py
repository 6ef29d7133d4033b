"""A square or rectangular table of distances, read as a network with an edge for each route."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import Any, NamedTuple

from problems import limits
from problems.errors import InputError, located, note, on_trial
from problems.formats.disk import Source
from problems.formats.fields import read_fields
from problems.formats.format import Format
from problems.formats.names import EDGE, ID, LENGTH, NO_ROUTE, SOURCE, TARGET
from problems.formats.options import ReadOptions
from problems.formats.parsing.csv_header import has_header
from problems.formats.parsing.csv_lines import DELIMITERS, Line, decimals_of, label
from problems.formats.parsing.misshapen import refuse_misshapen, refuse_too_wide
from problems.formats.parsing.readings import readings_of
from problems.formats.parsing.rectangles import Rectangle, find_rectangle, refuse_unmarked_rectangle
from problems.formats.parsing.squares import ZERO_OR_BLANK, Square, find_square
from problems.formats.records import Document, Records, Sites
from problems.network import Node


class _Cell(NamedTuple):
    row: int
    column: int
    text: str
    directed: bool = False


class _Sides(NamedTuple):
    rows: list[Line]
    down: list[Node]
    """The node of each row."""
    across: list[Node]
    """The node of each column."""


def _recognises(_: Source, options: ReadOptions) -> bool:
    """Any text could be a matrix, and only reading it tells."""
    # A matrix has no column for an edge's ends or length, so whoever names one means a table.
    names_a_column = any(options.columns.get(field.name) for field in (SOURCE, TARGET, LENGTH))
    return options.wants_a_network and not names_a_column


def _network(source: Source, options: ReadOptions) -> Document | None:
    if has_header(source, EDGE):
        return None
    listed = set() if options.nodes is None else set(_listed_ids(options.nodes))
    for delimiter in DELIMITERS:
        refuse_too_wide(source, delimiter)
        readings = readings_of(source, delimiter)
        square = find_square(readings)
        if square is not None:
            return _of_square(source.name, square, delimiter, options)
        rectangle = find_rectangle(source, delimiter, listed)
        if rectangle is not None:
            return _of_rectangle(source.name, rectangle, delimiter, options)
        for reading in readings:
            refuse_misshapen(source.name, reading)
    if not has_header(source, [SOURCE]):
        for delimiter in DELIMITERS:
            refuse_unmarked_rectangle(source, delimiter)
    return None


def _listed_ids(nodes: Records) -> list[Node]:
    """Any fault of that table, and any doubt, is told when it is read in full."""
    with on_trial():
        return read_fields(nodes, (ID,), {})["id"]
    return []


def _of_square(place: str, square: Square, delimiter: str, options: ReadOptions) -> Document:
    with located(place):
        limits.at_most(len(square.rows), limits.COLUMNS, "places in a matrix")
    if square.doubt:
        note(f"{place}: {square.doubt}")
    ids = _ids(place, square, options.nodes)
    cells = _with_a_route(_cells_that_count([cells for _, cells in square.rows]))
    edges = _edges(place, cells, _Sides(square.rows, ids, ids), delimiter, options)
    with_a_route = len({frozenset((cell.row, cell.column)) for cell in cells})
    _note_left_out(place, len(ids) * (len(ids) - 1) // 2 - with_a_route)
    return Document(
        place=place,
        records=edges,
        nodes=options.nodes or Records.of_ids(ids, place),
        directed=[cell.directed for cell in cells],
        holds_distances=True,
    )


def _of_rectangle(place: str, table: Rectangle, delimiter: str, options: ReadOptions) -> Document:
    if table.sites_are_rows:
        sites = Sites(table.down, demand_points=table.across, side="rows")
    else:
        sites = Sites(table.across, demand_points=table.down, side="columns")
    pairs = [
        _Cell(row, column, text)
        for row, (_, texts) in enumerate(table.rows)
        for column, text in enumerate(texts)
        if table.down[row] != table.across[column]
    ]
    cells = _with_a_route(pairs)
    edges = _edges(place, cells, _Sides(table.rows, table.down, table.across), delimiter, options)
    _note_left_out(place, len(pairs) - len(cells))
    return Document(
        place=place,
        records=edges,
        nodes=options.nodes or Records.of_ids(sites.demand_points, place),
        holds_distances=True,
        sites=sites,
    )


def _with_a_route(cells: Iterable[_Cell]) -> list[_Cell]:
    return [cell for cell in cells if not NO_ROUTE.fullmatch(cell.text)]


def _note_left_out(place: str, pairs: int) -> None:
    if pairs:
        note(f"{place}: pairs with no route are left out ({pairs:,} in all)")


def _edges(
    place: str, cells: list[_Cell], sides: _Sides, delimiter: str, options: ReadOptions
) -> Records:
    def where(position: int) -> str:
        cell = cells[position]
        line = sides.rows[cell.row][0]
        return f"{place}, row {line}, distance {cell.column + 1}"

    zeros = [position for position, cell in enumerate(cells) if ZERO_OR_BLANK.fullmatch(cell.text)]
    if zeros:
        why = "0 counts as a distance; where there is no route, leave the cell blank"
        note(f"{where(zeros[0])}: {why} ({len(zeros):,} in all)")

    columns: dict[Any, list[Any]] = {
        "source": [sides.down[cell.row] for cell in cells],
        "target": [sides.across[cell.column] for cell in cells],
        "length": [cell.text for cell in cells],
    }
    return Records(
        place=place,
        count=len(cells),
        where=where,
        names=list(columns),
        column=lambda name: columns[name],
        decimals=decimals_of(delimiter, options.decimal),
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


MATRIX = Format(recognises=_recognises, network=_network, takes_nodes=True)
