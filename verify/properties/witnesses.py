"""Solutions that no solver would return, on which a backward map must still work."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from problems.network import Instance, Solution
from solvers.common.answer import solution_of
from solvers.common.walks import neighbours
from solvers.oracles.integer_oracle import integer_upgrades

MOVED = "a facility moved"
WASTED = "fractional waste"
_MOST_SOLUTIONS = 20_000


def variations(instance: Instance, solution: Solution) -> Iterator[tuple[str, Solution]]:
    """Move a facility across an upgraded edge, or pour the spare budget over the edges."""
    around, sites = neighbours(instance), solution.facilities
    moves = [
        (site, other)
        for site in sites
        for other, edge in around[site]
        if other not in sites and solution.upgrade(*edge.id)
    ]
    for site, other in moves[:1] + moves[1:][-1:]:
        yield MOVED, Solution([other if s == site else s for s in sites], solution.upgrades)

    upgrades = {edge: solution.upgrade(*edge.id) for edge in instance.edges}
    spare = instance.budget - sum(edge.cost * amount for edge, amount in upgrades.items())
    if spare and instance.edges:
        each = Fraction(spare, len(upgrades) + 1)
        wasteful = {e: min(e.max_upgrade, amount + each / e.cost) for e, amount in upgrades.items()}
        yield WASTED, solution_of(instance, sites, wasteful)


def every_integer_solution(instance: Instance) -> list[Solution] | None:
    """All placements with all integer upgrades, or None if they are too many to list."""
    placements = math.comb(len(instance.weights), instance.facilities)
    solutions: list[Solution] = []
    for amounts in integer_upgrades(instance.edges, instance.budget):
        if len(solutions) + placements > _MOST_SOLUTIONS:
            return None
        upgrades = dict(zip(instance.edges, amounts, strict=True))
        for sites in combinations(instance.weights, instance.facilities):
            solutions.append(solution_of(instance, sites, upgrades))
    return solutions
