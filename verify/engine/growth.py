"""Count work, and see how it grows: an algorithm's against its bound, a reduction's against any.

On logarithmic axes a polynomial settles to a straight line, whose slope is its degree. Anything
faster keeps getting steeper. Growth is measured here, not proved.
"""

import math
import sys
import tracemalloc
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from statistics import linear_regression
from types import SimpleNamespace
from typing import Any, TypeAlias
from unittest.mock import patch

import numpy as np

from problems.network import Edge, Instance
from problems.numbers import StandIn
from verify import Check, Claim, Failure, StepCounts, Tally, Undecided
from verify.engine.tracing import reachable, tracing

Family: TypeAlias = Callable[[int], Iterable[Any]]
"""Some source instances of a given size, YES and NO."""
Build: TypeAlias = Callable[[Any], Any]
Series: TypeAlias = list[tuple[int, int]]

TOLERANCE = 0.2
"""How far a fitted exponent may lie above the bound's: lower-order terms bend a finite range."""
_WORST_CASE = "within 0.5 of the bound"
_SIZES = (2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90, 128, 181, 256)
_ENOUGH_STEPS, _MOST_STEPS = 30_000, 2_000_000
_BYTES_IN_A_STEP = 100
_STEEP = 6
_ARRAY_MAKERS = ("full", "zeros", "array", "arange", "concatenate", "append", "where")
_meter = SimpleNamespace(steps=0)


class _TooLong(BaseException):
    pass


def count_work(run: Callable[[], object], lines_of: str | None, most: float = math.inf) -> int:
    """The steps of a call: each operation on a `Counted` number, each line that it executes in the
    modules whose names start with `lines_of`, and each array cell that those modules compute."""
    lines, prefix = 0, lines_of or ""

    def step(*_: object) -> Any:
        nonlocal lines
        lines += 1
        if lines >= most:
            raise _TooLong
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


def growth(build: Build, families: Mapping[str, Family], memory: bool = True) -> Check:
    """Whether a reduction is polynomial in size and in time.

    Without `memory` only lines count as work, and the figures are the same in every run.
    """

    def run(_: int, __: int) -> Tally:
        tally, degrees = Tally(), {}
        try:
            for name, family in families.items():
                degrees[name] = _fit(build, memory, name, family, tally)
        except Failure as failure:
            tally.counterexample = failure.counterexample
        except Undecided as reason:
            tally.undecided = f"the growth could not be measured: {reason}"
        else:
            fitted = "; ".join(
                f"{name}: output of degree {output:.1f}, work of degree {work:.1f}"
                for name, (output, work) in degrees.items()
            )
            brief = ", ".join(f"{x}^{max(d):.1f}" for x, d in degrees.items() if x != "both")
            tally.reached = (f"{scope}. {fitted}", brief)
        return tally

    scope = "the bits of build's output, and the work that it does, as its input grows"
    return Check("growth", scope, run)


def _fit(build: Build, memory: bool, name: str, family: Family, tally: Tally) -> tuple[float, ...]:
    """The degrees of the output and of the work, at the largest sizes that are cheap to try."""
    output: Series = []
    work: Series = []
    for size in _SIZES:
        settled = not (_rising(work) or _rising(output))
        if len(work) >= 5 and work[-1][1] > _ENOUGH_STEPS and settled:
            break
        measured = [_measure(build, memory, source, not work) for source in family(size)]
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


def _measure(build: Build, memory: bool, source: Any, warm: bool) -> tuple[int, int]:
    """The bits of the output, and the steps. Memory counts too, for work done in compiled code."""
    built: list[object] = []
    if warm:  # Imports and caches are paid for once.
        build(source)
    try:
        steps = count_work(lambda: built.append(build(source)), "", _MOST_STEPS)
    except _TooLong:
        return 1, _MOST_STEPS
    peak = _peak_bytes(build, source) if memory else 0
    return sum(map(_bits, reachable(built))), steps + peak // _BYTES_IN_A_STEP


def _peak_bytes(build: Build, source: Any) -> int:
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
    if isinstance(value, int) or type(value) is Fraction:
        return value.numerator.bit_length() + value.denominator.bit_length()
    return 8 * len(value) if isinstance(value, str | bytes) and len(value) > 500 else 1
