"""A networkx graph of any kind."""

from typing import Any

from problems.errors import InputError, quoted
from problems.formats.records import Document, Records
from problems.network import edge_name


def networkx_document(graph: Any) -> Document:
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"{quoted(graph)} is not a networkx graph")
    nodes = [(f"node {quoted(node)}", {**data, "id": node}) for node, data in graph.nodes.items()]
    edges = []
    for edge, data in graph.edges.items():
        key = edge[2] if len(edge) == 3 else None  # Only a multigraph has keys.
        record = {**data, "source": edge[0], "target": edge[1], "key": key}
        edges.append((f"edge {edge_name(edge)}", record))
    return Document(
        place="graph",
        records=Records.of(edges, "edges"),
        settings=graph.graph,
        nodes=Records.of(nodes, "nodes"),
        directed=graph.is_directed(),
    )
