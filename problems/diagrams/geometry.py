"""Rectangles and lines in the plane."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from problems.diagrams.diagram import Point

_ARROW_LENGTH = 10
_ARROW_HALF_WIDTH = 4


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: Point, size: Point) -> "Rect":
        x, y = centre
        width, height = size
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @classmethod
    def holding(cls, rects: Iterable["Rect"]) -> "Rect":
        lefts, tops, rights, bottoms = zip(*rects, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def grown(self, by: float) -> "Rect":
        return Rect(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def holds(self, point: Point) -> bool:
        return self.left < point[0] < self.right and self.top < point[1] < self.bottom

    def meets(self, other: "Rect") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


def bowed(start: Point, end: Point, bend: float, count: int) -> list[Point]:
    """So many points of a parabola. Its middle lies `bend` to the left of the straight line."""
    dx = end[0] - start[0]
    dy = end[1] - start[1]
    length = math.hypot(dx, dy) or 1
    points = []
    for step in range(count):
        share = step / (count - 1)
        aside = 4 * bend * share * (1 - share) / length
        points.append((start[0] + share * dx + aside * dy, start[1] + share * dy - aside * dx))
    return points


def dotted(corners: Sequence[Point], spacing: float) -> list[Point]:
    """Points along a line with corners, about so far apart."""
    points = [corners[0]]
    for start, end in pairwise(corners):
        points += bowed(start, end, 0, count=2 + int(math.dist(start, end) / spacing))[1:]
    return points


def arrow_head(before: Point, tip: Point) -> list[Point]:
    angle = math.atan2(tip[1] - before[1], tip[0] - before[0])
    along = (math.cos(angle), math.sin(angle))
    x = tip[0] - _ARROW_LENGTH * along[0]
    y = tip[1] - _ARROW_LENGTH * along[1]
    aside_x = _ARROW_HALF_WIDTH * along[1]
    aside_y = -_ARROW_HALF_WIDTH * along[0]
    return [tip, (x + aside_x, y + aside_y), (x - aside_x, y - aside_y)]


def on_a_circle(count: int, radius: float) -> list[Point]:
    """Evenly and clockwise, with the first and the last on either side of the top."""
    angles = [2 * math.pi * (place + 0.5) / count for place in range(count)]
    return [(radius * math.sin(angle), -radius * math.cos(angle)) for angle in angles]
