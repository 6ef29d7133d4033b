"""Notes on a network's columns: what was assumed, what is not used, and units that differ."""

import re
from collections.abc import Mapping
from typing import Any

from problems.errors import note, option
from problems.formats.fields import Fields
from problems.formats.matching import note_unused
from problems.formats.names import BEYOND_THE_MODEL, DEMAND, EDGE
from problems.formats.spelling import simplified, some_of, unit_of


def note_defaults(fields: Fields, fill: Mapping[str, Any]) -> None:
    """Say which fields are absent, if some other column could have been meant."""
    spare = fields.matching.spare
    settled = {*fields.columns, *fields.matching.settled, *fill}
    absent = [
        field
        for field in fields.wanted
        if field.default is not None and not field.optional and field.name not in settled
    ]
    if spare and absent:
        assumed = " and ".join(f"{field.name} {field.default}" for field in absent)
        note(
            f"{fields.place}: assuming {assumed}; {option('fill')} can give other values, or "
            f"{option('columns')} can name one of {some_of(spare)}"
        )


def note_beyond_the_model(fields: Fields) -> None:
    """Say which columns seem to mean something that the model does not have."""
    for name in fields.matching.spare:
        if BEYOND_THE_MODEL.search(simplified(name)):
            remedy = "remove it to silence this note"
            note_unused(fields.place, name, f"Up-MCLP has no capacities or flows; {remedy}")
        elif fields.wanted is EDGE and simplified(name) in DEMAND:
            remedy = f"give a table of nodes with {option('nodes')}"
            note_unused(fields.place, name, f"demand belongs to nodes, not to edges; {remedy}")


def note_units(edges: Fields) -> None:
    """Say so if the headers give different units, since nothing is converted."""

    def header(name: str) -> str:
        return str(edges.matching.headers.get(name, "")).casefold()

    # A cost's unit is the one that it is per: the text after "/" or "per".
    cost_is_per = "".join(re.split(r"(/|\bper\b|_per_)", header("cost"))[2:])
    units = {
        "length is in": unit_of(header("length")),
        "max_upgrade is in": unit_of(header("max_upgrade")),
        "cost is per": unit_of(cost_is_per),
    }
    stated = {words: unit for words, unit in units.items() if unit}
    if len(set(stated.values())) > 1:
        found = ", ".join(f"{words} {unit}" for words, unit in stated.items())
        note(
            f"{edges.place}: {found}, but the numbers are used as they stand; "
            "convert them to one unit"
        )
