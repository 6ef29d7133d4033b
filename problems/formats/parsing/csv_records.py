"""The records of CSV and TSV, as spreadsheets save them and as people type them."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, TypeAlias

from problems import limits
from problems.errors import InputError, note, quoted
from problems.formats.decimals import is_numeric
from problems.formats.disk import Source
from problems.formats.matching import find_headers
from problems.formats.names import EDGE, SOURCE, TARGET, TOTALS, Field
from problems.formats.options import ReadOptions
from problems.formats.parsing.csv_header import find_header
from problems.formats.parsing.csv_lines import PREAMBLE, Line, cells_by_line, decimals_of, label
from problems.formats.parsing.damage import require_whole
from problems.formats.parsing.headless import unnamed_columns
from problems.formats.records import Records
from problems.formats.spelling import looks_like, simplified

Chosen: TypeAlias = Mapping[str, str]
"""The caller's name or position for a field."""


def frame_as_table(frame: Any) -> Source | None:
    """A pandas DataFrame as the table that it would save, with its index if that has a name."""
    if not (hasattr(frame, "to_csv") and hasattr(frame, "columns")):
        return None
    named = any(name is not None and name not in frame.columns for name in frame.index.names)
    return Source("the DataFrame", frame.to_csv(index=named, lineterminator="\n"))


def table_records(
    source: Source, fields: Sequence[Field], limit: int, options: ReadOptions
) -> Records:
    """The rows below the header, of which there may be `limit`."""
    _require_few_rows(source, limit)
    chosen = options.columns
    header = find_header(source, fields, chosen)
    names = _column_names(header.cells, fields, f"{source.name}, row {header.line}")
    if fields is EDGE:
        _require_few_nodes(source, header.delimiter, names, _by_name(names, chosen))

    # Tables that were joined end to end repeat their header.
    lines = [
        (number, cells)
        for number, cells in cells_by_line(source, header.delimiter)
        if number > header.line and cells != header.cells
    ]
    if not lines:
        raise InputError(f"{source.name}: the table has a header, but no rows")
    if header.line == 0:
        chosen = unnamed_columns(source, lines, fields, chosen)
    require_whole(source, lines, len(header.cells), header.delimiter)
    lines = _without_total(source, lines, fields)

    def column(name: Any) -> list[str | None]:
        index = names.index(name)
        return [(cells[index] or None) if index < len(cells) else None for _, cells in lines]

    return Records(
        place=source.name,
        count=len(lines),
        where=lambda position: f"{source.name}, row {lines[position][0]}",
        names=list(names),
        column=column,
        label=label,
        decimals=decimals_of(header.delimiter, options.decimal),
        chosen=_by_name(names, chosen),
    )


def _column_names(header: list[str], fields: Sequence[Field], place: str) -> list[str]:
    """A different name for each column. One without a name of its own is called "column 3"."""
    names: list[str] = []
    for position, cell in enumerate(header, 1):
        repeated = cell in names
        if repeated and any(looks_like(cell, field) for field in fields if not field.optional):
            raise InputError(f"{place}: two columns are called {quoted(cell)}; rename one")
        names.append(cell if cell and not repeated else f"column {position}")
    return names


def _by_name(names: list[str], chosen: Chosen) -> Chosen:
    """Turn positions into names. But a column that is called "2" wins over the second one."""
    by_position = {str(position): name for position, name in enumerate(names, 1)}
    return {
        field: given if given in names else by_position.get(given, given)
        for field, given in chosen.items()
    }


def _require_few_rows(source: Source, limit: int) -> None:
    source.require_few_lines()
    if source.line_ends <= limit:
        return
    filled_lines = re.finditer(r"^[^\S\n]*\S", source.text, re.MULTILINE)
    if any(islice(filled_lines, limit + PREAMBLE, None)):
        raise InputError(f"{source.name}: the table is over the limit of {limit:,} rows")


def _require_few_nodes(source: Source, delimiter: str, names: list[str], chosen: Chosen) -> None:
    """A quick look at the two end columns, before any row is worked on."""
    if source.line_ends <= limits.NODES // 2:
        return
    most = limits.NODES + 2 * PREAMBLE  # The cells of the titles and the header count here too.
    nodes: set[str] = set()
    with suppress(InputError, KeyError, csv.Error):  # The full reading reports these properly.
        headers = find_headers(list(names), (SOURCE, TARGET), chosen, source.name)
        source_index = names.index(str(headers["source"]))
        target_index = names.index(str(headers["target"]))
        for cells in csv.reader(io.StringIO(source.text), delimiter=delimiter):
            if len(cells) > max(source_index, target_index):
                nodes.add(cells[source_index].strip())
                nodes.add(cells[target_index].strip())
            if len(nodes) > most:
                break
    if len(nodes) > most:
        raise InputError(f"{source.name}: there are more nodes than the limit of {limits.NODES:,}")


def _without_total(source: Source, lines: list[Line], fields: Sequence[Field]) -> list[Line]:
    number, last = lines[-1]
    words = [cell for cell in last if cell and not is_numeric(cell)]
    says_total = len(words) == 1 and simplified(words[0]) in TOTALS
    has_both_ends = fields is EDGE and all(last[:2])  # Then a node is called Total.
    if len(lines) > 1 and says_total and not has_both_ends:
        note(f"{source.name}, row {number}: ignored, because it is a row of totals")
        return lines[:-1]
    return lines
