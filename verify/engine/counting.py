"""Count the work of a solver that uses NumPy, without its help."""

import sys
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any
from unittest.mock import patch

import numpy as np

from verify.smt.fidelity import tracing


class _Tally:
    cells = 0


class _CountedArray(np.ndarray):  # type: ignore[type-arg, unused-ignore]
    """Counts the cells of each arithmetic operation. Whatever is made from one is one too."""

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if "out" in options:
            options["out"] = tuple(map(_plain, options["out"]))
        result = getattr(ufunc, method)(*map(_plain, inputs), **options)
        _Tally.cells += max(map(np.size, (*inputs, 0 if result is None else result)))
        return _counted(result)


def _plain(value: Any) -> Any:
    return value.view(np.ndarray) if isinstance(value, _CountedArray) else value


def _counted(value: Any) -> Any:
    return value.view(_CountedArray) if type(value) is np.ndarray else value


class _CountingNumPy:
    def __getattr__(self, name: str) -> Any:
        real = getattr(np, name)
        if name not in ("full", "zeros", "array", "arange", "concatenate", "append", "where"):
            return real
        return lambda *arguments, **options: _counted(real(*arguments, **options))


def lines_and_cells(run: Callable[[], object]) -> int:
    """The lines of the solvers that a call executes, and the array cells that it computes."""
    lines = 0

    def step(*_: object) -> Any:
        nonlocal lines
        lines += 1
        return step

    def enter(frame: Any, *_: object) -> Any:
        return step if frame.f_globals.get("__name__", "").startswith("solvers.") else None

    _Tally.cells = 0
    with ExitStack() as stack:
        for name, module in list(sys.modules.items()):
            if name.startswith("solvers.") and hasattr(module, "np"):
                stack.enter_context(patch.object(module, "np", _CountingNumPy()))
        with tracing(enter):
            run()
    return lines + _Tally.cells
