"""Find the fields we need among the names that a file gives its columns, keys or attributes."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from problems import limits
from problems.errors import InputError, clipped, note, option, quoted
from problems.formats.records import Raw, Records, Row


@dataclass(frozen=True)
class Field:
    name: str
    synonyms: str = ""
    fallbacks: str = ""
    """Weaker names, tried in order when neither the name nor a synonym is there."""
    required: bool = False
    default: int | None = None
    cosmetic: bool = False
    """The answer does not depend on it, so no name is suspected of being a misspelling of it."""
    optional: bool = False
    """Most files lack it, so a name that merely looks like it gets a note, and is not refused."""
    standard: str = ""
    """Its names in a standard, such as GMNS. They give way to the name and the synonyms."""

    @property
    def spellings(self) -> list[str]:
        return [simplified(self.name), *self.synonyms.split()]


EDGE = (
    Field(
        "source",
        "from src u node1 fromnode fromid sourceid",
        "origin start tail",
        True,
        standard="fromnodeid",
    ),
    Field(
        "target",
        "to dst v node2 tonode toid targetid",
        "destination dest end head",
        True,
        standard="tonodeid",
    ),
    Field("length", "distance dist len lengthm lengthkm distancem distancekm", "weight", True),
    Field(
        "max_upgrade",
        "maxreduction maximumupgrade upgradebound",
        "upgrade bound",
        default=0,
        standard="maxupgradepercent maxupgradepct",
    ),
    Field("cost", "unitcost upgradecost costperunit", default=1),
    Field("key", cosmetic=True),
    Field("oneway", "isoneway", "directed", cosmetic=True),
    Field("geometry", "wkt", cosmetic=True),
)
NODE = (
    Field("id", "node nodeid vertex", "osmid name label", required=True),
    Field("weight", "demand population pop w", default=1),
    Field("x", "lon lng longitude easting", cosmetic=True, standard="xcoord"),
    Field("y", "lat latitude northing", cosmetic=True, standard="ycoord"),
    Field("pos", cosmetic=True),
    Field("candidate", "iscandidate candidatesite candidates", optional=True),
    Field("existing", "isexisting existingfacility", optional=True),
)
NETWORK = (
    Field("radius", "r coverageradius"),
    Field("budget", "b"),
    Field("facilities", "p numfacilities"),
    Field("threshold", "t"),
)
ITEM = (
    Field("weight", "size mass wt w g", required=True),
    Field("value", "profit benefit utility worth val v b p", "price", required=True),
    Field("name", "", "item label id", cosmetic=True),
)
KNAPSACK = (Field("capacity", "k"), Field("target", "u goal threshold"))
_VERBATIM = {"id", "source", "target", "key", "name", "former id"}
"""Any text is a label, even a blank one. A table passes None for an empty cell."""
UPGRADE = (*EDGE[:2], Field("amount", "delta", required=True), Field("key", cosmetic=True))
FORMER_ID = "former id"
"""A node's usual id, by which edges may still know it when another column is chosen as the id."""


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


def missing(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def pick(raw: Raw, fields: Sequence[Field], chosen: Mapping[str, str]) -> Records:
    """Take the columns that hold our fields. A gap in one is None.

    `chosen` gives the file's own name for a field; an empty one means that there is none.
    A gap is refused in a record that seems to hold the field under another name.
    """
    if len(raw.names) > limits.COLUMNS:
        raise InputError(f"{raw.place}: over the limit of {limits.COLUMNS:,} columns or keys")
    if not raw.count:
        return Records(raw.place, 0, raw.where)
    found = match(raw.names, fields, chosen, raw.place)
    spare = [name for name in raw.names if name not in found.values()]
    if fields is NODE and chosen.get("id") and (usual := _candidates(spare, NODE[0])):
        found[FORMER_ID] = usual[0]
        spare.remove(usual[0])
    columns = {name: raw.column(header) for name, header in found.items()}
    for name in columns.keys() - _VERBATIM:
        columns[name] = [None if type(x) is str and not x.strip() else x for x in columns[name]]
    records = Records(
        raw.place, raw.count, raw.where, columns, {n: str(h) for n, h in found.items()}, spare
    )

    for field in fields:
        suspects = [name for name in spare if field.name not in chosen and looks_like(name, field)]
        if field.required or (suspects and not field.optional):
            _refuse_gaps(field, records, {name: raw.column(name) for name in suspects})
        if suspects:
            note(f"{raw.place}: {quoted(suspects[0])} looks like {field.name}, but is ignored")
    return records


def pick_one(row: Row, fields: Sequence[Field]) -> dict[str, Any]:
    return pick(Raw.of([row], row[0]), fields, {}).row(0)


def _refuse_gaps(field: Field, records: Records, suspects: dict[Hashable, list[Any]]) -> None:
    for i in [i for i, value in enumerate(records[field.name]) if value is None]:
        for name, column in suspects.items():
            if not missing(column[i]):
                fix = "correct it"
                if field in (*EDGE, *NODE, *ITEM):
                    fix += f", or pass {option('columns', {field.name: 'NAME'})}"
                    fix += (
                        ""
                        if field.required
                        else f" ({option('columns', {field.name: ''})} for the default)"
                    )
                raise InputError(
                    f"{records.where(i)}: {quoted(name)} looks like a misspelt {field.name}; {fix}"
                )
        if field.required:
            raise InputError(f"{records.where(i)}: {field.name} is missing")


def match(
    names: list[Hashable], fields: Sequence[Field], chosen: Mapping[str, str], place: str
) -> dict[str, Hashable]:
    found: dict[str, Hashable] = {}
    for field in fields:
        if wanted := chosen.get(field.name):
            same: list[Hashable] = [name for name in names if name == wanted]
            same = same or [name for name in names if simplified(name) == simplified(wanted)]
            if len(same) != 1:
                raise InputError(
                    f"{place}: {option('columns', {field.name: clipped(wanted)})} must name "
                    "exactly one of "
                    f"{listed(names)}"
                )
            found[field.name] = same[0]
    for field in fields:
        free = [name for name in names if name not in found.values()]
        candidates = [] if field.name in chosen else _candidates(free, field)
        if len(candidates) > 1 and not (field.cosmetic or field.optional):
            raise InputError(
                f"{place}: {listed(candidates)} could each be the {field.name}; "
                f"remove one, or choose with {option('columns', {field.name: 'NAME'})}"
            )
        if candidates:
            found[field.name] = candidates[0]
        elif field.required and field.name not in found:
            if any(looks_like(name, field) for name in free):
                continue  # `pick` points the misspelling out.
            raise InputError(
                f"{place}: no {field.name} among {listed(names)}; "
                f"name it with {option('columns', {field.name: 'NAME'})}"
            )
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


def listed(names: Iterable[Hashable]) -> str:
    shown = [quoted(name) for name in names]
    return ", ".join(shown[:8] + ["..."] * (len(shown) > 8)) or "nothing"
