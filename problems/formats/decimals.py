"""Numbers in the two styles: "point" writes 1,234.5, and "comma" writes 1.234,5."""

import re
from collections.abc import Iterable

from problems import limits
from problems.errors import InputError, option, quoted

_DECIMAL_MARK = {"point": ".", "comma": ","}
_GROUPING_MARK = {"point": ",", "comma": "."}
_OTHER_GROUPING = " \u00a0\u202f'\u2019"
"""Spaces and apostrophes group digits in either style."""


def _number_in(style: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{_GROUPING_MARK[style]}{_OTHER_GROUPING}]\d{{3}})+"
    decimals = rf"[{_DECIMAL_MARK[style]}]\d*"
    exponent = r"[eE][+-]?\d+"
    return re.compile(rf"[+-]?(?:\d*|{grouped})(?:{decimals})?(?:{exponent})?")


_NUMBER = {style: _number_in(style) for style in _DECIMAL_MARK}


def _styles(cell: str) -> list[str]:
    """The styles under which the cell is a number."""
    if len(cell) > limits.DIGITS:
        return []
    # The usual case needs no pattern. With three decimals, the point could be grouping digits.
    units, _, decimals = cell.partition(".")
    if len(decimals) != 3 and units.isdecimal() and decimals.isdecimal():
        return ["point"]
    return [style for style, number in _NUMBER.items() if number.fullmatch(cell)]


def is_numeric(cell: str) -> bool:
    return any(character.isdigit() for character in cell[:20]) and bool(_styles(cell))


class Decimals:
    """The decimal mark of one file, learnt from the cells that leave no doubt.

    >>> Decimals(["2,5", "1,234"], None, point_is_usual=False).standard("1,234")
    '1.234'
    """

    def __init__(self, cells: Iterable[str], given: str | None, point_is_usual: bool) -> None:
        self._given = given
        self._point_is_usual = point_is_usual
        self._styles_seen: set[str] = set()
        self._grouping_seen = False
        for cell in cells:
            if cell.isdigit():
                continue
            styles = _styles(cell)
            if len(styles) == 1:
                self._styles_seen.add(styles[0])
                if _GROUPING_MARK[styles[0]] in cell:
                    self._grouping_seen = True

    def standard(self, cell: str) -> str:
        """The cell with a decimal point and no grouping. What is no number is left alone."""
        if cell.endswith("%") and "%" not in cell[:-1]:
            return self.standard(cell[:-1].strip()) + "%"
        if cell.isdigit():
            return cell
        styles = _styles(cell)
        if not styles:
            return cell
        style = self._style(cell, styles) if "." in cell or "," in cell else "point"
        if style == "point" and cell.replace(".", "", 1).isdigit():
            return cell
        ungrouped = re.sub(f"[{_GROUPING_MARK[style]}{_OTHER_GROUPING}]", "", cell)
        return ungrouped.replace(",", ".")

    def _style(self, cell: str, styles: list[str]) -> str:
        """The style of a cell with a point or a comma in it. A doubt is refused."""
        if self._given:
            if self._given not in styles:
                raise InputError(
                    f"{quoted(cell)} is not a number under {option('decimal', self._given)}"
                )
            return self._given
        if len(styles) == 1:
            return styles[0]

        # The cell is like 1,234, whose mark either starts the decimals or groups the digits.
        if_decimal = "comma" if "," in cell else "point"
        if len(self._styles_seen) == 1:
            [seen] = self._styles_seen
            # To take it for grouping, another cell must show that this file groups digits.
            if seen == if_decimal or self._grouping_seen:
                return seen
        if if_decimal == "point" and self._point_is_usual and not self._styles_seen:
            return "point"
        whole = cell.replace(_DECIMAL_MARK[if_decimal], "")
        raise InputError(
            f"{quoted(cell)} could be {cell.replace(',', '.')} or {whole}; "
            f"settle it with {option('decimal', 'point')} or {option('decimal', 'comma')}"
        )
