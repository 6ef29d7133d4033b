"""The one table of field names, and how a file's own names are matched against it."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import partial
from typing import Any

from problems.errors import InputError, clipped, option, quoted
from problems.formats.cells import bound, truth
from problems.numbers import non_negative


@dataclass(frozen=True)
class Field:
    name: str
    synonyms: str = ""
    fallbacks: str = ""
    """Weaker names, tried in order when no other is there. To take a number by one is a guess."""
    required: bool = False
    standard: str = ""
    """Its names in a standard, such as GMNS. They give way to the name and the synonyms."""
    read: Callable[[Any, str], Any] | None = None
    """Converts a value. It also gets the field's name, for its error."""
    default: int | None = None
    cosmetic: bool = False
    """The answer does not depend on it, so no name is suspected of being a misspelling of it."""
    optional: bool = False
    """Most files lack it, so a name that merely looks like it gets a note, and is not refused."""
    measured: bool = False
    """Whether a unit may follow its name."""
    namesake: tuple[str, str] = ("", "")
    """Beside a column with one of these names, its own name means this other thing."""
    signs: tuple[tuple[str, str], ...] = ()
    """Columns of another meaning, each with a pattern for the cells that make this field true."""

    @property
    def spellings(self) -> list[str]:
        return [simplified(self.name), *self.synonyms.split()]


_number = partial(Field, read=non_negative)
_mark = partial(Field, read=truth, optional=True)
EDGE = (
    Field(
        "source",
        "from src u node1 fromnode fromid sourceid",
        "origin start tail originid inputid",
        required=True,
        standard="fromnodeid",
    ),
    Field(
        "target",
        "to dst v node2 tonode toid targetid",
        "destination dest end head destinationid",
        required=True,
        standard="tonodeid",
    ),
    _number(
        "length",
        "distance dist len lengthm lengthkm distancem distancekm",
        "weight",
        required=True,
        measured=True,
    ),
    Field(
        "max_upgrade",
        "maxreduction maximumupgrade upgradebound",
        "upgrade bound",
        standard="maxupgradepercent maxupgradepct",
        read=bound,
        default=0,
        measured=True,
    ),
    _number(
        "cost",
        "unitcost upgradecost costperunit",
        default=1,
        namesake=("reversecost rcost", "a router's travel cost, not the price of an upgrade"),
    ),
    Field("key", cosmetic=True),
    Field(
        "oneway",
        "isoneway",
        "directed",
        cosmetic=True,
        signs=(("type", "directed"), ("reversecost", r"-\d.*")),
    ),
    Field("geometry", "wkt", cosmetic=True),
)
NODE = (
    Field("id", "node nodeid vertex", "osmid name label", required=True),
    _number("weight", "demand population pop w", default=1),
    Field("x", "lon lng longitude easting", standard="xcoord", cosmetic=True),
    Field("y", "lat latitude northing", standard="ycoord", cosmetic=True),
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
    Field("name", "", "item label id items names", cosmetic=True),
)
KNAPSACK = (Field("capacity", "k"), Field("target", "u goal threshold"))
UPGRADE = (*EDGE[:2], Field("amount", "delta", required=True), Field("key", cosmetic=True))

UNITS = {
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
BEYOND_THE_MODEL = re.compile(
    r"capacit|^cap$|volume|^vol$|^flows?$|traffic|^aadt$|(fixed|opening|setup)cost"
)
DEMAND = ("demand", "population", "pop")
ORIGIN = re.compile("orig|^input")
"""In the name of the sources, this tells a table of origins and destinations from one of roads."""
NO_ROUTE = re.compile(r"<?(null|none|na|n/a|nan)>?|#n/a|\\n|\+?inf(inity)?|∞|-?", re.IGNORECASE)
"""What such a table holds for a pair that has no route."""


def simplified(name: object) -> str:
    """Ignore case, spaces, punctuation and a unit in brackets.

    >>> simplified(" Max Upgrade (km) ")
    'maxupgrade'
    """
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", str(name)[:100].casefold())


def unit_of(name: object) -> str | None:
    """The unit that stands in brackets or ends the name.

    >>> unit_of("Length (metres)"), unit_of("distFt"), unit_of("lengths")
    ('m', 'ft', None)
    """
    last = "".join(re.findall(r"[a-z]+", str(name).casefold())[-1:])
    return UNITS.get(last) or UNITS.get(re.sub("^(length|distance|dist|len)s?", "", last))


def looks_like(name: object, field: Field) -> bool:
    """Whether a name could be the field, misspelt."""
    text = simplified(name)
    return not field.cosmetic and any(_alike(text, known) for known in field.spellings)


def _alike(text: str, known: str) -> bool:
    if len(known) < 4:
        return text == known
    least = 0.75 if len(known) == 4 else 0.8  # One wrong letter in four scores 0.75.
    shared = 2 * sum(letter in known for letter in text) / (len(text) + len(known))  # Or less.
    close = shared >= least and SequenceMatcher(None, text, known).ratio() >= least
    return close or sorted(text) == sorted(known)


def naming(field: Field, name: str = "NAME") -> str:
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
                given = naming(field, clipped(wanted))
                raise InputError(f"{place}: {given} must name exactly one of {some_of(names)}")
            found[field.name] = same[0]
    for field in fields:
        free = [name for name in names if name not in found.values()]
        fitting = [] if field.name in chosen else candidates(free, field)
        if len(fitting) > 1 and not (field.cosmetic or field.optional):
            fault = f"{some_of(fitting)} could each be the {field.name}"
            raise InputError(f"{place}: {fault}; remove one, or choose with {naming(field)}")
        if fitting:
            found[field.name] = fitting[0]
        elif field.required and field.name not in found:
            if any(looks_like(name, field) for name in free):
                continue  # `Fields` points the misspelling out.
            fault = f"no {field.name} among {some_of(names)}"
            raise InputError(f"{place}: {fault}; name it with {naming(field)}")
    return found


def candidates(names: Sequence[Hashable], field: Field, guessing: bool = True) -> list[Hashable]:
    """The names that fit the field best. Only by `guessing` are the fallbacks tried."""
    if field.name in names:
        return [field.name]
    tiers = [[simplified(field.name)], field.synonyms.split(), field.standard.split()]
    tiers.append(_inflected(field.spellings, field))
    # A misspelt "lenght" must not lose to a weak name such as "weight" beside it.
    if guessing and field.fallbacks and not any(looks_like(name, field) for name in names):
        tiers += [[name] for name in field.fallbacks.split()]
        tiers.append(_inflected(field.fallbacks.split() * field.required, field))
    simple = [(name, simplified(name)) for name in names]
    hits = ([name for name, text in simple if text in tier] for tier in tiers)
    return next(filter(None, hits), [])


def _inflected(spellings: list[str], field: Field) -> list[str]:
    """In the plural, or with a unit."""
    words = [word for word in spellings if (len(word) > 2 or word == "id") and not field.cosmetic]
    plurals = [re.sub("y$", "ie", word) + ("es" if word[-1] == "s" else "s") for word in words]
    return plurals + [word + unit for word in words if field.measured for unit in UNITS]


def some_of(names: Iterable[Hashable]) -> str:
    shown = [quoted(name) for name in names]
    return ", ".join(shown[:8] + ["..."] * (len(shown) > 8)) or "nothing"
