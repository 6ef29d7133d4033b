"""What a picture shows, apart from how it is drawn: dots, and lines between them."""

from dataclasses import dataclass
from typing import TypeAlias

Point: TypeAlias = tuple[float, float]

MOST_LABELLED = 30
"""With more dots than this, labels would cover each other."""


@dataclass(frozen=True, kw_only=True)
class Dot:
    at: Point
    name: str
    weight: str
    """Empty if it is not shown."""
    facility: bool
    covered: bool
    existing: bool = False
    candidate: bool = False
    """Marked only if some nodes are not."""


@dataclass(frozen=True, kw_only=True)
class Line:
    start: Point
    end: Point
    label: str
    upgraded: bool
    lane: int
    """0, or the edge's rank among its parallels."""


@dataclass(frozen=True, kw_only=True)
class Scene:
    dots: list[Dot]
    lines: list[Line]
    title: str
    to_scale: bool
    """Whether it is a map, which must not be stretched to fill the page."""

    @property
    def labelled(self) -> bool:
        """Whether every dot and line gets its label."""
        return len(self.dots) <= MOST_LABELLED
