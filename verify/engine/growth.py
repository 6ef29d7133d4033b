"""Count work, and see how it grows: an algorithm's against its bound, a reduction's against any.

On logarithmic axes a polynomial settles to a straight line, whose slope is its degree. Anything
faster keeps getting steeper. Growth is measured here, not proved.
"""

import math
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from operator import itemgetter
from statistics import linear_regression
from timeit import timeit
from types import SimpleNamespace
from typing import Any, TypeAlias
from unittest.mock import patch

import numpy as np

from problems.network import Edge, Instance
from problems.numbers import StandIn
from verify import NOT_POLYNOMIAL, Check, Claim, Failure, StepCounts, Tally, Undecided
from verify.engine.tracing import reachable, tracing

Call: TypeAlias = "partial[Any]"
"""One call of a reduction's map. Its arguments are the map's name, a source, and any witness."""
Calls: TypeAlias = Callable[[int], Iterable[Call]]
Series: TypeAlias = list[tuple[int, float]]

TOLERANCE = 0.2
"""How far a fitted exponent may lie above the bound's: lower-order terms bend a finite range."""
_WORST_CASE = "within 0.5 of the bound"
_SIZES = (2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90, 128, 181, 256)
_ENOUGH_STEPS, _MOST_STEPS = 30_000, 2_000_000
_INSTANT, _SLOW = 0.001, 0.25
"""Seconds. One size beyond a slow call, a polynomial of degree _STEEP is still within the limit."""
_HIDDEN_DEGREE = 2.5
_BYTES_IN_A_STEP = 100
_STEEP = 6
_BEYOND = _STEEP + 0.1
_ARRAY_MAKERS = ("full", "zeros", "array", "arange", "concatenate", "append", "where")
_meter = SimpleNamespace(steps=0)


class TooLong(BaseException):
    """A counted call took the `most` steps."""


def count_work(run: Callable[[], object], lines_of: str | None, most: float | None = None) -> int:
    """The steps of a call: each operation on a `Counted` number, each line that it executes in the
    modules whose names start with `lines_of`, and each array cell that those modules compute."""
    lines, prefix = 0, lines_of or ""

    def step(*_: object) -> Any:
        nonlocal lines
        lines += 1
        if most and lines >= most:
            raise TooLong
        return step

    def enter(frame: Any, *_: object) -> Any:
        return step() if str(frame.f_globals.get("__name__")).startswith(prefix) else None

    with ExitStack() as stack:
        for name, module in list(sys.modules.items()) if prefix else ():
            if name.startswith(prefix) and hasattr(module, "np"):
                stack.enter_context(patch.object(module, "np", _CountingNumPy()))
        _meter.steps = 0
        with tracing(None if lines_of is None else enter):
            run()
    return lines + int(_meter.steps)


def within(most: float | None, call: Callable[[], Any]) -> Any:
    """The result of the call. Raises TooLong once it has executed that many lines."""
    if not most:
        return call()
    results: list[object] = []
    count_work(lambda: results.append(call()), "", most)
    return results[0]


def _counting(operation: Any) -> Callable[..., Any]:
    def counted(*operands: Any) -> Any:
        _meter.steps += 1
        result = operation(*operands)
        return Counted(result) if type(result) is int else result

    return counted


class Counted(int, StandIn):
    """An int that counts each sum, product and comparison. The algorithms run unchanged on it."""

    __add__, __radd__, __neg__ = map(_counting, (int.__add__, int.__radd__, int.__neg__))
    __sub__, __rsub__ = map(_counting, (int.__sub__, int.__rsub__))
    __mul__, __rmul__ = map(_counting, (int.__mul__, int.__rmul__))
    __floordiv__, __rfloordiv__ = map(_counting, (int.__floordiv__, int.__rfloordiv__))
    __lt__, __le__ = map(_counting, (int.__lt__, int.__le__))
    __gt__, __ge__ = map(_counting, (int.__gt__, int.__ge__))


class _CountedArray(np.ndarray):  # type: ignore[type-arg, unused-ignore]
    """Counts the cells of each arithmetic operation. Whatever is made from one is one too."""

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if "out" in options:
            options["out"] = tuple(map(_plain, options["out"]))
        result = getattr(ufunc, method)(*map(_plain, inputs), **options)
        _meter.steps += max(map(np.size, (*inputs, 0 if result is None else result)))
        return _counted(result)


