"""Integer networks with fractional solutions, for the rounding of Theorems 6 and 7."""

from fractions import Fraction
from random import Random

from problems.generators.layouts import Layout, pairs
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number


def fractional_start(draw: Random, layout: Layout, nodes: int) -> tuple[Instance, Solution]:
    """Most upgrades are fractional, and the edges near the root are dear enough to be weighed
    against several below them."""
    edges = []
    for key, (a, b) in enumerate(pairs(draw, layout, nodes)):
        dear = max(a, b) <= 1 + nodes // 8
        length = draw.randint(3, 4)
        cost = draw.randint(2, 9) if dear else draw.randint(1, 3)
        edges.append(Edge(a, b, length, 2, cost, key))
    upgrades = {e.id: Fraction(draw.randint(0, 12), 6) for e in edges}
    spend = sum(e.cost * upgrades[e.id] for e in edges)
    sites = [draw.choice((0, 0, nodes - 1))]
    if layout == "network":
        sites = [0, nodes - 1, 1][: min(draw.choice((2, 1, 2, 3)), nodes // 2)]
    weights: dict[Node, Number] = dict.fromkeys(range(nodes), 1)
    instance = Instance(
        weights, edges, radius=draw.randint(5, 12), budget=spend, facilities=len(sites)
    )
    return instance, Solution(sites, upgrades)
