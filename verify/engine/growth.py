"""Polynomial size and time are part of being a reduction. They are measured here, not proved.

On logarithmic axes a polynomial settles to a straight line, whose slope is its degree. Anything
faster keeps getting steeper.
"""

import math
import tracemalloc
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any, TypeAlias

from problems.knapsack import Knapsack
from verify.engine.claim import Check, Failure, Tally, Undecided
from verify.smt.fidelity import reachable, tracing

Family: TypeAlias = Callable[[int], Iterable[Any]]
"""Some source instances of a given size, YES and NO."""
Series: TypeAlias = list[tuple[int, int]]

_SIZES = (2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90, 128, 181, 256)
_ENOUGH_STEPS, _MOST_STEPS = 30_000, 2_000_000
_BYTES_IN_A_STEP = 100
_STEEP = 6


class _TooLong(BaseException):
    pass


def _knapsacks(items: int, bits: int) -> Iterator[Knapsack]:
    """With values close to the weights, no greedy rule or bound gives the answer away."""
    draw = Random(f"{items} {bits}")
    weights = [2 * draw.randrange(2 ** (bits - 2), 2 ** (bits - 1)) for _ in range(items)]
    half = sum(draw.sample(weights, items // 2))
    rows = [(weight, weight) for weight in weights]
    yield Knapsack(rows, half, half)  # YES.
    yield Knapsack(rows, half + 1, half + 1)  # NO: all the weights are even.
    values = [draw.randrange(1, 2**bits) for _ in range(items)]
    yield Knapsack(
        zip([weights[0] + 1, *weights[1:]], values, strict=True), half, sum(values) // 2 + 1
    )


KNAPSACK_FAMILIES: dict[str, Family] = {
    "items": lambda size: _knapsacks(size, 4),
    "digits": lambda size: _knapsacks(4, size + 1),
    # A table over the totals is small if either the items or the digits are few.
    "both": lambda size: _knapsacks(size, size + 1),
}


def growth(build: Callable[[Any], Any], families: dict[str, Family], memory: bool = True) -> Check:
    """Without `memory` only lines count as work, and the figures are the same in every run."""

    def run(_: int, __: int) -> Tally:
        tally, degrees = Tally(), {}
        try:
            for name, family in families.items():
                degrees[name] = _fit(partial(_measure, build, memory), name, family, tally)
        except Failure as failure:
            tally.counterexample = failure.counterexample
        except Undecided as reason:
            tally.undecided = f"the growth could not be measured: {reason}"
        else:
            fitted = "; ".join(
                f"{name}: output of degree {output:.1f}, work of degree {work:.1f}"
                for name, (output, work) in degrees.items()
            )
            brief = ", ".join(
                f"{name}^{max(d):.1f}" for name, d in degrees.items() if name != "both"
            )
            tally.reached = (f"{scope}. {fitted}", brief)
        return tally

    scope = "the bits of build's output, and the work that it does, as its input grows"
    return Check("growth", scope, run)


def _fit(
    measure: Callable[[Any, bool], tuple[int, int]], name: str, family: Family, tally: Tally
) -> tuple[float, float]:
    """The degrees of the output and of the work, at the largest sizes that are cheap to try."""
    output: Series = []
    work: Series = []
    for size in _SIZES:
        if (
            len(work) >= 5
            and work[-1][1] > _ENOUGH_STEPS
            and not (_rising(work) or _rising(output))
        ):
            break
        measured = [measure(source, not work) for source in family(size)]
        tally.cases += len(measured)
        output.append((size, max(bits for bits, _ in measured)))
        work.append((size, max(steps for _, steps in measured)))
        large = work[-1][1] > _ENOUGH_STEPS
        for what, series in (("output", output), ("work", work)):
            if large and _rising(series) and _slope(series) > _STEEP and _slope(series[:-1]) > 2:
                raise _not_polynomial(what, name, series)
        if work[-1][1] >= _MOST_STEPS:
            if _slope(work) > _STEEP:
                raise _not_polynomial("work", name, work)
            if _rising(work) or len(work) < 4:
                raise Undecided(f"build takes over {_MOST_STEPS:,} steps at size {size}")
            del output[-1], work[-1]
            break
    return _slope(output, 3), _slope(work, 3)


def _not_polynomial(what: str, name: str, series: Series) -> Failure:
    grown = {"both": "items and digits"}.get(name, name)
    message = (
        f"as the {grown} grow, so does the degree of build's {what}: from "
        f"{_slope(series[:-1]):.1f} to {_slope(series):.1f} or more at size {series[-1][0]}"
    )
    return Failure("not polynomial", message, **{f"sizes_and_{what}": series})


def _slope(series: Series, span: int = 1) -> float:
    if len(series) < 2:
        return 0
    (a, x), (b, y) = series[-1 - span :][0], series[-1]
    return max(0, math.log(y / x) / math.log(b / a))


def _rising(series: Series) -> bool:
    return _slope(series) > max(1.5, 1.15 * _slope(series[:-1]))


def _measure(build: Callable[[Any], Any], memory: bool, source: Any, warm: bool) -> tuple[int, int]:
    """The bits of the output, and the steps. Memory counts too, for work done in compiled code."""
    steps = 0

    def count(*_: object) -> Any:
        nonlocal steps
        steps += 1
        if steps >= _MOST_STEPS:
            raise _TooLong
        return count

    try:
        if warm:  # Imports and caches are paid for once.
            build(source)
        with tracing(count):
            built = build(source)
        peak = _peak_bytes(build, source) if memory else 0
    except _TooLong:
        return 1, _MOST_STEPS
    return sum(map(_bits, reachable([built]))), steps + peak // _BYTES_IN_A_STEP


def _peak_bytes(build: Callable[[Any], Any], source: Any) -> int:
    already = tracemalloc.is_tracing()
    tracemalloc.start()
    try:
        tracemalloc.reset_peak()
        before = tracemalloc.get_traced_memory()[0]
        build(source)
        return tracemalloc.get_traced_memory()[1] - before
    finally:
        if not already:
            tracemalloc.stop()


def _bits(value: object) -> int:
    if isinstance(value, int | Fraction):
        return value.numerator.bit_length() + value.denominator.bit_length()
    return 8 * len(value) if isinstance(value, str | bytes) and len(value) > 500 else 1
