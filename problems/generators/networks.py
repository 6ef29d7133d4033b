"""Random networks of any size, and ways to alter one."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from random import Random

from problems.generators.layouts import Layout, pairs
from problems.network import Edge, Instance, Node
from problems.numbers import Number, ratio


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
    weight = _number(draw, 1, 9, weight_unit)
    cost = _number(draw, 1, 3, cost_unit)
    max_upgrade = _number(draw, 1, 3, length_unit)
    edges = []
    for ends in pairs(draw, layout, nodes):
        if "u" not in uniform:
            max_upgrade = _number(draw, 0, 4, length_unit)
        if "c" not in uniform:
            cost = _number(draw, 1, 3, cost_unit)
        length = max_upgrade + _number(draw, 1, 3, length_unit)
        edges.append(Edge(*ends, length, max_upgrade, cost))
    weights: dict[Node, Number] = {
        v: weight if "w" in uniform else _number(draw, 0, 9, weight_unit) for v in range(nodes)
    }

    spanned = draw.choices(edges, k=hops) if edges else []
    radius = sum(e.length - e.max_upgrade for e in spanned) + _number(draw, 0, 1, length_unit)
    paid = draw.choices(edges, k=draw.randint(1, 2 + hops * facilities)) if edges else []
    budget = sum(edge.cost * edge.max_upgrade for edge in paid)
    if most_budget is not None:
        budget = min(budget, most_budget - draw.randint(0, 3))
    if draw.random() < 0.2:
        budget += Fraction(1, 2)
    return Instance(weights, edges, radius, budget, min(facilities, nodes))


def _number(draw: Random, least: int, most: int, unit: Number) -> Number:
    """Between `least` and `most` units. The units of 1 give small integers, and many ties."""
    if unit < 1:
        parts = unit.denominator
        return ratio(draw.randint(least * parts, most * parts), parts)
    return draw.randint(least * int(unit), most * int(unit))


def with_edges(instance: Instance, change: Callable[[Edge], Edge]) -> Instance:
    return replace(instance, edges=tuple(map(change, instance.edges)))


def with_lengths_times(instance: Instance, factor: Number) -> Instance:
    """The same instance in another unit of length. The costs of a unit stay, so B changes too."""

    def scaled(edge: Edge) -> Edge:
        return replace(edge, length=edge.length * factor, max_upgrade=edge.max_upgrade * factor)

    radius = instance.radius * factor
    return replace(with_edges(instance, scaled), radius=radius, budget=instance.budget * factor)


def with_sites(draw: Random, instance: Instance) -> Instance:
    """The same network with some existing facilities, or few candidates, or both."""
    nodes = draw.sample(list(instance.weights), len(instance.weights))
    existing = nodes[: draw.randint(0, instance.facilities)]
    count = draw.choice((instance.facilities, len(nodes) // 3, 2 * len(nodes) // 3, len(nodes)))
    first = draw.randint(0, len(existing))  # An existing facility need not be on a candidate.
    candidates = nodes[first : max(instance.facilities, count)]
    return replace(instance, candidates=candidates, existing=existing)
