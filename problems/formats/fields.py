"""From records under a file's own names to our fields, with a note on what is left unused."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from problems import limits
from problems.errors import InputError, note, option, quoted
from problems.formats import names
from problems.formats.cells import Decimals, bound, is_numeric, truth_or_none
from problems.formats.names import EDGE, ITEM, NODE, Field, candidates, naming, simplified, some_of

Where: TypeAlias = Callable[[int], str]
Row: TypeAlias = tuple[str, Mapping[Any, Any]]
"""A record, and its place for messages, such as "roads.csv, row 7"."""


@dataclass(frozen=True)
class Records:
    """A file's nodes, edges or items. They are held by column, which is quick to convert."""

    place: str
    count: int
    where: Where
    names: list[Hashable]
    column: Callable[[Hashable], list[Any]]
    """It has None where a record has no value."""
    label: Callable[[Any], Hashable] | None = None
    """How this format writes an id, unless ids are taken as they stand."""
    decimals: Callable[[Iterable[str]], Decimals] | None = None
    """For a table, whose decimal mark must be learnt from its numbers."""
    columns: Mapping[str, str] | None = None
    """For a table: the columns that the caller chose, with positions turned into names."""

    @classmethod
    def of(cls, rows: Sequence[Row], place: str, label: Any = None) -> "Records":
        def column(name: Hashable) -> list[Any]:
            return [row.get(name) for _, row in rows]

        names = list(dict.fromkeys(name for _, row in rows for name in row))
        return cls(place, len(rows), lambda i: rows[i][0], names, column, label)

    @classmethod
    def of_ids(cls, ids: list[Any], place: str) -> "Records":
        return cls(place, len(ids), lambda _: place, ["id"], lambda _: ids)


@dataclass(frozen=True)
class Document:
    """What every format is read into. Without records of nodes, the edges imply them."""

    place: str
    settings: Mapping[Any, Any]
    records: Records
    """The edges of a network, or the items of a knapsack."""
    nodes: Records | None = None
    directed: bool | Sequence[bool] = False
    """For all edges, or edge by edge."""
    name: str | None = None


FORMER_ID = "former id"
"""A node's usual id, by which edges may still know it when another column is chosen as the id."""
_LABELS = ("id", "source", "target", "key", FORMER_ID)

_SAMPLE = 50
"""So many cells tell whether a column holds numbers."""


