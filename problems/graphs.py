"""Instances to and from networkx graphs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from problems.errors import InputError, quoted
from problems.formats.assembly import assemble_network
from problems.formats.fields import EDGE, NODE, pick
from problems.formats.json_write import node_data
from problems.formats.options import ReadOptions
from problems.formats.records import Raw, Row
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
    fill: Mapping[str, object] | None = None,
) -> Instance:
    """Convert any kind of networkx graph. Arguments override `graph.graph`.

    `columns` gives your own attribute names, as in ``{"length": "minutes"}``, and `fill` the
    value where an attribute is missing, as in ``{"max_upgrade": "30%"}``.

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
    options = ReadOptions(settings, columns or {}, undirected, fill=fill or {})
    node_rows: list[Row] = [
        (f"node {quoted(v)}", {**data, "id": v}) for v, data in graph.nodes.items()
    ]
    edge_rows: list[Row] = []
    for name, data in graph.edges.items():
        ends = dict(zip(("source", "target", "key"), (*name, None), strict=False))
        edge_rows.append((f"edge {edge_name(name)}", {**data, **ends}))
    nodes = pick(Raw.of(node_rows, "nodes"), NODE, options.columns)
    edges = pick(Raw.of(edge_rows, "edges"), EDGE, options.columns)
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
    graph.add_nodes_from((node, node_data(instance, node)) for node in instance.weights)
    for e in instance.edges:
        graph.add_edge(*e.id, length=e.length, max_upgrade=e.max_upgrade, cost=e.cost)
    return graph
