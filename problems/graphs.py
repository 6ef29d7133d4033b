"""Instances to and from networkx graphs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from problems.errors import InputError, quoted
from problems.formats.assembly import assemble_network
from problems.formats.fields import EDGE, NODE, Row, pick
from problems.formats.options import ReadOptions
from problems.network import Instance, edge_name

if TYPE_CHECKING:
    import networkx as nx


def from_networkx(
    graph: nx.Graph[Any],
    *,
    radius: object = None,
    budget: object = None,
    facilities: object = None,
    threshold: object = None,
    columns: Mapping[str, str] | None = None,
    undirected: bool = False,
) -> Instance:
    """Convert any kind of networkx graph. Arguments override `graph.graph`.

    `columns` gives your own attribute names, as in ``{"length": "minutes"}``.

    >>> import networkx as nx
    >>> graph = nx.Graph([((0, 0), (0, 1), {"minutes": 2.5})])
    >>> from_networkx(graph, radius=3, columns={"length": "minutes"}).edges[0].length
    Fraction(5, 2)
    """
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"{quoted(graph)} is not a networkx graph")
    settings = {
        "radius": radius,
        "budget": budget,
        "facilities": facilities,
        "threshold": threshold,
    }
    options = ReadOptions(settings, columns or {}, undirected)
    node_rows: list[Row] = [
        (f"node {quoted(v)}", {**data, "id": v}) for v, data in graph.nodes.items()
    ]
    edge_rows: list[Row] = []
    for name, data in graph.edges.items():
        ends = dict(zip(("source", "target", "key"), (*name, None), strict=False))
        edge_rows.append((f"edge {edge_name(name)}", {**data, **ends}))
    nodes = pick(node_rows, NODE, options.columns, "nodes")
    edges = pick(edge_rows, EDGE, options.columns, "edges")
    return assemble_network("graph", graph.graph, nodes, edges, options, graph.is_directed())


def to_networkx(instance: Instance) -> nx.Graph[Any]:
    """A Graph, or a MultiGraph if the edges have keys, with the JSON form's attribute names."""
    import networkx as nx

    keyed = any(edge.key is not None for edge in instance.edges)
    graph: nx.Graph[Any] = nx.MultiGraph() if keyed else nx.Graph()
    graph.graph.update(
        radius=instance.radius, budget=instance.budget, facilities=instance.facilities
    )
    if instance.threshold is not None:
        graph.graph["threshold"] = instance.threshold
    for node, weight in instance.weights.items():
        point = dict(zip("xy", instance.positions.get(node, ()), strict=False))
        graph.add_node(node, weight=weight, **point)
    for e in instance.edges:
        graph.add_edge(*e.id, length=e.length, max_upgrade=e.max_upgrade, cost=e.cost)
    return graph
