"""The witnesses of Up-MCLP: all the whole ones, and some that no solver would return."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from problems.network import Edge, EdgeId, Instance, Solution, as_solution
from problems.numbers import ratio
from problems.witnesses import Accepts, Variation, WitnessKind
from solvers.common.answer import placements, solution_of
from solvers.common.walks import neighbours
from solvers.oracles.integer_oracle import integer_upgrades

MOVED = "a facility moved"
WASTED = "fractional waste"


def whole_solutions(instance: Instance) -> Iterator[Solution]:
    """All placements with all whole upgrades that the budget allows. Real ones cannot be listed.

    If lengths, bounds or the radius are fractions, it is their least denominator that counts.
    """
    lengths = (x for edge in instance.edges for x in (edge.length, edge.max_upgrade))
    scale = math.lcm(instance.radius.denominator, *(x.denominator for x in lengths))
    upgradable = [edge for edge in instance.edges if edge.max_upgrade]
    scaled = [Edge(0, 1, e.length * scale, e.max_upgrade * scale, e.cost) for e in upgradable]
    for amounts in integer_upgrades(scaled, instance.budget * scale):
        upgrades = {edge: ratio(x, scale) for edge, x in zip(upgradable, amounts, strict=True)}
        for sites in placements(instance):
            yield solution_of(instance, sites, upgrades)


def _variations(instance: Instance, witness: Any, accepts: Accepts) -> list[Variation]:
    solution = as_solution(witness).without_merged_keys(instance)
    changed = [*_with_a_moved_facility(instance, solution), *_with_waste(instance, solution)]
    variations = [variation for variation in changed if accepts(variation.witness)]
    to_respell = [solution, *(variation.witness for variation in variations[-1:])]
    return variations + [Variation(x) for one in to_respell for x in _spellings(instance, one)]


def _with_a_moved_facility(instance: Instance, solution: Solution) -> Iterator[Variation]:
    """Across an upgraded edge: the first such move, and the last."""
    around = neighbours(instance)
    sites = solution.facilities
    moves = [
        (site, other)
        for site in sites
        for other, edge in around[site]
        if other not in sites and solution.upgrade(*edge.id)
    ]
    for old, new in moves if len(moves) < 2 else (moves[0], moves[-1]):
        moved = [new if site == old else site for site in sites]
        yield Variation(Solution(moved, solution.upgrades), MOVED)


def _with_waste(instance: Instance, solution: Solution) -> Iterator[Variation]:
    """Most of the spare budget is poured over all the edges."""
    upgrades = {edge: solution.upgrade(*edge.id) for edge in instance.edges}
    spare = instance.budget - sum(edge.cost * amount for edge, amount in upgrades.items())
    if spare and instance.edges:
        each = Fraction(spare, len(upgrades) + 1)
        wasteful = {e: min(e.max_upgrade, amount + each / e.cost) for e, amount in upgrades.items()}
        yield Variation(solution_of(instance, solution.facilities, wasteful), WASTED)


def turned(edge: EdgeId) -> EdgeId:
    """The same edge, named from its other end."""
    return (edge[1], edge[0], *edge[2:])


def written_backwards(upgrades: Mapping[EdgeId, Any]) -> dict[EdgeId, Any]:
    """The other order, the other end of each edge first, and no upgrade of 0."""
    return {turned(e): by for e, by in reversed(list(upgrades.items())) if by != 0}


def _spellings(instance: Instance, solution: Solution) -> Iterator[Solution]:
    """Other ways to write the same solution."""
    zeros_too = {edge.id: solution.upgrade(*edge.id) for edge in instance.edges}
    yield Solution(solution.facilities, zeros_too)
    yield Solution(solution.facilities[::-1], written_backwards(zeros_too))
    mixed = {turned(e) if i % 2 else e: by for i, (e, by) in enumerate(zeros_too.items())}
    yield Solution((*solution.facilities[1:], solution.facilities[0]), mixed)


SOLUTION = WitnessKind(name="sites and upgrades", variations=_variations)
