"""Turn a diagram into pieces with exact places: route its links, and find room for its labels."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from problems.diagrams.diagram import SMALL_FONT_SIZE, Box, Diagram, Frame, Link, Point, text_width
from problems.diagrams.geometry import Rect, arrow_head, bowed, dotted

BADGE_RADIUS = 9
_MARGIN = 14
_SPACING = 3
"""Between the points by which a line is tested against what it might cross."""
_BENDS = (0, 14, -14, 26, -26, 38, -38, 52, -52, 70, -70, 95, -95)
_TWIN_BEND = 9
"""Links between the same two boxes bend apart by this much."""
_MOST_ROUTED = 200
"""Among more links, bends would not make the picture any clearer, and the search is slow."""
_PLACES_ON_A_LINK = (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78)
_ABOVE = (0, -1)
_OTHER_SIDES = ((1, 0), (-1, 0), (0, 1))
_CORNERS = ((1, 1), (-1, 1), (1, -1), (-1, -1))
_LABEL_HEIGHT = 20
_FRAME_PADDING = 13
_COST_OF_COVERING = 1_000
"""A label may cross a line if it must. To cover a box or another label is far worse."""


@dataclass(frozen=True, kw_only=True)
class Piece:
    """Pieces are drawn in their order. A link with a label has two, under one key."""

    kind: Literal["frame", "line", "label", "box", "note"]
    key: str = ""
    name: str = ""
    rect: Rect | None = None
    shape: str = "bare"
    points: Sequence[Point] = ()
    head: Sequence[Point] = ()
    """The corners of an arrow's head."""
    text: str = ""
    cells: Sequence[tuple[float, str]] = ()

    @property
    def corner_radius(self) -> float:
        return self.rect.height / 2 if self.rect and self.shape in ("round", "dot") else 5

    @property
    def badge_at(self) -> Point:
        assert self.rect, "only a box has a badge"
        if self.shape == "dot":
            return self.rect.centre
        if self.cells:  # Rows lie too close together for a badge above them.
            return self.rect.right, self.rect.centre[1]
        return self.rect.right - 1, self.rect.top + 1


class Arranged(NamedTuple):
    pieces: list[Piece]
    bounds: Rect


def arranged(diagram: Diagram) -> Arranged:
    rects = {box.key: Rect.around(box.at, box.size) for box in diagram.boxes}
    obstacles = {box.key: rects[box.key].grown(6) for box in diagram.boxes if box.shape != "dot"}
    routes = _routes(diagram.links, rects, obstacles)
    room = _Room(list(rects.values()), routes if len(routes) <= _MOST_ROUTED else [])
    frames = [_frame(frame, rects) for frame in diagram.frames]
    routed = list(zip(diagram.links, routes, strict=True))

    # The labels that have the fewest places to go choose first.
    labels = [_label(link, route, room) for link, route in routed if link.label]
    captions = [
        _note(frame.caption, piece.rect, room)
        for frame, piece in zip(diagram.frames, frames, strict=True)
        if piece.rect and frame.caption
    ]
    notes = [_note(box.note, rects[box.key].grown(5), room) for box in diagram.boxes if box.note]
    lines = [_line(link, route) for link, route in routed]
    boxes = [_box(box, rects[box.key]) for box in diagram.boxes]

    pieces = [*frames, *lines, *captions, *notes, *labels, *boxes]
    taken = [piece.rect for piece in pieces if piece.rect]
    taken += [Rect(*point, *point) for line in lines for point in line.points]
    return Arranged(pieces, Rect.holding(taken or [Rect(0, 0, 0, 0)]).grown(_MARGIN))


