"""Copies to lend to a user's function, which may change what it is given."""

from contextlib import suppress
from copy import deepcopy
from typing import Any

from problems.frozen import Immutable

_PARTS_OF_A_GRAPH = ("graph", "_node", "_adj")
"""The dicts in which networkx keeps all of a graph. Its public views are far slower to compare."""


def equal(one: Any, other: Any) -> bool:
    """False if they cannot be compared, as arrays cannot."""
    with suppress(Exception):
        # For graphs, `==` asks for the same object.
        if type(one).__module__.startswith("networkx."):
            return all(getattr(one, part) == getattr(other, part) for part in _PARTS_OF_A_GRAPH)
        return one is other or bool(one == other)
    return False


def own_copy(value: Any) -> Any:
    """What is known by its identity would not equal its copy, and so is shared."""
    kind = type(value)
    if kind in (int, str) or Immutable in kind.__bases__:
        return value
    if kind in (list, tuple):
        return kind([x if type(x) is int else own_copy(x) for x in value])
    if kind is dict:
        return {key: x if type(x) is int else own_copy(x) for key, x in value.items()}
    if callable(getattr(value, "copy", None)):
        return value.copy()
    with suppress(Exception):
        copied = deepcopy(value)
        if copied == value:
            return copied
    return value
