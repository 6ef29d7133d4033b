"""Decide whether a table writes 1.5 or 1,5, and refuse to guess what 1,234 means."""

import re
from collections.abc import Iterable

from problems import limits
from problems.errors import InputError, option, quoted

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
