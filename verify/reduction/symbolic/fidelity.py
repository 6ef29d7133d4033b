"""Watch a symbolic run for the ways in which it could differ from a run on plain numbers.

A Symbol sees every operation on it, but not `is`, `type()` or an error that it causes. Nor does
one branch start afresh if the code keeps state. These are found here, in the running code.
"""

import gc
import operator
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType, FrameType, ModuleType
from typing import Any

from problems.numbers import StandIn
from verify.sandbox.origin import is_watched, place
from verify.sandbox.reachable import PLAIN, holders, parts_of
from verify.sandbox.reading import Mention, mentions
from verify.sandbox.tracing import tracing

# What can tell a symbol from a number, or can bring in something other than the arguments.
_SEEING = (type, id, operator.is_, operator.is_not, sys.getsizeof, vars, dir, open, input)
_SEEING_NAMES = {"is_", "is_not", "getsizeof", "type", "__getattribute__"}
_OUTSIDE = {"random", "secrets", "time", "datetime", "os", "posix", "uuid", "_random"}
_HARMLESS = (StopIteration, GeneratorExit, KeyError, IndexError)
"""A Symbol cannot cause these: it refuses to be a key or an index."""
_IMMUTABLE = (tuple, frozenset, CodeType)
_BY_VALUE = (*PLAIN, CodeType)  # A cache may hand back an equal piece of code.


class Watch:
    """`roots` are the functions and arguments that must be left as they were found.

    To compare their state `line_by_line` is slow, but names the line that changed it.
    """

    def __init__(self, roots: Iterable[object], line_by_line: bool) -> None:
        self._line_by_line = line_by_line
        self._state = [pair for pair in holders(roots) if type(pair[0]) not in _IMMUTABLE]
        self.differs: str | None = None
        """Why the last run may differ from a plain one."""
        self.caught: str | None = None
        """The same, if the run went on to return a result."""
        self._last_place = ""

    @contextmanager
    def running(self) -> Iterator[None]:
        self.differs = self.caught = None
        with tracing(self._enter):
            yield
        self._require_same_state()

    def _require_same_state(self) -> None:
        if not self.differs and not all(_same(parts_of(x), parts) for x, parts in self._state):
            self.differs = f"{self._last_place}it keeps state from one call to the next"

    def _enter(self, frame: FrameType, *_: object) -> Any:
        if not is_watched(frame):
            return None
        outermost = not (frame.f_back and is_watched(frame.f_back))
        if outermost and not self._line_by_line:
            self._last_place = place(frame) or self._last_place
        frame.f_trace_lines = bool(self._line_by_line or _suspects(frame))
        return self._step

    def _step(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "exception" and not issubclass(argument[0], _HARMLESS):
            why = f"it catches a {argument[0].__name__} that a symbol may have caused"
            self.caught = self.caught or place(frame) + why
        elif event == "line" and not self.differs:
            use = _suspects(frame).get(frame.f_lineno)
            if use:
                self.differs = f"{place(frame)}it uses {use}, which symbols cannot follow"
            elif self._line_by_line:
                self._require_same_state()
                self._last_place = place(frame)
        return self._step


def _suspects(frame: FrameType) -> dict[int, str]:
    """The lines of this frame's code that look at what a value is, or outside the arguments."""
    found, loads = _scan(frame.f_code)
    scopes = (frame.f_locals, frame.f_globals, frame.f_builtins)
    for name, lines in loads.items():
        value = next((scope[name] for scope in scopes if name in scope), None)
        if _sees_through(value):
            found = found | dict.fromkeys(lines, f"`{name}`")
    return found


def _sees_through(value: object) -> bool:
    if issubclass(type(value), StandIn):
        return False
    if type(value) in (list, tuple, dict) and len(value) < 50:  # type: ignore[arg-type]
        parts = gc.get_referents(value)
        return any(part is function for part in parts for function in _SEEING)
    if type(value) is ModuleType:
        return value.__name__ in _OUTSIDE
    owner = type(getattr(value, "__self__", value)) if callable(value) else type(value)
    outside = {owner.__module__, getattr(value, "__module__", None)} & _OUTSIDE
    return bool(outside) or any(value is function for function in _SEEING)


@lru_cache(maxsize=1_000)
def _scan(code: CodeType) -> tuple[dict[int, str], dict[str, set[int]]]:
    """The lines that are suspect whatever the names mean, and the lines that load each name."""
    found: dict[int, str] = {}
    loads: dict[str, set[int]] = {}
    for line, kind, value in mentions(code):
        if kind == "is":
            found[line] = "`is`"
        elif kind == "attribute" and value in _SEEING_NAMES:
            found[line] = f"`{value}`"
        elif kind == "import" and value in _OUTSIDE | {"operator", "builtins"}:
            found[line] = f"`{value}`, imported inside a function"
        elif kind == "name":
            loads.setdefault(value, set()).add(line)
    return found, loads


def only_printing(frame: FrameType | None) -> bool:
    """Whether the watched code is at a `print`, whose text can change nothing."""
    while frame and not is_watched(frame):
        frame = frame.f_back
    return frame is not None and Mention(frame.f_lineno, "print") in mentions(frame.f_code)


def _same(now: list[object], before: list[object]) -> bool:
    if len(now) != len(before):
        return False
    if all(map(operator.is_, now, before)):  # The usual case, and far quicker.
        return True
    return all(
        a is b or (type(a) is type(b) and type(a) in _BY_VALUE and a == b)
        for a, b in zip(now, before, strict=True)
    )
