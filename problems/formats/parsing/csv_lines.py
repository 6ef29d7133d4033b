"""Cut a delimited table into lines of cells."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import TypeAlias

from problems import limits
from problems.errors import InputError
from problems.formats.decimals import Decimals
from problems.formats.disk import Source
from problems.network import Node

Line: TypeAlias = tuple[int, list[str]]
"""A line's number in the file, and its cells."""

DELIMITERS = ",;\t| "
PREAMBLE = 30
"""The header must be among this many first lines."""
_BESIDE_A_MATRIX = 2
"""A row of a matrix may have a label before it, and a stray delimiter after it."""


def cells_by_line(source: Source, delimiter: str) -> Iterator[Line]:
    """Each line that is not blank."""
    source.require_few_lines()
    # Blank lines are emptied first, since to cut them into cells would take most of the time.
    lines = ("\n" if line.isspace() else line for line in io.StringIO(source.text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in filter(None, reader):
            if len(cells) > limits.COLUMNS + _BESIDE_A_MATRIX:
                raise csv.Error(f"over the limit of {limits.COLUMNS:,} columns")
            stripped = list(map(str.strip, cells))
            if any(stripped):
                yield reader.line_num, stripped
    except csv.Error as error:
        raise InputError(f"{source.name}, row {reader.line_num}: {error}") from None


def preamble(source: Source, delimiter: str) -> list[Line]:
    """The first lines, as this delimiter would cut them; none if it cannot."""
    opening = Source(source.name, source.text[:200_000])
    try:
        return list(islice(cells_by_line(opening, delimiter), PREAMBLE))
    except InputError:
        return []


def trimmed(cells: list[str]) -> list[str]:
    """A line without the blank cells at its end."""
    last_filled = max(position for position, cell in enumerate(cells) if cell)
    return cells[: last_filled + 1]


def decimals_of(delimiter: str, given: str | None) -> partial[Decimals]:
    """Spreadsheets part cells by semicolons where the comma is the decimal mark."""
    return partial(Decimals, given=given, point_is_usual=delimiter != ";")


def label(cell: str) -> Node:
    """A node's id. Spreadsheets write the node 12 as 12 in one column and 12.0 in the next."""
    if cell.isdigit() and cell.isascii() and cell[0] != "0" and len(cell) < 30:  # The usual case.
        return int(cell)
    whole = re.fullmatch(r"(0|-?[1-9][0-9]{0,30})(?:[.,]0{1,2})?", cell)
    if whole:
        return int(whole[1])
    return unicodedata.normalize("NFC", cell)
