"""The public functions that wrap the layers below."""

from __future__ import annotations

import math
from numbers import Real
from typing import TYPE_CHECKING, Any

from problems.errors import InputError, note, quoted
from problems.graphs import from_networkx
from problems.knapsack import Knapsack
from problems.network import Instance
from reductions.interface import Reduction
from solvers.choose import Result, solve_with
from solvers.common.clock import UNLIMITED

if TYPE_CHECKING:
    import networkx as nx

    from solvers.knapsack_dp import KnapsackResult


def seconds(time_limit: object) -> float | None:
    if time_limit is None:
        return None
    if (
        isinstance(time_limit, bool)
        or not isinstance(time_limit, Real)
        or not 0 < float(time_limit) <= math.inf
    ):
        raise InputError(f"time limit {quoted(time_limit)} is not a positive number of seconds")
    return float(time_limit) if math.isfinite(time_limit) else None


def solve(
    instance: Instance | nx.Graph[Any],
    *,
    solver: str | None = None,
    time_limit: float | None = None,
) -> Result:
    """Solve an instance, or a graph as `from_networkx` reads it, with a checked witness.

    Without `solver`, one is chosen by shape and estimated cost. At the time or memory limit, the
    best solution found comes back with status "feasible" and a valid upper bound.
    Raises InputError if the named solver does not fit.
    """
    clock = UNLIMITED.within(seconds(time_limit))
    return solve_with(
        instance if isinstance(instance, Instance) else from_networkx(instance), solver, clock
    )


def solve_knapsack(knapsack: Knapsack, *, time_limit: float | None = None) -> KnapsackResult:
    """Pack the most value, by dynamic programming."""
    from solvers.knapsack_dp import knapsack_dp

    if not isinstance(knapsack, Knapsack):
        raise InputError(f"{quoted(knapsack)} is not a Knapsack")
    return knapsack_dp(knapsack, UNLIMITED.within(seconds(time_limit)))


def check_reduction(reduction: Reduction, *, effort: str = "standard", seed: int = 0) -> str:
    """Fuzz, sweep and, where possible, prove a reduction. Call this from a pytest test.

    Returns the evidence in a line. Raises AssertionError, with a shrunk counterexample, unless
    the reduction holds. A method that does not apply is reported by an InputNote warning.
    """
    __tracebackhide__ = True
    from verify.engine.claim import Effort
    from verify.engine.runner import run_claims
    from verify.own.loading import claim_of

    if not isinstance(reduction, Reduction):
        raise InputError(f"{quoted(reduction)} is not a Reduction")
    if effort not in list(Effort):
        raise InputError(f"effort {quoted(effort)} is not one of {', '.join(Effort)}")
    [outcome] = run_claims(lambda: [claim_of(reduction)], Effort(effort), seed, replay="")
    if not outcome.as_expected:
        raise AssertionError(str(outcome))
    for remark in outcome.notes:
        note(f"{reduction.name}: {remark}")
    return outcome.strength
