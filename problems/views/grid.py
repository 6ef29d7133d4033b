"""A table as boxes: a head over each column, a box for each row, and some lines of totals."""

from collections.abc import Sequence
from typing import NamedTuple

from problems.diagrams.diagram import BOX_HEIGHT, Box, Diagram, text_width
from problems.errors import clipped
from problems.views.layout import column_key

MOST_ROWS = 40
MOST_COLUMNS = 40
"""A picture of a larger table shows its top left corner."""
_ROW_HEIGHT = BOX_HEIGHT + 5
_NARROWEST_COLUMN = 30
_LONGEST_HEAD = 24


class Head(NamedTuple):
    text: str
    name: str
    boxed: bool = False
    """Whether it stands for something, and so can have a mark."""


class Row(NamedTuple):
    key: str
    head: str
    name: str
    cells: Sequence[str]


class Total(NamedTuple):
    """Its cells can be replaced by marks, under the keys that `cell_key` gives."""

    head: str
    cells: Sequence[str]


def cell_key(total: int, column: int) -> str:
    return f"t{total}:{column}"


def what_is_cut(rows: int, columns: int) -> str:
    """A sentence to add to the facts, or nothing."""
    if rows <= MOST_ROWS and columns <= MOST_COLUMNS:
        return ""
    return f" This is only a corner of {rows:,} rows and {columns:,} columns."


def grid(
    heads: Sequence[Head], rows: Sequence[Row], totals: Sequence[Total] = (), widest: str = ""
) -> Diagram:
    """`widest` is the widest text that a mark may put in a cell."""
    heads = heads[:MOST_COLUMNS]
    rows = rows[:MOST_ROWS]
    lines: list[Row | Total] = [*rows, *totals]
    titles = [clipped(line.head, _LONGEST_HEAD) for line in lines]
    texts = [widest, *(head.text for head in heads)]
    texts += [cell for line in lines for cell in line.cells[:MOST_COLUMNS]]
    pitch = max(_NARROWEST_COLUMN, max(map(text_width, texts)) + 12)
    if any(head.boxed for head in heads):
        pitch += 16  # For their badges.
    first = max(map(text_width, titles), default=0) + 24  # The width of the rows' own heads.
    across = [first + pitch * (column + 0.5) for column in range(len(heads))]
    width = first + pitch * len(heads) + 12

    boxes = [
        Box(
            key=column_key(column),
            at=(across[column], -4),
            text=head.text,
            name=head.name,
            shape="square" if head.boxed else "bare",
        )
        for column, head in enumerate(heads)
    ]
    for place, (line, title) in enumerate(zip(lines, titles, strict=True), 1):
        y = place * _ROW_HEIGHT
        cells = list(zip(across, line.cells, strict=False))
        if isinstance(line, Row):
            offsets = [(x - width / 2, cell) for x, cell in [(first / 2, title), *cells]]
            box = Box(
                key=line.key,
                at=(width / 2, y),
                name=line.name,
                shape="square",
                least_width=width,
                cells=offsets,
            )
            boxes.append(box)
        else:
            total = place - len(rows) - 1
            boxes.append(Box(key=f"t{total}", at=(first / 2, y), text=title, shape="bare"))
            boxes += [
                Box(key=cell_key(total, column), at=(x, y), text=cell, shape="bare")
                for column, (x, cell) in enumerate(cells)
            ]
    return Diagram(boxes=boxes)
