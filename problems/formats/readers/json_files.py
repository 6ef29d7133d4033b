"""JSON: a network in networkx's node-link form, or a knapsack."""

import re

from problems import limits
from problems.errors import InputError, quoted
from problems.formats.disk import Source
from problems.formats.fields import one_record
from problems.formats.format import Format
from problems.formats.names import Field
from problems.formats.options import ReadOptions
from problems.formats.parsing.json_records import json_object, json_records
from problems.formats.records import Document

_OPENING = re.compile(r'\s*+((//|/\*|#).*\n\s*+)?(\{|\[\s*([\[\]{"\d]|$))')
"""An object or a list, perhaps after a comment. A title such as "[Roads]" is neither."""

_NETWORK_PARTS = (
    Field("nodes"),
    Field("edges", synonyms=("links",)),
    Field("graph"),
    Field("directed"),
)
_KNAPSACK_PARTS = (Field("items"), Field("name", cosmetic=True))


def _recognises(source: Source, _: ReadOptions) -> bool:
    return bool(_OPENING.match(source.text))


def _network(source: Source, _: ReadOptions) -> Document:
    place = source.name
    data = json_object(source)
    parts = one_record(place, data, _NETWORK_PARTS)
    if "nodes" not in parts and "edges" not in parts:
        found = "this is a knapsack" if "items" in data else "there are no nodes or edges"
        raise InputError(f"{place}: {found}, and a network was expected")
    graph = parts.get("graph", {})
    if not isinstance(graph, dict):
        raise InputError(f"{place}: graph {quoted(graph)} is not an object")
    directed = parts.get("directed", False)
    if not isinstance(directed, bool):
        raise InputError(f"{place}: directed {quoted(directed)} is neither true nor false")
    if "edges" not in parts:
        raise InputError(f'{place}: edges is missing; write "edges": [] if there are none')

    nodes = None
    if "nodes" in parts:
        nodes = json_records(parts, "nodes", limits.NODES, place)
    return Document(
        place=place,
        records=json_records(parts, "edges", limits.EDGES, place),
        settings=data | graph,  # Settings typed beside "graph" rather than inside it still count.
        nodes=nodes,
        directed=directed,
    )


def _knapsacks(source: Source, _: ReadOptions) -> list[Document]:
    place = source.name
    data = json_object(source)
    parts = one_record(place, data, _KNAPSACK_PARTS)
    if "items" not in parts:
        found = "this is a network" if "nodes" in data else "there are no items"
        raise InputError(f"{place}: {found}, and a knapsack was expected")
    items = json_records(parts, "items", limits.ITEMS, place)
    name = str(parts["name"]) if "name" in parts else None
    return [Document(place=place, records=items, settings=data, name=name)]


JSON = Format(recognises=_recognises, network=_network, knapsacks=_knapsacks)
