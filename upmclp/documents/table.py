"""A table, apart from its format."""

import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import TypeAlias

from rich.cells import cell_len
from tabulate import tabulate

from upmclp.documents.inline import Text, tied, unmarked

Cell: TypeAlias = Text | list[Text] | int | Decimal | None
"""A list has one text for each line. A Decimal is written without separators. None is an
empty cell, which is shown as a dash."""


@dataclass(frozen=True)
class Table:
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    _: KW_ONLY
    caption: Text = ""
    name: str = ""
    """Its file's name, if it is saved as CSV."""

    @property
    def columns(self) -> list[list[Cell]]:
        """Without their headers."""
        return [[row[position] for row in self.rows] for position in range(len(self.headers))]

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds only numbers. Those are aligned on the right."""
        kinds = ({type(cell) for cell in column if cell is not None} for column in self.columns)
        return [bool(kind) and kind <= {int, Decimal} for kind in kinds]

    def escaped_rows(self, escaped: Callable[[Text], str], new_line: str) -> list[list[str]]:
        """The headers and then the rows, for a format that wraps its own cells."""
        return [
            [new_line.join(map(escaped, lines_of(cell))) for cell in row]
            for row in [self.headers, *self.rows]
        ]

    def tabulated(self, table_format: str, escaped: Callable[[Text], str]) -> str:
        """By tabulate, in a format that takes <br> for a new line."""
        head, *body = self.escaped_rows(escaped, "<br>")
        sides = ["right" if numeric else "left" for numeric in self.numeric]
        padded = tabulate(
            body, head, table_format, disable_numparse=True, colalign=sides if body else None
        )
        # With padding, one longer cell would change every line of a diff.
        return re.sub(" {2,}", " ", padded)

    def widths(self, available: int) -> list[int]:
        """For each column, in characters. Together they take no more than is available."""
        lines = [
            [tied(unmarked(line), "_") for cell in [header, *column] for line in lines_of(cell)]
            for header, column in zip(self.headers, self.columns, strict=True)
        ]
        unwrapped = [max(1, *map(cell_len, column)) for column in lines]
        if sum(unwrapped) <= available:
            return unwrapped

        # Each column starts as wide as its longest word. Words are split only if even that fails.
        widths = [max(map(cell_len, " ".join(column).split()), default=1) for column in lines]
        while sum(widths) > available and max(widths) > 1:
            widths[widths.index(max(widths))] -= 1

        # A column takes about length / width lines, so one more character saves length / width².
        lengths = [sum(map(cell_len, column)) for column in lines]
        while sum(widths) < available:
            wrapped = [i for i, width in enumerate(widths) if width < unwrapped[i]]
            widths[max(wrapped, key=lambda i: lengths[i] / widths[i] ** 2)] += 1
        return widths


def lines_of(cell: Cell) -> list[Text]:
    """As a person reads it."""
    if cell is None:
        return ["-"]
    if isinstance(cell, int):
        return [f"{cell:,}"]
    if isinstance(cell, Decimal):
        return [f"{cell:f}"]
    return cell if isinstance(cell, list) else [cell]
