"""From records under a file's own names to our fields, with a note on what is left unused."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import partial
from typing import Any, TypeAlias

from problems import limits
from problems.errors import InputError, clipped, note, option, quoted
from problems.formats.cells import Decimals, bound, truth, truth_or_none
from problems.numbers import non_negative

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


@dataclass(frozen=True)
class Field:
    name: str
    synonyms: str = ""
    fallbacks: str = ""
    """Weaker names, tried in order when neither the name nor a synonym is there."""
    required: bool = False
    read: Callable[[Any, str], Any] | None = None
    """Converts a value. It also gets the field's name, for its error."""
    default: int | None = None
    cosmetic: bool = False
    """The answer does not depend on it, so no name is suspected of being a misspelling of it."""
    optional: bool = False
    """Most files lack it, so a name that merely looks like it gets a note, and is not refused."""

    @property
    def standard(self) -> str:
        """Its names in a standard, such as GMNS. They give way to the name and the synonyms."""
        return _STANDARD.get(self.name, "")

    @property
    def spellings(self) -> list[str]:
        return [simplified(self.name), *self.synonyms.split()]


_STANDARD = {"source": "fromnodeid", "target": "tonodeid", "x": "xcoord", "y": "ycoord"}
_STANDARD |= {"max_upgrade": "maxupgradepercent maxupgradepct"}
_bound = partial(Field, read=bound, default=0)
_end = partial(Field, required=True)
_number = partial(Field, read=non_negative)
_mark = partial(Field, read=truth, optional=True)
EDGE = (
    _end("source", "from src u node1 fromnode fromid sourceid", "origin start tail"),
    _end("target", "to dst v node2 tonode toid targetid", "destination dest end head"),
    _number("length", "distance dist len lengthm lengthkm distancem distancekm", "weight", True),
    _bound("max_upgrade", "maxreduction maximumupgrade upgradebound", "upgrade bound"),
    _number("cost", "unitcost upgradecost costperunit", default=1),
    Field("key", cosmetic=True),
    Field("oneway", "isoneway", "directed", cosmetic=True),
    Field("geometry", "wkt", cosmetic=True),
)
NODE = (
    Field("id", "node nodeid vertex", "osmid name label", required=True),
    _number("weight", "demand population pop w", default=1),
    Field("x", "lon lng longitude easting", cosmetic=True),
    Field("y", "lat latitude northing", cosmetic=True),
    Field("pos", cosmetic=True),
    _mark("candidate", "iscandidate candidatesite candidates", default=True),
    _mark("existing", "isexisting existingfacility", default=False),
)
NETWORK = (
    Field("radius", "r coverageradius"),
    Field("budget", "b"),
    Field("facilities", "p numfacilities"),
    Field("threshold", "t"),
)
ITEM = (
    _number("weight", "size mass wt w g", required=True),
    _number("value", "profit benefit utility worth val v b p", "price", required=True),
    Field("name", "", "item label id", cosmetic=True),
)
KNAPSACK = (Field("capacity", "k"), Field("target", "u goal threshold"))
UPGRADE = (*EDGE[:2], Field("amount", "delta", required=True), Field("key", cosmetic=True))
FORMER_ID = "former id"
"""A node's usual id, by which edges may still know it when another column is chosen as the id."""
_LABELS = ("id", "source", "target", "key", FORMER_ID)

