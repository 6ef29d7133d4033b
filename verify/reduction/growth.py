"""Whether a reduction's three maps are polynomial, in their output and in their work.

On logarithmic axes a polynomial settles to a straight line, whose slope is its degree. Anything
faster keeps getting steeper. Growth is measured here, not proved.
"""

import math
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import takewhile
from timeit import timeit
from typing import Any, NamedTuple, TypeAlias

from problems.clock import UNLIMITED
from problems.errors import Undecided
from problems.problem import Family
from reductions.reduction import WITNESS_MAPS
from verify.engine.check import Check, Method
from verify.engine.failure import NOT_POLYNOMIAL, Failure, Skipped
from verify.engine.tally import Reached, Tally
from verify.reduction.examiner import Examiner
from verify.sandbox.counting import TooLong, count_lines
from verify.sandbox.guard import under_measurement
from verify.sandbox.reachable import reachable

_Call: TypeAlias = Callable[[], object]
_Series: TypeAlias = list[tuple[int, float]]
"""Sizes, each with the most that was measured there."""

_SIZES = (2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90, 128, 181, 256)
_ENOUGH_STEPS = 30_000
"""With so many, constant overheads no longer bend the line."""
_MOST_STEPS = 2_000_000
"""No larger size is tried after a call with so many."""
_BYTES_IN_A_STEP = 100
_STEEP = 6
"""A degree above this that is still rising is taken for no polynomial's."""
_INSTANT = 0.001
"""Seconds. Shorter times are noise."""
_BEYOND_NOISE = 0.03
"""Seconds. A jump to less than this may be a pause to collect garbage."""
_SLOW = 0.25
"""Seconds. One size beyond a slow call, a polynomial of degree _STEEP is still within the limit."""
_HIDDEN_DEGREE = 2.5  # One step can search a list of all the pairs.


class _Measured(NamedTuple):
    """One call."""

    source: Any
    output_bits: int
    steps: int
    seconds: float = 0
    """Uncounted, if it was timed."""


def growth(examiner: Examiner, thorough: bool) -> Check:
    """`build` on each family of sources, and the witness maps on the last, which is the hardest.

    Unless it is `thorough`, only lines count as work, and the figures are the same in every run.
    """
    scope = "the degrees of each map's output, in bits, and of its work, as its input grows"

    def run(_: int, __: int) -> Tally:
        tally = Tally()
        try:
            fitted, summary = _fit_degrees(examiner, thorough, tally)
        except Failure as failure:
            found = tally.counterexample = failure.counterexample
            if found.kind != NOT_POLYNOMIAL:  # A map raised an error. That says nothing of growth.
                tally.stumbled_on = "an error on a large instance" if tally.cases else "an error"
                tally.omission = "growth not measured"
                tally.reached = Reached("the instances on which growth is measured", size="")
        except (Undecided, Skipped) as reason:
            tally.undecided = f"the growth could not be measured: {reason}"
        else:
            tally.reached = Reached(f"{scope}. {fitted}", size=summary)
        return tally

    return Check(Method.GROWTH, scope, run, caveat="polynomial time was checked only in part")


def _fit_degrees(examiner: Examiner, thorough: bool, tally: Tally) -> tuple[str, str]:
    """The degrees of each map, in words; and the highest in each variable."""
    fitted = []
    highest: dict[str, float] = {}
    families = examiner.source.families
    for family in families:
        growing = _Growing(examiner, family, thorough)
        for map_name in _measurable(examiner) if family is families[-1] else ("build",):
            output, work = growing.measure(map_name, tally)
            if len(work) < 2:
                tally.remark = f"growth: {map_name} was not measured, for want of larger cases"
                tally.omission = "growth not measured in full"
                continue
            of_output = _slope(output, span=3)
            of_work = _slope(work, span=3)
            fitted.append(f"{map_name} ({family.variable}): {of_output:.1f} and {of_work:.1f}")
            if family.in_summary:
                highest[family.variable] = max(highest.get(family.variable, 0), of_output, of_work)
    summary = ", ".join(f"{variable}^{degree:.1f}" for variable, degree in highest.items())
    return "; ".join(fitted), summary


def _measurable(examiner: Examiner) -> tuple[str, ...]:
    """`backward` is measured on what `forward` makes, so it needs both to be judged."""
    return ("build", *takewhile(lambda name: name in examiner.judged, WITNESS_MAPS))


