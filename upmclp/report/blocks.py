"""A report, apart from its format. All text is plain, except that `backticks` mark code."""

import re
from dataclasses import dataclass
from typing import TypeAlias

from problems.pictures.scene import Scene


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2

    @property
    def anchor(self) -> str:
        """As GitHub makes it."""
        return re.sub(r"[^\w -]", "", self.text.lower()).replace(" ", "-")


@dataclass(frozen=True)
class Contents:
    headings: list[Heading]


@dataclass(frozen=True)
class Bullets:
    items: list[str]


@dataclass(frozen=True)
class Table:
    headers: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Curve:
    """Counted steps, beside the stated bound drawn through the last count."""

    title: str
    variable: str
    counted: list[tuple[int, int]]
    bound: list[tuple[int, float]]

    @property
    def span(self) -> tuple[float, float]:
        """The range to draw. It has a margin above and below, so that a flat curve looks flat."""
        heights = [y for _, y in (*self.counted, *self.bound)]
        return min(*heights, max(heights) / 3) / 2, 2 * max(heights)


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    content: Scene | list[Curve]


Block: TypeAlias = str | Heading | Contents | Bullets | Table | Picture
