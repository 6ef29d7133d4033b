"""Find the delimiter and the header of a table, below whatever titles it has."""

import csv
import io
from collections.abc import Iterator, Sequence
from itertools import islice

from problems import limits
from problems.errors import InputError, note, quoted
from problems.formats.decimals import is_numeric
from problems.formats.fields import Field, looks_like, simplified
from problems.formats.options import ReadOptions
from problems.formats.source import Source

_DELIMITERS = ",;\t| "
PREAMBLE = 30
"""The header must be among this many first lines."""


def has_header(source: Source, fields: Sequence[Field]) -> bool:
    """Whether some early line names all the required fields."""
    required = [field for field in fields if field.required]
    return any(
        _score(cells, required, ReadOptions()) == len(required)
        for delimiter in _DELIMITERS
        for _, cells in _preamble(source, delimiter)
    )


def cells_by_line(source: Source, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The cells of each line that is not blank, with its number."""
    reader = csv.reader(io.StringIO(source.text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if len(cells) > limits.COLUMNS:
                raise csv.Error(f"over the limit of {limits.COLUMNS:,} columns")
            if any(stripped := list(map(str.strip, cells))):
                yield reader.line_num, stripped
    except csv.Error as error:
        raise InputError(f"{source.name}, row {reader.line_num}: {error}") from None


def _preamble(source: Source, delimiter: str) -> list[tuple[int, list[str]]]:
    try:
        return list(
            islice(cells_by_line(Source(source.name, source.text[:200_000]), delimiter), PREAMBLE)
        )
    except InputError:
        return []


def _score(cells: list[str], fields: Sequence[Field], options: ReadOptions) -> int:
    """How many of the fields this line names, well or badly spelt."""
    names = {simplified(cell) for cell in cells[:100]}
    chosen = {f: simplified(name) for f, name in options.columns.items() if not name.isdigit()}
    return sum(
        bool(chosen.get(field.name) and chosen[field.name] in names)
        or not names.isdisjoint(
            [*field.spellings, *field.fallbacks.split(), *field.standard.split()]
        )
        or any(looks_like(name, field) for name in names if not name.isdigit())
        for field in fields
        if not field.optional and field.name not in ("oneway", "geometry")
    )


def find_header(
    source: Source, fields: Sequence[Field], options: ReadOptions
) -> tuple[str, int, list[str]]:
    """The delimiter, the header's line number and its cells. Line 0 means no header."""
    previews = {delimiter: _preamble(source, delimiter) for delimiter in _DELIMITERS}
    required = [field.name for field in fields if field.required]

    def merit(delimiter: str) -> tuple[bool, int, int]:
        named = max((_score(cells, fields, options) for _, cells in previews[delimiter]), default=0)
        return named >= max(2, len(required)), *_regularity(previews[delimiter], delimiter)

    delimiter = max(previews, key=merit)
    lines = previews[delimiter] or list(islice(cells_by_line(source, delimiter), PREAMBLE))
    if not lines:
        raise InputError(f"{source.name}: the table is empty")
    # A header holds no numbers, or else it names two fields. A title above it names fewer.
    # Given positions, a row such as "start,end,5" is data.
    enough = len(fields) if all(options.columns.get(f, "").isdigit() for f in required) else 2
    scored = [
        (score, sum(map(bool, cells)), -number, cells)
        for number, cells in lines
        if (score := _score(cells, fields, options)) >= enough or not any(map(is_numeric, cells))
    ]
    first_data = next((n for n, c in lines if len(c) > 1 and is_numeric(c[-1])), lines[-1][0])
    scored = [entry for entry in scored if entry[0] >= 2 or -entry[2] <= first_data]
    if scored and (best := max(scored))[:2] > (0, 1):
        for number, cells in lines:
            if number < -best[2] and sum(map(bool, cells)) >= best[1] and is_numeric(cells[-1]):
                note(f"{source.name}, row {number}: ignored, because it is above the header")
        return delimiter, -best[2], best[3]
    return delimiter, 0, [""] * max(len(cells) for _, cells in lines)


def _regularity(lines: list[tuple[int, list[str]]], delimiter: str) -> tuple[int, int]:
    """The right delimiter cuts the most lines."""
    widths = [len(cells) for _, cells in lines if len(cells) > 1]
    # A space is a delimiter only if nothing else is; a comma may be a decimal mark.
    if delimiter == " ":
        return min(len(widths), 1), -1
    return len(widths), ",|;\t".index(delimiter)


def column_names(header: list[str], fields: Sequence[Field], place: str) -> list[str]:
    names: list[str] = []
    for position, cell in enumerate(header, 1):
        if cell in names and any(looks_like(cell, f) for f in fields if not f.optional):
            raise InputError(f"{place}: two columns are called {quoted(cell)}; rename one")
        names.append(cell if cell and cell not in names else f"column {position}")
    return names
