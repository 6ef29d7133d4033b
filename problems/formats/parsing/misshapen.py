"""Refuse a table that is plainly meant as a square matrix, and say what keeps it from being one."""

from itertools import combinations, product

from problems import limits
from problems.errors import InputError, option
from problems.formats.decimals import is_numeric
from problems.formats.disk import Source
from problems.formats.parsing.csv_lines import PREAMBLE, Line
from problems.formats.parsing.readings import is_distance
from problems.formats.parsing.squares import ZERO_OR_BLANK
from problems.formats.spelling import some_of

_LEAST_EVIDENCE = 3
"""Fewer zeros along a diagonal, or fewer mirrored rows, could be chance."""


def refuse_misshapen(name: str, lines: list[Line]) -> None:
    for top, left in product((0, 1), repeat=2):
        rows = [(number, cells[left:]) for number, cells in lines[top:]]
        diagonal = [cells[index] for index, (_, cells) in enumerate(rows) if index < len(cells)]
        if len(diagonal) < _LEAST_EVIDENCE or not all(map(is_numeric, diagonal)):
            continue
        if all(map(ZERO_OR_BLANK.fullmatch, diagonal)):
            number, why = _fault_of_shape(lines, rows, labelled=bool(top and left))
        elif _is_a_square([cells for _, cells in rows], diagonal):
            index = next(i for i, cell in enumerate(diagonal) if not ZERO_OR_BLANK.fullmatch(cell))
            number = rows[index][0]
            why = f"its diagonal holds {diagonal[index]}, and not 0; "
            if _is_a_triangle([cells for _, cells in rows]):
                why += "a triangle needs its diagonal too, with a row for every place"
            else:
                why += "set the diagonal to 0, or give its rows and columns the same labels"
        else:
            continue
        raise InputError(
            f"{name}, row {number}: this looks like a square matrix of distances, but {why}"
        )


def _fault_of_shape(lines: list[Line], rows: list[Line], labelled: bool) -> tuple[int, str]:
    """The number of a line, and what is wrong there."""
    first_number, header = lines[0]
    uneven = [(number, cells) for number, cells in rows if len(cells) != len(rows)]
    if not uneven:
        return first_number, "its rows and columns lack the same labels, each once"
    down = {cells[0] for _, cells in lines[1:]}
    without_a_row = [cell for cell in header[1:] if cell and cell not in down]
    if labelled and without_a_row and down <= set(header):
        return first_number, (
            f"no row goes with {some_of(without_a_row)}. If those columns are no places, remove "
            f"them. If the rows are the sites, list all the places with {option('nodes')}"
        )
    number, cells = uneven[0]
    why = f"it has {len(rows)} rows, and this one has {len(cells)} distances"
    without_a_column = [cells[0] for _, cells in lines[1:] if cells[0] not in header]
    if labelled and without_a_column:
        why += f"; no column goes with {some_of(without_a_column)}"
    return number, why


def _is_a_square(rows: list[list[str]], diagonal: list[str]) -> bool:
    """Whether it is meant as one, in spite of its diagonal."""
    if any(len(cells) != len(rows) for cells in rows):
        return False
    if _is_a_triangle(rows):
        return True
    is_mirrored = all(rows[i][j] == rows[j][i] for i, j in combinations(range(len(rows)), 2))
    has_one_diagonal_value = len(set(diagonal)) == 1
    # Three rows of three small numbers may be a network's edges, and show one sign by chance.
    if len(rows) == _LEAST_EVIDENCE:
        return is_mirrored and has_one_diagonal_value
    return is_mirrored or has_one_diagonal_value


def _is_a_triangle(rows: list[list[str]]) -> bool:
    pairs = list(combinations(range(len(rows)), 2))
    return not any(rows[i][j] for i, j in pairs) or not any(rows[j][i] for i, j in pairs)


def refuse_too_wide(source: Source, delimiter: str) -> None:
    """Name the limit, since a row that is too long to be cut would hide all else about the file."""
    for number, line in enumerate(source.text[:200_000].split("\n", PREAMBLE)[:PREAMBLE], 1):
        cells = line.split() if delimiter == " " else line.split(delimiter)
        if len(cells) <= limits.COLUMNS:
            continue
        distances = sum(is_distance(cell.strip(' "')) for cell in cells)
        if distances > limits.COLUMNS + 1:  # A label may be a number too.
            raise InputError(
                f"{source.name}, row {number}: {len(cells):,} cells, over the limit of "
                f"{limits.COLUMNS:,} columns; for more places than that, list the pairs that are "
                "near enough to matter, as a table of edges"
            )
