"""Broken solvers and rounding steps, which the suite must catch."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from problems.checker import check
from problems.knapsack import Knapsack
from problems.network import Instance, Solution
from problems.numbers import Number, ratio
from solvers.common.answer import Answer, solution_of
from solvers.knapsack_dp import knapsack_dp
from solvers.paper.algorithm_one import algorithm_one
from solvers.paper.algorithm_two import TreeTable
from solvers.paper.rounding import Step, is_fractional, rounding_steps
from solvers.paper.star_greedy import star_greedy
from verify.cases.grids import KnapsackGrid, NetworkGrid
from verify.cases.strategies import ShapeName, fractional_solutions, knapsacks, networks
from verify.claims.broken_gadgets import with_edges
from verify.engine.claim import Check, Claim, Effort
from verify.engine.methods import fuzz, sweep
from verify.properties.integrality import rounding_is_safe
from verify.properties.kernels import packs_the_most
from verify.properties.optimality import matches_oracle


def _misled(
    solver: Callable[[Instance], Answer], mistake: Callable[[Instance], Instance]
) -> Callable[[Instance], Answer]:
    """A solver that misreads its instance, but reports honestly what its solution covers."""

    def run(instance: Instance) -> Answer:
        solution = solver(mistake(instance)).solution
        return Answer(solution, check(instance, solution).covered_weight or 0)

    return run


def _first_root_only(instance: Instance) -> Answer:
    table = TreeTable(instance, 0)
    return Answer(solution_of(instance, [0], table.upgrades()), table.f(0, 0, table.budget))


def _idle_facilities(instance: Instance) -> Answer:
    one = star_greedy(replace(instance, facilities=1)).solution
    solution = Solution(solution_of(instance, one.facilities, {}).facilities, one.upgrades)
    return Answer(solution, check(instance, solution).covered_weight or 0)


def _solver(
    name: str,
    statement: str,
    run: Callable[[Instance], Answer],
    shape: ShapeName,
    several: bool = False,
) -> Claim:
    holds, uniform = matches_oracle(run), shape == "star"
    grid = NetworkGrid(shape, 4, facilities=(2,) if several else (1,), uniform=uniform)
    strategy = networks(shape, uniform=uniform, several=several)
    checks = [
        fuzz(holds, strategy, 250, f"{shape}s of up to 6 nodes"),
        sweep(holds, grid, str(grid)),
    ]
    return Claim(f"broken-{name}", statement, lambda _: checks, "refuted")


def _each_edge(rounded: Callable[[Number], int]) -> Callable[[Instance, Solution], Iterator[Step]]:
    def steps(instance: Instance, solution: Solution) -> Iterator[Step]:
        upgrades = {edge: solution.upgrade(*edge.id) for edge in instance.edges}
        for edge in filter(lambda e: is_fractional(upgrades[e]), instance.edges):
            upgrades[edge] = rounded(upgrades[edge])
            yield Step("naive", edge, [], solution_of(instance, solution.facilities, upgrades))

    return steps


def _towards_the_dearer(instance: Instance, solution: Solution) -> Iterator[Step]:
    return rounding_steps(
        with_edges(instance, lambda e: replace(e, cost=ratio(1, e.cost))), solution
    )


def _rounding(
    name: str, statement: str, steps: Callable[[Instance, Solution], Iterator[Step]]
) -> Claim:
    checks = [
        fuzz(
            rounding_is_safe(steps),
            fractional_solutions("tree", False, 4),
            250,
            "trees of 3 or 4 nodes",
        )
    ]
    return Claim(f"broken-{name}", statement, lambda _: checks, "refuted")


def _short_table(_: Effort) -> list[Check]:
    holds = packs_the_most(lambda k: knapsack_dp(Knapsack(k.items, k.capacity - 1)).items)
    grid = KnapsackGrid(2, 3, 3)
    return [fuzz(holds, knapsacks(), 250, "up to 6 items"), sweep(holds, grid, str(grid))]


CLAIMS = [
    _solver(
        "greedy-costs",
        "Greedy: ignore the costs",
        _misled(star_greedy, lambda i: with_edges(i, lambda e: replace(e, cost=1))),
        "star",
    ),
    _solver(
        "greedy-idle",
        "Greedy: put further facilities anywhere",
        _idle_facilities,
        "star",
        several=True,
    ),
    _solver(
        "strict-budget",
        "Algorithm 1: spend less than B",
        _misled(algorithm_one, lambda i: replace(i, budget=i.budget * ratio(99, 100))),
        "path",
    ),
    _solver(
        "strict-radius",
        "Algorithm 1: cover only below R",
        _misled(algorithm_one, lambda i: replace(i, radius=i.radius * ratio(99, 100))),
        "path",
    ),
    _solver("first-root", "Algorithm 2: try the first site only", _first_root_only, "tree"),
    Claim("broken-short-table", "Knapsack DP: a table one column short", _short_table, "refuted"),
    _rounding("round-down", "Rounding: take every floor", _each_edge(math.floor)),
    _rounding("round-up", "Rounding: take every ceiling", _each_edge(math.ceil)),
    _rounding("round-dearer", "Rounding: shift towards the dearer side", _towards_the_dearer),
]
