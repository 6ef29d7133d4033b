"""Solve one knapsack directly and through its gadgets, and compare."""

import time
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
    count, started = len(gadgets), time.monotonic()
    clock.tell("running the knapsack DP")
    packed = knapsack_dp(knapsack, clock.within(time_limit and time_limit * count / (count + 1)))
    left = time_limit and time_limit - (time.monotonic() - started) / count
    found = [_compare(knapsack, packed, gadget, solver, clock.within(left)) for gadget in gadgets]
    # The verdicts stand. But if the DP was cut short, a gadget may have given a better packing.
    best = max(comparison.knapsack_best for comparison in found)
    met = knapsack.target is not None and best >= knapsack.target
    return [
        replace(c, knapsack_best=best, knapsack_answer="yes" if met else c.knapsack_answer)
        for c in found
    ]


def _compare(
    knapsack: Knapsack, packed: KnapsackResult, name: str, solver: str | None, clock: Clock
) -> Comparison:
    gadget = reduce(name, knapsack)
    result = solve_with(gadget.instance, solver, clock)
    low, high = (ratio(w, gadget.value_scale) for w in (result.covered_weight, result.upper_bound))
    items = gadget.backward(result.solution)
    fits, answer = knapsack.weight_of(items) <= knapsack.capacity, None
    if knapsack.target is not None:
        answer = "yes" if packed.value >= knapsack.target else "no"
        answer = "undecided" if packed.value < knapsack.target <= packed.upper_bound else answer

    faults = [
        low - gadget.offset > packed.upper_bound or high - gadget.offset < packed.value,
        not fits,
        knapsack.value_of(items) < low - gadget.offset,
        {answer, result.decision} == {"yes", "no"},
    ]
    proved = packed.status == result.status == "optimal"
    return Comparison(
        knapsack.name,
        name,
        "disagree" if any(faults) else "agree" if proved else "undecided",
        packed.value if packed.status == "optimal" else None,
        low if result.status == "optimal" else None,
        gadget.offset,
        [i + 1 for i in items],
        result.solver,
        max(packed.value, knapsack.value_of(items) if fits else 0),
        low,
        knapsack.target,
        answer,
        result.decision,
    )
