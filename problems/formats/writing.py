"""The way back out: an instance or a solution as JSON, or as a networkx graph."""

import json
import math
import numbers
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from problems.classic.graphs import HasVertices
from problems.errors import InputError, quoted, require
from problems.formats.disk import FilePath, write_whole
from problems.knapsack import Item, Knapsack
from problems.network import Edge, EdgeId, HoldsSolution, Instance, Node, Solution, as_solution
from problems.numbers import to_json

if TYPE_CHECKING:
    import networkx as nx


def write_json(value: Instance | Knapsack | Solution | HoldsSolution, path: FilePath) -> None:
    """Write a file that the matching reader opens without loss. It appears whole or not at all.

    Of a `Result`, the solution is written.
    """
    if isinstance(value, Instance):
        data = network_data(value)
    elif isinstance(value, Knapsack):
        data = knapsack_data(value)
    else:
        data = solution_data(as_solution(value, "value", "an Instance, a Knapsack, "))
    write_whole(path, dumps(data))


def to_networkx(instance: Instance | HasVertices) -> "nx.Graph[Any]":
    """A Graph, or a MultiGraph if the edges have keys, with the JSON form's attribute names.

    The graph of a textbook problem is converted by its own `to_networkx`.
    """
    import networkx as nx

    if isinstance(instance, HasVertices):
        return instance.to_networkx()
    require(instance, Instance, "instance")
    graph: nx.Graph[Any] = nx.MultiGraph() if _has_keys(instance) else nx.Graph()
    graph.graph.update(_settings(instance))
    graph.add_nodes_from((node, _node_data(instance, node)) for node in instance.weights)
    for edge in instance.edges:
        graph.add_edge(*edge.id, **_edge_data(edge))
    return graph


def network_data(instance: Instance) -> dict[str, Any]:
    """networkx's node-link form."""
    nodes = []
    labels_written = set()
    for node in instance.weights:
        label = label_data(node)
        if repr(label) in labels_written:
            raise InputError(f"two nodes would both be written as {quoted(label)}; rename one")
        labels_written.add(repr(label))
        nodes.append({"id": label, **_node_data(instance, node)})
    return {
        "directed": False,
        "multigraph": _has_keys(instance),
        "graph": _settings(instance),
        "nodes": nodes,
        "edges": [_ends(edge.id) | _edge_data(edge) for edge in instance.edges],
    }


def knapsack_data(knapsack: Knapsack) -> dict[str, Any]:
    data = _name(knapsack)
    data["capacity"] = knapsack.capacity
    if knapsack.target is not None:
        data["target"] = knapsack.target
    data["items"] = [
        {"weight": item.weight, "value": item.value, **_name(item)} for item in knapsack.items
    ]
    return data


def solution_data(solution: Solution) -> dict[str, Any]:
    return {
        "facilities": [label_data(site) for site in solution.facilities],
        "upgrades": [
            {**_ends(edge), "amount": amount} for edge, amount in solution.upgrades.items()
        ],
    }


def label_data(node: Node) -> Any:
    """A node's id in JSON. Labels that JSON has no form for are written as their text."""
    if isinstance(node, tuple):
        return [label_data(part) for part in node]
    if isinstance(node, numbers.Integral):
        return int(node)
    if isinstance(node, float) and math.isfinite(node):
        return float(node)
    return str(node)


def _has_keys(instance: Instance) -> bool:
    return any(edge.key is not None for edge in instance.edges)


def _settings(instance: Instance) -> dict[str, Any]:
    settings = {
        "radius": instance.radius,
        "budget": instance.budget,
        "facilities": instance.facilities,
    }
    if instance.threshold is not None:
        settings["threshold"] = instance.threshold
    return settings


def _node_data(instance: Instance, node: Node) -> dict[str, Any]:
    """`candidate` and `existing` are written for every node, or for none."""
    data: dict[str, Any] = {"weight": instance.weights[node]}
    data.update(zip(("x", "y"), instance.positions.get(node, ()), strict=False))
    if instance.candidates is not None:
        data["candidate"] = node in instance.candidates
    if instance.existing:
        data["existing"] = node in instance.existing
    return data


def _edge_data(edge: Edge) -> dict[str, Any]:
    return {"length": edge.length, "max_upgrade": edge.max_upgrade, "cost": edge.cost}


def _ends(edge: EdgeId) -> dict[str, Any]:
    """The two ends, and the key if there is one."""
    return dict(zip(("source", "target", "key"), map(label_data, edge), strict=False))


def _name(named: Knapsack | Item) -> dict[str, Any]:
    if named.name is None or not str(named.name):
        return {}
    return {"name": label_data(named.name)}


def dumps(data: Mapping[str, Any] | list[Any]) -> str:
    """JSON text with one record on each line, and every Fraction exact."""
    line = json.JSONEncoder(default=_fraction).encode

    def block(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(line, value)) + "\n ]"
        return line(value)

    if isinstance(data, list):
        return block(data) + "\n"
    members = (f"{line(key)}: {block(value)}" for key, value in data.items())
    return "{\n " + ",\n ".join(members) + "\n}\n"


def _fraction(value: object) -> int | float | str:
    if not isinstance(value, Fraction):
        raise TypeError(f"{type(value).__name__} has no JSON form")
    return to_json(value)
