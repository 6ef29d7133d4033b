"""What is wrong with the form of a witness that chooses some things, or puts them in order.

Each function takes anything at all, and gives the fault in words, or None if there is none. What
the witness means is left to its problem's checker.
"""

from collections.abc import Collection, Mapping, Set
from numbers import Integral
from typing import Any

from problems.errors import quoted

NO_DICT_OF_CHOICES = "it must list only what is chosen, and not be a dict with False for the rest"


def is_flat_collection(witness: Any) -> bool:
    """Text is none, and nor is a table."""
    if type(witness) is list:
        return True
    if isinstance(witness, str | bytes) or not isinstance(witness, Collection):
        return False
    return bool(getattr(witness, "ndim", 1) == 1)


def has_an_order(witness: Any) -> bool:
    return is_flat_collection(witness) and not isinstance(witness, Set | Mapping)


def is_integer(value: Any) -> bool:
    """True and False do not count as integers."""
    return type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))


def is_truth_value(value: Any) -> bool:
    """True, False, 1 or 0, be they Python's or NumPy's."""
    return getattr(value, "ndim", 0) == 0 and value in (0, 1)


def says_no_to_some(witness: Any) -> bool:
    """Whether it is a dict such as {3: False}, which must not be read as choosing 3."""
    if not isinstance(witness, Mapping):
        return False
    return any(is_truth_value(value) and not value for value in witness.values())


def is_among(value: Any, allowed: Collection[Any]) -> bool:
    if isinstance(allowed, range):
        return is_integer(value) and int(value) in allowed
    try:
        return value in allowed
    except TypeError:  # It is not hashable, so it is no label.
        return False


def subset_fault(witness: Any, allowed: Collection[Any], things: str) -> str | None:
    """It must list different members of `allowed`, which is a range or a set.

    >>> subset_fault([0, 3], range(3), "vertices")
    '3 is none of the 3 vertices, counted from 0'
    """
    # Nearly every witness is a right list of plain integers. This is the quick test of those.
    if type(witness) is list and set(map(type, witness)) == {int}:
        different = set(witness)
        if len(different) == len(witness) and all(map(allowed.__contains__, different)):
            return None

    if not is_flat_collection(witness):
        return f"it must be a list of {things}, not {quoted(witness)}"
    if says_no_to_some(witness):
        return NO_DICT_OF_CHOICES
    seen = set()
    for member in witness:
        if not is_among(member, allowed):
            return none_of(member, allowed, things)
        if member in seen:
            return f"it lists {quoted(member)} twice"
        seen.add(member)
    return None


def none_of(stranger: Any, allowed: Collection[Any], things: str) -> str:
    words = f"{quoted(stranger)} is none of the {len(allowed)} {things}"
    return f"{words}, counted from {allowed.start}" if isinstance(allowed, range) else words


def assignment_fault(witness: Any, variables: range) -> str | None:
    """It must list the true variables, or be a dict from variables to truth values."""
    if type(witness) is list or not isinstance(witness, Mapping):
        return subset_fault(witness, variables, "variables")
    for variable, value in witness.items():
        if value is not None and not is_truth_value(value):
            return f"it gives {quoted(variable)} the value {quoted(value)}, and not True or False"
    return subset_fault(list(witness), variables, "variables")


def order_fault(witness: Any, allowed: Collection[Any], things: str) -> str | None:
    """It must list each member of `allowed` once, in some order."""
    if isinstance(witness, Set | Mapping):
        return f"it must be a list of {things}, since a {type(witness).__name__} has no order"
    fault = subset_fault(witness, allowed, things)
    if fault or len(witness) == len(allowed):
        return fault
    visited = set(witness)
    missed = next(member for member in allowed if member not in visited)
    return f"it never visits {quoted(missed)}"
