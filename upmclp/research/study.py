"""The rows of a sweep, as a table in any format and as a figure."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from problems.errors import InputError, plain
from problems.formats.disk import FilePath, require_writable, write_whole
from upmclp.research.runs import COLUMNS, Row

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from upmclp.documents.table import Cell, Table

_DIGITS = 15
"""A spreadsheet keeps no more of a number."""
_DIGITS_OF_A_GAP = 4


class Study(list[Row]):
    """A dict for each run, with exact numbers. `pandas.DataFrame(study)` takes it as it is."""

    def save(self, path: FilePath) -> None:
        """Write the table as .csv, .md or .tex. The file appears whole or not at all."""
        write_whole(path, renderer_for(path)(self.table()))

    def plot(self) -> Figure:
        """The covered weight against the budget, as a matplotlib figure."""
        from upmclp.research.curves import coverage_curves

        return coverage_curves(self)

    def table(self) -> Table:
        from upmclp.documents.table import Table

        rows = [[_cell(column, row[column]) for column in COLUMNS] for row in self]
        return Table(COLUMNS, rows)


def renderer_for(path: FilePath) -> Callable[[Table], str | bytes]:
    """Raises InputError if no table can be written there. Standard output gets CSV."""
    from upmclp.documents import latex, markdown, spreadsheet

    renderers: dict[str, Callable[[Table], str | bytes]] = {
        ".csv": spreadsheet.render,
        ".md": markdown.table_alone,
        ".tex": latex.table_alone,
    }
    require_writable(path)
    suffix = ".csv" if path == "-" else Path(path).suffix.lower()
    if suffix not in renderers:
        raise InputError(f"{plain(path)}: a table's name must end in .csv, .md or .tex")
    return renderers[suffix]


def _cell(column: str, value: Any) -> Cell:
    """A number is a plain decimal. A spreadsheet would take 7/3 for a date, and 1,200 for text.

    >>> [str(_cell("budget", x)) for x in (1200, Fraction(5, 2), Fraction(7, 3))]
    ['1200', '2.5', '2.33333333333333']
    """
    if isinstance(value, int | float):
        return Decimal(repr(value) if isinstance(value, float) else value)
    if isinstance(value, Fraction):
        with localcontext(prec=_DIGITS_OF_A_GAP if column == "gap" else _DIGITS):
            return Decimal(value.numerator) / value.denominator
    return None if value is None else str(value)
