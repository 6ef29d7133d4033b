"""Find a table's delimiter and its header, which may stand below a title."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from problems.errors import InputError, note
from problems.formats.decimals import is_numeric
from problems.formats.disk import Source
from problems.formats.names import Field
from problems.formats.parsing.csv_lines import DELIMITERS, PREAMBLE, Line, cells_by_line, preamble
from problems.formats.spelling import best_fits, looks_like, simplified

_PREFERENCE = " ,|;\t"
"""Of two delimiters that cut as many lines, the later wins: a comma may be a decimal mark."""


class Header(NamedTuple):
    delimiter: str
    line: int
    """0 if the table has no header. The cells are then blank."""
    cells: list[str]


def has_header(source: Source, fields: Sequence[Field]) -> bool:
    """Whether some early line names all the required fields."""
    required = [field for field in fields if field.required]
    return any(
        _fields_named(cells, required, {}) == len(required)
        for delimiter in DELIMITERS
        for _, cells in preamble(source, delimiter)
    )


def find_header(source: Source, fields: Sequence[Field], chosen: Mapping[str, str]) -> Header:
    """`chosen` gives the caller's name or position for a field."""
    delimiter = max(DELIMITERS, key=lambda tried: _merit(source, tried, fields, chosen))
    # If the preamble cannot be cut, to cut it again raises the error that says why.
    lines = preamble(source, delimiter) or list(islice(cells_by_line(source, delimiter), PREAMBLE))
    if not lines:
        raise InputError(f"{source.name}: the table is empty")

    best = _likeliest_header(lines, fields, chosen)
    if best is None:
        width = max(len(cells) for _, cells in lines)
        return Header(delimiter, line=0, cells=[""] * width)

    header_line, header = best
    for number, cells in lines:
        looks_like_data = _filled(cells) >= _filled(header) and is_numeric(cells[-1])
        if number < header_line and looks_like_data:
            note(f"{source.name}, row {number}: ignored, because it is above the header")
    return Header(delimiter, header_line, header)


def _merit(
    source: Source, delimiter: str, fields: Sequence[Field], chosen: Mapping[str, str]
) -> tuple[bool, int, int]:
    """The right delimiter brings a header to light. Failing that, it cuts the most lines."""
    lines = preamble(source, delimiter)
    most_named = max((_fields_named(cells, fields, chosen) for _, cells in lines), default=0)
    required = sum(field.required for field in fields)
    lines_cut = sum(len(cells) > 1 for _, cells in lines)
    if delimiter == " ":  # A space is a delimiter only if nothing else is.
        lines_cut = min(lines_cut, 1)
    return most_named >= max(2, required), lines_cut, _PREFERENCE.index(delimiter)


def _likeliest_header(
    lines: list[Line], fields: Sequence[Field], chosen: Mapping[str, str]
) -> Line | None:
    """The first of the lines that name the most fields, and of those fill the most cells."""
    # A line with numbers in it is a header only if it names two fields. But if the caller gives
    # positions, even a row such as "start,end,5" is data.
    by_position = all(chosen.get(field.name, "").isdigit() for field in fields if field.required)
    enough = len(fields) if by_position else 2
    data_lines = [number for number, cells in lines if len(cells) > 1 and is_numeric(cells[-1])]
    first_data_line = data_lines[0] if data_lines else lines[-1][0]

    best = None
    best_rank = (0, 1)  # A single cell that names no field is a title.
    for number, cells in lines:
        named = _fields_named(cells, fields, chosen)
        if named < enough and any(is_numeric(cell) for cell in cells):
            continue
        if named < 2 and number > first_data_line:
            continue
        rank = (named, _filled(cells))
        if rank > best_rank:
            best = (number, cells)
            best_rank = rank
    return best


def _fields_named(cells: list[str], fields: Sequence[Field], chosen: Mapping[str, str]) -> int:
    """How many of the fields this line names, well or badly spelt."""
    names = list({simplified(cell) for cell in cells[:100]})

    def is_named(field: Field) -> bool:
        own_name = chosen.get(field.name, "")
        if not own_name.isdigit() and simplified(own_name) and simplified(own_name) in names:
            return True
        if best_fits(names, field):
            return True
        return any(looks_like(name, field) for name in names if not name.isdigit())

    # Words such as "existing" or "directed" stand in rows of data as often as in a header.
    telling = [
        field for field in fields if not field.optional and field.name not in ("oneway", "geometry")
    ]
    return sum(is_named(field) for field in telling)


def _filled(cells: list[str]) -> int:
    return sum(cell != "" for cell in cells)