class Fields:
    """The columns of some records that hold our fields, each converted once. A gap is None.

    `chosen` gives the file's own name for a field; an empty one means that there is none.
    A gap is refused in a record that seems to hold the field under another name.
    """

    def __init__(
        self, records: Records, fields: Sequence[Field], chosen: Mapping[str, str]
    ) -> None:
        if len(records.names) > limits.COLUMNS:
            limit = f"over the limit of {limits.COLUMNS:,} columns or keys"
            raise InputError(f"{records.place}: {limit}")
        self.place, self.count, self.where = records.place, records.count, records.where
        self._fields, self._chosen = fields, records.columns or chosen
        own = records.names if self.count else []
        self._headers = names.match(own, fields, self._chosen, self.place) if self.count else {}
        self._spare = [name for name in own if name not in self._headers.values()]
        if fields is NODE and chosen.get("id") and (usual := candidates(self._spare, NODE[0])):
            self._headers[FORMER_ID] = usual[0]
            self._spare.remove(usual[0])
        for field in fields:
            self._question(field, records)
        self.columns = {name: records.column(header) for name, header in self._headers.items()}
        for name in self.columns.keys() - {*_LABELS, "name"}:  # Any text is a label, even a blank.
            self.columns[name] = [None if _blank(x) else x for x in self.columns[name]]
        self.is_of_pairs = fields is EDGE and bool(records.decimals) and self._lists_pairs()
        """Whether this is a table of origins and destinations. A pair may then have no length."""
        self._blank_pairs_without_route()
        for field in fields:
            self._refuse_gaps(field, records)
            self._follow_signs(field, records)
        self._read(records)

    def __getitem__(self, name: str) -> list[Any]:
        return self.columns.get(name) or [None] * self.count

    def row(self, position: int) -> dict[str, Any]:
        values = {name: column[position] for name, column in self.columns.items()}
        return {name: value for name, value in values.items() if value is not None}

    def convert(self, name: str, change: Callable[[Any], Any]) -> None:
        if name in self.columns:
            self.columns[name] = converted(self.columns[name], change, self.where)

    def keep(self, positions: list[int]) -> None:
        where, self.count = self.where, len(positions)
        self.columns = {name: [x[i] for i in positions] for name, x in self.columns.items()}
        self.where = lambda i: where(positions[i])

    def filled(self, name: str, fill: Mapping[str, Any]) -> list[Any]:
        """A column with its gaps filled. If only some records lack the field, that is said."""
        column = self[name]
        default = fill.get(name, next(f.default for f in self._fields if f.name == name))
        gaps = [i for i, value in enumerate(column) if value is None]
        if name in fill and not gaps:
            note(f"{self.place}: {option('fill')} changes no {name}, since none is missing")
        elif gaps and name in self.columns and name not in fill:
            note(
                f"{self.where(gaps[0])}: {name} is blank or missing for {len(gaps):,} of the "
                f"{self.count:,} {'nodes' if self._fields is NODE else 'edges'}, and counts as "
                f"{str(default).lower()} there; {option('fill', {name: 'VALUE'})} gives another"
            )
        return [default if value is None else value for value in column] if gaps else column

    def note_unused(self, fill: Mapping[str, Any]) -> None:
        """Say which fields are absent, if some other column could have been meant; and which
        columns seem to mean something that the model does not have."""
        settled = {*self.columns, *self._chosen, *fill}
        usual = [f for f in self._fields if f.default is not None and not f.optional]
        if self._spare and (absent := [f for f in usual if f.name not in settled]):
            assumed = " and ".join(f"{field.name} {field.default}" for field in absent)
            note(
                f"{self.place}: assuming {assumed}; {option('fill')} can give other values, or "
                f"{option('columns')} can name one of {some_of(self._spare)}"
            )
        for name in self._spare:
            if names.BEYOND_THE_MODEL.search(simplified(name)):
                remedy = "remove it to silence this note"
                self._unused(name, f"Up-MCLP has no capacities or flows; {remedy}")
            elif self._fields is EDGE and simplified(name) in names.DEMAND:
                remedy = f"give a table of nodes with {option('nodes')}"
                self._unused(name, f"demand belongs to nodes, not to edges; {remedy}")

    def _unused(self, name: Hashable, why: str) -> None:
        note(f"{self.place}: {quoted(name)} is not used: {why}")

    def note_units(self) -> None:
        """A cost's unit is the one that it is per."""
        units = {}
        for name in ("length", "max_upgrade", "cost"):
            header = str(self._headers.get(name, "")).casefold()
            if name == "cost":
                header = "".join(re.split(r"(/|\bper\b|_per_)", header)[2:])
            if unit := names.unit_of(header):
                units[f"{name} is {'per' if name == 'cost' else 'in'} {unit}"] = unit
        if len(set(units.values())) > 1:
            note(
                f"{self.place}: {', '.join(units)}, but the numbers are used as they stand; "
                "convert them to one unit"
            )

    def _question(self, field: Field, records: Records) -> None:
        """Say so if a column was taken by a guess. Let it go if it means something else here."""
        if (header := self._headers.get(field.name)) is None or field.name in self._chosen:
            return
        beside = [name for name in self._spare if simplified(name) in field.namesake[0].split()]
        if beside and simplified(header) == field.name:
            remedy = f"{naming(field, '')} dismisses it, and {naming(field, str(header))} uses it"
            self._unused(header, f"beside {quoted(beside[0])} it is {field.namesake[1]}; {remedy}")
            self._chosen = {**self._chosen, field.name: ""}
            del self._headers[field.name]
            if better := candidates(self._spare, field):
                self._headers[field.name] = self._spare.pop(self._spare.index(better[0]))
        elif field.read and not candidates([header], field, guessing=False):
            others = [x for x in self._spare if simplified(x) != "id" and _numbers(records, x)]
            note(
                f"{self.place}: the {field.name} is taken from {quoted(header)}; "
                f"{naming(field, str(header))} confirms that"
                + f", or it can name another column of numbers: {some_of(others)}"
                * bool(others)
            )

    def _lists_pairs(self) -> bool:
        """By the name of its sources, or because it pairs each of them with each other target."""
        if names.ORIGIN.search(simplified(self._headers.get("source"))):
            return True
        sources, targets = set(self["source"]), set(self["target"])
        every = len(sources) * len(targets) - len(sources & targets)
        if min(len(sources), len(targets)) < 2 or self.count < max(every, 4):
            return False
        pairs = zip(self["source"], self["target"], strict=True)
        return len({(a, b) for a, b in pairs if a != b}) == every

    def _blank_pairs_without_route(self) -> None:
        for i, length in enumerate(self["length"] if self.is_of_pairs else ()):
            if names.NO_ROUTE.fullmatch(length or ""):
                for name in self.columns.keys() - set(_LABELS):
                    self.columns[name][i] = None

    def _follow_signs(self, field: Field, records: Records) -> None:
        for name in () if field.name in {*self.columns, *self._chosen} else self._spare:
            if pattern := dict(field.signs).get(simplified(name)):
                cells = (str(cell).strip().lower() for cell in records.column(name))
                self.columns[field.name] = [bool(re.fullmatch(pattern, cell)) for cell in cells]

    def _refuse_gaps(self, field: Field, records: Records) -> None:
        spare = () if field.name in self._chosen else self._spare
        suspects = {name: records.column(name) for name in spare if names.looks_like(name, field)}
        needed = field.required or (suspects and not field.optional)
        for i in [i for i, value in enumerate(self[field.name]) if value is None] if needed else ():
            for name, column in suspects.items():
                if column[i] is not None and not _blank(column[i]):
                    fault = f"{quoted(name)} looks like a misspelt {field.name}"
                    raise InputError(f"{self.where(i)}: {fault}; {_remedy(field)}")
            if field.required and not (field.measured and self.is_of_pairs):
                remedy = "; give one, or remove the edge if it has no route" * field.measured
                raise InputError(f"{self.where(i)}: {field.name} is missing{remedy}")
        for name in list(suspects)[:1]:
            note(f"{self.place}: {quoted(name)} looks like {field.name}, but is ignored")

    def _read(self, records: Records) -> None:
        readers = {f: f.read for f in self._fields if f.read and f.name in self.columns}
        numbers = (x for f in readers if not f.optional for x in dict.fromkeys(self[f.name]) if x)
        decimals = records.decimals(numbers) if records.decimals else None
        for field, read in readers.items():
            header = str(self._headers[field.name])
            if read is bound and re.search(r"%|per ?cent|pct", header, re.I):
                read = partial(bound, in_percent=True)
            if field.optional:
                self._drop_unless_truths(field.name, header)
            self.convert(field.name, partial(_value, field, read, decimals))
        if records.label:
            for name in _LABELS:
                self.convert(name, records.label)

    def _drop_unless_truths(self, name: str, header: str) -> None:
        given = [value for value in self[name] if value is not None]
        others = [value for value in given if truth_or_none(value) is None]
        if 2 * len(others) > len(given) and name not in self._chosen:
            self._unused(header, f"it holds {quoted(others[0])}, not true or false")
            del self.columns[name]


