"""Whether a reduction's three maps are polynomial, in their output and in their work.

On logarithmic axes a polynomial settles to a straight line, whose slope is its degree. Anything
faster keeps getting steeper. Growth is measured here, not proved.
"""

import math
import time
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import product
from operator import itemgetter
from timeit import timeit
from typing import Any, TypeAlias

from reductions import MAPS
from verify import NOT_POLYNOMIAL, Check, Failure, Skipped, Tally, Undecided
from verify.engine.counting import TooLong, count_work
from verify.engine.tracing import reachable
from verify.reduction.examiner import Examiner

Call: TypeAlias = Callable[[], object]
Series: TypeAlias = list[tuple[int, float]]

_SIZES = (2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90, 128, 181, 256)
_ENOUGH_STEPS, _MOST_STEPS = 30_000, 2_000_000
_BYTES_IN_A_STEP = 100
_STEEP = 6
_INSTANT, _SLOW = 0.001, 0.25
"""Seconds. One size beyond a slow call, a polynomial of degree _STEEP is still within the limit."""
_HIDDEN_DEGREE = 2.5  # One step can search a list of all the pairs.


def growth(examiner: Examiner, thorough: bool) -> Check:
    """`build` on each family of sources, and the witness maps on the last, which is the hardest.

    Unless it is `thorough`, only lines count as work, and the figures are the same in every run.
    """

    def run(_: int, __: int) -> Tally:
        tally, fitted, highest = Tally(), [], dict[str, float]()
        *easier, hardest = (_Growing(examiner, x, thorough) for x in examiner.source.families)
        try:
            for growing, way in [*product(easier, MAPS[:1]), *product([hardest], MAPS)]:
                (output, work), family = growing.measured(way, tally), growing.family
                if len(work) < 2:
                    tally.remark = f"growth: {way} was not measured, for want of larger cases"
                    tally.gap = "growth not measured in full"
                    continue
                degrees = _slope(output, 3), _slope(work, 3)
                highest[family] = max(highest.get(family, 0), *degrees)
                fitted.append(f"{way} ({family}): {degrees[0]:.1f} and {degrees[1]:.1f}")
        except Failure as failure:
            tally.counterexample = failure.counterexample
        except (Undecided, Skipped) as reason:
            tally.undecided = f"the growth could not be measured: {reason}"
        else:
            brief = ", ".join(f"{x}^{degree:.1f}" for x, degree in highest.items() if x != "both")
            tally.reached = (f"{scope}. {'; '.join(fitted)}", brief)
        return tally

    scope = "the degrees of each map's output, in bits, and of its work, as its input grows"
    return Check("growth", scope, run)