def _routes(
    links: Sequence[Link], rects: dict[str, Rect], obstacles: dict[str, Rect]
) -> list[list[Point]]:
    """For each link, points from the rim of its first box to that of its second."""
    between = Counter(frozenset((link.start, link.end)) for link in links)
    earlier: Counter[tuple[str, str]] = Counter()
    routes = []
    for link in links:
        start = rects[link.start]
        end = rects[link.end]
        if link.via:
            points = dotted([start.centre, *link.via, end.centre], _SPACING)
        elif between[frozenset((link.start, link.end))] > 1:
            # Opposite links bend to their own left, and so apart. Others take sides in turn.
            rank = earlier[link.start, link.end]
            earlier[link.start, link.end] += 1
            lane = (rank // 2 + 1) * (-1) ** rank
            points = _curve(start, end, lane * _TWIN_BEND * (3 if link.label else 1))
        elif len(links) <= _MOST_ROUTED:
            others = [rect for key, rect in obstacles.items() if key not in (link.start, link.end)]
            points = _clear_curve(start, end, others)
        else:
            points = _curve(start, end, bend=0)
        outside = [point for point in points if not (_in(start, point) or _in(end, point))]
        routes.append(outside if len(outside) > 1 else [start.centre, end.centre])
    return routes


def _in(rect: Rect, point: Point) -> bool:
    """Whether it lies in a box with round ends."""
    radius = rect.height / 2
    nearest_x = min(max(point[0], rect.left + radius), rect.right - radius)
    return math.dist(point, (nearest_x, rect.centre[1])) < radius - 1


def _curve(start: Rect, end: Rect, bend: float) -> list[Point]:
    count = 3 + int(math.dist(start.centre, end.centre) / _SPACING)
    return bowed(start.centre, end.centre, bend, count)


def _clear_curve(start: Rect, end: Rect, others: list[Rect]) -> list[Point]:
    """The least bent curve that crosses no other box; or else the one that crosses least."""
    reach = Rect.holding([start, end]).grown(max(_BENDS))
    near = [rect for rect in others if rect.meets(reach)]
    tried = []
    for bend in _BENDS:
        points = _curve(start, end, bend)
        crossed = sum(rect.holds(point) for rect in near for point in points[::2])
        if not crossed:
            return points
        tried.append((crossed, points))
    return min(tried, key=lambda attempt: attempt[0])[1]


class _Room:
    """What is taken so far."""

    def __init__(self, boxes: list[Rect], routes: list[list[Point]]) -> None:
        self._taken = [box.grown(2) for box in boxes]
        self._taken += [Rect.around((box.right, box.top), (2 * BADGE_RADIUS,) * 2) for box in boxes]
        self._routes = routes
        self.whole = Rect.holding(boxes or [Rect(0, 0, 0, 0)])

    def take_best(self, candidates: list[Rect], own_route: list[Point] | None = None) -> Rect:
        """The earliest of those that cover least."""
        reach = Rect.holding(candidates)
        taken = [rect for rect in self._taken if rect.meets(reach)]
        others = (route for route in self._routes if route is not own_route)
        points = [point for route in others for point in route if reach.holds(point)]

        def cost(rect: Rect) -> int:
            return _COST_OF_COVERING * sum(map(rect.meets, taken)) + sum(map(rect.holds, points))

        best = min(candidates, key=cost)
        self._taken.append(best)
        return best


def _frame(frame: Frame, rects: dict[str, Rect]) -> Piece:
    around = Rect.holding(rects[key] for key in frame.keys)
    return Piece(kind="frame", rect=around.grown(_FRAME_PADDING), shape="square")


def _line(link: Link, route: list[Point]) -> Piece:
    """Of the many points of a route, a straight one needs only its ends."""
    length = sum(map(math.dist, route, route[1:]))
    is_straight = length - math.dist(route[0], route[-1]) < 0.01
    if link.via or is_straight:
        points = [route[0], *link.via, route[-1]]
    else:
        points = [*route[:-1:4], route[-1]]
    head = arrow_head(route[max(0, len(route) - 4)], route[-1]) if link.arrow else ()
    return Piece(kind="line", key=link.key, name=link.name, points=points, head=head)


def _label(link: Link, route: list[Point], room: _Room) -> Piece:
    width = max(link.least_width, text_width(link.label, SMALL_FONT_SIZE)) + 10
    places = [route[round(share * (len(route) - 1))] for share in _PLACES_ON_A_LINK]
    rect = room.take_best([Rect.around(at, (width, _LABEL_HEIGHT)) for at in places], route)
    return Piece(
        kind="label", key=link.key, name=link.name, rect=rect, shape="square", text=link.label
    )


def _note(text: str, beside: Rect, room: _Room) -> Piece:
    size = (text_width(text, SMALL_FONT_SIZE) + 4, _LABEL_HEIGHT - 4)
    x, y = beside.centre
    across = (beside.width + size[0]) / 2
    down = (beside.height + size[1]) / 2

    # Above is the usual place. After that, the side that faces outwards is least likely to be
    # taken for a neighbour's.
    middle_x, middle_y = room.whole.centre
    outwards = ((x - middle_x) / room.whole.width, (y - middle_y) / room.whole.height)
    sides = sorted(_OTHER_SIDES, key=lambda side: -side[0] * outwards[0] - side[1] * outwards[1])
    candidates = [
        Rect.around((x + dx * (across + gap), y + dy * (down + gap)), size)
        for dx, dy in (_ABOVE, *sides, *_CORNERS)
        for gap in (0, 6)  # The second clears a badge.
    ]
    return Piece(kind="note", rect=room.take_best(candidates), text=text)


def _box(box: Box, rect: Rect) -> Piece:
    return Piece(
        kind="box",
        key=box.key,
        name=box.name,
        rect=rect,
        shape=box.shape,
        text="" if box.shape == "dot" else box.text,
        cells=box.cells,
    )
