"""Read CSV and TSV as spreadsheets save them and as people type them."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, zip_longest
from typing import Any

from problems import limits
from problems.errors import InputError, located, note, quoted
from problems.formats.decimals import Decimals, is_numeric
from problems.formats.fields import EDGE, ITEM, Field, Row, looks_like, match, pick, simplified
from problems.formats.options import ReadOptions
from problems.formats.source import Source
from problems.network import Node

_DELIMITERS = ",;\t| "
_PREAMBLE = 30
_NUMERIC = ("length", "max_upgrade", "cost", "weight", "value")
_LABELS = ("id", "source", "target", "key")
_TOTALS = {"total", "totals", "sum", "grandtotal", "summe"}


def read_table(
    source: Source, fields: Sequence[Field], limit: int, options: ReadOptions
) -> list[Row]:
    """The rows under our field names, with labels and numbers in one standard form."""
    with located(source.name):
        if source.text.count("\n") > limit:
            filled = re.finditer(r"^[^\S\n]*\S", source.text, re.MULTILINE)
            if next(islice(filled, limit + _PREAMBLE, None), None):
                raise InputError(f"the table is over the limit of {limit:,} rows")
    delimiter, header_line, header = _find_header(source, fields, options)
    names = _column_names(header, fields, f"{source.name}, row {header_line}")
    if fields is EDGE and source.text.count("\n") > limits.NODES // 2:
        _require_few_nodes(source, delimiter, names, options)
    lines = [
        (f"{source.name}, row {number}", cells)
        for number, cells in _lines(source, delimiter)
        if number > header_line and cells != header
    ]
    _require_whole(source, lines, len(header))
    if not header_line:
        options = _unnamed_columns(source, lines, fields, options)
    rows: list[Row] = [
        (where, _record(where, cells, names)) for where, cells in _without_total(lines, fields)
    ]
    rows = pick(rows, fields, _chosen(names, options), source.name)
    cells = (row[k] for _, row in rows for k in _NUMERIC if isinstance(row.get(k), str))
    decimals = Decimals(cells, options.decimal, point_is_usual=delimiter != ";")
    return [(where, _standard(where, row, decimals)) for where, row in rows]


def _chosen(names: list[str], options: ReadOptions) -> dict[str, str]:
    """The --column flags, with positions turned into names."""
    by_position = {str(position): name for position, name in enumerate(names, 1)}
    return {
        field: wanted if wanted in names else by_position.get(wanted, wanted)
        for field, wanted in options.columns.items()
    }


def _require_few_nodes(
    source: Source, delimiter: str, names: list[str], options: ReadOptions
) -> None:
    """A quick look at the two end columns, before any row is worked on."""
    nodes: set[str] = set()
    with suppress(InputError, KeyError, csv.Error):  # The full reading reports these properly.
        found = match([*names], EDGE[:2], _chosen(names, options), source.name)
        a, b = (names.index(str(found[end])) for end in ("source", "target"))
        for cells in csv.reader(io.StringIO(source.text), delimiter=delimiter):
            if len(cells) > max(a, b):
                nodes.update((cells[a].strip(), cells[b].strip()))
            if len(nodes) > limits.NODES + 2 * _PREAMBLE:
                break
    if len(nodes) > limits.NODES + 2 * _PREAMBLE:
        raise InputError(f"{source.name}: there are more nodes than the limit of {limits.NODES:,}")


def _require_whole(source: Source, lines: list[tuple[str, list[str]]], width: int) -> None:
    if not lines:
        raise InputError(f"{source.name}: the table has a header, but no rows")
    if source.text.count('"') % 2:
        for where, cells in lines:
            if any("\n" in cell for cell in cells):
                raise InputError(f"{where}: a quotation mark is opened and never closed")
    where, last = lines[-1]
    others_full = len(lines) > 1 and all(len(cells) >= width for _, cells in lines[:-1])
    if len(last) < width and others_full and not source.text.endswith("\n"):
        raise InputError(f"{where}: {len(last)} cells under {width} columns; the file is cut off")


def has_header(source: Source, fields: Sequence[Field]) -> bool:
    """Whether some early line names all the required fields."""
    required = [field for field in fields if field.required]
    return any(
        _score(cells, required, ReadOptions()) == len(required)
        for delimiter in _DELIMITERS
        for _, cells in _preamble(source, delimiter)
    )


def _lines(source: Source, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The cells of each line that is not blank, with its number."""
    reader = csv.reader(io.StringIO(source.text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if len(cells) > limits.COLUMNS:
                raise csv.Error(f"over the limit of {limits.COLUMNS:,} columns")
            if any(stripped := [cell.strip() for cell in cells]):
                yield reader.line_num, stripped
    except csv.Error as error:
        raise InputError(f"{source.name}, row {reader.line_num}: {error}") from None


def _preamble(source: Source, delimiter: str) -> list[tuple[int, list[str]]]:
    try:
        return list(
            islice(_lines(Source(source.name, source.text[:200_000]), delimiter), _PREAMBLE)
        )
    except InputError:
        return []


def _score(cells: list[str], fields: Sequence[Field], options: ReadOptions) -> int:
    """How many of the fields this line names, well or badly spelt."""
    names = {simplified(cell) for cell in cells[:100]}
    chosen = {f: simplified(name) for f, name in options.columns.items() if not name.isdigit()}
    return sum(
        bool(chosen.get(field.name) and chosen[field.name] in names)
        or not names.isdisjoint([*field.spellings, *field.fallbacks.split()])
        or any(looks_like(name, field) for name in names if not name.isdigit())
        for field in fields
    )


def _find_header(
    source: Source, fields: Sequence[Field], options: ReadOptions
) -> tuple[str, int, list[str]]:
    """The delimiter, the header's line number and its cells. Line 0 means no header."""
    previews = {delimiter: _preamble(source, delimiter) for delimiter in _DELIMITERS}
    delimiter = max(previews, key=lambda d: _regularity(previews[d], d))
    lines = previews[delimiter] or list(islice(_lines(source, delimiter), _PREAMBLE))
    if not lines:
        raise InputError(f"{source.name}: the table is empty")
    # A header holds no numbers, or else it names two fields. A title above it names fewer.
    scored = [
        (score, sum(map(bool, cells)), -number, cells)
        for number, cells in lines
        if (score := _score(cells, fields, options)) >= 2 or not any(map(is_numeric, cells))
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
    """The right delimiter cuts the most lines to the width of the last, titles apart."""
    widths = [len(cells) for _, cells in lines if len(cells) > 1]
    # A space is a delimiter only if nothing else is; a comma may be a decimal mark.
    if delimiter == " ":
        return min(len(widths), 1), -1
    return len(widths), ",|;\t".index(delimiter)


def _column_names(header: list[str], fields: Sequence[Field], place: str) -> list[str]:
    names: list[str] = []
    for position, cell in enumerate(header, 1):
        if cell in names and any(looks_like(cell, field) for field in fields):
            raise InputError(f"{place}: two columns are called {quoted(cell)}; rename one")
        names.append(cell if cell and cell not in names else f"column {position}")
    return names


def _unnamed_columns(
    source: Source,
    lines: list[tuple[str, list[str]]],
    fields: Sequence[Field],
    options: ReadOptions,
) -> ReadOptions:
    """Options that give each required field a column, for a table with no header."""
    required = [field.name for field in fields if field.required]
    if all(name in options.columns for name in required):
        return options
    rows = [cells for _, cells in lines]
    if fields is EDGE and all(
        len(r) == 3 and is_numeric(r[2]) and r[0][:1].isalpha() for r in rows
    ):
        note(f"{source.name}: no header, so the columns are read as source, target, length")
        columns = {name: str(i) for i, name in enumerate(required, 1)}
        return ReadOptions(options.settings, columns, options.undirected, options.decimal)
    doubt = "weight and value could be either way round" if fields is ITEM else "they are unnamed"
    flags = " ".join(f"--column {name}={i}" for i, name in enumerate(required, 1))
    raise InputError(
        f"{source.name}: no header names the columns, so {doubt}; "
        f"add a header, or give their positions, as in {flags}"
    )


def _without_total(
    lines: list[tuple[str, list[str]]], fields: Sequence[Field]
) -> list[tuple[str, list[str]]]:
    where, last = lines[-1]
    words = [cell for cell in last if cell and not is_numeric(cell)]
    is_edge = fields is EDGE and all(last[:2])
    if len(lines) > 1 and len(words) == 1 and simplified(words[0]) in _TOTALS and not is_edge:
        note(f"{where}: ignored, because it is a row of totals")
        return lines[:-1]
    return lines


def _record(where: str, cells: list[str], names: list[str]) -> dict[str, str | None]:
    if any(cells[len(names) :]):
        raise InputError(
            f"{where}: {len(cells)} cells under {len(names)} columns; "
            "put quotes round a cell that holds the delimiter, such as a decimal comma"
        )
    return {name: cell or None for name, cell in zip_longest(names, cells[: len(names)])}


def _standard(where: str, row: Any, decimals: Decimals) -> dict[str, Any]:
    standard = dict(row)
    for name, cell in row.items():
        if name in _LABELS:
            standard[name] = _label(cell)
        elif name in _NUMERIC and isinstance(cell, str):
            try:
                standard[name] = decimals.standard(cell)
            except InputError as error:
                raise InputError(f"{where}: {name} {error}") from None
    return standard


def _label(cell: str) -> Node:
    """Spreadsheets write the node 12 as 12 in one column and 12.0 in the next."""
    if whole := re.fullmatch(r"(0|-?[1-9][0-9]{0,30})(?:[.,]0{1,2})?", cell):
        return int(whole[1])
    return unicodedata.normalize("NFC", cell)
