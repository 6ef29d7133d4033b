"""A document, apart from its format: a title, and blocks. A text by itself is a paragraph."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from problems.pictures.scene import Scene
from problems.views.view import Drawing
from upmclp.documents.inline import Text
from upmclp.documents.table import Table


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2
    """The document's title has the level 1."""

    @property
    def anchor(self) -> str:
        """As GitHub makes it."""
        return re.sub(r"[^\w -]", "", self.text.lower()).replace(" ", "-")


@dataclass(frozen=True)
class Contents:
    headings: Sequence[Heading]

    @property
    def without_links(self) -> str:
        return f"Contents: {'; '.join(heading.text for heading in self.headings)}."


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Terms:
    """Each term with its meaning."""

    entries: Sequence[tuple[Text, Text]]


@dataclass(frozen=True)
class Curve:
    """Counted steps, beside the stated bound drawn through the first count."""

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
    """Its file's name, if it is saved apart."""
    description: str
    """A few words, for a reader who cannot see it."""
    caption: Text
    content: Scene | list[Curve]


Block: TypeAlias = Text | Heading | Contents | Bullets | Terms | Table | Picture


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block | Drawing]
    """A drawing only repeats what the blocks round it say, and only HTML shows it."""

    @property
    def with_title(self) -> list[Block]:
        """Without the drawings."""
        written = [block for block in self.blocks if not isinstance(block, Drawing)]
        return [Heading(self.title, 1), *written]

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @property
    def pictures(self) -> list[Picture]:
        return [block for block in self.blocks if isinstance(block, Picture)]
