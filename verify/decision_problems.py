"""KNAPSACK and Up-MCLP as `Problem`s, for use at either end of a reader's reduction."""

from dataclasses import replace

from hypothesis import strategies as st

from problems.checker import check
from problems.knapsack import Knapsack, Packing, packing_fault
from problems.network import Instance, Solution
from reductions import Problem
from solvers.choose import solve_with
from solvers.knapsack_dp import knapsack_dp
from verify.cases.strategies import knapsacks, networks
from verify.engine.claim import Undecided


def _pack(knapsack: Knapsack) -> Packing | None:
    result = knapsack_dp(knapsack)
    if result.value < (knapsack.target or 0) <= result.upper_bound:
        raise Undecided("the knapsack DP met its memory limit")
    return list(result.items) if result.value >= (knapsack.target or 0) else None


def _cover(instance: Instance) -> Solution | None:
    result = solve_with(instance)
    if result.decision == "undecided":
        raise Undecided(str(result.stopped))
    return None if result.decision == "no" else result.solution


KNAPSACK = Problem(
    name="KNAPSACK",
    solve=_pack,
    check=lambda knapsack, packing: packing_fault(knapsack, packing) is None,
    strategy=knapsacks(),
)
UP_MCLP = Problem(
    name="Up-MCLP",
    solve=_cover,
    check=lambda instance, solution: bool(check(instance, solution).meets_threshold),
    strategy=networks("network", several=True).flatmap(
        lambda i: st.integers(0, int(sum(i.weights.values())) + 1).map(
            lambda t: replace(i, threshold=t)
        )
    ),
)
