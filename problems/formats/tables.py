"""The records of CSV and TSV, as spreadsheets save them and as people type them."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

from problems import limits
from problems.errors import InputError, note, option, quoted
from problems.formats.cells import Decimals, is_numeric
from problems.formats.disk import Source
from problems.formats.fields import Records
from problems.formats.names import EDGE, ITEM, Field, candidates, looks_like, match, simplified
from problems.network import Node

Line = tuple[int, list[str]]
Chosen = Mapping[str, str]
"""The caller's name or position for a field."""

DELIMITERS = ",;\t| "
_PREAMBLE = 30
"""The header must be among this many first lines."""
_TOTALS = {"total", "totals", "sum", "grandtotal", "summe"}


def frame_as_table(frame: Any) -> Source | None:
    """A pandas DataFrame as the table that it would save, with its index if that has a name."""
    if not (hasattr(frame, "to_csv") and hasattr(frame, "columns")):
        return None
    named = any(name is not None and name not in frame.columns for name in frame.index.names)
    return Source("the DataFrame", frame.to_csv(index=named, lineterminator="\n"))


def has_header(source: Source, fields: Sequence[Field]) -> bool:
    """Whether some early line names all the required fields."""
    required = [field for field in fields if field.required]
    return any(
        _score(cells, required, {}) == len(required)
        for delimiter in DELIMITERS
        for _, cells in preamble(source, delimiter)
    )


def table_records(
    source: Source, fields: Sequence[Field], limit: int, chosen: Chosen, decimal: str | None
) -> Records:
    if source.text.count("\n") > limit:
        filled = re.finditer(r"^[^\S\n]*\S", source.text, re.MULTILINE)
        if next(islice(filled, limit + _PREAMBLE, None), None):
            raise InputError(f"{source.name}: the table is over the limit of {limit:,} rows")
    delimiter, header_line, header = _find_header(source, fields, chosen)
    names = _column_names(header, fields, f"{source.name}, row {header_line}")
    if fields is EDGE and source.text.count("\n") > limits.NODES // 2:
        _require_few_nodes(source, delimiter, names, _by_name(names, chosen))
    lines = [x for x in cells_by_line(source, delimiter) if x[0] > header_line and x[1] != header]
    _require_whole(source, lines, len(header))
    if not header_line:
        chosen = _unnamed_columns(source, lines, fields, chosen)
    lines = _without_total(source, lines, fields)

    def where(i: int) -> str:
        return f"{source.name}, row {lines[i][0]}"

    def column(name: Any) -> list[str | None]:
        i = names.index(name)
        return [cells[i] or None if i < len(cells) else None for _, cells in lines]

    decimals, chosen = decimals_of(delimiter, decimal), _by_name(names, chosen)
    return Records(source.name, len(lines), where, [*names], column, label, decimals, chosen)


def decimals_of(delimiter: str, given: str | None) -> partial[Decimals]:
    """Spreadsheets part cells by semicolons where the comma is the decimal mark."""
    return partial(Decimals, given=given, point_is_usual=delimiter != ";")


def cells_by_line(source: Source, delimiter: str) -> Iterator[Line]:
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


def preamble(source: Source, delimiter: str) -> list[Line]:
    opening = Source(source.name, source.text[:200_000])
    try:
        return list(islice(cells_by_line(opening, delimiter), _PREAMBLE))
    except InputError:
        return []


def _score(cells: list[str], fields: Sequence[Field], chosen: Chosen) -> int:
    """How many of the fields this line names, well or badly spelt."""
    names = {simplified(cell) for cell in cells[:100]}
    wanted = {f: simplified(name) for f, name in chosen.items() if not name.isdigit()}
    return sum(
        bool(wanted.get(field.name) and wanted[field.name] in names)
        or bool(candidates([*names], field))
        or any(looks_like(name, field) for name in names if not name.isdigit())
        for field in fields
        if not field.optional and field.name not in ("oneway", "geometry")
    )


def _find_header(
    source: Source, fields: Sequence[Field], chosen: Chosen
) -> tuple[str, int, list[str]]:
    """The delimiter, the header's line number and its cells. Line 0 means no header."""
    previews = {delimiter: preamble(source, delimiter) for delimiter in DELIMITERS}
    required = [field.name for field in fields if field.required]

    def merit(delimiter: str) -> tuple[bool, int, int]:
        named = max((_score(cells, fields, chosen) for _, cells in previews[delimiter]), default=0)
        return named >= max(2, len(required)), *_regularity(previews[delimiter], delimiter)

    delimiter = max(previews, key=merit)
    lines = previews[delimiter] or list(islice(cells_by_line(source, delimiter), _PREAMBLE))
    if not lines:
        raise InputError(f"{source.name}: the table is empty")
    # A header holds no numbers, or else it names two fields. A title above it names fewer.
    # Given positions, a row such as "start,end,5" is data.
    enough = len(fields) if all(chosen.get(f, "").isdigit() for f in required) else 2
    scored = [
        (score, sum(map(bool, cells)), -number, cells)
        for number, cells in lines
        if (score := _score(cells, fields, chosen)) >= enough or not any(map(is_numeric, cells))
    ]
    first_data = next((n for n, c in lines if len(c) > 1 and is_numeric(c[-1])), lines[-1][0])
    scored = [entry for entry in scored if entry[0] >= 2 or -entry[2] <= first_data]
    if scored and (best := max(scored))[:2] > (0, 1):
        for number, cells in lines:
            if number < -best[2] and sum(map(bool, cells)) >= best[1] and is_numeric(cells[-1]):
                note(f"{source.name}, row {number}: ignored, because it is above the header")
        return delimiter, -best[2], best[3]
    return delimiter, 0, [""] * max(len(cells) for _, cells in lines)


