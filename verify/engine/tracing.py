"""Look into running code: tell a reader's own from ours, name its line, list what it can reach."""

import gc
import io
import logging
import operator
import sys
import sysconfig
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import cache
from pathlib import Path
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any

from problems.numbers import StandIn
from verify.engine.reading import mentions, nested

_TRUSTED = {"problems", "verify"}
_TRUSTED |= {"_collections_abc", "_frozen_importlib", "abc", "collections", "contextlib", "copy"}
_TRUSTED |= {"dataclasses", "enum", "fractions", "functools", "heapq", "typing"}
_TRUSTED |= {"logging", "reprlib"}
"""These treat a symbol as they do a number, or else do something to it that it refuses."""
_LIBRARY = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
PLAIN = (int, float, str, bytes, Fraction, type(None))


@contextmanager
def tracing(function: Callable[..., Any] | None) -> Iterator[None]:
    """Other code would pass for the traced code's own: the collector's callbacks, and whatever
    shows output on a terminal or in a notebook. So the one is paused, and the other dropped."""
    before, collecting = sys.gettrace(), gc.isenabled()
    streams, logged = (sys.stdout, sys.stderr), logging.root.manager.disable
    gc.disable()
    sys.stdout = sys.stderr = io.StringIO()
    logging.disable()
    sys.settrace(function)
    try:
        yield
    finally:
        sys.settrace(before)
        logging.disable(logged)
        sys.stdout, sys.stderr = streams
        if collecting:
            gc.enable()


def is_watched(frame: FrameType) -> bool:
    module = str(frame.f_globals.get("__name__"))
    if module.partition(".")[0] in _TRUSTED:
        return False
    if module == "solvers.common.clock" and frame.f_back:  # Our own limits read the time too.
        return is_watched(frame.f_back)
    return not frame.f_code.co_qualname.startswith("__create_fn__")  # A dataclass's methods.


def place(frame: FrameType | None) -> str:
    """Such as "mine.py, line 7: ", for the innermost line of the reader's; or nothing."""
    return _innermost(traceback.walk_stack(frame)) if frame else ""


def raised_at(error: BaseException) -> str:
    return _innermost(reversed(list(traceback.walk_tb(error.__traceback__))))


def _innermost(frames: Iterable[tuple[FrameType, int]]) -> str:
    for frame, line in frames:
        file = frame.f_code.co_filename
        if frame.f_globals.get("__name__") == "verify.engine":
            break  # What lies further out called us, and is not under test.
        if is_watched(frame) and not file.startswith((*_LIBRARY, "<frozen")):
            return f"{Path(file).name}, line {line}: "
    return ""


def reachable(roots: list[object]) -> Iterator[object]:
    """Every object that the reader's code can get at from the roots, in a fixed order."""
    yield from roots
    for _, parts in holders(roots):
        yield str(len(parts))
        yield from parts


def holders(roots: Iterable[object]) -> Iterator[tuple[object, list[object]]]:
    """Each reachable object that holds others, once, with what it holds."""
    queue, seen = deque(roots), {}
    while queue:
        kind = type(value := queue.popleft())
        if kind not in PLAIN and not issubclass(kind, StandIn) and id(value) not in seen:
            seen[id(value)] = value
            yield value, (parts := parts_of(value))
            queue += parts


def parts_of(value: Any) -> list[object]:
    if isinstance(value, dict):
        return [*value, *dict.values(value)]
    if isinstance(value, FunctionType):
        parts = [x for cell in value.__closure__ or () for x in gc.get_referents(cell)]
        parts += [value.__defaults__, value.__kwdefaults__, vars(value)]
        if _is_readers(*_origin(value.__globals__)):
            codes = nested(value.__code__)
            parts += [*codes, *map(value.__globals__.get, sum((x.co_names for x in codes), ()))]
        return parts
    if isinstance(value, ModuleType | type):
        module = value if isinstance(value, ModuleType) else sys.modules.get(value.__module__)
        if module is not None and not _is_readers(*_origin(vars(module))):
            return [*vars(value)]
        skipped = ("__builtins__", "__loader__", "__spec__")
        return [part for name, part in vars(value).items() if name not in skipped]
    if isinstance(value, CodeType):
        return [*value.co_consts]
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


def _origin(names: dict[str, Any]) -> tuple[str, str]:
    return str(names.get("__name__")), str(names.get("__file__"))


@cache
def _is_readers(name: str, file: str) -> bool:
    """Of our own packages, only the reductions count, however this one was installed."""
    package, installed = name.partition(".")[0], file.startswith(_LIBRARY)
    others = package in sys.stdlib_module_names or package in {*_TRUSTED, "solvers", "upmclp"}
    return package == "reductions" or not (installed or others)


def numbers_in_code(functions: list[object]) -> list[int]:
    """The integers that the reader's functions hold or mention, without their signs."""
    found = list(reachable(functions))
    codes = [code for code in found if isinstance(code, CodeType)]
    found += [x.value for code in codes for x in mentions(code) if x.kind == "number"]
    return sorted({abs(x) for x in found if type(x) is int})
