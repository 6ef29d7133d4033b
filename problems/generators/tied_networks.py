"""Networks of a family whose numbers come from short lists, so that many of them tie.

A false conjecture often needs a coincidence: two nodes of one weight, a route of exactly R, or a
budget that just fails to buy two things. Among so few values, coincidences are common.
"""

from collections.abc import Sequence
from itertools import combinations
from random import Random

from problems.generators.families import Networks
from problems.generators.layouts import Layout, pairs
from problems.network import Edge, Instance, Node
from problems.numbers import Number

_WEIGHTS = (
    (1,),
    (0, 1),
    (0, 1, 1, 2),
    (1, 2),
    (1, 2, 3),
    (0, 2, 3, 4),
    (0, 1, 5, 6),
    (1, 2, 4, 8, 16),
    (1, 1, 10, 11, 100),
    range(10),
    range(1, 30),
)
_COSTS = ((1,), (1,), (1, 2), (2, 3), (1, 2, 3, 4), (1, 5, 9), range(1, 10))
_RADII = (1, 1, 2, 2, 3, 3, 4, 5, 6, 10)
_EXCESSES = ((0, 1), (1,), (1, 2), (0, 1, 2, 3), range(1, 8))
"""By how much an edge is longer than the part of R that is meant for it."""


def tied_network(draw: Random, family: Networks, nodes: int) -> Instance:
    """With whole numbers. It has more nodes than were asked for if the family's p needs them."""
    nodes = max(nodes, (family.facilities or 0) + draw.randint(0, 4))
    radius = draw.choice(_RADII)
    edges = family.with_uniform_numbers(_edges(draw, _ends(draw, family, nodes), radius))

    values = draw.choice(_WEIGHTS)
    if "weights" in family.uniform:
        values = (draw.randint(1, 3),)
    weights: dict[Node, Number] = {node: draw.choice(values) for node in range(nodes)}

    # Many facilities cover a small network too easily, so they are rare.
    facilities = family.facilities or min(nodes, draw.choice((1, 1, 2, 2, 2, 3, 3, nodes // 2 + 1)))
    return Instance(weights, edges, radius, _budget(draw, edges, radius), facilities)


def _ends(draw: Random, family: Networks, nodes: int) -> list[tuple[int, int]]:
    """Half of the time, neither the labels nor the order of the edges follow the shape."""
    trees: Sequence[Layout] = ("tree", "deep", "path", "star", "tree")
    layout = family.layout if family.shape in ("star", "path") else draw.choice(trees)
    ends = pairs(draw, layout, nodes)
    if family.shape == "any":
        joined = set(map(frozenset, ends))
        apart = [pair for pair in combinations(range(nodes), 2) if frozenset(pair) not in joined]
        ends += draw.sample(apart, min(len(apart), draw.choice((0, 1, 1, 2, 2, 3, 4))))
    if draw.random() < 0.5:
        label = draw.sample(range(nodes), nodes)
        ends = [(label[a], label[b]) for a, b in draw.sample(ends, len(ends))]
    return ends


def _edges(draw: Random, ends: list[tuple[int, int]], radius: int) -> list[Edge]:
    """Each has a *reach*: a length that lets a route of one, two or three edges stay within R."""
    reaches = [max(1, radius // draw.choice((1, 1, 2, 3))) for _ in range(draw.randint(1, 3))]
    excesses = draw.choice(_EXCESSES)
    costs = draw.choice(_COSTS)
    edges = []
    for source, target in ends:
        excess = draw.choice(excesses)
        length = draw.choice(reaches) + excess
        bound = draw.choice((excess, excess, length - 1, length - 1, draw.randrange(length)))
        edges.append(Edge(source, target, length, bound, draw.choice(costs)))
    return edges


def _budget(draw: Random, edges: list[Edge], radius: int) -> Number:
    """What a few upgrades cost together, or just more or less; or else any small number."""
    if not edges or draw.random() < 0.25:
        return draw.randint(0, 6)
    spend: Number = 0
    for edge in draw.sample(edges, draw.randint(1, min(len(edges), 3 + len(edges) // 4))):
        amount = draw.choice((edge.max_upgrade, edge.length - radius, 1))
        spend += edge.cost * min(edge.max_upgrade, max(1, amount))
    return max(0, spend + draw.choice((0, 0, 0, -1, -1, 1)))