def _regularity(lines: list[Line], delimiter: str) -> tuple[int, int]:
    """The right delimiter cuts the most lines."""
    widths = [len(cells) for _, cells in lines if len(cells) > 1]
    # A space is a delimiter only if nothing else is; a comma may be a decimal mark.
    if delimiter == " ":
        return min(len(widths), 1), -1
    return len(widths), ",|;\t".index(delimiter)


def _column_names(header: list[str], fields: Sequence[Field], place: str) -> list[str]:
    names: list[str] = []
    for position, cell in enumerate(header, 1):
        if cell in names and any(looks_like(cell, f) for f in fields if not f.optional):
            raise InputError(f"{place}: two columns are called {quoted(cell)}; rename one")
        names.append(cell if cell and cell not in names else f"column {position}")
    return names


def _by_name(names: list[str], chosen: Chosen) -> Chosen:
    by_position = {str(position): name for position, name in enumerate(names, 1)}
    return {field: x if x in names else by_position.get(x, x) for field, x in chosen.items()}


def _require_few_nodes(source: Source, delimiter: str, names: list[str], chosen: Chosen) -> None:
    """A quick look at the two end columns, before any row is worked on."""
    nodes: set[str] = set()
    with suppress(InputError, KeyError, csv.Error):  # The full reading reports these properly.
        found = match([*names], EDGE[:2], chosen, source.name)
        a, b = (names.index(str(found[end])) for end in ("source", "target"))
        for cells in csv.reader(io.StringIO(source.text), delimiter=delimiter):
            if len(cells) > max(a, b):
                nodes.update((cells[a].strip(), cells[b].strip()))
            if len(nodes) > limits.NODES + 2 * _PREAMBLE:
                break
    if len(nodes) > limits.NODES + 2 * _PREAMBLE:
        raise InputError(f"{source.name}: there are more nodes than the limit of {limits.NODES:,}")


def _require_whole(source: Source, lines: list[Line], width: int) -> None:
    def fault(number: int, why: str) -> InputError:
        return InputError(f"{source.name}, row {number}: {why}")

    if not lines:
        raise InputError(f"{source.name}: the table has a header, but no rows")
    if source.text.count('"') % 2:
        for number, cells in lines:
            if any("\n" in cell for cell in cells):
                raise fault(number, "a quotation mark is opened and never closed")
    number, last = lines[-1]
    cut_short = len(last) < width and len(lines) > 1 and not source.text.endswith("\n")
    if cut_short and all(len(cells) >= width for _, cells in lines[:-1]):
        raise fault(number, f"{len(last)} cells under {width} columns; the file is cut off")
    for number, cells in lines:
        if len(cells) > width and any(cells[width:]):
            remedy = "put quotes round a cell that holds the delimiter, such as a decimal comma"
            raise fault(number, f"{len(cells)} cells under {width} columns; {remedy}")


def _unnamed_columns(
    source: Source, lines: list[Line], fields: Sequence[Field], chosen: Chosen
) -> Chosen:
    """A column for each required field, in a table with no header."""
    required = (field.name for field in fields if field.required)
    in_order = {name: str(position) for position, name in enumerate(required, 1)}
    (number, first), doubt = lines[0], ""
    if str(len(lines) - 1) in first and all(map(is_numeric, first)) and len(lines) > 2:
        doubt = f"row {number} may only be a count of the {len(lines) - 1} others; if so, remove it"
    if in_order.keys() <= chosen.keys():
        if doubt:
            note(f"{source.name}: {doubt}")
        return chosen
    like_edges = (len(row) == 3 and is_numeric(row[2]) and row[0][:1].isalpha() for _, row in lines)
    if fields is EDGE and all(like_edges):
        note(f"{source.name}: no header, so the columns are read as source, target, length")
        return {**chosen, **in_order}
    unclear = "weight and value could be either way round" if fields is ITEM else "they are unnamed"
    remedy = f"add a header, or give their positions, as in {option('columns', in_order)}"
    if doubt:
        usual = "'value,weight' if, as in benchmark files, the value comes first"
        remedy = f"{doubt}. Then add a header" + f": 'weight,value', or {usual}" * (fields is ITEM)
    if fields is EDGE:
        remedy = f"a matrix must be square with a diagonal of 0; if each row is an edge, {remedy}"
    raise InputError(f"{source.name}: no header names the columns, so {unclear}; {remedy}")


def _without_total(source: Source, lines: list[Line], fields: Sequence[Field]) -> list[Line]:
    number, last = lines[-1]
    words = [cell for cell in last if cell and not is_numeric(cell)]
    is_edge = fields is EDGE and all(last[:2])
    if len(lines) > 1 and len(words) == 1 and simplified(words[0]) in _TOTALS and not is_edge:
        note(f"{source.name}, row {number}: ignored, because it is a row of totals")
        return lines[:-1]
    return lines


def label(cell: str) -> Node:
    """Spreadsheets write the node 12 as 12 in one column and 12.0 in the next."""
    if cell.isdigit() and cell.isascii() and cell[0] != "0" and len(cell) < 30:
        return int(cell)
    if whole := re.fullmatch(r"(0|-?[1-9][0-9]{0,30})(?:[.,]0{1,2})?", cell):
        return int(whole[1])
    return unicodedata.normalize("NFC", cell)
