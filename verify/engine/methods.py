"""Ways to feed cases to a property: Hypothesis, a seeded generator, a full grid, an example."""

import math
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from functools import cache, lru_cache
from itertools import islice, takewhile
from pathlib import Path
from random import Random
from typing import Any, TypeAlias, TypeVar
from unittest.mock import patch

import hypothesis
from hypothesis import HealthCheck, Phase, configuration
from hypothesis import strategies as st

from problems.clock import UNLIMITED, Clock
from verify import OUT_OF_TIME, Check, Counterexample, Failure, Joint, Property, Tally

T = TypeVar("T")
Needs: TypeAlias = Mapping[str, float] | None
"""The least share of the cases that must carry each tag."""
_EXAMPLES_IN_A_SHARD = 250
_MOST_BATCHES = 6
_MOST_CHOICES = 136
"""The largest of the small networks takes about 130. All come in one draw, since drawing each
apart costs Hypothesis more than solving the case does."""
_MOST_SKIPS = 100_000
_PROVIDERS = "hypothesis.internal.conjecture.providers"


def fuzz(
    holds: Property,
    strategy: Any,
    examples: int,
    scope: str,
    needs: Needs = None,
    seconds: float = math.inf,
    shrink: bool = True,
    kind: str = "",
    numbers: tuple[int, ...] = (),
) -> Check:
    """Cases that Hypothesis draws, and shrinks unless a sweep beside it gives a smallest one.

    It draws in clumps, so a shard that is short of telling cases draws a few more batches before
    the check fails for it. Checks of one strategy and `kind`, which is by default the scope, get
    the same cases, drawn once. Many of their integers are among the `numbers`, if it allows them.
    """
    shards, shares = -(-examples // _EXAMPLES_IN_A_SHARD), needs or {}

    def run(seed: int, shard: int) -> Tally:
        tally, clock = Tally(rank=shard), UNLIMITED.within(seconds / shards)
        for number in range(_MOST_BATCHES):
            mixed = zlib.crc32(f"{seed} {shard} {number} {kind or scope}".encode())
            batch = (strategy, -(-examples // shards), mixed, numbers)
            if not all(tally.examine(holds, case, clock) for case in _drawn(*batch)) and shrink:
                tally.counterexample = _shrunk(holds, clock, *batch) or tally.counterexample
            if tally.counterexample or tally.undecided or not tally.shortfalls(shares):
                break
        return tally

    joint = Joint(_in_one_process(strategy, examples, kind or scope), run)
    return Check("fuzz", scope, joint, shards, shares)


@cache
def _in_one_process(*_cases: object) -> Callable[[list[Any], int, int], list[Tally]]:
    """Checks of the same cases get the same function, and so run where those were drawn."""
    return lambda runs, seed, shard: [run(seed, shard) for run in runs]


@cache
def chosen(make: Callable[..., T], *arguments: Any) -> st.SearchStrategy[T]:
    """A generator of cases as a strategy: `make` gets a `Random` whose choices Hypothesis made."""
    choices = st.binary(min_size=_MOST_CHOICES, max_size=_MOST_CHOICES)
    return choices.map(lambda made: make(_Chosen(made), *arguments))


class _Chosen(Random):
    """Each choice is one byte. So shrinking the bytes takes earlier options and smaller numbers."""

    def __init__(self, choices: bytes) -> None:
        self._choices = iter(choices)

    def _randbelow(self, options: int) -> int:
        return next(self._choices, 0) % options

    def random(self) -> float:
        return self._randbelow(256) / 256


@lru_cache(maxsize=32)
def _drawn(*batch: Any) -> list[object]:
    cases: list[object] = []
    _hunt(cases.append, *batch)
    return cases


def _shrunk(holds: Property, clock: Clock, *batch: Any) -> Counterexample | None:
    """Draw the batch again, and let Hypothesis see the failure. Its attempts are not counted."""
    attempts = Tally()

    def attempt(case: object) -> None:
        if not attempts.examine(holds, case, clock):
            raise Failure("", "")

    with suppress(Failure, hypothesis.errors.Flaky):
        _hunt(attempt, *batch)
    return attempts.counterexample


def _hunt(attempt: Any, strategy: Any, examples: int, seed: int, numbers: tuple[int, ...]) -> None:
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
    def test(case: object) -> None:
        attempt(case)

    with _self_contained(), _favouring(numbers, Random(seed)):
        test()


def _favouring(numbers: tuple[int, ...], draw: Random) -> AbstractContextManager[object]:
    """Hypothesis has no public way to suggest numbers either; see `_self_contained`."""
    provider: Any = getattr(sys.modules.get(_PROVIDERS), "HypothesisProvider", None)
    if not numbers or not (usual := getattr(provider, "draw_integer", None)):
        return nullcontext()

    def integer(self: Any, min_value: Any = None, max_value: Any = None, **options: Any) -> Any:
        x = draw.choice(numbers)
        allowed = (min_value is None or min_value <= x) and (max_value is None or x <= max_value)
        if allowed and draw.random() < 0.5:
            return x
        return usual(self, min_value, max_value, **options)

    return patch.object(provider, "draw_integer", integer)


@contextmanager
def _self_contained() -> Iterator[None]:
    """Make a run depend on its seed alone, and leave no files behind.

    Hypothesis also draws constants from whichever local modules happen to be imported, which
    differs between processes and installations. It has no public switch for that. If a release
    renames what is patched here, the checks still run, but a seed may then draw other cases.
    """
    providers = sys.modules.get(_PROVIDERS)
    none = getattr(sys.modules.get("hypothesis.internal.constants_ast"), "Constants", None)
    cached = getattr(getattr(providers, "CONSTANTS_CACHE", None), "cache", None)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(patch.dict(vars(configuration), __hypothesis_home_directory=folder))
        if none and hasattr(providers, "_get_local_constants") and isinstance(cached, dict):
            stack.enter_context(patch.object(providers, "_get_local_constants", none))
            stack.enter_context(patch.dict(cached, clear=True))
        yield


def sample(
    holds: Property,
    make: Callable[[Random, int], object],
    examples: int,
    scope: str,
    needs: Needs = None,
) -> Check:
    """Seeded random cases that are too large to shrink. `make` also gets the case's number, so
    that it can take the sizes and the magnitudes in turn instead of leaving them to chance.

    As in `fuzz`, a shard that is short of telling cases draws some more.
    """
    shards, shares = -(-examples // _EXAMPLES_IN_A_SHARD), needs or {}

    def run(seed: int, shard: int) -> Tally:
        def wanted(turn: int) -> bool:
            return turn < examples or (bool(tally.shortfalls(shares)) and not tally.undecided)

        tally, turns = Tally(), takewhile(wanted, range(shard, _MOST_BATCHES * examples, shards))
        cases = ((turn, make(Random(f"{seed} {turn}"), turn)) for turn in turns)
        return _examine_in_order(tally, holds, cases, math.inf)

    return Check("fuzz", scope, run, shards, shares)


def sweep(
    holds: Property,
    cases: Callable[[], Iterable[Any]],
    scope: str = "",
    needs: Needs = None,
    shards: int = 1,
    size: str = "",
    method: str = "exhaustive",
    seconds: float = math.inf,
) -> Check:
    """Every case, in order. They come smallest first, so the first failure is a smallest one.

    A grid of cases describes itself, and needs no `scope`.
    """
    scope = scope or str(cases)

    def run(_: int, shard: int) -> Tally:
        own = islice(enumerate(cases()), shard, None, shards)
        tally = _examine_in_order(Tally(), holds, own, seconds)
        if tally.passed_over:
            tally.reached = (f"{scope}; apart from those skipped", "")
        return tally

    return Check(method, scope, run, shards, needs or {}, size)


def _examine_in_order(tally: Tally, holds: Property, cases: Any, seconds: float) -> Tally:
    clock = UNLIMITED.within(seconds)
    for tally.rank, case in cases:
        if not tally.examine(holds, case, clock):
            break
        if tally.passed_over[OUT_OF_TIME] >= _MOST_SKIPS:  # The cases may have no end.
            tally.remark = "the cases after the skipped ones were not listed"
            break
    return tally


def smallest(holds: Property, grid: Callable[[], Iterable[Any]]) -> Check:
    """A sweep that is meant to find a counterexample."""
    return sweep(holds, grid, f"smallest first: {grid}")


def example(holds: Property, case: object, scope: str) -> Check:
    return sweep(holds, lambda: [case], scope, method="example")
