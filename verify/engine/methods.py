"""Ways to feed cases to a property: Hypothesis, a seeded generator, a full grid, an example."""

import math
import sys
import tempfile
import time
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any
from unittest.mock import patch

import hypothesis
from hypothesis import HealthCheck, Phase, configuration

from verify.engine.claim import OUT_OF_TIME, Check, Failure, Property, Tally

_EXAMPLES_IN_A_SHARD = 250
_MOST_BATCHES = 6
_MOST_SKIPS = 100_000


def fuzz(
    holds: Property,
    strategy: Any,
    examples: int,
    scope: str,
    needs: Mapping[str, float] | None = None,
    seconds: float = math.inf,
) -> Check:
    """Seeded random cases. A failing one is shrunk before it is reported.

    Hypothesis draws in clumps, so a shard that is short of telling cases draws a few more
    batches before the check fails for it.
    """
    shards, shares = -(-examples // _EXAMPLES_IN_A_SHARD), needs or {}

    def run(seed: int, shard: int) -> Tally:
        tally = Tally(rank=shard, deadline=time.monotonic() + seconds / shards)
        for batch in range(_MOST_BATCHES):
            mixed = zlib.crc32(f"{seed} {shard} {batch} {scope}".encode())
            _draw_batch(holds, strategy, -(-examples // shards), mixed, tally)
            if tally.counterexample or tally.undecided or not tally.shortfalls(shares):
                break
        return tally

    return Check("fuzz", scope, run, shards, shares)


def _draw_batch(holds: Property, strategy: Any, examples: int, seed: int, tally: Tally) -> None:
    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        derandomize=False,
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.shrink],
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def attempt(case: object) -> None:
        try:
            # The attempts made while shrinking are not counted as cases.
            (Tally(deadline=tally.deadline) if tally.counterexample else tally).examine(holds, case)
        except Failure as failure:
            tally.counterexample = failure.counterexample
            raise AssertionError from None

    try:
        with _self_contained():
            attempt()
    except (AssertionError, hypothesis.errors.Flaky):
        if not tally.counterexample:
            raise


@contextmanager
def _self_contained() -> Iterator[None]:
    """Make a run depend on its seed alone, and leave no files behind.

    Hypothesis also draws constants from whichever local modules happen to be imported, which
    differs between processes and installations. It has no public switch for that. If a release
    renames what is patched here, the checks still run, but a seed may then draw other cases.
    """
    providers = sys.modules.get("hypothesis.internal.conjecture.providers")
    none = getattr(sys.modules.get("hypothesis.internal.constants_ast"), "Constants", None)
    cached = getattr(getattr(providers, "CONSTANTS_CACHE", None), "cache", None)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(
            patch.object(configuration, "__hypothesis_home_directory", folder, create=True)
        )
        if none and hasattr(providers, "_get_local_constants") and isinstance(cached, dict):
            stack.enter_context(patch.object(providers, "_get_local_constants", none))
            stack.enter_context(patch.dict(cached, clear=True))
        yield


def sample(
    holds: Property,
    make: Callable[[Random, int], object],
    examples: int,
    scope: str,
    needs: Mapping[str, float] | None = None,
    seconds: float = math.inf,
) -> Check:
    """Seeded random cases that are too large to shrink. `make` also gets the case's number, so
    that it can take the sizes and the magnitudes in turn instead of leaving them to chance."""
    shards = -(-examples // _EXAMPLES_IN_A_SHARD)

    def run(seed: int, shard: int) -> Tally:
        turns = range(shard, examples, shards)
        cases = ((turn, make(Random(f"{seed} {turn}"), turn)) for turn in turns)
        return _examine_in_order(holds, cases, seconds / shards)

    return Check("fuzz", scope, run, shards, needs or {})


def sweep(
    holds: Property,
    cases: Callable[[], Iterable[Any]],
    scope: str,
    needs: Mapping[str, float] | None = None,
    shards: int = 1,
    size: str = "",
    method: str = "exhaustive",
    seconds: float = math.inf,
) -> Check:
    """Every case, in order. They come smallest first, so the first failure is a smallest one."""

    def run(_: int, shard: int) -> Tally:
        tally = _examine_in_order(holds, islice(enumerate(cases()), shard, None, shards), seconds)
        if tally.passed_over:
            tally.reached = (f"{scope}; apart from those skipped", "some skipped")
        return tally

    return Check(method, scope, run, shards, needs or {}, size)


def _examine_in_order(holds: Property, cases: Iterable[tuple[int, Any]], seconds: float) -> Tally:
    tally = Tally(deadline=time.monotonic() + seconds)
    for rank, case in cases:
        try:
            tally.examine(holds, case)
        except Failure as failure:
            tally.counterexample, tally.rank = failure.counterexample, rank
            break
        if tally.passed_over[OUT_OF_TIME] >= _MOST_SKIPS:  # The cases may have no end.
            tally.remark = "the cases after the skipped ones were not listed"
            break
    return tally


def example(holds: Property, case: object, scope: str) -> Check:
    return sweep(holds, lambda: [case], scope, method="example")
