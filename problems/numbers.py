"""Exact numbers: every quantity is an int or a Fraction, and 0.1 means 1/10."""

import math
import numbers
import re
from collections.abc import Iterable
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import TypeAlias, cast

from problems import limits
from problems.errors import InputError, quoted

Number: TypeAlias = int | Fraction

NUMERAL = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?)", re.ASCII)


class StandIn:
    """Marks a type that is accepted in a number's place, such as a symbol in a proof."""


def exact(value: object, name: str) -> Number:
    """Convert a number, or the text of one, without rounding.

    >>> exact(0.1, "length"), exact("1e3", "length"), exact("7/3", "length")
    (Fraction(1, 10), 1000, Fraction(7, 3))
    """
    if type(value) is int:
        return value
    if isinstance(value, StandIn):
        return cast(Number, value)
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real | Decimal):
        raise InputError(f"{name} {quoted(value)} is not a number")
    if isinstance(value, numbers.Rational):
        return ratio(int(value.numerator), int(value.denominator))
    # A float's shortest text is what its author typed; its binary value is not.
    return _parse(str(value).strip(), name)


def _parse(text: str, name: str) -> Number:
    if len(text) > limits.DIGITS:
        raise InputError(f"{name} {quoted(text)} is over the limit of {limits.DIGITS:,} digits")
    if text.isascii() and text.isdigit():
        return int(text)
    # Plain decimals are by far the commonest, and are read quicker without the pattern.
    units, _, decimals = text.partition(".")
    digits = units + decimals
    if digits.isascii() and digits.isdigit():
        return ratio(int(digits), 10 ** len(decimals))
    match = NUMERAL.fullmatch(text.replace("−", "-"))
    if not match:
        raise InputError(f"{name} {quoted(text)} is not a finite number")
    if match[1] and abs(int(match[1])) > limits.EXPONENT:
        raise InputError(
            f"{name} {quoted(text)} has an exponent beyond the limit of {limits.EXPONENT}"
        )
    try:
        return ratio(Fraction(match[0]), 1)
    except ZeroDivisionError:
        raise InputError(f"{name} {quoted(text)} divides by zero") from None


def is_exact(value: object) -> bool:
    """Whether `non_negative` would leave the value as it is. This is the quick test."""
    if type(value) is int:
        return value >= 0
    return type(value) is Fraction and value.numerator > 0 and value.denominator > 1


def non_negative(value: object, name: str) -> Number:
    if is_exact(value):
        return value  # type: ignore[return-value]
    number = exact(value, name)
    if number < 0:
        raise InputError(f"{name} {show(number)} is negative; it must be 0 or more")
    return number


def whole(value: object, name: str) -> int:
    number = non_negative(value, name)
    if type(number) is int:
        return number
    if isinstance(number, Fraction):
        raise InputError(f"{name} {show(number)} is not a whole number")
    return number


def ratio(top: Number, bottom: Number) -> Number:
    """Exact division, which gives an int where it can."""
    quotient = Fraction(top, bottom)
    return quotient.numerator if quotient.denominator == 1 else quotient


def divide_up(top: Number, bottom: Number) -> int:
    """The quotient, rounded up. `math.ceil(top / bottom)` would go through a float.

    >>> divide_up(7, 2), divide_up(6, 2)
    (4, 3)
    """
    return -(-top // bottom)


def common_unit(values: Iterable[Number]) -> Number:
    """The largest number of which each value is a whole multiple, or 1 if all are 0.

    >>> common_unit([Fraction(3, 2), 6])
    Fraction(3, 2)
    """
    distinct = set(values)
    top = math.gcd(*(value.numerator for value in distinct))
    return ratio(top or 1, math.lcm(*(value.denominator for value in distinct)))


def show(number: Number) -> str:
    """A decimal if that is exact, else a fraction.

    >>> show(Fraction(-5, 4)), show(Fraction(7, 3))
    ('-1.25', '7/3')
    """
    scale = 10**30  # No decimal is shown with more places.
    if not isinstance(number, Fraction) or scale % number.denominator:
        return str(number)
    sign = "-" if number < 0 else ""
    units, decimals = divmod(int(abs(number) * scale), scale)
    return f"{sign}{units}.{decimals:030d}".rstrip("0").rstrip(".")


def brief(number: Number, digits: int = 6) -> str:
    """For a person to read: exact if that is short or whole, else rounded and marked with ~.

    >>> brief(Fraction(5, 4)), brief(Fraction(200, 3)), brief(10**30 + 1)
    ('1.25', '~66.6667', '~1.00000e+30')
    """
    short_enough = abs(number) < 10 ** (2 * digits + 3)
    if short_enough and number.denominator == 1:
        return str(number)
    with localcontext(prec=digits):
        rounded = Decimal(number.numerator) / number.denominator
    if short_enough and abs(rounded) >= 10**digits:
        rounded = Decimal(round(number))  # All its whole digits read better than an exponent.
    mark = "" if rounded == number else "~"
    return f"{mark}{rounded:g}"


def to_json(number: Number) -> int | float | str:
    """A JSON number if its text is exact and survives a reader that uses floats, else "a/b"."""
    if number.denominator == 1:
        return int(number)
    if -(2**53) < number < 2**53 and Fraction(repr(float(number))) == number:
        return float(number)
    return str(number)
