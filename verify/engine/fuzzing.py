"""Random cases: small ones that Hypothesis draws and shrinks, and large ones from a plain seed."""

import math
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache
from random import Random
from typing import Any, NamedTuple, TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase
from hypothesis import strategies as st

from problems.clock import UNLIMITED, Clock
from problems.numbers import divide_up
from verify.engine.check import Check, Method
from verify.engine.failure import Counterexample, Failure
from verify.engine.hypothesis_internals import ScriptedRandom, favouring, self_contained
from verify.engine.tally import Needs, Property, Tally

T = TypeVar("T")
_EXAMPLES_IN_A_SHARD = 250
"""Enough to spread the cost of starting Hypothesis, and few enough to share among processes."""
_MOST_BATCHES = 6
"""A shard that is short of telling cases draws up to so many times its examples."""
_MOST_CHOICES = 136
"""The largest of the small networks takes about 130. All come in one draw, since Hypothesis's own
`randoms` draws each apart, which takes longer than to solve the case."""


class _Batch(NamedTuple):
    """All that decides which cases Hypothesis draws."""

    strategy: Any
    examples: int
    seed: int
    favoured: tuple[int, ...]


def fuzz(
    holds: Property,
    strategy: Any,
    examples: int,
    *,
    scope: str,
    seed_key: str,
    needs: Needs | None = None,
    seconds: float = math.inf,
    shrink: bool = True,
    favoured: tuple[int, ...] = (),
) -> Check:
    """Cases that Hypothesis draws, and shrinks unless a sweep beside it gives a smallest one.

    The `seed_key` is mixed into the run's seed. Any text will do, but to change it is to change
    the cases, so it stays as it is when the `scope` is reworded. Checks with one strategy and one
    key get the same cases, drawn once.

    Hypothesis draws in clumps, so a shard that is short of telling cases draws a few more batches
    before the check fails for it. Many integers are among the `favoured`, if the strategy allows.
    """
    shards = divide_up(examples, _EXAMPLES_IN_A_SHARD)
    shares = needs or {}

    def run(seed: int, shard: int) -> Tally:
        tally = Tally(rank=shard)
        clock = UNLIMITED.within(seconds / shards)
        for number in range(_MOST_BATCHES):
            mixed = zlib.crc32(f"{seed} {shard} {number} {seed_key}".encode())
            batch = _Batch(strategy, divide_up(examples, shards), mixed, favoured)
            passed = all(tally.examine(holds, case, clock) for case in _drawn(batch))
            if not passed and shrink:
                tally.counterexample = _shrunk(holds, clock, batch) or tally.counterexample
            if tally.counterexample or tally.undecided or not tally.shortfalls(shares):
                break
        return tally

    return Check(Method.FUZZ, scope, run, shards=shards, needs=shares, group=(seed_key, examples))


@cache
def as_strategy(make: Callable[..., T], *arguments: Any) -> st.SearchStrategy[T]:
    """A generator of cases as a strategy: `make` gets a `Random` whose choices Hypothesis made."""
    choices = st.binary(min_size=_MOST_CHOICES, max_size=_MOST_CHOICES)
    return choices.map(lambda made: make(ScriptedRandom(made), *arguments))


@lru_cache(maxsize=32)
def _drawn(batch: _Batch) -> list[object]:
    cases: list[object] = []
    _feed(cases.append, batch)
    return cases


def _shrunk(holds: Property, clock: Clock, batch: _Batch) -> Counterexample | None:
    """Draw the batch again, and let Hypothesis see the failure. Its attempts are not counted."""
    attempts = Tally()

    def attempt(case: object) -> None:
        if not attempts.examine(holds, case, clock):
            raise Failure("", "")

    with suppress(Failure, hypothesis.errors.Flaky):
        _feed(attempt, batch)
    return attempts.counterexample


def _feed(attempt: Callable[[object], None], batch: _Batch) -> None:
    @hypothesis.seed(batch.seed)
    @hypothesis.settings(
        max_examples=batch.examples,
        derandomize=False,
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.shrink],
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(batch.strategy)
    def test(case: object) -> None:
        attempt(case)

    with self_contained(), favouring(batch.favoured, Random(batch.seed)):
        test()


def sample(
    holds: Property,
    make: Callable[[Random, int], object],
    examples: int,
    *,
    scope: str,
    needs: Needs | None = None,
    seconds: float = math.inf,
    shards: int = 0,
) -> Check:
    """Seeded random cases that are too large to shrink. `make` also gets the case's turn, so that
    it can take the sizes and the magnitudes in order instead of leaving them to chance.

    As in `fuzz`, a shard that is short of telling cases draws some more. After so many
    `seconds`, it draws no more at all.
    """
    shards = shards or divide_up(examples, _EXAMPLES_IN_A_SHARD)
    shares = needs or {}

    def run(seed: int, shard: int) -> Tally:
        tally = Tally()
        clock = UNLIMITED.within(seconds / shards)
        for turn in range(shard, _MOST_BATCHES * examples, shards):
            if turn >= examples and (tally.undecided or not tally.shortfalls(shares)):
                break
            if clock.left() < 0:
                tally.remark = "a time limit ended some checks; a quicker machine tries more cases"
                break
            tally.rank = turn
            if not tally.examine(holds, make(Random(f"{seed} {turn}"), turn)):
                break
        return tally

    return Check(Method.FUZZ, scope, run, shards=shards, needs=shares)
