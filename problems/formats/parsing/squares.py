"""Find a square of distances in a table, with labels on its rows, its columns, both or none."""

import re
from typing import NamedTuple

from problems.errors import option
from problems.formats.decimals import is_numeric
from problems.formats.names import NO_ROUTE, NODE, SUMMARIES
from problems.formats.parsing.csv_lines import Line
from problems.formats.parsing.numeric_labels import could_be_ids, must_be_ids
from problems.formats.parsing.plausible import as_whole, share_of_broken_triangles, units_of
from problems.formats.parsing.readings import is_distance
from problems.formats.spelling import best_fits, simplified, some_of

ZERO_OR_BLANK = re.compile(r"[-0.,]*([eE][+-]?\d+)?")

_AS_LABELS = (
    "the numbers in the first row and column are read as labels; if they are distances, put a "
    "row of names above them"
)
_AS_DISTANCES = (
    "the numbers in the first row and column are read as distances; if they are labels, write "
    "'id' in the corner"
)
_OTHER_LABELS = "the columns are taken to be the places of the rows"


class Square(NamedTuple):
    labels: list[str]
    """Empty if the matrix has none."""
    rows: list[Line]
    """The distances alone, with the columns in the order of the rows."""
    doubt: str | None = None
    """What was assumed, if the table could be read in another way."""


def find_square(readings: list[list[Line]]) -> Square | None:
    for reading in readings:
        # The number of rows, and of columns, that hold labels.
        for top, left in ((1, 1), (0, 0), (1, 0), (0, 1)):
            square = _square(reading, top, left)
            if square is not None:
                return square
    return next(filter(None, map(_beside_other_columns, readings)), None)


def _beside_other_columns(lines: list[Line]) -> Square | None:
    """A labelled matrix with more columns, which plainly hold no distances to further places."""
    (_, header), *rows = lines
    across = [cell.casefold() for cell in header]
    down = {cells[0].casefold() for _, cells in rows}
    is_even = all(len(cells) == len(header) for _, cells in rows)
    if len(rows) < 2 or not is_even or not down < set(across[1:]):
        return None
    others = [column for column in range(1, len(header)) if across[column] not in down]
    kept = [column for column in range(len(header)) if column not in others]
    narrowed = [(number, [cells[column] for column in kept]) for number, cells in lines]
    square = _square(narrowed, top=1, left=1)
    if square is None:
        return None
    for column in others:
        if _could_be_a_place(header[column], [cells[column] for _, cells in rows], square):
            return None
    names = some_of(header[column] for column in others)
    remedy = f"give any data on the places with {option('nodes')}"
    doubt = f"no row goes with the columns {names}, so they are not used; {remedy}"
    return square._replace(doubt=doubt)


def _could_be_a_place(name: str, column: list[str], square: Square) -> bool:
    """Not if it names a field of a node, or sums up a row, or holds what cannot be distances."""
    if simplified(name) in ("", *SUMMARIES) or any(best_fits([name], field) for field in NODE):
        return False
    if not all(map(is_distance, column)):
        return False
    numbers = [number for number in map(units_of, column) if number is not None]
    if len(numbers) < len(column):
        return True  # With gaps, too little can be told.
    # A table need not hold shortest distances, so a few broken triangles are no evidence.
    return share_of_broken_triangles(numbers, [cells for _, cells in square.rows]) <= 1 / 2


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
    corner = lines[0][1][0]
    if top and left and is_numeric(corner):  # An array of floats has ids such as 1.0 or 1e+00.
        across = [*map(as_whole, across)]
        down = [*map(as_whole, down)]
    for labels in (across, down):
        if labels and len(set(labels) - {""}) != size:
            return None

    if top and left and sorted(across) == sorted(down):
        return _with_same_labels(lines, rows, across, down)
    if not _has_hollow_diagonal([cells for _, cells in rows]):
        return None

    if top and left:
        if size > 2 and not is_numeric(corner) and not is_numeric(across[0]):
            return Square(down, rows, _OTHER_LABELS)
        return None
    if top or left:
        return Square(across or down, rows)
    top_row, *inner = (cells[1:] for _, cells in rows)
    is_in_doubt = not is_numeric(corner) or could_be_ids(top_row, inner)
    return Square([], rows, _AS_DISTANCES if is_in_doubt else None)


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
        if is_numeric(corner):
            inner = [cells for _, cells in rows]
            corner_is_no_distance = not ZERO_OR_BLANK.fullmatch(corner) and len(rows) > 2
            if not _has_hollow_diagonal(inner):
                return None
            if not corner_is_no_distance and not must_be_ids(across, inner):
                return None
            doubt = _AS_LABELS
        elif corner_is_like_diagonal and not count_the_rows:
            return None
        elif corner_is_like_diagonal or not count_the_rows:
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
        and any(is_distance(cell) for cell in first_row)
        and any(is_distance(cell) for cell in first_column)
        and any(is_numeric(cell) for row in rows for cell in row)
    )
