"""Turn the records of any format into an instance, by the same rules for all."""

import math
import numbers
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from unicodedata import normalize

from problems import limits
from problems.errors import InputError, located, note, quoted
from problems.formats.fields import KNAPSACK, NETWORK, Row, pick
from problems.formats.options import ReadOptions
from problems.knapsack import Item, Knapsack
from problems.network import Edge, Instance, Node, edge_name
from problems.numbers import Number, non_negative, show


def assemble_network(
    place: str,
    settings: Mapping[Any, Any],
    nodes: Sequence[Row] | None,
    edges: Sequence[Row],
    options: ReadOptions,
    directed: bool = False,
) -> Instance:
    """Build from rows that have been through `pick`. With no node rows, the edges imply them."""
    [(_, values)] = pick([(place, {**settings, **options.settings})], NETWORK, {}, place)
    weights, positions = _nodes(nodes or [])
    roads = _edges(edges, weights, implied=nodes is None)
    merged = _merge_directions(roads, directed, options.undirected)
    with located(place):
        if "radius" not in values:
            raise InputError("the radius is missing; give it with --radius")
        return Instance(weights, merged, positions=positions, **values)


def assemble_knapsack(
    place: str, name: str, settings: Mapping[Any, Any], items: Sequence[Row], options: ReadOptions
) -> Knapsack:
    [(_, values)] = pick([(place, {**settings, **options.settings})], KNAPSACK, {}, place)
    made = []
    for where, row in items:
        with located(where):
            made.append(Item(row["weight"], row["value"], str(row.get("name", ""))))
    with located(place):
        if "capacity" not in values:
            raise InputError("the capacity is missing; give it with --capacity")
        return Knapsack(made, values["capacity"], values.get("target"), name)


def _nodes(rows: Sequence[Row]) -> tuple[dict[Node, Number], dict[Node, tuple[float, float]]]:
    weights: dict[Node, Number] = {}
    positions = {}
    for where, row in rows:
        node = row["id"]
        with located(where):
            if node in weights:
                raise InputError(f"node {quoted(node)} is listed twice")
            weights[node] = non_negative(row["weight"], "weight")
        if point := _position(row):
            positions[node] = point
    return weights, positions


def _position(row: Mapping[str, Any]) -> tuple[float, float] | None:
    """Coordinates serve pictures only, so unreadable ones are no reason to refuse a file."""
    pair = (row["x"], row["y"]) if "x" in row and "y" in row else row.get("pos", ())
    try:
        x, y = (float(v if isinstance(v, numbers.Real) else v.replace(",", ".")) for v in pair)
    except (TypeError, ValueError, OverflowError, AttributeError):
        return None
    return (x, y) if math.hypot(x, y) < 1e100 else None


def _edges(
    rows: Sequence[Row], weights: dict[Node, Number], implied: bool
) -> list[tuple[str, Edge]]:
    if implied:
        weights.update((row[end], 1) for _, row in rows for end in ("source", "target"))
        with located(rows[-1][0] if rows else ""):
            limits.at_most(len(weights), limits.NODES, "nodes")
        _note_lookalikes(weights, rows)
    edges, loops = [], []
    for where, row in rows:
        with located(where):
            edge = Edge(**row)
            for end in (edge.source, edge.target):
                if end not in weights:
                    raise InputError(f"unknown node {quoted(end)}; it is not in the list of nodes")
        if edge.source == edge.target:
            loops.append(where)
        else:
            edges.append((where, edge))
    if loops:
        note(f"{loops[0]}: dropped a self-loop ({len(loops)} in all)")
    return edges


def _note_lookalikes(nodes: Iterable[Node], rows: Sequence[Row]) -> None:
    """With no list of nodes to check against, a slip in a name would split a town in two."""
    seen: dict[str, Node] = {}
    for node in nodes:
        if isinstance(node, str):
            twin = seen.setdefault(normalize("NFKC", node).casefold().strip(" .,"), node)
            if twin != node:
                where = next(w for w, row in rows if node in (row["source"], row["target"]))
                note(f"{where}: {quoted(node)} and {quoted(twin)} count as different nodes")
                return


def _merge_directions(
    edges: list[tuple[str, Edge]], directed: bool, undirected: bool
) -> tuple[Edge, ...]:
    """Make one edge of a road that is listed both ways with the same data."""
    kept: list[tuple[str, Edge]] = []
    unmatched: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for where, edge in edges:
        # In an undirected file, different keys say that two edges are meant.
        data = (edge.length, edge.max_upgrade, edge.cost, None if directed else edge.key)
        if partners := unmatched.get((edge.target, edge.source, data)):
            partners.pop()
        else:
            unmatched[edge.source, edge.target, data].append(len(kept))
            kept.append((where, edge))
    lone = [kept[i] for i in sorted(i for group in unmatched.values() for i in group)]
    by_ends = {(edge.source, edge.target): edge for _, edge in lone}
    for where, edge in lone:
        back = by_ends.get((edge.target, edge.source))
        if directed and not undirected:
            raise InputError(
                f"{where}: the graph is directed, and {_difference(edge, back)}; "
                "pass --undirected to let every edge be used both ways"
            )
        if back and not directed and edge.key is None:
            note(f"{where}: {_difference(edge, back)}; such pairs stay two parallel edges")
            break
    return tuple(edge for _, edge in kept)


def _difference(edge: Edge, back: Edge | None) -> str:
    def data(e: Edge) -> str:
        return f"({show(e.length)}, {show(e.max_upgrade)}, {show(e.cost)})"

    name = edge_name((edge.source, edge.target))
    if back is None:
        return f"{name} has no matching edge back"
    return f"{name} has (length, max_upgrade, cost) {data(edge)} one way and {data(back)} back"
