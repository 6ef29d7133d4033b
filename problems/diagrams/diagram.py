"""What a diagram shows, apart from how it is drawn: boxes, links between them, and frames.

Lengths are in pixels, and y grows downwards. Each part has a *key*, by which a `Mark` finds it.
"""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]
Style: TypeAlias = Literal["", "chosen", "met", "fault", "site", "colour-0", "colour-1", "colour-2"]
FONT_SIZE = 14
SMALL_FONT_SIZE = 12
BOX_HEIGHT = 32
TICK = "✓"
CROSS = "✗"


class Mark(NamedTuple):
    """What a witness does to one part. A box's style always comes with a badge, and a link's
    changes its line, so that no meaning rests on colour alone."""

    style: Style = ""
    badge: str = ""
    text: str | None = None
    """In place of the part's own."""


Marks: TypeAlias = Mapping[str, Mark]
CHOSEN = Mark("chosen", TICK)
MET = Mark("met", TICK)
"""For a demand that the witness meets, such as a clause that is true."""
FAULT = Mark("fault", CROSS)


@dataclass(frozen=True, kw_only=True)
class Box:
    key: str
    at: Point
    """Its centre."""
    text: str = ""
    name: str = ""
    """What it is, in words. A reader who points at it is told this."""
    shape: Literal["round", "square", "bare", "dot"] = "round"
    least_width: float = 0
    cells: Sequence[tuple[float, str]] = ()
    """A row of a table has these in place of a text: each an offset from the centre, and a text."""
    note: str = ""
    """It stands beside the box, wherever there is room."""

    @property
    def size(self) -> Point:
        if self.shape == "dot":
            return 12, 12
        padding = 4 if self.shape == "bare" else 16
        least = 0 if self.shape == "bare" else BOX_HEIGHT
        return max(least, self.least_width, text_width(self.text) + padding), BOX_HEIGHT


@dataclass(frozen=True, kw_only=True)
class Link:
    key: str
    start: str
    end: str
    """The keys of two boxes."""
    name: str = ""
    arrow: bool = False
    label: str = ""
    least_width: float = 0
    """Of its label, which a mark may replace by a longer one."""
    via: Sequence[Point] = ()
    """Its corners. With none, it is straight, or bends as little as will keep it clear of boxes."""


class Frame(NamedTuple):
    """A dashed line round some boxes."""

    caption: str
    keys: Sequence[str]


@dataclass(frozen=True, kw_only=True)
class Diagram:
    boxes: Sequence[Box]
    links: Sequence[Link] = ()
    frames: Sequence[Frame] = ()


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """An estimate for a wide sans-serif font. The reader's own font is not known."""
    return size * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in " .,:;'|!ijl()[]-":
        return 0.38
    if letter in "mwMW@%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.65 if letter.isascii() and (letter.islower() or letter.isdigit()) else 0.8
