"""Hypothesis strategies that aim at the edges: a distance of exactly R, a spend of exactly B."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Literal, TypeAlias

from hypothesis import strategies as st

from problems.knapsack import Knapsack
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number

ShapeName: TypeAlias = Literal["star", "path", "tree", "forest", "network"]
Numbers: TypeAlias = Literal["integer", "rational", "huge"]

_NODES = st.sampled_from([2, 1, 3, 4, 4, 5, 5, 5, 6, 6, 6])
_SMALL = st.integers(0, 5)
_BEYOND_64_BITS = 2**64
_FRACTIONS, _LAST_DIGITS = (0, Fraction(1, 2), Fraction(1, 3), Fraction(7, 10)), (0, 1, 2)
_COSTS = ((1, 2, 3), tuple(whole + part for whole in (1, 2, 3) for part in _FRACTIONS))


def one_of(*values: Number) -> st.SearchStrategy[Number]:
    return st.sampled_from(values)


@cache
def _choices(*options: Sequence[Number]) -> st.SearchStrategy[tuple[Number, ...]]:
    """One of each. A draw costs Hypothesis more than solving a small case does, so they are few."""
    return st.sampled_from(list(product(*options)))


def _numbers(draw: st.DrawFn, numbers: Numbers, *ranges: Sequence[int]) -> tuple[Number, ...]:
    values = draw(_choices(*ranges))
    if numbers == "integer":
        return values
    unit = _BEYOND_64_BITS if numbers == "huge" else 1
    extras = draw(_choices(*[_LAST_DIGITS if numbers == "huge" else _FRACTIONS] * len(ranges)))
    return tuple(value * unit + extra for value, extra in zip(values, extras, strict=True))


@st.composite
def knapsacks(draw: st.DrawFn, most_items: int = 6) -> Knapsack:
    """Positive integers, now and then beyond 64 bits, with a target anywhere up to a sure NO.

    The capacity is the weight of a subset, give or take 1, so items often exceed it.
    """
    numbers: Numbers = "huge" if draw(st.integers(0, 9)) == 5 else "integer"
    count = draw(st.integers(1, most_items))
    drawn = [_numbers(draw, numbers, range(1, 10), range(1, 10)) for _ in range(count)]
    items = [(weight, value) for weight, value in drawn]
    taken = draw(_choices(*[(0, 1)] * count))
    subset = sum(weight * bit for (weight, _), bit in zip(items, taken, strict=True))
    capacity = max(1, subset + draw(st.sampled_from([0, -1, 1])))
    return Knapsack(items, capacity, draw(st.integers(1, int(sum(v for _, v in items)) + 1)))


@st.composite
def networks(
    draw: st.DrawFn,
    shape: ShapeName,
    numbers: tuple[Numbers, ...] = ("integer",),
    *,
    uniform: bool = False,
    several: bool = False,
    nodes: st.SearchStrategy[int] = _NODES,
) -> Instance:
    """A network in which some upgrades are planted: R and B are what they achieve and cost.

    `several` allows any p up to n. B can be fractional even when all else is integer.
    """
    kind = draw(st.sampled_from(numbers))
    count = draw(nodes)
    if several and count in (3, 4) and draw(st.booleans()):
        count += 2  # Several facilities cover so small a network too easily.
    edges = _edges(draw, shape, kind, count)
    if uniform:
        weights: dict[Node, Number] = dict.fromkeys(
            range(count), _numbers(draw, kind, (1, 2, 3))[0]
        )
    else:
        halves = (_numbers(draw, kind, *[(1, 2, 3, 4, 5, 0)] * 3) for _ in range(0, count, 3))
        weights = dict(zip(range(count), (w for half in halves for w in half), strict=False))

    flags = [draw(_choices((0, 1), (0, 0, 0, 1, 0, 0))) for _ in edges]
    planted = [
        e.max_upgrade if full else min(e.max_upgrade, 1)
        for e, (full, _) in zip(edges, flags, strict=True)
    ]
    route = _route(draw, edges)
    radius = sum(edges[i].length - planted[i] for i in route) or 1
    paid = {*route, *(i for i in range(len(edges)) if flags[i][1])}
    budget = sum(edges[i].cost * planted[i] for i in paid)
    budget += draw(one_of(0, 0, 0, Fraction(-1, 2), Fraction(1, 2), -1, -budget // 2))
    if draw(_SMALL) >= 4:  # Enough for a good part of the upgrades, so that branches compete.
        budget = sum(edge.cost * edge.max_upgrade for edge in edges) // draw(st.integers(3, 6))
    facilities = min(count, draw(st.sampled_from([2, 1, 2, 2, 1, 3, 2, count]))) if several else 1
    return Instance(weights, tuple(edges), radius, max(0, budget), facilities)


def _edges(draw: st.DrawFn, shape: ShapeName, numbers: Numbers, count: int) -> list[Edge]:
    pairs = []
    for node in range(1, count):
        if shape in ("star", "path"):
            pairs.append((0 if shape == "star" else node - 1, node))
        elif shape != "forest" or draw(_SMALL) != 3:
            pairs.append((node - draw(st.integers(1, node)), node))
    if shape == "network" and count > 1:
        for _ in range(draw(st.integers(1, 2))):
            start = draw(st.integers(0, count - 1))
            pairs.append((start, (start + draw(st.integers(1, count - 1))) % count))
    edges = []
    for ends in pairs:
        max_upgrade, shortest = _numbers(draw, numbers, range(4), (1, 2, 3))
        cost, vanishes = draw(_choices(_COSTS[numbers == "rational"], (0,) * 7 + (1,) + (0,) * 12))
        shortest = 0 if vanishes else shortest  # Unlike the paper, a file can have this.
        edges.append(Edge(*ends, shortest + max_upgrade, max_upgrade, cost))
    return edges


def _route(draw: st.DrawFn, edges: list[Edge]) -> list[int]:
    """The positions of one edge, or of two that meet."""
    if not edges:
        return []
    first = draw(st.integers(0, len(edges) - 1))
    meeting = [
        i for i, e in enumerate(edges) if i != first and edges[first].source in (e.source, e.target)
    ]
    longer = draw(st.booleans())
    return [first, draw(st.sampled_from(meeting))] if meeting and longer else [first]


@st.composite
def fractional_solutions(
    draw: st.DrawFn, shape: ShapeName, several: bool, most_nodes: int = 8
) -> tuple[Instance, Solution]:
    """An integer network, and a solution with really fractional upgrades that spends all of B."""
    base = draw(networks(shape, several=several, nodes=st.integers(3, most_nodes)))
    edges = tuple(
        replace(e, length=e.length + 1, max_upgrade=e.max_upgrade + 1) for e in base.edges
    )
    shares = one_of(Fraction(1, 2), Fraction(1, 3), Fraction(2, 3), Fraction(1, 4), 0, 0)
    upgrades = {edge: edge.max_upgrade - draw(shares) for edge in edges}
    first = draw(st.integers(0, len(base.weights) - 1))
    sites = [
        (first + 2 * i) % len(base.weights)
        for i in range(min(base.facilities, len(base.weights) // 2))
    ]
    radius = math.ceil(
        sum(edge.length - upgrades[edge] for edge in edges[: draw(st.integers(2, 4))])
    )
    budget = sum(edge.cost * amount for edge, amount in upgrades.items())
    instance = Instance(base.weights, edges, radius, budget, len(sites))
    return instance, Solution(sites, {edge.id: amount for edge, amount in upgrades.items()})
