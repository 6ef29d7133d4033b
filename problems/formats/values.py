"""What the cells of a network mean: numbers, shares of a length, and true or false."""

import numbers
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from problems.errors import InputError, quoted
from problems.numbers import Number, non_negative, ratio, show

_TRUTHS = {"true": True, "yes": True, "1": True, "1.0": True}
_TRUTHS |= {"false": False, "no": False, "0": False, "0.0": False}


class Percent(NamedTuple):
    """A bound that is a share of its edge's length."""

    amount: Number

    def of(self, length: Number) -> Number:
        return ratio(self.amount * length, 100)


def truth_or_none(value: object) -> bool | None:
    """True and false are also written yes and no, or 1 and 0, in any letter case."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and value in (0, 1):
        return bool(value)
    return _TRUTHS.get(str(value).strip().lower())


def _truth(name: str, value: object) -> bool:
    if (truth := truth_or_none(value)) is None:
        raise InputError(f"{name} {quoted(value)} is not true or false, yes or no, 1 or 0")
    return truth


def bound(value: object, in_percent: bool = False) -> Number | Percent:
    if isinstance(value, str) and value.rstrip().endswith("%"):
        value, in_percent = value.rstrip()[:-1], True
    amount = non_negative(value, "max_upgrade")
    if in_percent and amount > 100:
        raise InputError(f"max_upgrade {show(amount)}% is more than the whole length")
    return Percent(amount) if in_percent else amount


CONVERTERS: dict[str, Callable[[Any], Any]] = {
    **{name: partial(non_negative, name=name) for name in ("length", "cost", "weight")},
    **{name: partial(_truth, name) for name in ("candidate", "existing")},
    "max_upgrade": bound,
}
