"""Three ways to feed cases to a property: Hypothesis, a full enumeration, and fixed examples."""

import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import Any
from unittest.mock import patch

import hypothesis
from hypothesis import HealthCheck, Phase, configuration
from hypothesis.internal.conjecture import providers
from hypothesis.internal.constants_ast import Constants

from verify.engine.claim import Check, Failure, Property, Tally

_EXAMPLES_IN_A_SHARD = 250
_MOST_BATCHES = 6


def fuzz(
    holds: Property,
    strategy: Any,
    examples: int,
    scope: str,
    needs: Mapping[str, float] | None = None,
) -> Check:
    """Seeded random cases. A failing one is shrunk before it is reported.

    Hypothesis draws in clumps, so a shard that is short of telling cases draws a few more
    batches before the check fails for it.
    """
    shards, shares = -(-examples // _EXAMPLES_IN_A_SHARD), needs or {}

    def run(seed: int, shard: int) -> Tally:
        tally = Tally(rank=shard)
        for batch in range(_MOST_BATCHES):
            mixed = zlib.crc32(f"{seed} {shard} {batch} {scope}".encode())
            _draw_batch(holds, strategy, -(-examples // shards), mixed, tally)
            if tally.counterexample or not tally.shortfalls(shares):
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
            (Tally() if tally.counterexample else tally).examine(holds, case)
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
    differs between processes and installations. It has no public switch for that.
    """
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(
            patch.object(configuration, "__hypothesis_home_directory", folder, create=True)
        )
        if hasattr(providers, "_get_local_constants"):
            stack.enter_context(patch.object(providers, "_get_local_constants", Constants))
            providers.CONSTANTS_CACHE.cache.clear()
        yield


def sweep(
    holds: Property,
    cases: Callable[[], Iterable[Any]],
    scope: str,
    needs: Mapping[str, float] | None = None,
    shards: int = 1,
    size: str = "",
    method: str = "exhaustive",
) -> Check:
    """Every case, in order. They come smallest first, so the first failure is a smallest one."""

    def run(_: int, shard: int) -> Tally:
        tally = Tally()
        for rank, case in islice(enumerate(cases()), shard, None, shards):
            try:
                tally.examine(holds, case)
            except Failure as failure:
                tally.counterexample, tally.rank = failure.counterexample, rank
                break
        return tally

    return Check(method, scope, run, shards, needs or {}, size)


def example(holds: Property, case: object, scope: str) -> Check:
    return sweep(holds, lambda: [case], scope, method="example")
