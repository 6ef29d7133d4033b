"""Cells that are no plain numbers: a share of a length, and true or false."""

import numbers
from typing import NamedTuple

from problems.errors import InputError, quoted
from problems.numbers import Number, non_negative, ratio, show

_TRUTHS = {
    **dict.fromkeys(("true", "yes", "1", "1.0"), True),
    **dict.fromkeys(("false", "no", "0", "0.0"), False),
}


class Percent(NamedTuple):
    """A max upgrade that is a share of its edge's length."""

    amount: Number

    def of(self, length: Number) -> Number:
        return ratio(self.amount * length, 100)


def max_upgrade(value: object, name: str, in_percent: bool = False) -> Number | Percent:
    """A length, or a percentage if the cell says so or its column is `in_percent`."""
    if isinstance(value, str) and value.rstrip().endswith("%"):
        value = value.rstrip().removesuffix("%")
        in_percent = True
    amount = non_negative(value, name)
    if not in_percent:
        return amount
    if amount > 100:
        raise InputError(f"{name} {show(amount)}% is more than the whole length")
    return Percent(amount)


def truth_or_none(value: object) -> bool | None:
    """True and false are also written yes and no, or 1 and 0, in any letter case."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and value in (0, 1):
        return bool(value)
    return _TRUTHS.get(str(value).strip().lower())


def truth(value: object, name: str) -> bool:
    found = truth_or_none(value)
    if found is None:
        raise InputError(f"{name} {quoted(value)} is not true or false, yes or no, 1 or 0")
    return found