class _Growing:
    """One family of sources. A map is called only at sizes that the maps before it have reached."""

    def __init__(self, examiner: Examiner, family: str, thorough: bool) -> None:
        self._examiner, self.family, self._thorough = examiner, family, thorough
        self._sizes, self._way = [*_SIZES], MAPS[0]

    def _calls(self, size: int) -> Iterator[tuple[Any, Call]]:
        way, call = self._way, self._examiner.call
        for source, witness in self._examiner.source.families[self.family](size):
            if way == "build":
                yield source, partial(call, way, source)
            elif witness is not None:
                built = call("build", source)  # It may leave notes for the others.
                if way == "backward":
                    witness = call("forward", source, witness, built=built)
                yield source, partial(call, way, source, witness, built=built)

    def measured(self, way: str, tally: Tally) -> tuple[Series, Series]:
        """The output and the work, up to the largest sizes that are cheap to try."""
        output: Series = []
        work: Series = []
        self._way = way
        for size in self._sizes:
            began = time.monotonic()
            if not (
                found := [(*self._measure(call, size, work), x) for x, call in self._calls(size)]
            ):
                if _slope(work) > _STEEP - 1 and work[-1][1] > _ENOUGH_STEPS / 10:
                    climbing = f"{self._way}'s work is still climbing at size {size}"
                    raise Undecided(f"{climbing}, where no witness is known")
                continue
            tally.cases += len(found)
            _, steps, slowest = max(found, key=itemgetter(1))
            output.append((size, max(bits for bits, *_ in found)))
            work.append((size, steps))
            for what, series in (("output", output), ("work", work)):
                rising = _rising(series) and _slope(series[:-1]) > 2 and steps > _ENOUGH_STEPS
                if _slope(series) > _STEEP and (rising or steps >= _MOST_STEPS):
                    raise self._not_polynomial(slowest, what, series)
            settled = not (_rising(work) or _rising(work, 2) or _rising(output))
            if steps >= _MOST_STEPS and (not settled or len(work) < 4):
                took = f"{self._way} takes over {_MOST_STEPS:,} steps at size {size}"
                raise Undecided(f"{took}, and its degree, now {_slope(work):.1f}, has not settled")
            slow = self._thorough and time.monotonic() - began > 4 * _SLOW
            enough = len(work) >= 5 and (steps > _ENOUGH_STEPS or slow)
            if steps >= _MOST_STEPS or (settled and enough):
                break
        reached = self._look_ahead(_slope(work, 3)) if self._thorough else size
        self._sizes = [size for size in self._sizes if size <= reached]
        return output, work

    def _measure(self, call: Call, size: int, work: Series) -> tuple[int, int]:
        """The bits of the output, and the steps. A call is cut off only when those are too many,
        and show a degree beyond _STEEP. Memory counts too, for work done in compiled code."""
        results: list[object] = []
        most = work[-1][1] * (size / work[-1][0]) ** (_STEEP + 0.1) if work else 0
        if not work:  # Imports and caches are paid for once.
            call()
        try:
            steps = count_work(lambda: results.append(call()), "", most := max(most, _MOST_STEPS))
        except TooLong:
            return 1, int(most)
        peak = _peak_bytes(call) if self._thorough else 0
        return sum(map(_bits, reachable(results))), steps + peak // _BYTES_IN_A_STEP

    def _look_ahead(self, degree: float) -> int:
        """Run ever larger calls uncounted, until they are slow in the way that a polynomial is.

        A compiled solver takes no steps that we can count. If the time outgrows their `degree` by
        too much, the calls go on until one overruns its limit.
        """
        times: Series = []
        with suppress(Skipped):
            for size in self._sizes:
                seconds = (timeit(call, number=1) for _, call in self._calls(size))
                times.append((size, max([_INSTANT, *seconds])))
                if times[-1][1] > _SLOW and _slope(times, 2) < degree + _HIDDEN_DEGREE:
                    break
        return times[-1][0]

    def _not_polynomial(self, source: Any, what: str, series: Series) -> Failure:
        grown = {"both": "items and digits grow", "size": "size grows"}
        message = (
            f"as the {grown.get(self.family, f'{self.family} grow')}, so does the degree of "
            f"{self._way}'s {what}: from {_slope(series[:-1]):.1f} to {_slope(series):.1f} or more "
            f"at size {series[-1][0]}"
        )
        return Failure(NOT_POLYNOMIAL, message, source=source, **{f"sizes_and_{what}": series})


def _slope(series: Series, span: int = 1) -> float:
    if len(series) < 2:
        return 0
    (a, x), (b, y) = series[-1 - span :][0], series[-1]
    return max(0, math.log(y / x) / math.log(b / a))


def _rising(series: Series, span: int = 1) -> bool:
    """Over a longer span, noise matters less, and a lower-order term more."""
    return _slope(series, span) > max(1.5, 1.15**span * _slope(series[:-span], span))


def _peak_bytes(call: Call) -> int:
    already = tracemalloc.is_tracing()
    tracemalloc.start()
    try:
        tracemalloc.reset_peak()
        before = tracemalloc.get_traced_memory()[0]
        call()
        return tracemalloc.get_traced_memory()[1] - before
    finally:
        if not already:
            tracemalloc.stop()


def _bits(value: object) -> int:
    if isinstance(value, int) or type(value) is Fraction:
        return value.numerator.bit_length() + value.denominator.bit_length()
    return 8 * len(value) if isinstance(value, str | bytes) and len(value) > 500 else 1
