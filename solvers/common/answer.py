"""What an Up-MCLP solver hands back, before the checker has seen it."""

from collections.abc import Iterable, Mapping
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
    """Name the upgraded edges, and place any unused facilities: they can do no harm."""
    placed = dict.fromkeys(sites)
    for node in instance.weights:
        if len(placed) >= instance.facilities:
            break
        placed[node] = None
    return Solution(placed, {edge.id: amount for edge, amount in upgrades.items() if amount})
