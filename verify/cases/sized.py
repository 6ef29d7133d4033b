"""Instances of a given size, drawn from a seeded generator. They are too large to shrink."""

import math
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import Literal, TypeAlias

from problems.knapsack import Knapsack
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number, ratio

Layout: TypeAlias = Literal["star", "path", "deep", "bushy", "tree", "forest", "network"]
"""In a deep tree each node hangs from one of the three before it; in a bushy one, from one of
the first few. A forest has many small trees. A network is a tree with a third more edges."""


def number(draw: Random, least: int, most: int, unit: Number) -> Number:
    """Between `least` and `most` units. The units of 1 give small integers, and many ties."""
    if unit < 1:
        return ratio(
            draw.randint(least * unit.denominator, most * unit.denominator), unit.denominator
        )
    return draw.randint(least * int(unit), most * int(unit))


def pairs(draw: Random, layout: Layout, nodes: int) -> list[tuple[int, int]]:
    """Edge e of a connected layout joins the node e + 1 to an earlier one, either way round."""
    found = []
    for node in range(1, nodes):
        first, last = {
            "star": (0, 0),
            "path": (node - 1, node - 1),
            "deep": (node - 3, node - 1),
            "forest": (node - 2, node - 1),
            "bushy": (0, min(node - 1, nodes // 16)),
        }.get(layout, (0, node - 1))
        if layout != "forest" or draw.random() < 0.7:
            found.append((draw.randint(max(0, first), last), node))
    if layout == "network" and nodes > 1:
        found += [(a, b) for a, b in (draw.sample(range(nodes), 2) for _ in range(nodes // 3 + 1))]
    return [(a, b) if draw.random() < 0.5 else (b, a) for a, b in found]


def network(
    draw: Random,
    layout: Layout,
    nodes: int,
    *,
    facilities: int = 1,
    hops: int = 2,
    length_unit: Number = 1,
    cost_unit: Number = 1,
    weight_unit: Number = 1,
    uniform: str = "",
    most_budget: int | None = None,
) -> Instance:
    """R spans about `hops` upgraded edges, and B pays for a few of those within reach.

    `uniform` has a letter for each of the weights (w), costs (c) and bounds (u) that are so.
    """
    weight, cost = number(draw, 1, 9, weight_unit), number(draw, 1, 3, cost_unit)
    bound = number(draw, 1, 3, length_unit)
    edges = []
    for ends in pairs(draw, layout, nodes):
        bound = bound if "u" in uniform else number(draw, 0, 4, length_unit)
        cost = cost if "c" in uniform else number(draw, 1, 3, cost_unit)
        edges.append(Edge(*ends, bound + number(draw, 1, 3, length_unit), bound, cost))
    weights: dict[Node, Number] = {
        v: weight if "w" in uniform else number(draw, 0, 9, weight_unit) for v in range(nodes)
    }
    some = draw.choices(edges, k=hops) if edges else []
    radius = sum(e.length - e.max_upgrade for e in some) + number(draw, 0, 1, length_unit)
    paid = draw.choices(edges, k=draw.randint(1, 2 + hops * facilities)) if edges else []
    budget = sum(e.cost * e.max_upgrade for e in paid)
    budget = budget if most_budget is None else min(budget, most_budget - draw.randint(0, 3))
    if draw.random() < 0.2:
        budget += Fraction(1, 2)
    return Instance(weights, edges, radius, budget, min(facilities, nodes))


def knapsack(draw: Random, items: int, weight_unit: int = 1, value_unit: int = 1) -> Knapsack:
    """About half of the items fit, and the target is about half of the total value."""
    rows = [
        (number(draw, 1, 20, weight_unit), number(draw, 1, 20, value_unit)) for _ in range(items)
    ]
    capacity, target = (
        max(1, sum(x for x in column if draw.random() < 0.5)) for column in zip(*rows, strict=True)
    )
    return Knapsack(rows, capacity, target)


def with_sites(draw: Random, instance: Instance) -> Instance:
    """The same network with some existing facilities, or few candidates, or both."""
    nodes = draw.sample(list(instance.weights), len(instance.weights))
    existing = nodes[: draw.randint(0, instance.facilities)]
    count = draw.choice((instance.facilities, len(nodes) // 3, 2 * len(nodes) // 3, len(nodes)))
    candidates = nodes[draw.randint(0, len(existing)) : max(instance.facilities, count)]
    return replace(instance, candidates=candidates, existing=existing)


def magnified(draw: Random, small: Instance, lengths: int, costs: int) -> Instance:
    """Multiply the lengths and the costs, and disturb their last digits to leave no common factor.

    The optimum stays that of the small instance, whose data must be integers. R and B grow by what
    the disturbance can take, and that is too little to buy anything that a whole unit could not.
    """
    edges = small.edges
    room = 20 * (len(edges) + 1) * sum((e.cost * (1 + e.max_upgrade) for e in edges), 1)
    blur, cost_blur = min(99, lengths // room), min(99, costs // room)
    blurred = {
        cost: cost * costs + draw.randint(0, cost_blur) for cost in sorted({e.cost for e in edges})
    }
    large = [
        replace(
            e,
            length=e.length * lengths + draw.randint(0, blur),
            max_upgrade=e.max_upgrade * lengths,
            cost=blurred[e.cost],
        )
        for e in edges
    ]
    budget = lengths * (
        costs * math.floor(small.budget) + cost_blur * sum(e.max_upgrade for e in edges)
    )
    return replace(
        small, edges=large, radius=small.radius * lengths + blur * len(edges), budget=budget
    )


def fractional_start(draw: Random, layout: Layout, nodes: int) -> tuple[Instance, Solution]:
    """Most upgrades are fractional, and the edges near the root are dear enough to be weighed
    against several below them."""
    edges = []
    for key, (a, b) in enumerate(pairs(draw, layout, nodes)):
        dear = max(a, b) <= 1 + nodes // 8
        edges.append(
            Edge(
                a, b, draw.randint(3, 4), 2, draw.randint(2, 9) if dear else draw.randint(1, 3), key
            )
        )
    upgrades = {e.id: Fraction(draw.randint(0, 12), 6) for e in edges}
    spend = sum(e.cost * upgrades[e.id] for e in edges)
    sites = [0, nodes - 1] if layout == "network" else [draw.choice((0, 0, nodes - 1))]
    instance = Instance(
        dict.fromkeys(range(nodes), 1), edges, draw.randint(5, 12), spend, len(sites)
    )
    return instance, Solution(sites, upgrades)
