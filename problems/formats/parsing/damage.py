"""Refuse a table that is cut off, or whose cells have slipped out of their columns."""

import re
from collections import Counter
from itertools import pairwise

from problems.errors import InputError, quoted
from problems.formats.decimals import is_numeric
from problems.formats.disk import Source
from problems.formats.parsing.csv_lines import Line

_ANY_DELIMITER = re.compile(r"[\s,;|]+")
_SURELY_A_DELIMITER = re.compile(r"\s*(?:\t|  |[;|])\s*")
"""A single space, or a comma, is common inside a name."""


def require_whole(source: Source, lines: list[Line], width: int, delimiter: str) -> None:
    def fault(number: int, why: str) -> InputError:
        return InputError(f"{source.name}, row {number}: {why}")

    if source.text.count('"') % 2 == 1:
        for number, cells in lines:
            if any("\n" in cell for cell in cells):
                raise fault(number, "a quotation mark is opened and never closed")

    # People leave out blank cells at the end of a row. So a short last row is a sign of damage
    # only if it is the only one, and has no line end.
    number, last = lines[-1]
    cut_short = len(last) < width and len(lines) > 1 and not source.text.endswith("\n")
    if cut_short and all(len(cells) >= width for _, cells in lines[:-1]):
        raise fault(number, f"{len(last)} cells under {width} columns; the file is cut off")

    for number, cells in lines:
        if len(cells) > width and any(cells[width:]):
            why = f"{len(cells)} cells under {width} columns"
            raise fault(number, why + _likely_cause(cells, delimiter))

    joined = _cell_of_several(lines, width)
    if joined:
        number, cell = joined
        raise fault(
            number,
            f"the row is short, and {quoted(cell)} looks like several cells; part them as in the "
            "other rows, or else end the row with its blank cells",
        )


def _likely_cause(cells: list[str], delimiter: str) -> str:
    """For a row with too many cells. Without a sign of one, there is none."""
    if delimiter == ",":
        for before, after in reversed(list(pairwise(cells))):
            if before.isdigit() and after.isdigit():
                return f"; if {before},{after} is one number, put quotes round it"
    # Two words in a row are the ends of an edge, but a third may belong to a name.
    kinds = "".join("w" if cell[:1].isalpha() else "-" for cell in cells)
    if delimiter in ", " and "www" in kinds:
        mark = "comma" if delimiter == "," else "space"
        return f"; if a name holds a {mark}, put quotes round it"
    return ""


def _cell_of_several(lines: list[Line], width: int) -> tuple[int, str] | None:
    """A cell in a short row whose pieces would fill that row, each a number or a known name.

    So it is when spaces are typed in the place of a tab.
    """
    suspects = [
        (number, cell, width - len(cells), cell is cells[-1])
        for number, cells in lines
        if len(cells) < width
        for cell in cells
        if _ANY_DELIMITER.search(cell) and not is_numeric(cell)
    ]
    if not suspects:
        return None
    times_seen = Counter(cell for _, cells in lines for cell in cells)

    def stands_alone(piece: str) -> bool:
        return is_numeric(piece) or piece in times_seen

    for number, cell, missing, is_last in suspects:
        surely = _SURELY_A_DELIMITER.split(cell)
        perhaps = _ANY_DELIMITER.split(cell)
        if 1 < len(surely) <= 1 + missing and any(map(stands_alone, surely)):
            return number, cell
        # A last cell pushes no other out of its column, and is often a name such as "Route 3".
        if is_last or times_seen[cell] > 1:
            continue
        if len(perhaps) <= 1 + missing and all(map(stands_alone, perhaps)):
            return number, cell
    return None
