"""What the text of a cell means: a number in either style, a share of a length, true or false."""

import numbers
import re
from collections.abc import Iterable
from typing import NamedTuple

from problems import limits
from problems.errors import InputError, option, quoted
from problems.numbers import Number, non_negative, ratio, show

_TRUTHS = {"true": True, "yes": True, "1": True, "1.0": True}
_TRUTHS |= {"false": False, "no": False, "0": False, "0.0": False}
_MARK = {"point": ".", "comma": ","}
_OTHER = {"point": "comma", "comma": "point"}
_BLANKS = " \u00a0\u202f'\u2019"
_FORM = {
    style: re.compile(
        rf"[+-]?(?:\d*|[1-9]\d{{0,2}}(?:[{_MARK[other]}{_BLANKS}]\d{{3}})+)"
        rf"(?:[{_MARK[style]}]\d*)?(?:[eE][+-]?\d+)?"
    )
    for style, other in _OTHER.items()
}


def _styles(cell: str) -> list[str]:
    """The styles under which the cell is a number."""
    if len(cell) > limits.DIGITS:
        return []
    units, _, decimals = cell.partition(".")
    if len(decimals) != 3 and units.isdecimal() and decimals.isdecimal():  # The usual case.
        return ["point"]
    return [style for style, form in _FORM.items() if form.fullmatch(cell)]


def is_numeric(cell: str) -> bool:
    return any(c.isdigit() for c in cell[:20]) and bool(_styles(cell))


class Decimals:
    """The decimal mark of one file, learnt from the cells that leave no doubt.

    >>> Decimals(["2,5", "1,234"], None, point_is_usual=False).standard("1,234")
    '1.234'
    """

    def __init__(self, cells: Iterable[str], given: str | None, point_is_usual: bool) -> None:
        self._given = given
        self._point_is_usual = point_is_usual
        self._seen: dict[str, str] = {}
        self._groups_seen = False
        for cell in cells:
            if not cell.isdigit() and len(styles := _styles(cell)) == 1:
                self._seen.setdefault(styles[0], cell)
                self._groups_seen |= _MARK[_OTHER[styles[0]]] in cell

    def standard(self, cell: str) -> str:
        """The cell with a decimal point and no grouping. What is no number is left alone."""
        if cell.endswith("%") and "%" not in cell[:-1]:
            return self.standard(cell[:-1].strip()) + "%"
        if cell.isdigit() or not (styles := _styles(cell)):
            return cell
        style = self._style(cell, styles) if "." in cell or "," in cell else "point"
        if style == "point" and cell.replace(".", "", 1).isdigit():
            return cell
        digits = re.sub(f"[{_MARK[_OTHER[style]]}{_BLANKS}]", "", cell)
        return digits.replace(",", ".")

    def _style(self, cell: str, styles: list[str]) -> str:
        if self._given:
            if self._given not in styles:
                raise InputError(
                    f"{quoted(cell)} is not a number under {option('decimal', self._given)}"
                )
            return self._given
        if len(styles) == 1:
            return styles[0]
        as_decimal = "comma" if "," in cell else "point"
        evidence = list(self._seen)
        if evidence == [as_decimal] or (len(evidence) == 1 and self._groups_seen):
            return evidence[0]
        if as_decimal == "point" and self._point_is_usual and not evidence:
            return "point"
        whole = cell.replace(_MARK[as_decimal], "")
        raise InputError(
            f"{quoted(cell)} could be {cell.replace(',', '.')} or {whole}; "
            f"settle it with {option('decimal', 'point')} or {option('decimal', 'comma')}"
        )


class Percent(NamedTuple):
    """A bound that is a share of its edge's length."""

    amount: Number

    def of(self, length: Number) -> Number:
        return ratio(self.amount * length, 100)


def bound(value: object, name: str, in_percent: bool = False) -> Number | Percent:
    if isinstance(value, str) and value.rstrip().endswith("%"):
        value, in_percent = value.rstrip()[:-1], True
    amount = non_negative(value, name)
    if in_percent and amount > 100:
        raise InputError(f"{name} {show(amount)}% is more than the whole length")
    return Percent(amount) if in_percent else amount


def truth_or_none(value: object) -> bool | None:
    """True and false are also written yes and no, or 1 and 0, in any letter case."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and value in (0, 1):
        return bool(value)
    return _TRUTHS.get(str(value).strip().lower())


def truth(value: object, name: str) -> bool:
    if (found := truth_or_none(value)) is None:
        raise InputError(f"{name} {quoted(value)} is not true or false, yes or no, 1 or 0")
    return found
