"""The one table of our fields, with the names that files give them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from problems.formats.cells import max_upgrade, truth
from problems.numbers import non_negative


class Namesake(NamedTuple):
    """Beside one of these other columns, a column with a field's own name means something else."""

    beside: tuple[str, ...]
    meaning: str


class Sign(NamedTuple):
    """A column of another meaning. A field is true in each record whose cell fits the pattern."""

    column: str
    pattern: str


@dataclass(frozen=True)
class Field:
    """Its other names are written in lower case, without spaces or punctuation."""

    name: str
    synonyms: tuple[str, ...] = ()
    standard: tuple[str, ...] = ()
    """Its names in a standard, such as GMNS. They give way to the name and the synonyms."""
    fallbacks: tuple[str, ...] = ()
    """Weaker names, tried in order when no other is there. To take a number by one is a guess."""
    required: bool = False
    read: Callable[[Any, str], Any] | None = None
    """Converts a value. It also gets the field's name, for its error."""
    default: int | None = None
    cosmetic: bool = False
    """The answer does not depend on it, so no name is suspected of being a misspelling of it."""
    optional: bool = False
    """Most files lack it, so a name that merely looks like it gets a note, and is not refused."""
    measured: bool = False
    """Whether a unit may follow its name."""
    namesake: Namesake | None = None
    signs: tuple[Sign, ...] = ()


SOURCE = Field(
    "source",
    synonyms=("from", "src", "u", "node1", "fromnode", "fromid", "sourceid"),
    standard=("fromnodeid",),
    fallbacks=("origin", "start", "tail", "originid", "inputid"),
    required=True,
)
TARGET = Field(
    "target",
    synonyms=("to", "dst", "v", "node2", "tonode", "toid", "targetid"),
    standard=("tonodeid",),
    fallbacks=("destination", "dest", "end", "head", "destinationid"),
    required=True,
)
LENGTH = Field(
    "length",
    synonyms=("distance", "dist", "len", "lengthm", "lengthkm", "distancem", "distancekm"),
    fallbacks=("weight",),
    required=True,
    read=non_negative,
    measured=True,
)
KEY = Field("key", cosmetic=True)
EDGE = (
    SOURCE,
    TARGET,
    LENGTH,
    Field(
        "max_upgrade",
        synonyms=("maxreduction", "maximumupgrade", "upgradebound"),
        standard=("maxupgradepercent", "maxupgradepct"),
        fallbacks=("upgrade", "bound"),
        read=max_upgrade,
        default=0,
        measured=True,
    ),
    Field(
        "cost",
        synonyms=("unitcost", "upgradecost", "costperunit"),
        read=non_negative,
        default=1,
        namesake=Namesake(
            beside=("reversecost", "rcost"),
            meaning="a router's travel cost, not the price of an upgrade",
        ),
    ),
    KEY,
    Field(
        "oneway",
        synonyms=("isoneway",),
        fallbacks=("directed",),
        cosmetic=True,
        signs=(Sign("type", "directed"), Sign("reversecost", r"-\d.*")),
    ),
    Field("geometry", synonyms=("wkt",), cosmetic=True),
)

ID = Field(
    "id",
    synonyms=("node", "nodeid", "vertex"),
    fallbacks=("osmid", "name", "label"),
    required=True,
)
NODE = (
    ID,
    Field("weight", synonyms=("demand", "population", "pop", "w"), read=non_negative, default=1),
    Field(
        "x", synonyms=("lon", "lng", "longitude", "easting"), standard=("xcoord",), cosmetic=True
    ),
    Field("y", synonyms=("lat", "latitude", "northing"), standard=("ycoord",), cosmetic=True),
    Field("pos", cosmetic=True),
    Field(
        "candidate",
        synonyms=("iscandidate", "candidatesite", "candidates"),
        read=truth,
        default=True,
        optional=True,
    ),
    Field(
        "existing",
        synonyms=("isexisting", "existingfacility"),
        read=truth,
        default=False,
        optional=True,
    ),
)

NETWORK_SETTINGS = (
    Field("radius", synonyms=("r", "coverageradius")),
    Field("budget", synonyms=("b",)),
    Field("facilities", synonyms=("p", "numfacilities")),
    Field("threshold", synonyms=("t",)),
)

ITEM = (
    Field("weight", synonyms=("size", "mass", "wt", "w", "g"), required=True, read=non_negative),
    Field(
        "value",
        synonyms=("profit", "benefit", "utility", "worth", "val", "v", "b", "p"),
        fallbacks=("price",),
        required=True,
        read=non_negative,
    ),
    Field("name", fallbacks=("item", "label", "id", "items", "names"), cosmetic=True),
)

KNAPSACK_SETTINGS = (
    Field("capacity", synonyms=("k",)),
    Field("target", synonyms=("u", "goal", "threshold")),
)

UPGRADE = (SOURCE, TARGET, Field("amount", synonyms=("delta",), required=True), KEY)

FORMER_ID = "former id"
"""A node's usual id, by which edges may still know it when another column is chosen as the id."""

_SPELLINGS_OF_UNITS = (
    ("m", "meter", "meters", "metre", "metres"),
    ("km", "kilometer", "kilometers", "kilometre", "kilometres"),
    ("cm",),
    ("mi", "mile", "miles"),
    ("ft", "foot", "feet"),
    ("yd", "yard", "yards"),
    ("s", "sec", "secs", "second", "seconds"),
    ("min", "mins", "minute", "minutes"),
    ("h", "hr", "hrs", "hour", "hours"),
)
UNITS = {spelling: spellings[0] for spellings in _SPELLINGS_OF_UNITS for spelling in spellings}
"""For each way to write a unit, its symbol."""

BEYOND_THE_MODEL = re.compile(
    r"capacit|^cap$|volume|^vol$|^flows?$|traffic|^aadt$|(fixed|opening|setup)cost"
)
"""Names of things that matter to a planner, but that Up-MCLP does not have."""
DEMAND = ("demand", "population", "pop")
TOTALS = ("total", "totals", "sum", "grandtotal", "summe")
SUMMARIES = (*TOTALS, "mean", "average", "min", "max")
"""Labels of a row or a column that sums up the others."""
ORIGIN = re.compile("orig|^input")
"""In the name of the sources, this tells a table of origins and destinations from one of roads."""
NO_ROUTE = re.compile(r"<?(null|none|na|n/a|nan)>?|#n/a|\\n|\+?inf(inity)?|∞|-?", re.IGNORECASE)
"""What such a table holds for a pair that has no route."""
