"""Whether a network is a star, a path, a tree or a forest."""

from dataclasses import dataclass

from problems.network import Instance, Node


@dataclass(frozen=True)
class Shape:
    """The shapes overlap: three nodes in a row are a star, a path, a tree and a forest."""

    forest: bool
    tree: bool
    path: bool
    star: bool


def shape_of(instance: Instance) -> Shape:
    import networkx as nx

    graph: nx.Graph[Node] = nx.Graph()
    graph.add_nodes_from(instance.weights)
    graph.add_edges_from((edge.source, edge.target) for edge in instance.edges)
    pieces = nx.number_connected_components(graph)
    # Counting the instance's edges rather than the graph's makes parallel edges a cycle.
    forest = len(instance.edges) == len(graph) - pieces
    tree = forest and pieces == 1
    busiest = max(len(graph[node]) for node in graph)
    return Shape(forest, tree, tree and busiest <= 2, tree and busiest == len(graph) - 1)
