"""The proofs of Theorems 6 and 7 as a procedure: make upgrades integer without losing a node."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number
from solvers.common.answer import solution_of
from solvers.common.walks import Forest, nearest_site_forest, neighbours

UNUSED = "unused edge"
CASE_1 = "case 1"
CASE_2_UP = "case 2, shift up"
CASE_2_DOWN = "case 2, shift down"


@dataclass(frozen=True)
class RoundingStep:
    case: str
    edge: Edge
    below: list[Edge]
    """E'_i, the first fractional edge on each way down from `edge`."""
    solution: Solution
    """The solution after the step."""


def is_fractional(amount: Number) -> bool:
    return amount != math.floor(amount)


def rounding_steps(instance: Instance, solution: Solution) -> Iterator[RoundingStep]:
    """Each step keeps every covered node, spends no more, and leaves fewer fractional edges.

    It needs integer lengths, bounds and radius. All steps work in one forest of shortest paths
    to the nearest facility; that corrects the printed proof of Theorem 7.

    >>> path = Instance(dict.fromkeys("abc", 1), [Edge("a", "b", 2, 1), Edge("b", "c", 2, 1)], 3, 1)
    >>> [step] = rounding_steps(path, Solution("a", {("a", "b"): 0.5, ("b", "c"): 0.5}))
    >>> step.case, step.solution.upgrades
    ('case 2, shift up', {('a', 'b'): 1})
    """
    upgrades = {edge: solution.upgrade(*edge.id) for edge in instance.edges}
    forest, _ = nearest_site_forest(
        neighbours(instance), solution.facilities, lambda e: e.length - upgrades[e], instance.radius
    )
    used = {link[1] for link in forest.values() if link}
    for edge in instance.edges:
        if edge not in used and is_fractional(upgrades[edge]):
            upgrades[edge] = math.floor(upgrades[edge])
            yield RoundingStep(
                UNUSED, edge, [], solution_of(instance, solution.facilities, upgrades)
            )

    # Parents come first, so each edge is met with only integer edges above it.
    for node, link in forest.items():
        while link and is_fractional(upgrades[link[1]]):
            below = first_fractional_below(forest, node, upgrades)
            case = round_once(upgrades, link[1], below)
            yield RoundingStep(
                case, link[1], below, solution_of(instance, solution.facilities, upgrades)
            )


def first_fractional_below(
    forest: Forest[Node], top: Node, upgrades: dict[Edge, Number]
) -> list[Edge]:
    """The first fractional edge on each way down from the node `top`."""
    reached = {top}
    found = []
    for node, link in forest.items():
        if link and link[0] in reached:
            if is_fractional(upgrades[link[1]]):
                found.append(link[1])
            else:
                reached.add(node)
    return found


def round_once(upgrades: dict[Edge, Number], edge: Edge, below: list[Edge]) -> str:
    """Move upgrade between `edge` and those below, to the cheaper side, until one is integer."""
    if not below:
        upgrades[edge] = math.floor(upgrades[edge])
        return CASE_1
    shift_up = edge.cost <= sum(other.cost for other in below)
    rising, falling = ([edge], below) if shift_up else (below, [edge])
    epsilon = min(
        *(math.ceil(upgrades[e]) - upgrades[e] for e in rising),
        *(upgrades[e] - math.floor(upgrades[e]) for e in falling),
    )
    for e in rising:
        upgrades[e] += epsilon
    for e in falling:
        upgrades[e] -= epsilon
    return CASE_2_UP if shift_up else CASE_2_DOWN
