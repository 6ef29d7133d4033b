"""From a file's records to our fields, in three phases: match, validate, convert."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from problems import limits
from problems.errors import InputError, note, option, quoted
from problems.formats.cells import max_upgrade, truth_or_none
from problems.formats.decimals import Decimals
from problems.formats.matching import Matching, match_fields, note_unused
from problems.formats.names import EDGE, FORMER_ID, ITEM, NO_ROUTE, NODE, ORIGIN, Field
from problems.formats.records import Records, Where, converted, is_blank
from problems.formats.spelling import looks_like, naming, simplified

_LABELS = ("id", "source", "target", "key", FORMER_ID)
"""The fields that name a node or an edge."""
_PERCENT = re.compile(r"%|per ?cent|pct", re.IGNORECASE)


@dataclass(kw_only=True)
class Fields:
    """The columns of some records that hold our fields, by our names. A gap is None."""

    wanted: Sequence[Field]
    matching: Matching
    columns: dict[str, list[Any]]
    place: str
    count: int
    where: Where
    lists_pairs: bool = False
    """Whether this is a table of origins and destinations. A pair may then have no length."""

    def __getitem__(self, name: str) -> list[Any]:
        """A field's column. If the file has none, it is all gaps."""
        return self.columns.get(name) or [None] * self.count

    def row(self, position: int) -> dict[str, Any]:
        """The fields that one record has."""
        cells = {name: column[position] for name, column in self.columns.items()}
        return {name: cell for name, cell in cells.items() if cell is not None}

    def convert(self, name: str, change: Callable[[Any], Any]) -> None:
        if name in self.columns:
            self.columns[name] = converted(self.columns[name], change, self.where)

    def keep(self, positions: list[int]) -> None:
        """Drop all other records. Messages still give the places in the file."""
        where = self.where
        self.where = lambda position: where(positions[position])
        self.count = len(positions)
        for name, column in self.columns.items():
            self.columns[name] = [column[position] for position in positions]

    def add(self, rows: Sequence[Mapping[str, Any]]) -> None:
        """More records, which stand in no file. Only the fields that have a column are taken."""
        where = self.where
        in_the_file = self.count
        self.where = lambda position: where(position) if position < in_the_file else self.place
        self.count += len(rows)
        for name, column in self.columns.items():
            self.columns[name] = [*column, *(row.get(name) for row in rows)]

    def filled(self, name: str, fill: Mapping[str, Any]) -> list[Any]:
        """A column with its gaps filled. If only some records lack the field, that is said."""
        column = self[name]
        gaps = [position for position, cell in enumerate(column) if cell is None]
        if not gaps:
            if name in fill:
                note(f"{self.place}: {option('fill')} changes no {name}, since none is missing")
            return column

        default = next(field.default for field in self.wanted if field.name == name)
        if name in self.columns and name not in fill:
            records = "nodes" if self.wanted is NODE else "edges"
            note(
                f"{self.where(gaps[0])}: {name} is blank or missing for {len(gaps):,} of the "
                f"{self.count:,} {records}, and counts as {str(default).lower()} there; "
                f"{option('fill', {name: 'VALUE'})} gives another"
            )
        filling = fill.get(name, default)
        return [filling if cell is None else cell for cell in column]


def read_fields(records: Records, wanted: Sequence[Field], chosen: Mapping[str, str]) -> Fields:
    """Find the wanted fields among the records' names, refuse bad gaps, and convert the cells.

    `chosen` gives the file's own name for a field. An empty one means that there is none.
    """
    fields = _match(records, wanted, chosen)
    _validate(fields, records)
    _convert(fields, records)
    return fields


def one_record(place: str, record: Mapping[Any, Any], wanted: Sequence[Field]) -> dict[str, Any]:
    """The wanted fields of a single record, such as a file's settings."""
    records = Records.of([(place, record)], place)
    return read_fields(records, wanted, {}).row(0)


def _match(records: Records, wanted: Sequence[Field], chosen: Mapping[str, str]) -> Fields:
    """The fields' columns, with the cells as the file has them and None for each gap."""
    if len(records.names) > limits.COLUMNS:
        raise InputError(f"{records.place}: over the limit of {limits.COLUMNS:,} columns or keys")
    matching = match_fields(records, wanted, records.chosen or chosen)

    columns = {}
    for name, header in matching.headers.items():
        column = records.column(header)
        if name not in _LABELS and name != "name":  # Any text is a label, even a blank.
            column = [None if is_blank(cell) else cell for cell in column]
        columns[name] = column
    fields = Fields(
        wanted=wanted,
        matching=matching,
        columns=columns,
        place=records.place,
        count=records.count,
        where=records.where,
    )

    is_table = records.decimals is not None
    if wanted is EDGE and is_table and _lists_pairs(fields):
        fields.lists_pairs = True
        _blank_pairs_without_route(fields)
    for field in wanted:
        _follow_signs(fields, field, records)
    return fields


