"""Networks, knapsacks and solutions as JSON data, and that data as text."""

import json
import math
import numbers
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from problems.errors import InputError, quoted
from problems.knapsack import Knapsack
from problems.network import EdgeId, Instance, Node, Solution
from problems.numbers import to_json


def label_data(node: Node) -> Any:
    """A node's id in JSON. Labels that JSON has no form for are written as their text."""
    if isinstance(node, tuple):
        return [label_data(part) for part in node]
    if isinstance(node, numbers.Integral):
        return int(node)
    if isinstance(node, float) and math.isfinite(node):
        return float(node)
    return str(node)


def node_data(instance: Instance, node: Node) -> dict[str, Any]:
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
        nodes.append({"id": label, **node_data(instance, node)})
    graph = {key: getattr(instance, key) for key in ("radius", "budget", "facilities", "threshold")}
    return {
        "directed": False,
        "multigraph": any(edge.key is not None for edge in instance.edges),
        "graph": {key: value for key, value in graph.items() if value is not None},
        "nodes": nodes,
        "edges": [
            {**_ends(e.id), "length": e.length, "max_upgrade": e.max_upgrade, "cost": e.cost}
            for e in instance.edges
        ],
    }


def knapsack_data(knapsack: Knapsack) -> dict[str, Any]:
    return {
        **({"name": knapsack.name} if knapsack.name else {}),
        "capacity": knapsack.capacity,
        **({} if knapsack.target is None else {"target": knapsack.target}),
        "items": [
            {
                "weight": item.weight,
                "value": item.value,
                **({"name": item.name} if item.name else {}),
            }
            for item in knapsack.items
        ],
    }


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
