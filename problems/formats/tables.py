"""Read CSV and TSV as spreadsheets save them and as people type them."""

import csv
import io
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, zip_longest
from typing import Any

from problems import limits
from problems.errors import InputError, located, note
from problems.formats.decimals import Decimals, is_numeric
from problems.formats.fields import EDGE, ITEM, Field, Row, match, pick, simplified
from problems.formats.options import ReadOptions
from problems.formats.source import Source
from problems.formats.table_layout import PREAMBLE, cells_by_line, column_names, find_header
from problems.network import Node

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
            if next(islice(filled, limit + PREAMBLE, None), None):
                raise InputError(f"the table is over the limit of {limit:,} rows")
    delimiter, header_line, header = find_header(source, fields, options)
    names = column_names(header, fields, f"{source.name}, row {header_line}")
    if fields is EDGE and source.text.count("\n") > limits.NODES // 2:
        _require_few_nodes(source, delimiter, names, options)
    lines = [
        (f"{source.name}, row {number}", cells)
        for number, cells in cells_by_line(source, delimiter)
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
            if len(nodes) > limits.NODES + 2 * PREAMBLE:
                break
    if len(nodes) > limits.NODES + 2 * PREAMBLE:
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