def _lists_pairs(edges: Fields) -> bool:
    """By the name of its sources, or because it pairs each of them with each other target."""
    if ORIGIN.search(simplified(edges.matching.headers.get("source"))):
        return True
    sources = set(edges["source"])
    targets = set(edges["target"])
    every_pair = len(sources) * len(targets) - len(sources & targets)
    # A few roads may join every pair by chance.
    if min(len(sources), len(targets)) < 2 or edges.count < max(every_pair, 4):
        return False
    ends = zip(edges["source"], edges["target"], strict=True)
    return len({(source, target) for source, target in ends if source != target}) == every_pair


def _blank_pairs_without_route(edges: Fields) -> None:
    data = [column for name, column in edges.columns.items() if name not in _LABELS]
    for position, length in enumerate(edges["length"]):
        if NO_ROUTE.fullmatch(length or ""):
            for column in data:
                column[position] = None


def _follow_signs(fields: Fields, field: Field, records: Records) -> None:
    """A field without a column of its own may be told by a column of another meaning."""
    if not field.signs or field.name in fields.columns or field.name in fields.matching.settled:
        return
    patterns = {sign.column: sign.pattern for sign in field.signs}
    for name in fields.matching.spare:
        pattern = patterns.get(simplified(name))
        if pattern is not None:
            cells = (str(cell).strip().lower() for cell in records.column(name))
            fields.columns[field.name] = [bool(re.fullmatch(pattern, cell)) for cell in cells]


def _validate(fields: Fields, records: Records) -> None:
    """Refuse a gap in a required field, or in one that its record seems to hold misspelt."""
    for field in fields.wanted:
        suspects = {}
        if field.name not in fields.matching.settled:
            for name in fields.matching.spare:
                if looks_like(name, field):
                    suspects[name] = records.column(name)
        if field.required or (suspects and not field.optional):
            _refuse_gaps(fields, field, suspects)
        if suspects:
            first = next(iter(suspects))
            note(f"{fields.place}: {quoted(first)} looks like {field.name}, but is ignored")


def _refuse_gaps(fields: Fields, field: Field, suspects: Mapping[Any, list[Any]]) -> None:
    """The `suspects` are the spare columns whose names look like the field's."""
    may_have_no_route = field.measured and fields.lists_pairs
    gaps = [position for position, cell in enumerate(fields[field.name]) if cell is None]
    for position in gaps:
        for name, column in suspects.items():
            if column[position] is not None and not is_blank(column[position]):
                fault = f"{quoted(name)} looks like a misspelt {field.name}"
                raise InputError(f"{fields.where(position)}: {fault}; {_remedy(field)}")
        if field.required and not may_have_no_route:
            fault = f"{field.name} is missing"
            if field.measured:
                fault += "; give one, or remove the edge if it has no route"
            raise InputError(f"{fields.where(position)}: {fault}")


def _remedy(misspelt: Field) -> str:
    if misspelt not in (*EDGE, *NODE, *ITEM):  # Only these can be named by an option.
        return "correct it"
    remedy = f"correct it, or pass {naming(misspelt)}"
    if not misspelt.required:
        remedy += f" ({naming(misspelt, '')} for the default)"
    return remedy


def _convert(fields: Fields, records: Records) -> None:
    """Turn cells into exact numbers, truths and ids."""
    present = [field for field in fields.wanted if field.name in fields.columns]
    decimals = None
    if records.decimals is not None:
        numeric = [field for field in present if field.read and not field.optional]
        cells = (cell for field in numeric for cell in dict.fromkeys(fields[field.name]) if cell)
        decimals = records.decimals(cells)

    for field in present:
        read = field.read
        if read is None:
            continue
        header = str(fields.matching.headers[field.name])
        if read is max_upgrade and _PERCENT.search(header):
            read = partial(max_upgrade, in_percent=True)
        if field.optional:
            _drop_unless_truths(fields, field.name, header)
        fields.convert(field.name, partial(_value, field, read, decimals))

    if records.label is not None:
        for name in _LABELS:
            fields.convert(name, records.label)


def _drop_unless_truths(fields: Fields, name: str, header: str) -> None:
    """A column that is mostly not true or false only shares its name with the field."""
    given = [cell for cell in fields[name] if cell is not None]
    others = [cell for cell in given if truth_or_none(cell) is None]
    if 2 * len(others) > len(given) and name not in fields.matching.settled:
        note_unused(fields.place, header, f"it holds {quoted(others[0])}, not true or false")
        del fields.columns[name]


def _value(field: Field, read: Callable[..., Any], decimals: Decimals | None, cell: Any) -> Any:
    if decimals is not None and not field.optional:
        try:
            cell = decimals.standard(cell)
        except InputError as error:
            raise InputError(f"{field.name} {error}") from None
    return read(cell, field.name)