def _plain(value: Any) -> Any:
    return value.view(np.ndarray) if isinstance(value, _CountedArray) else value


def _counted(value: Any) -> Any:
    return value.view(_CountedArray) if type(value) is np.ndarray else value


class _CountingNumPy:
    def __getattr__(self, name: str) -> Any:
        real = getattr(np, name)
        if name not in _ARRAY_MAKERS:
            return real
        return lambda *arguments, **options: _counted(real(*arguments, **options))


def exponent(series: Sequence[tuple[int, float]]) -> float:
    """The slope of the least-squares line through the logarithms."""
    sizes, steps = ([*map(math.log, column)] for column in zip(*series, strict=True))
    return linear_regression(sizes, steps).slope


def counted_path(nodes: int, length: int, max_upgrade: int, radius: int, budget: int) -> Instance:
    data, one = (Counted(length), Counted(max_upgrade)), Counted(1)
    edges = [Edge(v - 1, v, *data, one) for v in range(1, nodes)]
    return Instance(dict.fromkeys(range(nodes), one), edges, Counted(radius), Counted(budget))


@dataclass(frozen=True)
class RunningTime:
    """An algorithm's stated bound in one variable, and instances in which only that one grows.

    If they are made of `Counted` numbers, those count the steps. If not, lines and array cells do.
    """

    algorithm: str
    solve: Callable[[Any], object]
    variable: str
    degree: int
    sizes: tuple[int, ...]
    instance: Callable[[int], Any]
    logarithm: bool = False
    """Whether the bound has a logarithm as a further factor."""
    tight: bool = False
    """Whether the instances are a worst case, which must come near the bound."""

    @property
    def _bound(self) -> str:
        power = self.variable + "⁰¹²³⁴⁵⁶⁷⁸"[self.degree].strip("¹") if self.degree else "1"
        return power + f" log {self.variable}" * self.logarithm

    def _count(self, lines_of: str | None) -> StepCounts:
        calls = ((n, partial(self.solve, self.instance(n))) for n in self.sizes)
        counted = [(n, count_work(call, lines_of)) for n, call in calls]
        stated = [(n, n**self.degree * math.log(n) ** self.logarithm) for n in self.sizes]
        return StepCounts(self.algorithm, self.variable, self._bound, counted, stated)

    def check(self, degree: int | None = None) -> Check:
        """Against the stated bound, or else against this degree."""

        def run(_: int, __: int) -> Tally:
            tally = Tally(cases=len(self.sizes), steps=(counts := self._count(lines_of)))
            fitted, stated = exponent(counts.counted), degree or exponent(counts.stated)
            if fitted > stated + TOLERANCE:
                x = self.variable
                message = f"the steps grow like {x}^{fitted:.2f}, not {x}^{stated:.2f}"
                failure = Failure("too slow", message, sizes_and_steps=counts.counted)
                tally.counterexample = failure.counterexample
            tally.tags[_WORST_CASE] = tally.cases * (fitted > stated - 0.5)
            return tally

        lines_of = None if isinstance(self.instance(self.sizes[0]).radius, Counted) else "solvers."
        unit = "lines and array cells" if lines_of else "sums, products and comparisons"
        scope = f"{unit} for {self.variable} = {', '.join(map(str, self.sizes))}"
        return Check("steps", scope, run, needs={_WORST_CASE: self.tight})

    def claim(self, name: str) -> Claim:
        statement = f"{self.algorithm} takes O({self._bound}) steps as {self.variable} grows"
        return Claim(f"steps-{name}", statement, lambda _: [self.check()], section="steps")


