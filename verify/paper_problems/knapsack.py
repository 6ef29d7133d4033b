"""KNAPSACK, answered by the knapsack DP."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any

from problems.classic.knapsack import every_packing, is_witness
from problems.clock import Clock, Stopped
from problems.generators.knapsacks import (
    KnapsackGrid,
    hard_knapsacks,
    knapsacks_made_of,
    planted_knapsack,
    small_knapsacks,
    smaller_knapsacks,
)
from problems.knapsack import Knapsack, Packing, packing_fault, picnic
from problems.numbers import Number
from problems.problem import Case, Family, Generators, Grids, Problem, Size
from problems.views.numbers import KnapsackView
from problems.views.view import Presentation
from problems.witnesses import SUBSET

HEAVY_ITEM = "an item heavier than K"


def _solve(knapsack: Knapsack, clock: Clock) -> Packing | None:
    from solvers.knapsack.solve import knapsack_dp

    best = knapsack_dp(knapsack, clock)
    target = knapsack.target or 0
    if best.value >= target:
        return list(best.items)
    if best.upper_bound >= target:
        raise Stopped("the knapsack DP met a limit")
    return None


def _why_rejected(knapsack: Knapsack, packing: Any) -> str | None:
    if not isinstance(packing, Collection):
        return "it must be the positions of the packed items"
    return packing_fault(knapsack, packing)


def _why_illegal(knapsack: Knapsack) -> str | None:
    return "it has no target, and so asks no question" if knapsack.target is None else None


def _questions(knapsack: Knapsack) -> Iterator[Case]:
    """At the optimum, just above it and at its own target; or, with no target, at every one."""
    from solvers.knapsack.solve import knapsack_dp

    best = knapsack_dp(knapsack)
    targets: Iterable[Number]
    if knapsack.target is None:
        targets = range(1, int(sum(item.value for item in knapsack.items)) + 2)
    else:
        targets = sorted({best.value, best.value + 1, knapsack.target} - {0})
    for target in targets:
        yield knapsack.with_target(target), list(best.items) if best.value >= target else None


def _tags(knapsack: Knapsack) -> set[str]:
    return {HEAVY_ITEM for item in knapsack.items if item.weight > knapsack.capacity}


def _size_of(knapsack: Knapsack) -> Size:
    largest = max(knapsack.capacity, *(item.weight for item in knapsack.items))
    return Size({"items": len(knapsack.items)}, largest)


def _tightened(knapsack: Knapsack, packing: Packing) -> Knapsack:
    return knapsack.with_target(knapsack.value_of(packing) + 1)


def _more_items(size: int) -> Iterator[tuple[Knapsack, Packing | None]]:
    return hard_knapsacks(items=size, bits=4)


def _more_digits(size: int) -> Iterator[tuple[Knapsack, Packing | None]]:
    return hard_knapsacks(items=4, bits=size + 1)


def _more_of_both(size: int) -> Iterator[tuple[Knapsack, Packing | None]]:
    """A table over the totals is small if either the items or the digits are few."""
    return hard_knapsacks(items=size, bits=size + 1)


_GRIDS = Grids(
    to_answer=(
        KnapsackGrid(items=2, weight=3, value=3),
        KnapsackGrid(items=3, weight=3, value=3),
        KnapsackGrid(items=3, weight=4, value=4),
    ),
    to_map_every_witness=(
        KnapsackGrid(items=2, weight=2, value=1),
        KnapsackGrid(items=2, weight=3, value=2),
        KnapsackGrid(items=2, weight=3, value=3),
    ),
)


def _examples() -> tuple[Knapsack, Knapsack]:
    return picnic(), picnic().with_target(14)


KNAPSACK = Problem.define(
    name="KNAPSACK",
    instance_type=Knapsack,
    witness_kind=SUBSET,
    check=is_witness,
    solve=_solve,
    guesses=every_packing,
    size_of=_size_of,
    why_rejected=_why_rejected,
    why_illegal=_why_illegal,
    questions=_questions,
    tags=_tags,
    narrowed_by_strategy=True,
    presentation=Presentation(
        asks=(
            "Each item has a weight and a value. Do some items weigh at most the capacity K, and "
            "have a value of at least the target U?"
        ),
        witness="such a set of items, a packing",
        view=KnapsackView,
        examples=_examples,
    ),
    generators=Generators(
        strategy=small_knapsacks,
        grids=_GRIDS,
        families=(
            Family(_more_items, variable="items", growing="items grow"),
            Family(_more_digits, variable="digits", growing="digits grow"),
            Family(
                _more_of_both, variable="both", growing="items and digits grow", in_summary=False
            ),
        ),
        planted=planted_knapsack,
        tightened=_tightened,
        smaller=smaller_knapsacks,
        made_of=knapsacks_made_of,
    ),
)
