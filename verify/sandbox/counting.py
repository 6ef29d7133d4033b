"""Count the work of a call in steps, which are the same on every machine."""

import math
import sys
from collections.abc import Callable
from contextlib import ExitStack
from types import FrameType, SimpleNamespace
from typing import Any
from unittest.mock import patch

import numpy as np

from problems.numbers import StandIn
from verify.sandbox.origin import module_file
from verify.sandbox.tracing import tracing

_ARRAY_MAKERS = ("full", "zeros", "array", "arange", "concatenate", "append", "where")
"""The functions of NumPy by which the solvers make their arrays."""
_meter = SimpleNamespace(steps=0)
"""What the counted numbers and arrays have done since the count began."""


class TooLong(BaseException):
    """A counted call took the `most` steps."""


def count_operations(run: Callable[[], object]) -> int:
    """The sums, products and comparisons of `Counted` numbers in a call."""
    _meter.steps = 0
    with tracing(None):
        run()
    return int(_meter.steps)


def count_lines(run: Callable[[], object], folder: str = "", most: float = math.inf) -> int:
    """The lines that a call executes in the files of that folder, or by default anywhere.

    Raises TooLong once they are the `most`.
    """
    lines = 0

    def step(*_: object) -> Any:
        nonlocal lines
        lines += 1
        if lines >= most:
            raise TooLong
        return step

    def enter(frame: FrameType, *_: object) -> Any:
        return step() if module_file(frame).startswith(folder) else None

    with tracing(enter):
        run()
    return lines


def count_lines_and_cells(run: Callable[[], object], folder: str) -> int:
    """The same, and each array cell that the modules of that folder compute."""
    with ExitStack() as stack:
        for module in list(sys.modules.values()):
            names = getattr(module, "__dict__", {})
            if str(names.get("__file__")).startswith(folder) and "np" in names:
                stack.enter_context(patch.object(module, "np", _CountingNumPy()))
        _meter.steps = 0
        lines = count_lines(run, folder)
    return lines + int(_meter.steps)


def within_lines(most: float | None, call: Callable[[], Any]) -> Any:
    """The result of the call. Raises TooLong once it has executed that many lines."""
    if not most:
        return call()
    results: list[object] = []
    count_lines(lambda: results.append(call()), most=most)
    return results[0]


def _counting(operation: Any) -> Callable[..., Any]:
    def counted(*operands: Any) -> Any:
        _meter.steps += 1
        result = operation(*operands)
        return Counted(result) if type(result) is int else result

    return counted


class Counted(int, StandIn):
    """An int that counts each sum, product and comparison. The algorithms run unchanged on it."""

    __neg__ = _counting(int.__neg__)
    __add__ = _counting(int.__add__)
    __radd__ = _counting(int.__radd__)
    __sub__ = _counting(int.__sub__)
    __rsub__ = _counting(int.__rsub__)
    __mul__ = _counting(int.__mul__)
    __rmul__ = _counting(int.__rmul__)
    __floordiv__ = _counting(int.__floordiv__)
    __rfloordiv__ = _counting(int.__rfloordiv__)
    __lt__ = _counting(int.__lt__)
    __le__ = _counting(int.__le__)
    __gt__ = _counting(int.__gt__)
    __ge__ = _counting(int.__ge__)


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
    """Stands in for NumPy, and makes counted arrays."""

    def __getattr__(self, name: str) -> Any:
        real = getattr(np, name)
        if name not in _ARRAY_MAKERS:
            return real
        return lambda *arguments, **options: _counted(real(*arguments, **options))
