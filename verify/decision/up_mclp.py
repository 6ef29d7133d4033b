"""Up-MCLP: its solver, its instances, and witnesses that no solver would return."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from random import Random
from typing import Any

from hypothesis import strategies as st

from problems.network import Edge, EdgeId, Instance, Solution
from problems.numbers import ratio
from solvers.choose import solve_with
from solvers.common.answer import placements, solution_of
from solvers.common.clock import UNLIMITED, Clock, Stopped
from solvers.common.walks import neighbours
from solvers.oracles.integer_oracle import integer_upgrades
from verify.engine.methods import chosen
from verify.networks import small_network

MOVED = "a facility moved"
WASTED = "fractional waste"
_MOST_SOLUTIONS = 5_000
_MOST_EDGES = 200


def solve(instance: Instance, clock: Clock = UNLIMITED) -> Solution | None:
    result = solve_with(instance, None, clock)
    if result.decision == "undecided":
        raise Stopped(result.stopped)
    return None if result.decision == "no" else result.solution


def instances() -> st.SearchStrategy[Instance]:
    def with_a_threshold(draw: Random) -> Instance:
        network = small_network(draw, "network", several=True)
        return replace(network, threshold=draw.randint(0, int(sum(network.weights.values())) + 1))

    return chosen(with_a_threshold)


def numbers_in(instance: Instance) -> list[Any]:
    on_edges = (x for e in instance.edges for x in (e.length, e.max_upgrade, e.cost))
    limits = (instance.radius, instance.budget, instance.threshold)
    return [*instance.weights.values(), *on_edges, *limits]


def variations(instance: Instance, solution: Solution) -> Iterator[tuple[str, Solution]]:
    """Move a facility across an upgraded edge, or pour the spare budget over the edges."""
    around, sites = neighbours(instance), solution.facilities
    crossings = ((site, *link) for site in sites for link in around[site])
    moves = [(a, b) for a, b, edge in crossings if b not in sites and solution.upgrade(*edge.id)]
    for site, other in moves[:1] + moves[1:][-1:]:
        yield MOVED, Solution([other if s == site else s for s in sites], solution.upgrades)

    upgrades = {edge: solution.upgrade(*edge.id) for edge in instance.edges}
    spare = instance.budget - sum(edge.cost * amount for edge, amount in upgrades.items())
    if spare and instance.edges:
        each = Fraction(spare, len(upgrades) + 1)
        wasteful = {e: min(e.max_upgrade, amount + each / e.cost) for e, amount in upgrades.items()}
        yield WASTED, solution_of(instance, sites, wasteful)


def turned(edge: EdgeId) -> EdgeId:
    return (edge[1], edge[0], *edge[2:])


def written_backwards(upgrades: Mapping[EdgeId, Any]) -> dict[EdgeId, Any]:
    """The other order, the other end of each edge first, and no upgrade of 0."""
    return {turned(e): by for e, by in reversed(list(upgrades.items())) if by != 0}


def spellings(instance: Instance, solution: Solution) -> Iterator[Solution]:
    """Other ways to write the same solution."""
    zeros_too = {edge.id: solution.upgrade(*edge.id) for edge in instance.edges}
    yield Solution(solution.facilities, zeros_too)
    yield Solution(solution.facilities[::-1], written_backwards(zeros_too))
    mixed = {turned(e) if i % 2 else e: by for i, (e, by) in enumerate(zeros_too.items())}
    yield Solution((*solution.facilities[1:], solution.facilities[0]), mixed)


def every_whole_solution(instance: Instance) -> list[Solution] | None:
    """All placements with all whole upgrades, or None if they are too many to list.

    If lengths, bounds or the radius are fractions, it is their least denominator that counts.
    """
    lengths = (x for edge in instance.edges for x in (edge.length, edge.max_upgrade))
    parts = math.lcm(instance.radius.denominator, *(x.denominator for x in lengths))
    edges = [Edge(0, 1, e.length * parts, e.max_upgrade * parts, e.cost) for e in instance.edges]
    most = _MOST_SOLUTIONS // math.comb(len(instance.weights), instance.facilities)
    if len(edges) > _MOST_EDGES:
        return None
    vectors = list(islice(integer_upgrades(edges, instance.budget * parts), most + 1))
    if len(vectors) > most:
        return None
    plans = ({e: ratio(x, parts) for e, x in zip(instance.edges, v, strict=True)} for v in vectors)
    return [solution_of(instance, sites, plan) for plan in plans for sites in placements(instance)]
