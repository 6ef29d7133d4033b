"""Find a square of distances in a table, with labels on its rows, its columns, both or none."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise, product
from typing import NamedTuple

from problems.errors import InputError
from problems.formats.decimals import is_numeric
from problems.formats.disk import Source
from problems.formats.names import EDGE, NO_ROUTE
from problems.formats.parsing.csv_header import has_header
from problems.formats.parsing.csv_lines import Line, cells_by_line, preamble

ZERO_OR_BLANK = re.compile(r"[-0.,]*([eE][+-]?\d+)?")

_MOST_TITLES = 5
"""So many lines may stand above a matrix."""
_AS_LABELS = "the numbers in the first row and column are read as labels"
_AS_DISTANCES = "the numbers in the first row and column are read as distances, not as labels"
_OTHER_LABELS = "the columns are taken to be the places of the rows"


class Square(NamedTuple):
    labels: list[str]
    """Empty if the matrix has none."""
    rows: list[Line]
    """The distances alone, with the columns in the order of the rows."""
    doubt: str | None = None
    """What was assumed, if the table could be read in another way."""


def find_square(source: Source, delimiter: str) -> Square | None:
    """None if this delimiter shows no matrix. Raises InputError if it shows a misshapen one."""
    opening = preamble(source, delimiter)
    width = max((len(cells) for _, cells in opening), default=0)
    most_lines = _MOST_TITLES + 1 + width
    if width < 2 or len(opening) > most_lines or has_header(source, EDGE):
        return None

    lines = list(islice(cells_by_line(source, delimiter), most_lines + 1))
    readings = list(_readings(lines))
    for reading in readings:
        # The number of rows, and of columns, that hold labels.
        for top, left in ((1, 1), (0, 0), (1, 0), (0, 1)):
            square = _square(reading, top, left)
            if square is not None:
                return square
    for reading in readings:
        _refuse_misshapen(source.name, reading)
    return None


def _readings(lines: list[Line]) -> Iterator[list[Line]]:
    """The table from each line that could follow titles, without a blank last column and with."""
    for first, (_, cells) in enumerate(lines[: _MOST_TITLES + 1]):
        rest = _with_blank_triangle(lines[first:])
        if not any(row[-1] for _, row in rest):
            yield [(number, row[:-1]) for number, row in rest]
        yield rest

        filled = [cell for cell in cells if cell]
        is_count_of_rows = filled == [str(len(rest) - 1)]
        is_title = len(filled) <= 2 and not _is_distance(cells[0])
        if not is_count_of_rows and not is_title:
            return


def _with_blank_triangle(lines: list[Line]) -> list[Line]:
    """If each row is a cell longer than the last, or a cell shorter, add the missing cells."""
    width = max(len(cells) for _, cells in lines)
    for top in (0, 1):
        widths = [len(cells) for _, cells in lines[top:]]
        if len(widths) < 3:
            continue
        growth = {after - before for before, after in pairwise(widths)}
        if growth == {1}:  # A lower triangle. The blanks go at the end.
            at = width
        elif growth == {-1}:  # An upper one. They go after the label, if the last row has one.
            at = widths[-1] - 1
        else:
            continue
        rows = []
        for number, cells in lines[top:]:
            blanks = [""] * (width - len(cells))
            rows.append((number, cells[:at] + blanks + cells[at:]))
        return lines[:top] + rows
    return lines


def _square(lines: list[Line], top: int, left: int) -> Square | None:
    """The matrix below `top` rows of labels, and beside `left` columns of them.

    It is known by having the same labels on both sides, or else by its diagonal.
    """
    size = len(lines) - top
    rows = [(number, cells[left:]) for number, cells in lines[top:]]
    # Two rows with only a label in front could as well be two edges.
    smallest = 3 if left and not top else 2
    if size < smallest or any(len(cells) != size for _, cells in rows):
        return None
    across = lines[0][1][-size:] if top else []
    down = [cells[0] for _, cells in lines[top:]] if left else []
    for labels in (across, down):
        if labels and len(set(labels) - {""}) != size:
            return None

    if top and left and sorted(across) == sorted(down):
        return _with_same_labels(lines, rows, across, down)
    if not _has_hollow_diagonal([cells for _, cells in rows]):
        return None

    corner = lines[0][1][0]
    if top and left:
        if size > 2 and not is_numeric(corner) and not is_numeric(across[0]):
            return Square(down, rows, _OTHER_LABELS)
        return None
    if top or left:
        return Square(across or down, rows)
    return Square([], rows, None if is_numeric(corner) else _AS_DISTANCES)


def _with_same_labels(
    lines: list[Line], rows: list[Line], across: list[str], down: list[str]
) -> Square | None:
    """None if the "labels" are distances: a symmetric matrix's first row is its first column."""
    first_row = lines[0][1]
    has_corner = len(first_row) > len(rows)
    doubt = None
    if has_corner and any(is_numeric(label) for label in down):
        corner = first_row[0]
        count_the_rows = set(down) <= {str(number) for number in range(len(rows) + 1)}
        corner_is_like_diagonal = corner == lines[1][1][1]
        if is_numeric(corner) or (corner_is_like_diagonal and not count_the_rows):
            return None
        if corner_is_like_diagonal or not count_the_rows:
            doubt = _AS_LABELS
    order = [across.index(label) for label in down]
    ordered = [(number, [cells[column] for column in order]) for number, cells in rows]
    return Square(down, ordered, doubt)


def _has_hollow_diagonal(rows: list[list[str]]) -> bool:
    """Whether these are distances, with none along the diagonal and no labels at the sides."""
    diagonal = [row[index] for index, row in enumerate(rows)]
    first_row = rows[0][1:]
    first_column = [row[0] for row in rows[1:]]
    return (
        all(ZERO_OR_BLANK.fullmatch(cell) or NO_ROUTE.fullmatch(cell) for cell in diagonal)
        and any(_is_distance(cell) for cell in first_row)
        and any(_is_distance(cell) for cell in first_column)
        and any(is_numeric(cell) for row in rows for cell in row)
    )


def _is_distance(cell: str) -> bool:
    return is_numeric(cell) or bool(NO_ROUTE.fullmatch(cell))


def _refuse_misshapen(name: str, lines: list[Line]) -> None:
    """A table with three or more zeros on its diagonal is meant as a matrix, though it is none."""
    for top, left in product((0, 1), repeat=2):
        rows = [(number, cells[left:]) for number, cells in lines[top:]]
        diagonal = [cells[index] for index, (_, cells) in enumerate(rows) if index < len(cells)]
        all_zero = all(is_numeric(cell) and ZERO_OR_BLANK.fullmatch(cell) for cell in diagonal)
        if len(diagonal) < 3 or not all_zero:
            continue

        uneven = [(number, cells) for number, cells in rows if len(cells) != len(rows)]
        if uneven:
            number, cells = uneven[0]
            others = "more" if len(rows) > len(cells) else "fewer"
            why = f"it has {others} rows than the {len(cells)} distances in this one"
        else:
            number = lines[0][0]
            why = "its rows and columns lack the same labels, each once"
        raise InputError(
            f"{name}, row {number}: this looks like a square matrix of distances, but {why}"
        )
