"""Up-MCLP: its solver, its guesses, its instances, and witnesses that no solver would return."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import chain, product
from random import Random
from typing import Any

from hypothesis import strategies as st

from problems.checker import check
from problems.clock import UNLIMITED, Clock, Stopped
from problems.network import Edge, EdgeId, Instance, Solution
from problems.numbers import ratio
from solvers.choose import solve_with
from solvers.common.answer import placements, solution_of
from solvers.common.walks import neighbours
from solvers.oracles.integer_oracle import integer_upgrades
from verify.decision import knapsack
from verify.decision.common import parts
from verify.engine.methods import chosen
from verify.networks import NetworkGrid, network, small_network

MOVED = "a facility moved"
WASTED = "fractional waste"
Case = tuple[Instance, Solution]


def solve(instance: Instance, clock: Clock = UNLIMITED) -> Solution | None:
    result = solve_with(instance, None, clock, decide=instance.threshold is not None)
    if result.decision == "undecided":
        raise Stopped(result.stopped)
    return None if result.decision == "no" else result.solution


def guesses(instance: Instance) -> Iterator[Solution]:
    """All placements with all whole upgrades that the budget allows. Real ones cannot be listed.

    If lengths, bounds or the radius are fractions, it is their least denominator that counts.
    """
    lengths = (x for edge in instance.edges for x in (edge.length, edge.max_upgrade))
    unit = math.lcm(instance.radius.denominator, *(x.denominator for x in lengths))
    open_edges = [edge for edge in instance.edges if edge.max_upgrade]
    scaled = [Edge(0, 1, e.length * unit, e.max_upgrade * unit, e.cost) for e in open_edges]
    for amounts in integer_upgrades(scaled, instance.budget * unit):
        upgrades = {edge: ratio(x, unit) for edge, x in zip(open_edges, amounts, strict=True)}
        yield from (solution_of(instance, sites, upgrades) for sites in placements(instance))


def instances() -> st.SearchStrategy[Instance]:
    def with_a_threshold(draw: Random) -> Instance:
        network = small_network(draw, "network", several=True)
        return replace(network, threshold=draw.randint(0, int(sum(network.weights.values())) + 1))

    return chosen(with_a_threshold)


def small_instances() -> Iterator[Instance]:
    for small in NetworkGrid("network", 3, ((2, 1, 1), (3, 2, 2)), (1, 2), (0, 2), (1, 2))():
        totals = range(1, int(sum(small.weights.values())) + 2)
        yield from (replace(small, threshold=total) for total in totals)


def _stars(size: int) -> Iterator[tuple[Instance, Solution | None]]:
    """Hard knapsacks, with their weights as costs and the facility on the centre, 0."""
    for sack, packing in knapsack.GROWING["both"](size):
        weights: dict[Any, Any] = dict(enumerate([0, *(item.value for item in sack.items)]))
        edges = [Edge(0, i, 2, 1, item.weight) for i, item in enumerate(sack.items, 1)]
        weights[0] = sum(weights.values())
        star = Instance(weights, edges, 1, sack.capacity, threshold=weights[0] + sack.target)
        yield star, Solution([0], {(0, i + 1): 1 for i in packing}) if packing else None


GROWING = {"size": _stars}


def _met_by(instance: Instance, sites: Any, upgrades: Mapping[Edge, Any]) -> Case:
    solution = solution_of(instance, sites, upgrades)
    return replace(instance, threshold=check(instance, solution).covered_weight), solution


def planted(draw: Random, size: int, _: int, number: int) -> Case:
    units: Any = {f"{name}_unit": draw.choice((1, number)) for name in ("length", "cost", "weight")}
    drawn = network(draw, "network", size, facilities=1 + size // 8, **units)
    upgrades = {edge: edge.max_upgrade for edge in drawn.edges if draw.random() < 0.3}
    spent = sum(edge.cost * amount for edge, amount in upgrades.items())
    sites = draw.sample(range(size), drawn.facilities)
    return _met_by(replace(drawn, budget=spent), sites, upgrades)


def made_of(number: int) -> Iterator[Instance]:
    for at, more in product(range(5), (0, 1)):
        weight, length, bound, cost, radius = (number if i == at else 1 for i in range(5))
        edge = Edge(0, 1, length + bound + radius - 1, bound, cost)
        yield Instance({0: weight, 1: 1}, [edge], radius, bound * cost - more, threshold=weight + 1)


def tightened(instance: Instance, solution: Solution) -> Instance:
    return replace(instance, threshold=(check(instance, solution).covered_weight or 0) + 1)


def smaller(instance: Instance, solution: Solution) -> Iterator[Case]:
    fewer_nodes = ((nodes, instance.edges) for nodes in parts(list(instance.weights)))
    for nodes, edges in chain(fewer_nodes, ((instance.weights, x) for x in parts(instance.edges))):
        weights = {node: instance.weights[node] for node in nodes}
        left = [edge for edge in edges if edge.source in weights and edge.target in weights]
        sites = [site for site in solution.facilities if site in weights] or [*weights][:1]
        part = replace(instance, weights=weights, edges=left, facilities=len(sites))
        yield _met_by(part, sites, {edge: solution.upgrade(*edge.id) for edge in left})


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
