"""What an Up-MCLP solver hands back, before the checker has seen it."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number


class Answer(NamedTuple):
    """A solution, and a weight that no solution exceeds. It is optimal if it covers that much."""

    solution: Solution
    bound: Number
    stopped: str | None = None
    """Why the solver gave up early, if it did."""


def solution_of(
    instance: Instance, sites: Iterable[Node], upgrades: Mapping[Edge, Number]
) -> Solution:
    """Name the upgraded edges. Add the existing facilities, and any that are left over."""
    existing = []
    if instance.existing:
        existing = [node for node in instance.weights if node in instance.existing]
    placed = dict.fromkeys([*existing, *sites])
    for node in instance.weights:
        if len(placed) >= instance.facilities:
            break
        if instance.may_host(node):
            placed[node] = None
    return Solution(placed, {edge.id: amount for edge, amount in upgrades.items() if amount})


def placements(instance: Instance) -> Iterator[tuple[Node, ...]]:
    """Every set of sites that the instance allows."""
    fixed = [node for node in instance.weights if node in instance.existing]
    free = [node for node in instance.sites if node not in instance.existing]
    return ((*fixed, *new) for new in combinations(free, instance.facilities - len(fixed)))
