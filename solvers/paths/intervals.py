"""The stretches of a path that one facility can cover, each with its least spend."""

from itertools import accumulate
from typing import NamedTuple, TypeAlias

from problems.clock import Clock, require_memory
from problems.network import Edge
from problems.numbers import Number
from solvers.common.indexed import Indexed
from solvers.paper.reach import costs_both_ways


class Interval(NamedTuple):
    """The nodes from `first` to `last`, all covered from `site`. Each is a position on the path."""

    first: int
    site: int
    last: int
    spend: int
    weight: int


Ending: TypeAlias = list[list[Interval]]
"""For each node of the path, the affordable intervals that end there."""


def intervals_of(
    network: Indexed, nodes: list[int], edges: list[Edge], start: int, clock: Clock
) -> Ending:
    """For one connected piece of the path, whose first node has the position `start`."""
    # cheapest[last][first] is the least spend for that interval, and the site that achieves it.
    cheapest: list[dict[int, tuple[Number, int]]] = [{} for _ in nodes]
    stored = 0
    for site in range(len(nodes)):
        left, right = costs_both_ways(edges, site, network.radius, network.budget, clock)
        for k, right_spend in enumerate(right):
            clock.check(len(left) / 2)
            known = cheapest[site + k]
            known_before = len(known)
            for q, left_spend in enumerate(left):
                spend = left_spend + right_spend
                if spend > network.budget:
                    break
                if site - q not in known or spend < known[site - q][0]:
                    known[site - q] = (spend, site)
            stored += len(known) - known_before
        require_memory(500 * stored)

    weight_before = [0, *accumulate(network.weights[node] for node in nodes)]
    ending: Ending = [[] for _ in nodes]
    for last, known in enumerate(cheapest):
        for first, (spend, site) in known.items():
            weight = weight_before[last + 1] - weight_before[first]
            interval = Interval(start + first, start + site, start + last, int(spend), weight)
            ending[last].append(interval)
    return ending
