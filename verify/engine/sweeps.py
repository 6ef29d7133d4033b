"""Listed cases: all of a grid, or a single example."""

import math
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

from problems.clock import UNLIMITED
from verify.engine.check import Check, Method
from verify.engine.failure import OUT_OF_TIME
from verify.engine.tally import Needs, Property, Reached, Tally

_MOST_SKIPS = 100_000
"""A user's listing may have no end. Once its time is up, only so many more cases are counted."""


def sweep(
    holds: Property,
    cases: Callable[[], Iterable[Any]],
    *,
    scope: str = "",
    needs: Needs | None = None,
    shards: int = 1,
    size: str = "",
    method: Method = Method.EXHAUSTIVE,
    seconds: float = math.inf,
) -> Check:
    """Every case, in order. They come smallest first, so the first failure is a smallest one.

    A grid of cases describes itself, and needs no `scope`.
    """
    scope = scope or str(cases)

    def run(_: int, shard: int) -> Tally:
        tally = Tally()
        clock = UNLIMITED.within(seconds)
        for position, case in islice(enumerate(cases()), shard, None, shards):
            tally.rank = position
            if not tally.examine(holds, case, clock):
                break
            if tally.passed_over[OUT_OF_TIME] >= _MOST_SKIPS:
                tally.remark = "the cases after the skipped ones were not listed"
                break
        if tally.passed_over:
            tally.reached = Reached(f"{scope}; apart from those skipped", size="")
        return tally

    return Check(method, scope, run, shards=shards, needs=needs or {}, size=size)


def smallest(holds: Property, grid: Callable[[], Iterable[Any]]) -> Check:
    """A sweep that is meant to find a counterexample."""
    return sweep(holds, grid, scope=f"smallest first: {grid}")


def example(holds: Property, case: object, *, scope: str) -> Check:
    return sweep(holds, lambda: [case], scope=scope, method=Method.EXAMPLE)
