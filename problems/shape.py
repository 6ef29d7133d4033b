"""Whether a network is a star, a path, a tree or a forest."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from problems.network import Edge, Instance, Node


@dataclass(frozen=True, kw_only=True)
class Shape:
    """The shapes overlap: three nodes in a row are a star, a path, a tree and a forest."""

    forest: bool = False
    tree: bool = False
    path: bool = False
    star: bool = False


def shape_of(instance: Instance) -> Shape:
    if _has_a_cycle(instance):
        return Shape()
    nodes = len(instance.weights)
    tree = len(instance.edges) == nodes - 1
    degrees = Counter(end for edge in instance.edges for end in (edge.source, edge.target))
    highest = max(degrees.values(), default=0)
    return Shape(
        forest=True, tree=tree, path=tree and highest <= 2, star=tree and highest == nodes - 1
    )


def _has_a_cycle(instance: Instance) -> bool:
    return len(instance.edges) >= len(instance.weights) or any(closing_edges(instance.edges))


def closing_edges(edges: Iterable[Edge]) -> Iterator[Edge]:
    """Those that close a cycle with earlier ones, by union-find. A parallel edge does so too."""
    leader: dict[Node, Node] = {}

    def find(node: Node) -> Node:
        while leader.setdefault(node, node) != node:
            leader[node] = leader[leader[node]]  # Halve the way for the next search.
            node = leader[node]
        return node

    for edge in edges:
        a, b = find(edge.source), find(edge.target)
        if a == b:
            yield edge
        leader[a] = b
