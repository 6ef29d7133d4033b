"""Read networks, knapsacks and solutions from parsed JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from problems import limits
from problems.errors import InputError, located, quoted
from problems.formats.assembly import assemble_knapsack, assemble_network
from problems.formats.fields import EDGE, FORMER_ID, ITEM, NODE, UPGRADE, Field, pick, pick_one
from problems.formats.json_syntax import Numeral
from problems.formats.options import ReadOptions
from problems.formats.records import Raw, Records
from problems.knapsack import Knapsack
from problems.network import Instance, Node, Solution, edge_name
from problems.numbers import Number, exact

_NETWORK_PARTS = (Field("nodes"), Field("edges", "links"), Field("graph"), Field("directed"))
_KNAPSACK_PARTS = (Field("items"), Field("name", cosmetic=True))
_SOLUTION_PARTS = tuple(
    Field(name) for name in ("facilities", "upgrades", "covered_weight", "spent", "covered")
)


@dataclass(frozen=True)
class SolutionFile:
    """A solution, and what its file says about it."""

    solution: Solution
    covered_weight: Number | None
    spent: Number | None
    covered: list[Node] | None


def network_from_json(data: Any, place: str, options: ReadOptions) -> Instance:
    parts = _parts(data, _NETWORK_PARTS, place)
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
        nodes = _rows(parts["nodes"], NODE, "nodes", limits.NODES, place, options.columns)
    edges = _rows(parts["edges"], EDGE, "edges", limits.EDGES, place, options.columns)
    # Settings typed beside "graph" rather than inside it still count.
    return assemble_network(place, {**data, **graph}, nodes, edges, options, directed)


def knapsack_from_json(data: Any, place: str, name: str, options: ReadOptions) -> Knapsack:
    parts = _parts(data, _KNAPSACK_PARTS, place)
    if "items" not in parts:
        found = "this is a network" if "nodes" in data else "there are no items"
        raise InputError(f"{place}: {found}, and a knapsack was expected")
    items = _rows(parts["items"], ITEM, "items", limits.ITEMS, place, options.columns)
    return assemble_knapsack(place, str(parts.get("name", name)), data, items, options)


def solution_from_json(data: Any, place: str) -> SolutionFile:
    parts = _parts(data, _SOLUTION_PARTS, place)
    if "facilities" not in parts:
        raise InputError(f"{place}: facilities is missing, so this is not a solution")
    upgrades = {}
    records = _rows(parts.get("upgrades", []), UPGRADE, "upgrades", limits.EDGES, place, {})
    for where, row in ((records.where(i), records.row(i)) for i in range(records.count)):
        edge = tuple(row[part] for part in ("source", "target", "key") if part in row)
        with located(where):
            if edge in upgrades:
                raise InputError(f"edge {edge_name(edge)} is listed twice")
            upgrades[edge] = exact(row["amount"], "amount")
    with located(place):
        weight, spent = (
            exact(parts[key], key) if key in parts else None for key in ("covered_weight", "spent")
        )
        sites = [_label(site) for site in _list(parts["facilities"], "facilities")]
        covered = None
        if "covered" in parts:
            covered = [_label(node) for node in _list(parts["covered"], "covered")]
    return SolutionFile(Solution(sites, upgrades), weight, spent, covered)


def _parts(data: Any, fields: Sequence[Field], place: str) -> Mapping[str, Any]:
    if not isinstance(data, dict):
        raise InputError(f"{place}: expected a JSON object, found {quoted(data)}")
    return pick_one((place, data), fields)


def _list(value: Any, key: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{key} {quoted(value)} is not a list")
    return value


def _rows(
    value: Any, fields: Sequence[Field], key: str, limit: int, place: str, chosen: Mapping[str, str]
) -> Records:
    with located(place):
        limits.at_most(len(_list(value, key)), limit, key)
    rows = [(f"{place}, {key}[{i}]", record) for i, record in enumerate(value)]
    for where, record in rows:
        if not isinstance(record, dict):
            raise InputError(f"{where}: {quoted(record)} is not an object")
    records = pick(Raw.of(rows, f"{place}, {key}"), fields, chosen)
    for name in ("id", "source", "target", "key", FORMER_ID):
        records.convert(name, _label)
    return records


def _label(value: Any) -> Node:
    """A node's id. A list stands for a tuple, as in networkx."""
    if isinstance(value, list):
        return tuple(_label(part) for part in value)
    if isinstance(value, Numeral):
        number = exact(value, "id")
        return number if isinstance(number, int) else float(value)
    if type(value) in (int, str):
        label: Node = value
        return label
    raise InputError(f"{quoted(value)} cannot be an id; use text or a number")
