"""Whether a network is a star, a path, a tree or a forest."""

from collections import Counter
from dataclasses import dataclass

from problems.network import Instance, Node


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
    """By union-find. Two parallel edges make a cycle too."""
    if len(instance.edges) >= len(instance.weights):
        return True
    leader = {node: node for node in instance.weights}

    def find(node: Node) -> Node:
        while leader[node] != node:
            leader[node] = leader[leader[node]]  # Halve the way for the next search.
            node = leader[node]
        return node

    for edge in instance.edges:
        a, b = find(edge.source), find(edge.target)
        if a == b:
            return True
        leader[a] = b
    return False
