"""The objects that the code under test can get at: its state, and the numbers in it."""

import gc
import operator
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from types import CodeType, FunctionType, ModuleType
from typing import Any

from problems.numbers import StandIn
from verify.sandbox.origin import is_under_test
from verify.sandbox.reading import mentions, nested

PLAIN = (int, float, str, bytes, Fraction, type(None))
"""These hold no other object."""
LARGEST = 1_100
"""The largest constant that is tried as a size. It is enough for one such as 1000, which is meant
to keep two ranges of labels apart."""
_MOST_CONSTANTS = 12


def reachable(roots: list[object]) -> Iterator[object]:
    """Every object that can be reached from the roots, in a fixed order. Each holder also gives
    its length, so that an empty one counts for something."""
    yield from roots
    for _, parts in holders(roots):
        yield str(len(parts))
        yield from parts


def holders(roots: Iterable[object]) -> Iterator[tuple[object, list[object]]]:
    """Each reachable object that holds others, once, with what it holds."""
    queue = deque(roots)
    seen = {}  # It keeps the objects too, so that no id is used again.
    while queue:
        value = queue.popleft()
        kind = type(value)
        if kind not in PLAIN and not issubclass(kind, StandIn) and id(value) not in seen:
            seen[id(value)] = value
            parts = parts_of(value)
            yield value, parts
            queue += parts


def parts_of(value: Any) -> list[object]:
    """What an object holds. If its state changes, so does this list."""
    if isinstance(value, dict):
        return [*value, *dict.values(value)]
    if isinstance(value, FunctionType):
        return _parts_of_function(value)
    if isinstance(value, ModuleType | type):
        return _parts_of_namespace(value)
    if isinstance(value, CodeType):
        return list(value.co_consts)
    if isinstance(value, list | tuple | set | frozenset | deque):
        return list(value)
    with suppress(TypeError, ValueError):
        return [bytes(memoryview(value))]  # An array.
    if type(value).__module__ in ("itertools", "builtins") and isinstance(value, Iterator):
        return [repr(value), str(operator.length_hint(value)), *gc.get_referents(value)]
    attributes = getattr(value, "__dict__", None)
    if type(value).__module__ == "logging":  # A logger leads to every stream of the program.
        return []
    if isinstance(attributes, dict) and not callable(value):
        return [type(value), attributes]
    return gc.get_referents(value)


def _parts_of_function(function: FunctionType) -> list[object]:
    parts = [x for cell in function.__closure__ or () for x in gc.get_referents(cell)]
    parts += [function.__defaults__, function.__kwdefaults__, vars(function)]
    if is_under_test(function.__globals__):
        codes = nested(function.__code__)
        parts += codes
        parts += [function.__globals__.get(name) for code in codes for name in code.co_names]
    return parts


def _parts_of_namespace(value: ModuleType | type) -> list[object]:
    """Of a module or a class that is not under test, only the names are followed."""
    module = value if isinstance(value, ModuleType) else sys.modules.get(value.__module__)
    if module is not None and not is_under_test(vars(module)):
        return list(vars(value))
    skipped = ("__builtins__", "__loader__", "__spec__")
    return [part for name, part in vars(value).items() if name not in skipped]


def numbers_in_code(functions: list[object]) -> list[int]:
    """The integers that some functions under test hold or mention, without their signs."""
    found = list(reachable(functions))
    codes = [code for code in found if isinstance(code, CodeType)]
    found += [x.value for code in codes for x in mentions(code) if x.kind == "number"]
    return sorted({abs(x) for x in found if type(x) is int})


def constants_in(functions: Sequence[object], most: int = 10**300) -> list[int]:
    """The largest numbers in the code. The smallest are in every other case anyway."""
    return [x for x in numbers_in_code(list(functions)) if 4 < x <= most][-_MOST_CONSTANTS:]