def _value(field: Field, read: Callable[..., Any], decimals: Decimals | None, cell: Any) -> Any:
    try:
        cell = decimals.standard(cell) if decimals and not field.optional else cell
    except InputError as error:
        raise InputError(f"{field.name} {error}") from None
    return read(cell, field.name)


def converted(column: list[Any], change: Callable[[Any], Any], where: Where) -> list[Any]:
    """Each value changed. Equal texts are worked on once, and then share one object."""
    known: dict[str, Any] = {}
    changed = []
    try:
        for value in column:
            if type(value) is not str:
                changed.append(None if value is None else change(value))
            elif value in known:
                changed.append(known[value])
            else:
                changed.append(known.setdefault(value, change(value)))
    except InputError as error:
        raise InputError(f"{where(len(changed))}: {error}") from None
    return changed


def one_record(place: str, record: Mapping[Any, Any], fields: Sequence[Field]) -> dict[str, Any]:
    return Fields(Records.of([(place, record)], place), fields, {}).row(0)


def _numbers(records: Records, name: Hashable) -> bool:
    cells = [str(cell).strip() for cell in records.column(name)[:_SAMPLE]]
    given = [cell for cell in cells if not names.NO_ROUTE.fullmatch(cell)]
    return bool(given) and all(map(is_numeric, given))


def _blank(value: object) -> bool:
    return type(value) is str and not value.strip()


def _remedy(field: Field) -> str:
    if field not in (*EDGE, *NODE, *ITEM):
        return "correct it"
    dismissal = "" if field.required else f" ({naming(field, '')} for the default)"
    return f"correct it, or pass {naming(field)}{dismissal}"