class _Growing:
    """One family of sources. A map is called only at sizes that the maps before it have reached."""

    def __init__(self, examiner: Examiner, family: Family[Any, Any], thorough: bool) -> None:
        self._examiner = examiner
        self._family = family
        self._thorough = thorough
        self._sizes = list(_SIZES)
        self._seconds: dict[tuple[str, int], float] = {}
        """Of the slowest call of a map at a size. To prepare a call again would take a `build`."""

    def _calls(self, map_name: str, size: int) -> Iterator[tuple[Any, _Call]]:
        """Each source of that size on which the map can be called, with that call."""
        examiner = self._examiner
        for source, witness in self._family.cases(size):
            if map_name == "build":
                yield source, partial(examiner.call_build, source)
            elif witness is not None:
                built = examiner.call_build(source)  # It may leave notes for the others.
                if map_name == "forward":
                    yield source, partial(examiner.call_forward, source, built, witness)
                else:
                    image = examiner.call_forward(source, built, witness)
                    yield source, partial(examiner.call_backward, source, built, image)

    def measure(self, map_name: str, tally: Tally) -> tuple[_Series, _Series]:
        """The output and the work, up to the largest sizes that are cheap to try."""
        output: _Series = []
        work: _Series = []
        for size in self._sizes:
            began = UNLIMITED.now()
            if self._count_at(map_name, size, output, work, tally):
                slow = self._thorough and UNLIMITED.now() - began > 4 * _SLOW
                if _has_seen_enough(map_name, output, work, slow):
                    break
        reached = size
        if self._thorough:
            for reached, is_suspect in self._look_ahead(map_name, _slope(work, span=3)):
                if is_suspect:  # A term that was too small to see may have taken over.
                    for skipped in (one for one in self._sizes if size < one <= reached):
                        self._count_at(map_name, skipped, output, work, tally)
                    size = max(size, reached)
        self._sizes = [size for size in self._sizes if size <= reached]
        return output, work

    def _count_at(
        self, map_name: str, size: int, output: _Series, work: _Series, tally: Tally
    ) -> bool:
        """Add one size to both series. False if the map cannot be called at that size."""
        found = [
            self._count(source, call, size, work) for source, call in self._calls(map_name, size)
        ]
        self._seconds[map_name, size] = max((call.seconds for call in found), default=0)
        if not found:
            if _slope(work) > _STEEP - 1 and work[-1][1] > _ENOUGH_STEPS / 10:
                climbing = f"{map_name}'s work is still climbing at size {size}"
                raise Undecided(f"{climbing}, where no witness is known")
            return False
        tally.cases += len(found)
        slowest = max(found, key=lambda call: call.steps)
        output.append((size, max(call.output_bits for call in found)))
        work.append((size, slowest.steps))
        self._require_polynomial(map_name, "output", output, slowest)
        self._require_polynomial(map_name, "work", work, slowest)
        return True

    def _count(self, source: Any, call: _Call, size: int, work: _Series) -> _Measured:
        """A call is cut off only when its steps are too many, and show a degree beyond _STEEP.

        Memory counts too, for work that is done in compiled code.
        """
        most: float = _MOST_STEPS
        if work:
            last_size, last_steps = work[-1]
            most = max(most, last_steps * (size / last_size) ** (_STEEP + 0.1))
        else:
            call()  # Imports and caches are paid for once.
        results: list[object] = []
        with under_measurement():
            try:
                steps = count_lines(lambda: results.append(call()), most=most)
            except TooLong:
                return _Measured(source, output_bits=1, steps=int(most))
            if self._thorough:
                steps += _peak_bytes(call) // _BYTES_IN_A_STEP
        seconds = _seconds_of(call) if self._thorough else 0
        return _Measured(source, sum(map(_bits, reachable(results))), steps, seconds)

    def _require_polynomial(
        self, map_name: str, what: str, series: _Series, slowest: _Measured
    ) -> None:
        degree = _slope(series)
        degree_before = _slope(series[:-1])
        rising = _rising(series) and degree_before > 2 and slowest.steps > _ENOUGH_STEPS
        if degree > _STEEP and (rising or slowest.steps >= _MOST_STEPS):
            message = (
                f"as the {self._family.growing}, so does the degree of {map_name}'s {what}: "
                f"from {degree_before:.1f} to {degree:.1f} or more at size {series[-1][0]}"
            )
            shown = {f"sizes_and_{what}": series}
            raise Failure(NOT_POLYNOMIAL, message, source=slowest.source, **shown)

    def _look_ahead(self, map_name: str, degree: float) -> Iterator[tuple[int, bool]]:
        """Run ever larger calls uncounted, until they are slow in the way that a polynomial is.

        A compiled solver takes no steps that we can count. If the time outgrows their `degree` by
        too much, the calls go on until one overruns its limit. Gives each size that was run, and
        whether its time has outgrown the degree so.
        """
        times: _Series = []
        with suppress(Skipped):
            for size in self._sizes:
                if (map_name, size) not in self._seconds:
                    each = [_seconds_of(call) for _, call in self._calls(map_name, size)]
                    self._seconds[map_name, size] = max(each, default=0)
                seconds = max(_INSTANT, self._seconds[map_name, size])
                times.append((size, seconds))
                is_steep = _slope(times, span=2) >= degree + _HIDDEN_DEGREE
                yield size, is_steep and seconds > _BEYOND_NOISE
                if seconds > _SLOW and not is_steep:
                    return


def _has_seen_enough(map_name: str, output: _Series, work: _Series, slow: bool) -> bool:
    """Whether to stop at this size. Raises Undecided if it must, and the degree is unclear."""
    size, steps = work[-1]
    settled = not (_rising(work) or _rising(work, span=2) or _rising(output))
    if steps >= _MOST_STEPS:
        if not settled or len(work) < 4:
            took = f"{map_name} takes over {_MOST_STEPS:,} steps at size {size}"
            raise Undecided(f"{took}, and its degree, now {_slope(work):.1f}, has not settled")
        return True
    return settled and len(work) >= 5 and (steps > _ENOUGH_STEPS or slow)


def _slope(series: _Series, span: int = 1) -> float:
    """The degree over the last `span` intervals, or over all if they are fewer."""
    if len(series) < 2:
        return 0
    first_size, first_value = series[max(0, len(series) - 1 - span)]
    last_size, last_value = series[-1]
    return max(0, math.log(last_value / first_value) / math.log(last_size / first_size))


def _rising(series: _Series, span: int = 1) -> bool:
    """Whether the degree has clearly grown since the span before.

    Over a longer span, noise matters less, and a lower-order term more.
    """
    return _slope(series, span) > max(1.5, 1.15**span * _slope(series[:-span], span))


def _seconds_of(call: _Call) -> float:
    return timeit(call, timer=UNLIMITED.now, number=1)


def _peak_bytes(call: _Call) -> int:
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
    """A label counts as one bit. Only a long text can hide a number in unary."""
    if isinstance(value, int) or type(value) is Fraction:
        return value.numerator.bit_length() + value.denominator.bit_length()
    return 8 * len(value) if isinstance(value, str | bytes) and len(value) > 500 else 1
