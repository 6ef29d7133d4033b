"""Up-MCLP as a decision problem: can the threshold be reached?"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import product
from random import Random
from typing import TYPE_CHECKING, Any, TypeAlias

from problems.checker import check
from problems.clock import Clock, Stopped
from problems.generators.grids import NetworkGrid
from problems.generators.knapsacks import hard_knapsacks
from problems.generators.networks import network
from problems.generators.shrinking import parts
from problems.generators.small_networks import small_network
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number
from problems.problem import Family, Generators, Problem, Size
from problems.views.networks import NetworkView
from problems.views.view import Presentation
from solvers.choose import solve_with
from solvers.common.answer import solution_of
from verify.paper_problems.judge import NetworkJudge
from verify.paper_problems.solutions import SOLUTION, whole_solutions

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

_Solved: TypeAlias = tuple[Instance, Solution]


def _meets_threshold(instance: Instance, solution: Solution) -> bool:
    return bool(check(instance, solution).meets_threshold)


def _solve(instance: Instance, clock: Clock) -> Solution | None:
    result = solve_with(instance, clock=clock, decide=instance.threshold is not None)
    if result.decision == "undecided":
        raise Stopped(result.stopped)
    return None if result.decision == "no" else result.solution


def _why_illegal(instance: Instance) -> str | None:
    return "it has no threshold, and so asks no question" if instance.threshold is None else None


def _size_of(instance: Instance) -> Size:
    largest = max(instance.budget, instance.threshold or 0, *(e.length for e in instance.edges))
    return Size({"nodes": len(instance.weights), "edges": len(instance.edges)}, largest)


def numbers_in(instance: Instance) -> list[Any]:
    """All but p, in a fixed order."""
    on_edges = (x for e in instance.edges for x in (e.length, e.max_upgrade, e.cost))
    limits = (instance.radius, instance.budget, instance.threshold)
    return [*instance.weights.values(), *on_edges, *limits]


def _with_a_threshold(draw: Random) -> Instance:
    drawn = small_network(draw, "network", several=True)
    return replace(drawn, threshold=draw.randint(0, int(sum(drawn.weights.values())) + 1))


def _strategy() -> SearchStrategy[Instance]:
    from verify.engine.fuzzing import as_strategy

    return as_strategy(_with_a_threshold)


def _small() -> Iterator[Instance]:
    grid = NetworkGrid(
        "network", 3, edges=((2, 1, 1), (3, 2, 2)), radii=(1, 2), budgets=(0, 2), facilities=(1, 2)
    )
    for instance in grid():
        for threshold in range(1, int(sum(instance.weights.values())) + 2):
            yield replace(instance, threshold=threshold)


def _stars(size: int) -> Iterator[tuple[Instance, Solution | None]]:
    """Hard knapsacks, with their weights as costs and the facility on the centre, 0."""
    for knapsack, packing in hard_knapsacks(items=size, bits=size + 1):
        values = [item.value for item in knapsack.items]
        weights: dict[Node, Number] = dict(enumerate([sum(values), *values]))
        edges = [Edge(0, i, 2, 1, cost=item.weight) for i, item in enumerate(knapsack.items, 1)]
        threshold = weights[0] + (knapsack.target or 0)
        star = Instance(weights, edges, radius=1, budget=knapsack.capacity, threshold=threshold)
        yield star, Solution([0], {(0, i + 1): 1 for i in packing}) if packing else None


def _just_met_by(
    instance: Instance, sites: Iterable[Node], upgrades: Mapping[Edge, Number]
) -> _Solved:
    solution = solution_of(instance, sites, upgrades)
    return replace(instance, threshold=check(instance, solution).covered_weight), solution


def _planted(draw: Random, size: int, _: int, number: int) -> _Solved:
    drawn = network(
        draw,
        "network",
        size,
        facilities=1 + size // 8,
        length_unit=draw.choice((1, number)),
        cost_unit=draw.choice((1, number)),
        weight_unit=draw.choice((1, number)),
    )
    upgrades = {edge: edge.max_upgrade for edge in drawn.edges if draw.random() < 0.3}
    spent = sum(edge.cost * amount for edge, amount in upgrades.items())
    sites = draw.sample(range(size), drawn.facilities)
    return _just_met_by(replace(drawn, budget=spent), sites, upgrades)


def _made_of(number: int) -> Iterator[Instance]:
    """One edge that needs its whole upgrade, with a budget that just pays for it, or just not."""
    for role, short in product(range(5), (0, 1)):
        weight, length, most, cost, radius = (number if i == role else 1 for i in range(5))
        edge = Edge(0, 1, length + most + radius - 1, most, cost)
        yield Instance({0: weight, 1: 1}, [edge], radius, most * cost - short, threshold=weight + 1)


def _tightened(instance: Instance, solution: Solution) -> Instance:
    return replace(instance, threshold=(check(instance, solution).covered_weight or 0) + 1)


def _smaller(instance: Instance, solution: Solution) -> Iterator[_Solved]:
    for nodes in parts(list(instance.weights)):
        yield _part_of(instance, solution, nodes, instance.edges)
    for edges in parts(instance.edges):
        yield _part_of(instance, solution, instance.weights, edges)


def _part_of(
    instance: Instance, solution: Solution, nodes: Iterable[Node], edges: Iterable[Edge]
) -> _Solved:
    weights = {node: instance.weights[node] for node in nodes}
    left = [edge for edge in edges if edge.source in weights and edge.target in weights]
    sites = [site for site in solution.facilities if site in weights] or list(weights)[:1]
    part = replace(instance, weights=weights, edges=left, facilities=len(sites))
    return _just_met_by(part, sites, {edge: solution.upgrade(*edge.id) for edge in left})


def _examples() -> tuple[Instance, Instance]:
    edges = [Edge("a", "b", 3, max_upgrade=1), Edge("b", "c", 4, max_upgrade=2)]
    road = Instance({"a": 1, "b": 2, "c": 3}, edges, radius=2, budget=2)
    return replace(road, threshold=5), replace(road, threshold=6)


UP_MCLP = Problem.define(
    name="Up-MCLP",
    instance_type=Instance,
    witness_kind=SOLUTION,
    check=_meets_threshold,
    solve=_solve,
    guesses=whole_solutions,
    size_of=_size_of,
    why_illegal=_why_illegal,
    new_judge=NetworkJudge,
    narrowed_by_strategy=True,
    presentation=Presentation(
        asks=(
            "A network's nodes have weights, and its edges have lengths. Place p facilities on "
            "nodes, and spend at most the budget B on upgrades, which shorten edges. A node is "
            "covered if it ends up within the radius R of a facility. Can the covered weight "
            "reach the threshold T?"
        ),
        witness="such a choice of places and upgrades, a solution",
        view=NetworkView,
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=_small,
        families=(Family(_stars),),
        planted=_planted,
        tightened=_tightened,
        smaller=_smaller,
        made_of=_made_of,
    ),
)
