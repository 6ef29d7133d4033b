"""Count the work of a call, and hold an algorithm's counts against its stated bound."""

import math
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from statistics import linear_regression
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import numpy as np

from problems.network import Edge, Instance
from problems.numbers import StandIn
from verify import Check, Claim, Failure, StepCounts, Tally
from verify.engine.tracing import tracing

TOLERANCE = 0.2
"""How far a fitted exponent may lie above the bound's: lower-order terms bend a finite range."""
_WORST_CASE = "within 0.5 of the bound"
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
