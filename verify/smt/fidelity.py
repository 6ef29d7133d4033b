"""Watch a symbolic run for the ways in which it could differ from a run on plain numbers.

A Symbol sees every operation on it, but not `is`, `type()` or an error that it causes. Nor does
one branch start afresh if the code keeps state. These are found here, in the running code.
"""

import dis
import gc
import operator
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import lru_cache
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any

from problems.numbers import StandIn
from verify.engine.places import LIBRARY, TRUSTED, is_watched, place

_SEEING = (type, id, operator.is_, operator.is_not, sys.getsizeof, vars, dir, open, input)
_SEEING_NAMES = {"is_", "is_not", "getsizeof", "type", "__getattribute__"}
_OUTSIDE = {"random", "secrets", "time", "datetime", "os", "posix", "uuid", "_random"}
_HARMLESS = (StopIteration, GeneratorExit, KeyError, IndexError)
"""A Symbol cannot cause these: it refuses to be a key or an index."""
_PLAIN = (int, float, str, bytes, Fraction, type(None))


class Watch:
    """`roots` are the functions and arguments that must be left as they were found."""

    def __init__(self, roots: Iterable[object], line_by_line: bool) -> None:
        self._roots, self._line_by_line = list(roots), line_by_line
        self._state = _state(self._roots)
        self.doubt: str | None = None
        """Why the last run may differ from a plain one."""
        self.caught: str | None = None
        """The same, if the run went on to return a result."""
        self._last_place = ""

    @contextmanager
    def running(self) -> Iterator[None]:
        self.doubt = self.caught = None
        with tracing(self._enter):
            yield
        self._require_same_state()

    def _require_same_state(self) -> None:
        now = _state(self._roots)
        if len(now) != len(self._state) or not all(map(_same, now, self._state)):
            self.doubt = self.doubt or f"{self._last_place}it keeps state from one call to the next"

    def _enter(self, frame: FrameType, *_: object) -> Any:
        if not is_watched(frame):
            return None
        if not self._line_by_line and not (frame.f_back and is_watched(frame.f_back)):
            self._last_place = place(frame) or self._last_place
        frame.f_trace_lines = bool(self._line_by_line or _suspects(frame))
        return self._step

    def _step(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "exception" and not issubclass(argument[0], _HARMLESS):
            name = argument[0].__name__
            self.caught = (
                self.caught or f"{place(frame)}it catches a {name} that a symbol may have caused"
            )
        elif event == "line" and not self.doubt:
            if use := _suspects(frame).get(frame.f_lineno):
                self.doubt = f"{place(frame)}it uses {use}, which symbols cannot follow"
            elif self._line_by_line:
                self._require_same_state()
                self._last_place = place(frame)
        return self._step


@contextmanager
def tracing(function: Callable[..., Any] | None) -> Iterator[None]:
    before = sys.gettrace()
    sys.settrace(function)
    try:
        yield
    finally:
        sys.settrace(before)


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
    after_singleton = False
    for instruction in dis.get_instructions(code):
        line = (instruction.positions and instruction.positions.lineno) or 0
        operation, value = instruction.opname, instruction.argval
        if operation == "IS_OP" and (instruction.is_jump_target or not after_singleton):
            found[line] = "`is`"
        elif operation in ("LOAD_ATTR", "LOAD_METHOD") and value in _SEEING_NAMES:
            found[line] = f"`{value}`"
        elif operation == "IMPORT_NAME" and value in _OUTSIDE | {"operator", "builtins"}:
            found[line] = f"`{value}`, imported inside a function"
        elif operation.startswith(("LOAD_GLOBAL", "LOAD_NAME", "LOAD_DEREF", "LOAD_FAST")):
            for name in value if isinstance(value, tuple) else [value]:
                loads.setdefault(name, set()).add(line)
        # A number is never None, True or False, so to ask that is safe.
        after_singleton = operation == "LOAD_CONST" and (value is None or isinstance(value, bool))
    return found, loads


def _same(a: object, b: object) -> bool:
    return a is b or (type(a) is type(b) and type(a) in _PLAIN and a == b)


def _state(roots: list[object]) -> list[object]:
    return list(reachable(roots))


def reachable(roots: Iterable[object]) -> Iterator[object]:
    """Every object that the reader's code can get at from the roots, in a fixed order."""
    queue, seen = deque(roots), {}
    while queue:
        value = queue.popleft()
        yield value
        kind = type(value)
        if kind not in _PLAIN and not issubclass(kind, StandIn) and id(value) not in seen:
            seen[id(value)] = value
            parts = _parts(value)
            yield str(len(parts))
            queue += parts


def _parts(value: Any) -> list[object]:
    if isinstance(value, FunctionType):
        parts = [x for cell in value.__closure__ or () for x in gc.get_referents(cell)]
        parts += [value.__defaults__, value.__kwdefaults__, vars(value)]
        if _is_readers(value.__globals__):
            names = [name for code in _nested(value.__code__) for name in code.co_names]
            parts += [*_nested(value.__code__), *map(value.__globals__.get, names)]
        return parts
    if isinstance(value, ModuleType | type):
        module = value if isinstance(value, ModuleType) else sys.modules.get(value.__module__)
        if module is not None and not _is_readers(vars(module)):
            return [" ".join(vars(value))]
        return [
            x
            for name, x in vars(value).items()
            if name not in ("__builtins__", "__loader__", "__spec__")
        ]
    if isinstance(value, CodeType):
        return [*value.co_consts]
    if isinstance(value, dict):
        return [*value, *dict.values(value)]
    if isinstance(value, list | tuple | set | frozenset | deque):
        return [*value]
    with suppress(TypeError, ValueError):
        return [bytes(memoryview(value))]
    if type(value).__module__ in ("itertools", "builtins") and isinstance(value, Iterator):
        return [repr(value), str(operator.length_hint(value)), *gc.get_referents(value)]
    attributes = getattr(value, "__dict__", None)
    if type(value).__module__ == "logging":  # A logger leads to every stream of the program.
        return []
    if isinstance(attributes, dict) and not callable(value):
        return [type(value), attributes]
    return gc.get_referents(value)


def _is_readers(names: dict[str, Any]) -> bool:
    package = str(names.get("__name__")).partition(".")[0]
    installed = str(names.get("__file__")).startswith(LIBRARY)
    return not (installed or package in sys.stdlib_module_names or package in TRUSTED)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)
