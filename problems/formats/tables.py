"""Read CSV and TSV as spreadsheets save them and as people type them."""

import csv
import io
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

from problems import limits
from problems.errors import InputError, located, note, option
from problems.formats.decimals import Decimals, is_numeric
from problems.formats.fields import EDGE, FORMER_ID, ITEM, Field, match, pick, simplified
from problems.formats.options import ReadOptions
from problems.formats.records import Raw, Records
from problems.formats.source import Source
from problems.formats.table_layout import PREAMBLE, cells_by_line, column_names, find_header
from problems.network import Node

_NUMERIC = ("length", "max_upgrade", "cost", "weight", "value")
_LABELS = ("id", "source", "target", "key", FORMER_ID)
_TOTALS = {"total", "totals", "sum", "grandtotal", "summe"}


Line = tuple[int, list[str]]


def frame_as_table(frame: Any) -> Source | None:
    """A pandas DataFrame as the table that it would save, with its index if that has a name."""
    if not (hasattr(frame, "to_csv") and hasattr(frame, "columns")):
        return None
    named = any(name is not None and name not in frame.columns for name in frame.index.names)
    return Source("the DataFrame", frame.to_csv(index=named, lineterminator="\n"))


def read_table(
    source: Source, fields: Sequence[Field], limit: int, options: ReadOptions
) -> Records:
    """The rows under our field names, with labels and numbers in one standard form."""
    with located(source.name):
        if source.text.count("\n") > limit:
            filled = re.finditer(r"^[^\S\n]*\S", source.text, re.MULTILINE)
            if next(islice(filled, limit + PREAMBLE, None), None):
                raise InputError(f"the table is over the limit of {limit:,} rows")
    delimiter, header_line, header = find_header(source, fields, options)
    names = column_names(header, fields, f"{source.name}, row {header_line}")
    if fields is EDGE and source.text.count("\n") > limits.NODES // 2:
        _require_few_nodes(source, delimiter, names, options)
    lines = [
        line
        for line in cells_by_line(source, delimiter)
        if line[0] > header_line and line[1] != header
    ]
    _require_whole(source, lines, len(header))
    if not header_line:
        options = _unnamed_columns(source, lines, fields, options)
    lines = _without_total(source, lines, fields)

    def column(name: Any) -> list[str | None]:
        i = names.index(name)
        return [cells[i] or None if i < len(cells) else None for _, cells in lines]

    raw = Raw(
        source.name, len(lines), lambda i: f"{source.name}, row {lines[i][0]}", [*names], column
    )
    records = pick(raw, fields, _chosen(names, options))
    cells = (cell for name in _NUMERIC for cell in dict.fromkeys(records[name]) if cell)
    decimals = Decimals(cells, options.decimal, point_is_usual=delimiter != ";")
    for name in _NUMERIC:
        records.convert(name, partial(_number, name, decimals))
    for name in _LABELS:
        records.convert(name, _label)
    return records


def _chosen(names: list[str], options: ReadOptions) -> dict[str, str]:
    """The chosen columns, with positions turned into names."""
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
            if len(nodes) > limits.NODES + 2 * PREAMBLE:
                break
    if len(nodes) > limits.NODES + 2 * PREAMBLE:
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
            raise fault(
                number,
                f"{len(cells)} cells under {width} columns; "
                "put quotes round a cell that holds the delimiter, such as a decimal comma",
            )


def _unnamed_columns(
    source: Source,
    lines: list[Line],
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
        return ReadOptions(columns={**options.columns, **columns}, decimal=options.decimal)
    doubt = "weight and value could be either way round" if fields is ITEM else "they are unnamed"
    flags = option("columns", {name: str(i) for i, name in enumerate(required, 1)})
    raise InputError(
        f"{source.name}: no header names the columns, so {doubt}; "
        f"add a header, or give their positions, as in {flags}"
    )


def _without_total(source: Source, lines: list[Line], fields: Sequence[Field]) -> list[Line]:
    number, last = lines[-1]
    words = [cell for cell in last if cell and not is_numeric(cell)]
    is_edge = fields is EDGE and all(last[:2])
    if len(lines) > 1 and len(words) == 1 and simplified(words[0]) in _TOTALS and not is_edge:
        note(f"{source.name}, row {number}: ignored, because it is a row of totals")
        return lines[:-1]
    return lines


def _number(name: str, decimals: Decimals, cell: str) -> str:
    try:
        return (
            decimals.standard(cell[:-1].strip()) + "%"
            if cell[-1] == "%"
            else decimals.standard(cell)
        )
    except InputError as error:
        raise InputError(f"{name} {error}") from None


def _label(cell: str) -> Node:
    """Spreadsheets write the node 12 as 12 in one column and 12.0 in the next."""
    if cell.isdigit() and cell.isascii() and cell[0] != "0" and len(cell) < 30:
        return int(cell)
    if whole := re.fullmatch(r"(0|-?[1-9][0-9]{0,30})(?:[.,]0{1,2})?", cell):
        return int(whole[1])
    return unicodedata.normalize("NFC", cell)
