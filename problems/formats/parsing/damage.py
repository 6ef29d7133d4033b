"""Refuse a table that is cut off, or whose cells have slipped out of their columns."""

import re
from collections import Counter
from itertools import pairwise

from problems.errors import InputError, note, quoted
from problems.formats.decimals import is_numeric
from problems.formats.disk import Source
from problems.formats.parsing.csv_lines import Line, trimmed

_ANY_DELIMITER = re.compile(r"[\s,;|]+")
_SURELY_A_DELIMITER = re.compile(r"\s*(?:\t|  |[;|])\s*")
"""A single space, or a comma, is common inside a name."""
_WIDE_BLANK = re.compile(r"\t|  ")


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

    _require_cells_apart(source, lines, width)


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


def _require_cells_apart(source: Source, lines: list[Line], width: int) -> None:
    """Look for a cell that is several, as when spaces are typed in the place of a tab.

    Its row then lacks cells at the end. With less evidence, there is only a note.
    """
    suspects = [(number, cells, cell) for number, cells in lines for cell in _parted(cells, width)]
    if not suspects:
        return
    times_seen = Counter(cell for _, cells in lines for cell in cells)

    def stands_alone(piece: str) -> bool:
        return is_numeric(piece) or piece in times_seen

    doubts = []
    for number, cells, cell in suspects:
        filled = trimmed(cells)
        most_pieces = 1 + width - len(filled)
        surely = _SURELY_A_DELIMITER.split(cell)
        perhaps = _ANY_DELIMITER.split(cell)
        is_plain = 1 < len(surely) <= most_pieces and any(map(stands_alone, surely))
        # A last cell pushes no other out of its column, and is often a name such as "Route 3".
        could_push = cell is not filled[-1] or len(filled) == 1
        is_possible = could_push and times_seen[cell] == 1 and len(perhaps) <= most_pieces
        is_likely = is_possible and all(map(stands_alone, perhaps))

        if len(cells) < width and (is_plain or is_likely):
            raise InputError(
                f"{source.name}, row {number}: the row is short, and {quoted(cell)} looks like "
                "several cells; part them as in the other rows, or else end the row with its "
                "blank cells"
            )
        if is_plain or (is_possible and is_numeric(perhaps[-1])):
            doubts.append((number, cell))
    if doubts:
        number, cell = doubts[0]
        note(
            f"{source.name}, row {number}: {quoted(cell)} is read as one cell, which leaves the "
            f"end of its row blank; if it is several, part them as in the other rows "
            f"({len(doubts):,} in all)"
        )


def _parted(cells: list[str], width: int) -> list[str]:
    """The cells that hold a delimiter, if the row has room for their pieces."""
    if len(cells) < width:
        return [cell for cell in cells if _ANY_DELIMITER.search(cell) and not is_numeric(cell)]
    # Many exports end their rows with blank cells, and hold lists such as "30;50".
    return [] if cells[width - 1] else list(filter(_WIDE_BLANK.search, cells))
