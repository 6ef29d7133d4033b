"""Solve one knapsack directly and through its gadgets, and compare."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from problems.clock import UNLIMITED, Clock
from problems.knapsack import Knapsack
from problems.numbers import Number, ratio
from reductions.gadget import reduce
from solvers.choose import solve_with
from solvers.knapsack.result import KnapsackResult
from solvers.knapsack.solve import knapsack_dp
from solvers.result import decision_for


@dataclass(frozen=True)
class Comparison:
    """All numbers are in the knapsack's own units. What is not proved is None."""

    name: str
    gadget: str
    verdict: Literal["agree", "disagree", "undecided"]
    knapsack_optimum: Number | None
    gadget_optimum: Number | None
    offset: Number
    items: list[int]
    """Mapped back from the gadget's solution, and numbered from 1."""
    solver: str
    knapsack_best: Number
    gadget_best: Number
    target: Number | None
    knapsack_answer: str | None
    gadget_answer: str | None


def crosscheck(
    knapsack: Knapsack,
    gadgets: Sequence[str],
    solver: str | None = None,
    time_limit: float | None = None,
    clock: Clock = UNLIMITED,
) -> list[Comparison]:
    """The time limit is for each gadget, and includes its share of the knapsack DP."""
    count = len(gadgets)
    started = clock.now()
    clock.tell("running the knapsack DP")
    for_the_dp = None if time_limit is None else time_limit * count / (count + 1)
    packed = knapsack_dp(knapsack, clock.within(for_the_dp))
    share_of_the_dp = (clock.now() - started) / count
    left = None if time_limit is None else time_limit - share_of_the_dp
    found = [_compare(knapsack, packed, gadget, solver, clock.within(left)) for gadget in gadgets]

    # The verdicts stand. But if the DP was cut short, a gadget may have given a better packing.
    best = max(comparison.knapsack_best for comparison in found)
    answer = decision_for(knapsack.target, best, packed.upper_bound)
    return [replace(comparison, knapsack_best=best, knapsack_answer=answer) for comparison in found]


def _compare(
    knapsack: Knapsack, packed: KnapsackResult, name: str, solver: str | None, clock: Clock
) -> Comparison:
    gadget = reduce(name, knapsack)
    result = solve_with(gadget.instance, solver, clock)
    covered = ratio(result.covered_weight, gadget.value_scale)
    upper_bound = ratio(result.upper_bound, gadget.value_scale)
    items = gadget.backward(result.solution)
    fits = knapsack.weight_of(items) <= knapsack.capacity
    answer = decision_for(knapsack.target, packed.value, packed.upper_bound)

    faults = [
        covered - gadget.offset > packed.upper_bound,
        upper_bound - gadget.offset < packed.value,
        not fits,
        knapsack.value_of(items) < covered - gadget.offset,
        {answer, result.decision} == {"yes", "no"},
    ]
    verdict: Literal["agree", "disagree", "undecided"]
    if any(faults):
        verdict = "disagree"
    elif packed.status == result.status == "optimal":
        verdict = "agree"
    else:
        verdict = "undecided"
    return Comparison(
        name=knapsack.name,
        gadget=name,
        verdict=verdict,
        knapsack_optimum=packed.value if packed.status == "optimal" else None,
        gadget_optimum=covered if result.status == "optimal" else None,
        offset=gadget.offset,
        items=[i + 1 for i in items],
        solver=result.solver,
        knapsack_best=max(packed.value, knapsack.value_of(items) if fits else 0),
        gadget_best=covered,
        target=knapsack.target,
        knapsack_answer=answer,
        gadget_answer=result.decision,
    )