_UNITS = {
    spelling: names.split()[0]
    for names in (
        "m meter meters metre metres",
        "km kilometer kilometers kilometre kilometres",
        "cm",
        "mi mile miles",
        "ft foot feet",
        "yd yard yards",
        "s sec secs second seconds",
        "min mins minute minutes",
        "h hr hrs hour hours",
    )
    for spelling in names.split()
}
_BEYOND_THE_MODEL = re.compile(
    r"capacit|^cap$|volume|^vol$|^flows?$|traffic|^aadt$|(fixed|opening|setup)cost"
)
_DEMAND = ("demand", "population", "pop")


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
        names = records.names if self.count else []
        self._headers = match(names, fields, self._chosen, self.place) if self.count else {}
        self._spare = [name for name in names if name not in self._headers.values()]
        if fields is NODE and chosen.get("id") and (usual := _candidates(self._spare, NODE[0])):
            self._headers[FORMER_ID] = usual[0]
            self._spare.remove(usual[0])
        self.columns = {name: records.column(header) for name, header in self._headers.items()}
        for name in self.columns.keys() - {*_LABELS, "name"}:  # Any text is a label, even a blank.
            self.columns[name] = [None if _blank(x) else x for x in self.columns[name]]
        for field in fields:
            self._refuse_gaps(field, records)
        self._read(records)

    def __getitem__(self, name: str) -> list[Any]:
        return self.columns.get(name) or [None] * self.count

    def row(self, position: int) -> dict[str, Any]:
        values = {name: column[position] for name, column in self.columns.items()}
        return {name: value for name, value in values.items() if value is not None}

    def convert(self, name: str, change: Callable[[Any], Any]) -> None:
        if name in self.columns:
            self.columns[name] = converted(self.columns[name], change, self.where)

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
                f"{option('columns')} can name one of {_listed(self._spare)}"
            )
        for name in self._spare:
            if _BEYOND_THE_MODEL.search(simplified(name)):
                remedy = "remove it to silence this note"
                self._unused(name, f"Up-MCLP has no capacities or flows; {remedy}")
            elif self._fields is EDGE and simplified(name) in _DEMAND:
                remedy = f"give a table of nodes with {option('nodes')}"
                self._unused(name, f"demand belongs to nodes, not to edges; {remedy}")

    def _unused(self, name: Hashable, why: str) -> None:
        note(f"{self.place}: {quoted(name)} is not used: {why}")

    def note_units(self) -> None:
        """A unit stands in brackets or ends the name. A cost's unit is the one that it is per."""
        units = {}
        for name in ("length", "max_upgrade", "cost"):
            header = str(self._headers.get(name, "")).casefold()
            if name == "cost":
                header = "".join(re.split(r"(/|\bper\b|_per_)", header)[2:])
            last = "".join(re.findall(r"[a-z]+", header)[-1:])
            if unit := _UNITS.get(last) or _UNITS.get(re.sub("^(length|distance)", "", last)):
                units[f"{name} is {'per' if name == 'cost' else 'in'} {unit}"] = unit
        if len(set(units.values())) > 1:
            note(
                f"{self.place}: {', '.join(units)}, but the numbers are used as they stand; "
                "convert them to one unit"
            )

    def _refuse_gaps(self, field: Field, records: Records) -> None:
        spare = () if field.name in self._chosen else self._spare
        suspects = {name: records.column(name) for name in spare if looks_like(name, field)}
        needed = field.required or (suspects and not field.optional)
        for i in [i for i, value in enumerate(self[field.name]) if value is None] if needed else ():
            for name, column in suspects.items():
                if column[i] is not None and not _blank(column[i]):
                    fault = f"{quoted(name)} looks like a misspelt {field.name}"
                    raise InputError(f"{self.where(i)}: {fault}; {_remedy(field)}")
            if field.required:
                raise InputError(f"{self.where(i)}: {field.name} is missing")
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


def simplified(name: object) -> str:
    """Ignore case, spaces, punctuation and a unit in brackets.

    >>> simplified(" Max Upgrade (km) ")
    'maxupgrade'
    """
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", str(name)[:100].casefold())


def looks_like(name: object, field: Field) -> bool:
    """Whether a name could be the field, misspelt."""
    text = simplified(name)
    return not field.cosmetic and any(
        text == known
        or (len(known) >= 4 and sorted(text) == sorted(known))
        or (len(known) >= 4 and SequenceMatcher(None, text, known).ratio() >= _alike(known))
        for known in field.spellings
    )


def _alike(known: str) -> float:
    return 0.75 if len(known) == 4 else 0.8  # One wrong letter in four scores 0.75.


def _blank(value: object) -> bool:
    return type(value) is str and not value.strip()


def _remedy(field: Field) -> str:
    if field not in (*EDGE, *NODE, *ITEM):
        return "correct it"
    dismissal = "" if field.required else f" ({_naming(field, '')} for the default)"
    return f"correct it, or pass {_naming(field)}{dismissal}"


def _naming(field: Field, name: str = "NAME") -> str:
    return option("columns", {field.name: name})


def match(
    names: list[Hashable], fields: Sequence[Field], chosen: Mapping[str, str], place: str
) -> dict[str, Hashable]:
    found: dict[str, Hashable] = {}
    for field in fields:
        if wanted := chosen.get(field.name):
            same: list[Hashable] = [name for name in names if name == wanted]
            same = same or [name for name in names if simplified(name) == simplified(wanted)]
            if len(same) != 1:
                given = _naming(field, clipped(wanted))
                raise InputError(f"{place}: {given} must name exactly one of {_listed(names)}")
            found[field.name] = same[0]
    for field in fields:
        free = [name for name in names if name not in found.values()]
        candidates = [] if field.name in chosen else _candidates(free, field)
        if len(candidates) > 1 and not (field.cosmetic or field.optional):
            fault = f"{_listed(candidates)} could each be the {field.name}"
            raise InputError(f"{place}: {fault}; remove one, or choose with {_naming(field)}")
        if candidates:
            found[field.name] = candidates[0]
        elif field.required and field.name not in found:
            if any(looks_like(name, field) for name in free):
                continue  # `Fields` points the misspelling out.
            fault = f"no {field.name} among {_listed(names)}"
            raise InputError(f"{place}: {fault}; name it with {_naming(field)}")
    return found


def _candidates(names: list[Hashable], field: Field) -> list[Hashable]:
    if field.name in names:
        return [field.name]
    tiers = [[simplified(field.name)], field.synonyms.split(), field.standard.split()]
    # A misspelt "lenght" must not lose to a weak name such as "weight" beside it.
    weak = [[name] for name in field.fallbacks.split()]
    if not any(looks_like(name, field) for name in names):
        tiers += weak
    for tier in tiers:
        if hits := [name for name in names if simplified(name) in tier]:
            return hits
    return []


def _listed(names: Iterable[Hashable]) -> str:
    shown = [quoted(name) for name in names]
    return ", ".join(shown[:8] + ["..."] * (len(shown) > 8)) or "nothing"
