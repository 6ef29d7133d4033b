"""The lines of a file that could hold a square of distances: below its titles, and filled out."""

from collections.abc import Iterator
from itertools import islice, pairwise

from problems import limits
from problems.formats.decimals import is_numeric
from problems.formats.disk import Source
from problems.formats.names import NO_ROUTE
from problems.formats.parsing.csv_lines import Line, cells_by_line, preamble, trimmed

MOST_TITLES = 5
"""So many lines may stand above a matrix."""


def readings_of(source: Source, delimiter: str) -> list[list[Line]]:
    """The ways in which this delimiter could cut a square out of the file. Most files have none."""
    opening = preamble(source, delimiter)
    width = max((len(cells) for _, cells in opening), default=0)
    # The first rows of a lower triangle do not show how wide it will get.
    last_widths = [len(cells) for _, cells in opening[-3:]]
    is_growing = all(before < after for before, after in pairwise(last_widths))
    most_lines = MOST_TITLES + 1 + (limits.COLUMNS if is_growing else width)
    if width < 2 or len(opening) > most_lines:
        return []
    return list(_readings(list(islice(cells_by_line(source, delimiter), most_lines + 1))))


def is_distance(cell: str) -> bool:
    return is_numeric(cell) or bool(NO_ROUTE.fullmatch(cell))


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