def growth(measured: Mapping[tuple[str, str], Calls], thorough: bool) -> Check:
    """Whether a reduction is polynomial in size and in time, for each map and family of sources.

    Unless it is `thorough`, only lines count as work, and the figures are the same in every run.
    """

    def run(_: int, __: int) -> Tally:
        tally, fitted, highest = Tally(), [], dict[str, float]()
        try:
            for (way, family), calls in measured.items():
                output, work = _fit(calls, thorough, way, family, tally)
                if len(work) < 2:
                    tally.remark = f"growth: {way} was not measured, for want of larger cases"
                    tally.gap = "growth not measured in full"
                    continue
                degrees = _slope(output, 3), _slope(work, 3)
                highest[family] = max(highest.get(family, 0), *degrees)
                fitted.append(f"{way} ({family}): {degrees[0]:.1f} and {degrees[1]:.1f}")
        except Failure as failure:
            tally.counterexample = failure.counterexample
        except Undecided as reason:
            tally.undecided = f"the growth could not be measured: {reason}"
        else:
            brief = ", ".join(f"{x}^{degree:.1f}" for x, degree in highest.items() if x != "both")
            tally.reached = (f"{scope}. {'; '.join(fitted)}", brief)
        return tally

    scope = "the degrees of each map's output, in bits, and of its work, as its input grows"
    return Check("growth", scope, run)


def _fit(
    calls: Calls, thorough: bool, way: str, family: str, tally: Tally
) -> tuple[Series, Series]:
    """The output and the work, up to the largest sizes that are cheap to try."""
    output: Series = []
    work: Series = []
    for size in _SIZES:
        # A call is cut off only once its count shows a degree beyond _STEEP.
        most = max(_MOST_STEPS, work[-1][1] * (size / work[-1][0]) ** _BEYOND if work else 0)
        began = time.monotonic()
        measured = [(*_measure(call, thorough, not work, most), call) for call in calls(size)]
        if not measured and _slope(work) > _STEEP - 1 and work[-1][1] > _ENOUGH_STEPS / 10:
            raise Undecided(
                f"{way}'s work is still climbing at size {size}, where no witness is known"
            )
        if not measured:
            continue
        tally.cases += len(measured)
        _, steps, slowest = max(measured, key=itemgetter(1))
        output.append((size, max(bits for bits, *_ in measured)))
        work.append((size, steps))
        for what, series in (("output", output), ("work", work)):
            rising = _rising(series) and _slope(series[:-1]) > 2 and steps > _ENOUGH_STEPS
            if _slope(series) > _STEEP and (rising or steps >= _MOST_STEPS):
                raise _not_polynomial(way, family, slowest.args[1], what, series)
        settled = not (_rising(work) or _rising(work, 2) or _rising(output))
        if steps >= _MOST_STEPS and (not settled or len(work) < 4):
            took = f"{way} takes over {_MOST_STEPS:,} steps at size {size}"
            raise Undecided(f"{took}, and its degree, now {_slope(work):.1f}, has not settled")
        slow = thorough and time.monotonic() - began > 4 * _SLOW
        if settled and (
            steps >= _MOST_STEPS or (len(work) >= 5 and (steps > _ENOUGH_STEPS or slow))
        ):
            break
    if thorough:
        _look_ahead(calls, _slope(work, 3))
    return output, work


def _look_ahead(calls: Calls, degree: float) -> None:
    """Run ever larger calls uncounted, until they are slow in the way that a polynomial is.

    A compiled solver takes no steps that we can count. Its time outgrows their `degree` by more
    than searching lists could explain, so it is run on until it overruns the limit for one call.
    """
    times: Series = []
    for size in _SIZES:
        times.append((size, max([_INSTANT, *(timeit(call, number=1) for call in calls(size))])))
        if times[-1][1] > _SLOW and _slope(times, 2) < degree + _HIDDEN_DEGREE:
            return


def _not_polynomial(way: str, family: str, source: Any, what: str, series: Series) -> Failure:
    grown = {"both": "items and digits grow", "size": "size grows"}.get(family, f"{family} grow")
    message = (
        f"as the {grown}, so does the degree of {way}'s {what}: from "
        f"{_slope(series[:-1]):.1f} to {_slope(series):.1f} or more at size {series[-1][0]}"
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


def _measure(call: Call, memory: bool, warm: bool, most: float) -> tuple[int, int]:
    """The bits of the output, and the steps. Memory counts too, for work done in compiled code."""
    results: list[object] = []
    if warm:  # Imports and caches are paid for once.
        call()
    try:
        steps = count_work(lambda: results.append(call()), "", most)
    except TooLong:
        return 1, int(most)
    peak = _peak_bytes(call) if memory else 0
    return sum(map(_bits, reachable(results))), steps + peak // _BYTES_IN_A_STEP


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
