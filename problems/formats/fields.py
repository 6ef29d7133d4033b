"""Find the fields we need among the names that a file gives its columns, keys or attributes."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any, TypeAlias

from problems import limits
from problems.errors import InputError, note, quoted

Row: TypeAlias = tuple[str, Mapping[Any, Any]]
"""A record, and its place for messages, such as "roads.csv, row 7"."""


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

    @property
    def spellings(self) -> list[str]:
        return [simplified(self.name), *self.synonyms.split()]


EDGE = (
    Field("source", "from src u node1 fromnode fromid sourceid", "origin start tail", True),
    Field("target", "to dst v node2 tonode toid targetid", "destination dest end head", True),
    Field("length", "distance dist len lengthm lengthkm distancem distancekm", "weight", True),
    Field("max_upgrade", "maxreduction maximumupgrade upgradebound", "upgrade bound", default=0),
    Field("cost", "unitcost upgradecost costperunit", default=1),
    Field("key", cosmetic=True),
)
NODE = (
    Field("id", "node nodeid vertex", "osmid name label", required=True),
    Field("weight", "demand population pop w", default=1),
    Field("x", "lon lng longitude easting", cosmetic=True),
    Field("y", "lat latitude northing", cosmetic=True),
    Field("pos", cosmetic=True),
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
_VERBATIM = {"id", "source", "target", "key", "name"}
"""Any text is a label, even a blank one. A table passes None for an empty cell."""
UPGRADE = (*EDGE[:2], Field("amount", "delta", required=True), EDGE[-1])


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


def pick(
    rows: Sequence[Row], fields: Sequence[Field], chosen: Mapping[str, str], place: str
) -> list[Row]:
    """Rewrite each row under our field names, with the defaults filled in.

    `chosen` gives the file's own name for a field; an empty one means that there is none.
    A default is never used for a row that seems to hold the field under another name.
    """
    if not rows:
        return []
    names: list[Hashable] = list(dict.fromkeys(name for _, row in rows for name in row))
    if len(names) > limits.COLUMNS:
        raise InputError(f"{place}: over the limit of {limits.COLUMNS:,} columns or keys")
    found = match(names, fields, chosen, place)
    spare = [name for name in names if name not in found.values()]
    suspects = {
        field.name: [name for name in spare if field.name not in chosen and looks_like(name, field)]
        for field in fields
    }
    picked: list[Row] = []
    defaulted: dict[Field, str] = {}
    for where, row in rows:
        values = {}
        for field in fields:
            value = row.get(found[field.name]) if field.name in found else None
            if not missing(value) or (field.name in _VERBATIM and value is not None):
                values[field.name] = value
                continue
            if suspects[field.name] or field.required:
                _refuse_gap(field, row, suspects[field.name], where)
            if field.default is not None:
                values[field.name] = field.default
                if field.name in found and found[field.name] in row:
                    defaulted.setdefault(field, where)
        picked.append((where, values))
    for field, where in defaulted.items():
        note(f"{where}: {field.name} is blank; every blank {field.name} counts as {field.default}")
    for name, doubtful in suspects.items():
        if doubtful:
            note(f"{place}: {quoted(doubtful[0])} looks like {name}, but is ignored")
    absent = [f for f in fields if f.default is not None and f.name not in {*found, *chosen}]
    if absent and spare:
        assumed = " and ".join(f"{field.name} {field.default}" for field in absent)
        note(f"{place}: assuming {assumed}; --column can name one of {_listed(spare)}")
    return picked


def _refuse_gap(field: Field, row: Mapping[Any, Any], suspects: list[Hashable], where: str) -> None:
    for name in suspects:
        if not missing(row.get(name)):
            fix = "correct it"
            if field in (*EDGE, *NODE, *ITEM):
                fix += f", or pass --column {field.name}=NAME"
                fix += "" if field.required else f" (--column {field.name}= for the default)"
            raise InputError(f"{where}: {quoted(name)} looks like a misspelt {field.name}; {fix}")
    if field.required:
        raise InputError(f"{where}: {field.name} is missing")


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
                    f"{place}: --column {field.name}={quoted(wanted)} must name exactly one of "
                    f"{_listed(names)}"
                )
            found[field.name] = same[0]
    for field in fields:
        free = [name for name in names if name not in found.values()]
        candidates = [] if field.name in chosen else _candidates(free, field)
        if len(candidates) > 1 and not field.cosmetic:
            raise InputError(
                f"{place}: {_listed(candidates)} could each be the {field.name}; "
                f"remove one, or choose with --column {field.name}=NAME"
            )
        if candidates:
            found[field.name] = candidates[0]
        elif field.required and field.name not in found:
            if any(looks_like(name, field) for name in free):
                continue  # `pick` points the misspelling out.
            raise InputError(
                f"{place}: no {field.name} among {_listed(names)}; "
                f"name it with --column {field.name}=NAME"
            )
    return found


def _candidates(names: list[Hashable], field: Field) -> list[Hashable]:
    if field.name in names:
        return [field.name]
    tiers = [[simplified(field.name)], field.synonyms.split()]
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
