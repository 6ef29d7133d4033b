"""Whether a network is a star, a path, a tree or a forest."""

from collections import Counter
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
    nodes = len(instance.weights)
    if len(instance.edges) >= nodes:
        return Shape(False, False, False, False)
    leader = {node: node for node in instance.weights}

    def find(node: Node) -> Node:
        while leader[node] != node:
            leader[node] = node = leader[leader[node]]
        return node

    for edge in instance.edges:
        a, b = find(edge.source), find(edge.target)
        if a == b:  # A cycle, or two parallel edges.
            return Shape(False, False, False, False)
        leader[a] = b
    tree = len(instance.edges) == nodes - 1
    degrees = Counter(end for edge in instance.edges for end in (edge.source, edge.target))
    busiest = max(degrees.values(), default=0)
    return Shape(True, tree, tree and busiest <= 2, tree and busiest == nodes - 1)
