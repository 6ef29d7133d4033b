"""The least cost of bringing the far end of a route within the radius (proof of Theorem 4)."""

from bisect import insort
from collections.abc import Iterable, Sequence
from operator import attrgetter

from problems.clock import UNLIMITED, Clock
from problems.network import Edge
from problems.numbers import Number

_COST = attrgetter("cost")


def reach_costs(
    route: Iterable[Edge], radius: Number, budget: Number, clock: Clock = UNLIMITED
) -> list[Number]:
    """B_0 = 0, B_1, B_2, ... for the nodes along a route, as far as the budget reaches.

    >>> reach_costs([Edge(0, 1, 2, 1, cost=5), Edge(1, 2, 3, 1, cost=1)], radius=3, budget=9)
    [0, 0, 6]
    """
    costs: list[Number] = [0]
    by_cost: list[Edge] = []
    excess = -radius
    for edge in route:
        clock.check()
        insort(by_cost, edge, key=_COST)
        excess += edge.length
        # Shorten the cheapest edges of the route so far, until its excess over R is gone.
        cost: Number = 0
        missing = excess
        for cheapest in by_cost:
            if missing <= 0:
                break
            amount = min(missing, cheapest.max_upgrade)
            cost += cheapest.cost * amount
            missing -= amount
        if missing > 0 or cost > budget:
            break
        costs.append(cost)
    return costs


def costs_both_ways(
    edges: Sequence[Edge], site: int, radius: Number, budget: Number, clock: Clock = UNLIMITED
) -> tuple[list[Number], list[Number]]:
    """B^l and B^r for the node at position `site` of a path."""
    left = reach_costs((edges[i] for i in range(site - 1, -1, -1)), radius, budget, clock)
    right = reach_costs((edges[i] for i in range(site, len(edges))), radius, budget, clock)
    return left, right


def cheapest_upgrades(route: Sequence[Edge], radius: Number) -> dict[Edge, Number]:
    """The upgrades behind the last of those costs: the cheapest edges first."""
    missing = sum(edge.length for edge in route) - radius
    upgrades = {}
    for edge in sorted(route, key=_COST):
        upgrades[edge] = max(0, min(missing, edge.max_upgrade))
        missing -= upgrades[edge]
    return upgrades
