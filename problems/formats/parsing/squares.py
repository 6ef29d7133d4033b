"""Find a square of distances in a table, with labels on its rows, its columns, both or none."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from problems import limits
from problems.errors import option
from problems.formats.decimals import is_numeric
from problems.formats.disk import Source
from problems.formats.names import NO_ROUTE, NODE, SUMMARIES
from problems.formats.parsing.csv_lines import Line, cells_by_line, preamble, trimmed
from problems.formats.spelling import best_fits, simplified, some_of

ZERO_OR_BLANK = re.compile(r"[-0.,]*([eE][+-]?\d+)?")

MOST_TITLES = 5
"""So many lines may stand above a matrix."""
_FEWEST_IDS = 3
"""Two numbers in a row say nothing about whether they are labels."""
_WHOLE = re.compile(r"[0-9]{1,30}")
_FLOAT = re.compile(r"[0-9]{1,9}(\.[0-9]*)?([eE]\+?0*[0-9])?")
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


def readings_of(source: Source, delimiter: str) -> list[list[Line]]:
    """The ways in which this delimiter could cut a square out of the file. Most files have none."""
    opening = preamble(source, delimiter)
    width = max((len(cells) for _, cells in opening), default=0)
    is_triangle = len(opening) > 2 and len(opening[-1][1]) > len(opening[-2][1]) > len(
        opening[-3][1]
    )
    most_lines = MOST_TITLES + 1 + (limits.COLUMNS if is_triangle else width)
    if width < 2 or len(opening) > most_lines:
        return []
    return list(_readings(list(islice(cells_by_line(source, delimiter), most_lines + 1))))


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
    down = {cells[0] for _, cells in rows}
    if (
        len(rows) < 2
        or not down < set(header[1:])
        or any(len(row) != len(header) for _, row in rows)
    ):
        return None
    others = [column for column in range(1, len(header)) if header[column] not in down]
    for column in others:
        holds_distances = all(is_distance(cells[column]) for _, cells in rows)
        if holds_distances and not _is_about_a_place(header[column]):
            return None
    kept = [
        (n, [c for column, c in enumerate(cells) if column not in others]) for n, cells in lines
    ]
    square = _square(kept, top=1, left=1)
    if square is None:
        return None
    names = some_of(header[column] for column in others)
    remedy = f"give any data on the places with {option('nodes')}"
    return square._replace(
        doubt=f"no row goes with the columns {names}, so they are not used; {remedy}"
    )


def _is_about_a_place(name: str) -> bool:
    """Whether it names a field of a node, or sums up a row."""
    return simplified(name) in ("", *SUMMARIES) or any(best_fits([name], field) for field in NODE)


def is_title(cells: list[str]) -> bool:
    return sum(map(bool, cells)) <= 2 and not is_distance(cells[0])


def _readings(lines: list[Line]) -> Iterator[list[Line]]:
    """The table from each line that could follow titles, without a blank last column and with."""
    for first, (_, cells) in enumerate(lines[: MOST_TITLES + 1]):
        rest = _with_blank_triangle(lines[first:])
        if not any(row[-1] for _, row in rest):
            yield [(number, row[:-1]) for number, row in rest]
        yield rest

        filled = [cell for cell in cells if cell]
        is_count_of_rows = filled == [str(len(rest) - 1)]
        if not is_count_of_rows and not is_title(cells):
            return


def _with_blank_triangle(lines: list[Line]) -> list[Line]:
    """If each row is a cell longer than the last, or a cell shorter, add the missing cells."""
    for tried in (lines, [(number, trimmed(cells)) for number, cells in lines]):
        filled = _triangle_filled(tried)
        if filled:
            return filled
        if len({len(cells) for _, cells in lines[1:]}) == 1:
            break  # Blank cells at the ends are then meant, and no stray delimiters.
    return lines


def _triangle_filled(lines: list[Line]) -> list[Line] | None:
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
    return None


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
        across = [*map(_as_whole, across)]
        down = [*map(_as_whole, down)]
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
    is_in_doubt = not is_numeric(corner) or _could_be_ids([cells for _, cells in rows])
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
            if not _are_labels(corner, across, [cells for _, cells in rows]):
                return None
            doubt = _AS_LABELS
        elif corner_is_like_diagonal and not count_the_rows:
            return None
        elif corner_is_like_diagonal or not count_the_rows:
            doubt = _AS_LABELS
    order = [across.index(label) for label in down]
    ordered = [(number, [cells[column] for column in order]) for number, cells in rows]
    return Square(down, ordered, doubt)


def _are_labels(corner: str, across: list[str], rows: list[list[str]]) -> bool:
    """Whether the numbers after a numeric corner are labels, and not a first place's distances."""
    if len(across) < _FEWEST_IDS or not _has_hollow_diagonal(rows):
        return False
    if not ZERO_OR_BLANK.fullmatch(corner):
        return True  # It would stand on the diagonal.
    # Places along a road, one unit apart, have the distances 1, 2, 3 too; but then in every row.
    return _steps(across) == {1} and _steps([*map(_as_whole, rows[0])]) != {1}


def _could_be_ids(rows: list[list[str]]) -> bool:
    """Whether a first row of rising whole numbers is too regular, or too large, for distances."""
    first = [*map(_as_whole, rows[0][1:])]
    steps = _steps(first)
    if len(first) < _FEWEST_IDS or not steps or min(steps) <= 0:
        return False
    units = (_WHOLE.match(cell) for row in rows[1:] for cell in row[1:])
    largest = max((int(found[0]) for found in units if found), default=0)
    return len(steps) == 1 or int(first[0]) > largest or int(first[-1]) - int(first[0]) > largest


def _as_whole(cell: str) -> str:
    """A whole number that is written as a float, in plain digits. Any other cell stays."""
    if _FLOAT.fullmatch(cell) and not cell.isdigit() and float(cell).is_integer():
        return str(int(float(cell)))
    return cell


def _steps(cells: list[str]) -> set[int]:
    """The differences between neighbours; or none, unless all are whole numbers."""
    if not all(map(_WHOLE.fullmatch, cells)):
        return set()
    return {int(after) - int(before) for before, after in pairwise(cells)}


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


def is_distance(cell: str) -> bool:
    return is_numeric(cell) or bool(NO_ROUTE.fullmatch(cell))
