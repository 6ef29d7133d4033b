"""The way back out: an instance or a solution as JSON, as a graph, or as one line of text."""

import json
import math
import numbers
import reprlib
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from problems.errors import InputError, clipped, plain, quoted, require
from problems.knapsack import Item, Knapsack
from problems.network import EdgeId, Instance, Node, Solution
from problems.numbers import show, to_json

if TYPE_CHECKING:
    import networkx as nx

_SETTINGS = ("radius", "budget", "facilities", "threshold")


def label_data(node: Node) -> Any:
    """A node's id in JSON. Labels that JSON has no form for are written as their text."""
    if isinstance(node, tuple):
        return [label_data(part) for part in node]
    if isinstance(node, numbers.Integral):
        return int(node)
    if isinstance(node, float) and math.isfinite(node):
        return float(node)
    return str(node)


def _node_data(instance: Instance, node: Node) -> dict[str, Any]:
    """`candidate` and `existing` are written for every node, or for none."""
    data: dict[str, Any] = {"weight": instance.weights[node]}
    data.update(zip("xy", instance.positions.get(node, ()), strict=False))
    if instance.candidates is not None:
        data["candidate"] = node in instance.candidates
    if instance.existing:
        data["existing"] = node in instance.existing
    return data


def network_data(instance: Instance) -> dict[str, Any]:
    """networkx's node-link form."""
    nodes = []
    written = set()
    for node in instance.weights:
        label = label_data(node)
        if repr(label) in written:
            raise InputError(f"two nodes would both be written as {quoted(label)}; rename one")
        written.add(repr(label))
        nodes.append({"id": label, **_node_data(instance, node)})
    return {
        "directed": False,
        "multigraph": any(edge.key is not None for edge in instance.edges),
        "graph": _given(instance, *_SETTINGS),
        "nodes": nodes,
        "edges": [
            {**_ends(e.id), "length": e.length, "max_upgrade": e.max_upgrade, "cost": e.cost}
            for e in instance.edges
        ],
    }


def knapsack_data(knapsack: Knapsack) -> dict[str, Any]:
    def name(holder: Knapsack | Item) -> dict[str, Any]:
        unnamed = holder.name is None or not str(holder.name)
        return {} if unnamed else {"name": label_data(holder.name)}

    items = [_given(item, "weight", "value") | name(item) for item in knapsack.items]
    return name(knapsack) | _given(knapsack, "capacity", "target") | {"items": items}


def solution_data(solution: Solution) -> dict[str, Any]:
    return {
        "facilities": [label_data(site) for site in solution.facilities],
        "upgrades": [{**_ends(edge), "amount": by} for edge, by in solution.upgrades.items()],
    }


def _ends(edge: EdgeId) -> dict[str, Any]:
    return dict(zip(("source", "target", "key"), map(label_data, edge), strict=False))


def dumps(data: Mapping[str, Any] | list[Any]) -> str:
    """JSON text with one record on each line, and every Fraction exact."""
    line = json.JSONEncoder(default=_fraction).encode

    def block(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(line, value)) + "\n ]"
        return line(value)

    if isinstance(data, list):
        return block(data) + "\n"
    return "{\n " + ",\n ".join(f"{line(k)}: {block(v)}" for k, v in data.items()) + "\n}\n"


def _fraction(value: object) -> int | float | str:
    if not isinstance(value, Fraction):
        raise TypeError(f"{type(value).__name__} has no JSON form")
    return to_json(value)


def _given(holder: object, *names: str) -> dict[str, Any]:
    """Those of the attributes that are set."""
    return {name: value for name in names if (value := getattr(holder, name)) is not None}


def to_networkx(instance: Instance) -> "nx.Graph[Any]":
    """A Graph, or a MultiGraph if the edges have keys, with the JSON form's attribute names."""
    import networkx as nx

    require(instance, Instance, "instance")
    keyed = any(edge.key is not None for edge in instance.edges)
    graph: nx.Graph[Any] = nx.MultiGraph() if keyed else nx.Graph()
    graph.graph.update(_given(instance, *_SETTINGS))
    graph.add_nodes_from((node, _node_data(instance, node)) for node in instance.weights)
    for e in instance.edges:
        graph.add_edge(*e.id, length=e.length, max_upgrade=e.max_upgrade, cost=e.cost)
    return graph


class Written(NamedTuple):
    """Any instance or witness, as JSON data and as one line of text."""

    data: Any
    text: str


def written(value: object) -> Written:
    try:
        shown = _written(value)
        dumps({"shown": shown.data})
    except Exception:  # A reader's labels and witnesses can be any objects.
        text = reprlib.Repr().repr(value)
        return Written(text, plain(text))
    return shown._replace(text=clipped(shown.text, 2_000))


def _written(value: object) -> Written:
    if isinstance(value, Knapsack):
        items = " ".join(f"({show(item.weight)}, {show(item.value)})" for item in value.items)
        target = "" if value.target is None else f", U = {show(value.target)}"
        return Written(knapsack_data(value), f"items {items}, K = {show(value.capacity)}{target}")
    if isinstance(value, Instance):
        return Written(network_data(value), plain(_network_text(value)))
    if isinstance(value, Solution):
        sites = ", ".join(map(str, value.facilities))
        upgrades = ", ".join(f"{e[0]}-{e[1]} by {show(by)}" for e, by in value.upgrades.items())
        return Written(solution_data(value), plain(f"sites {sites}; upgrades {upgrades or 'none'}"))
    if isinstance(value, list | tuple | set | frozenset):
        parts = [written(part) for part in value]
        pairs = zip(value, parts, strict=True)
        text = ", ".join(f"'{part.text}'" if type(x) is str else part.text for x, part in pairs)
        text = f"({text}{',' * (len(value) == 1)})" if isinstance(value, tuple) else f"[{text}]"
        return Written([part.data for part in parts], text)
    if isinstance(value, int | Fraction):
        return Written(value, show(value))
    return Written(str(value), plain(value))


def _network_text(instance: Instance) -> str:
    weights = ", ".join(f"w({node}) = {show(weight)}" for node, weight in instance.weights.items())
    edges = ", ".join(
        f"{e.source}-{e.target} ({show(e.length)}, {show(e.max_upgrade)}, {show(e.cost)})"
        for e in instance.edges
    )
    threshold = "" if instance.threshold is None else f", T = {show(instance.threshold)}"
    for role in ("candidates", "existing") if instance.restricted else ():
        if (chosen := getattr(instance, role)) is not None:
            nodes = ", ".join(str(v) for v in instance.weights if v in chosen)
            threshold += f"; {role} {nodes or 'none'}"
    return (
        f"{weights}; edges {edges or 'none'}; R = {show(instance.radius)}, "
        f"B = {show(instance.budget)}, p = {instance.facilities}{threshold}"
    )
