"""Which nodes a random network joins."""

import math
from random import Random
from typing import Literal, TypeAlias

Layout: TypeAlias = Literal["star", "path", "deep", "bushy", "tree", "forest", "network", "grid"]
"""In a deep tree each node hangs from one of the three before it; in a bushy one, from one of
the first few. A forest has many small trees. A network is a tree with a third more edges."""


def pairs(draw: Random, layout: Layout, nodes: int) -> list[tuple[int, int]]:
    """The ends of each edge. Edge e of a tree joins the node e + 1 to an earlier one."""
    if layout == "grid":
        return _grid(nodes)
    found = []
    for node in range(1, nodes):
        if layout != "forest" or draw.random() < 0.7:
            first, last = _possible_parents(layout, node, nodes)
            found.append((draw.randint(max(0, first), last), node))
    if layout == "network" and nodes > 1:
        for _ in range(nodes // 3 + 1):
            a, b = draw.sample(range(nodes), 2)
            found.append((a, b))
    return [(a, b) if draw.random() < 0.5 else (b, a) for a, b in found]


def _possible_parents(layout: Layout, node: int, nodes: int) -> tuple[int, int]:
    match layout:
        case "star":
            return 0, 0
        case "path":
            return node - 1, node - 1
        case "deep":
            return node - 3, node - 1
        case "forest":
            return node - 2, node - 1
        case "bushy":
            return 0, min(node - 1, nodes // 16)
    return 0, node - 1


def _grid(nodes: int) -> list[tuple[int, int]]:
    width = math.isqrt(nodes)
    found = []
    for node in range(nodes):
        if node % width:
            found.append((node - 1, node))
        if node >= width:
            found.append((node - width, node))
    return found
