"""Networks of up to 6 nodes, aimed at the boundary cases."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random
from typing import NamedTuple

from problems.generators.layouts import Layout, pairs
from problems.network import Edge, Instance, Node
from problems.numbers import Number

HALF = Fraction(1, 2)


class Numbers(NamedTuple):
    """The numbers of a small network: whole multiples of a unit, and what may be added to each."""

    name: str
    unit: int
    last_digits: tuple[Number, ...]


_INTEGERS = Numbers("integer", unit=1, last_digits=(0,))
_FRACTIONS = Numbers("rational", unit=1, last_digits=(0, HALF, Fraction(1, 3), Fraction(7, 10)))
_BEYOND_64_BITS = Numbers("huge", unit=2**64, last_digits=(0, 1, 2))
INTEGER = (_INTEGERS,)
RATIONAL = (_INTEGERS, _FRACTIONS)
ANY = (_INTEGERS, _FRACTIONS, _BEYOND_64_BITS)


def small_network(
    draw: Random,
    shape: Layout,
    numbers: Sequence[Numbers] = INTEGER,
    uniform: bool = False,
    several: bool = False,
) -> Instance:
    """R and B are what some planted upgrades achieve and cost, or just miss that.

    `several` allows any p up to n. B can be fractional even when all else is integer.
    """
    kind = draw.choice(numbers)
    nodes = draw.choice((2, 1, 3, 4, 4, 5, 5, 5, 6, 6, 6))
    if several and nodes in (3, 4) and draw.randrange(2):
        nodes += 2  # Several facilities cover so small a network too easily.
    facilities = draw.choice((2, 1, 2, 2, 1, 3, 2, nodes)) if several else 1

    def near(*wholes: int) -> Number:
        return draw.choice(wholes) * kind.unit + draw.choice(kind.last_digits)

    weights: dict[Node, Number]
    if uniform:
        weights = dict.fromkeys(range(nodes), near(1, 2, 3))
    else:
        weights = {node: near(1, 2, 3, 4, 5, 0) for node in range(nodes)}

    edges = []
    planted = []
    for ends in pairs(draw, shape, nodes)[: nodes + draw.randrange(2)]:
        max_upgrade = near(0, 1, 2, 3)
        cost = near(1, 2, 3) if kind.unit == 1 else draw.randint(1, 3)
        can_vanish = draw.randrange(20) == 7  # Unlike the paper, a file can have this.
        length = max_upgrade if can_vanish else max_upgrade + near(1, 2, 3)
        edges.append(Edge(*ends, length, max_upgrade, cost))
        planted.append(max_upgrade if draw.randrange(2) else min(max_upgrade, 1))
    radius, budget = _limits_at_a_boundary(draw, edges, planted)
    return Instance(weights, edges, radius, budget, min(facilities, nodes))


def _limits_at_a_boundary(
    draw: Random, edges: list[Edge], planted: list[Number]
) -> tuple[Number, Number]:
    """R is the upgraded length of a route of one or two edges. B is about what that costs."""
    route = draw.sample(range(len(edges)), min(1, len(edges)))
    meeting = [
        i for i, edge in enumerate(edges) if i not in route and edges[route[0]].source in edge.id
    ]
    route += draw.sample(meeting, min(draw.randrange(2), len(meeting)))
    radius = sum(edges[i].length - planted[i] for i in route) or 1

    paid = (i for i in range(len(edges)) if i in route or draw.randrange(6) == 3)
    budget = sum(edges[i].cost * planted[i] for i in paid)
    budget += draw.choice((0, 0, 0, 0, -HALF, HALF, -1, -budget // 2))
    if draw.randrange(3) == 2:  # Enough for a good part of the upgrades, so that branches compete.
        budget = sum(edge.cost * edge.max_upgrade for edge in edges) // draw.randint(3, 6)
    return radius, max(0, budget)


def two_stars(draw: Random, facilities: int) -> Instance:
    """They compete for a small budget. Their leaves are heavy, and none is near for nothing."""
    weights: dict[Node, Number] = {}
    edges = []
    budget = draw.randint(2, 7)
    for centre, leaves in ((0, range(1, 4)), (4, range(5, 7))):
        weights[centre] = draw.choice((0, 1, 9))
        for leaf in leaves:
            weights[leaf] = draw.randint(2, 9)
            excess = draw.choice((budget, draw.randint(1, budget)))
            edges.append(Edge(centre, leaf, length=3 + excess, max_upgrade=excess))
    return Instance(weights, edges, radius=3, budget=budget, facilities=facilities)
