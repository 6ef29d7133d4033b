"""Notes on what a network's file leaves open, or seems to mean and is not taken to."""

import re
from collections.abc import Iterable, Sequence
from unicodedata import normalize

from problems.errors import note, option, quoted
from problems.formats.fields import Field, listed, simplified
from problems.formats.options import ReadOptions
from problems.formats.records import Records
from problems.network import Instance, Node
from problems.numbers import brief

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
_LIMITS = "Up-MCLP has no capacities or flows; remove it to silence this note"
_WEIGHTY = re.compile(
    r"capacit|^cap$|volume|^vol$|^flows?$|traffic|^aadt$|(fixed|opening|setup)cost"
)
_DEMAND = ("demand", "population", "pop")


def note_defaults(records: Records, fields: Sequence[Field], options: ReadOptions) -> None:
    """Say which fields are absent altogether, if some other column could have been meant."""
    settled = {*records.columns, *options.columns, *options.fill}
    absent = [field for field in fields if field.default is not None and field.name not in settled]
    if absent and records.spare:
        assumed = " and ".join(f"{field.name} {field.default}" for field in absent)
        note(
            f"{records.place}: assuming {assumed}; {option('fill')} can give other values, or "
            f"{option('columns')} can name one of {listed(records.spare)}"
        )


def note_unused(records: Records, of_edges: bool) -> None:
    for name in records.spare:
        if _WEIGHTY.search(simplified(name)):
            note(f"{records.place}: {quoted(name)} is not used: {_LIMITS}")
        elif of_edges and simplified(name) in _DEMAND:
            note(
                f"{records.place}: {quoted(name)} is not used: demand belongs to nodes, not to "
                f"edges; give a table of nodes with {option('nodes')}"
            )


def note_units(edges: Records) -> None:
    """A unit stands in brackets or ends the name. A cost's unit is the one that it is per."""
    units = {}
    for name in ("length", "max_upgrade", "cost"):
        header = edges.headers.get(name, "").casefold()
        if name == "cost":
            header = "".join(re.split(r"(/|\bper\b|_per_)", header)[2:])
        last = "".join(re.findall(r"[a-z]+", header)[-1:])
        if unit := _UNITS.get(last) or _UNITS.get(re.sub("^(length|distance)", "", last)):
            units[name] = unit
    if len(set(units.values())) > 1:
        stated = ", ".join(
            f"{name} is {'per' if name == 'cost' else 'in'} {unit}" for name, unit in units.items()
        )
        note(
            f"{edges.place}: {stated}, but the numbers are used as they stand; convert them to "
            "one unit"
        )


def note_lookalikes(nodes: Iterable[Node], edges: Records) -> None:
    """With no list of nodes to check against, a slip in a name would split a town in two."""
    seen: dict[str, Node] = {}
    for node in nodes:
        if isinstance(node, str):
            twin = seen.setdefault(normalize("NFKC", node).casefold().strip(" .,"), node)
            if twin != node:
                pairs = zip(edges["source"], edges["target"], strict=True)
                where = edges.where(next(i for i, ends in enumerate(pairs) if node in ends))
                note(f"{where}: {quoted(node)} and {quoted(twin)} count as different nodes")
                return


def note_idle_budget(instance: Instance, place: str) -> None:
    if instance.budget and not any(edge.max_upgrade for edge in instance.edges):
        note(
            f"{place}: nothing can be upgraded, so the budget of {brief(instance.budget)} cannot "
            "be spent; give the edges a max_upgrade, as with "
            f"{option('fill', {'max_upgrade': '30%'})}"
        )
