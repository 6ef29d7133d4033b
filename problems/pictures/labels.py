"""Put a scene's labels where they cover nothing: beside each line, and between a dot's lines."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties, findfont, get_font

from problems.errors import note, quoted
from problems.pictures.figures import BLUE
from problems.pictures.scene import MOST_LABELLED, Line, Point, Scene

_TEXT: dict[str, Any] = {
    "textcoords": "offset points",
    "fontsize": 9.5,
    "zorder": 5,
    "parse_math": False,  # A name with dollar signs in it stays text.
}


def curve(line: Line) -> list[Point]:
    """A line's start, middle and end. Parallel edges bow out to alternate sides."""
    x0, y0 = line.start
    x1, y1 = line.end
    bow = 0.16 * ((line.lane + 1) // 2) * (-1) ** line.lane
    middle = ((x0 + x1) / 2 - bow * (y1 - y0), (y0 + y1) / 2 + bow * (x1 - x0))
    return [line.start, middle, line.end]


def add_labels(axes: Axes, scene: Scene, names_inside: bool, stretch: float) -> None:
    """Label all of a small scene, or else the facilities alone.

    `stretch` is how much taller the picture is drawn than its coordinates are.
    """

    def heading(start: Point, end: Point) -> float:
        return math.atan2((end[1] - start[1]) * stretch, end[0] - start[0])

    named = scene.dots
    if not scene.labelled:
        named = [dot for dot in scene.dots if dot.facility][:MOST_LABELLED]
    note_missing_letters(dot.name for dot in named)

    taken: dict[Point, list[float]] = defaultdict(list)  # The angles at which lines leave a dot.
    for line in scene.lines:
        middle = curve(line)[1]
        for end in (line.start, line.end):
            taken[end].append(heading(end, middle))
        if scene.labelled:
            side = 1 if line.lane > 0 and line.lane % 2 == 0 else -1  # The outside of its bow.
            angle = heading(line.start, line.end) + side * math.pi / 2
            _put(axes, line.label, middle, angle, distance=4)

    for dot in named:
        angle = _widest_opening(taken[dot.at])
        if names_inside:
            colour = "white" if dot.facility else "black"
            _put(axes, dot.name, dot.at, angle=0, distance=0, color=colour)
            weight = f"w = {dot.weight}" if dot.weight else ""
            _put(axes, weight, dot.at, angle, distance=19 if dot.facility or dot.candidate else 15)
        elif scene.labelled:
            _put(axes, f"{dot.name} ({dot.weight})", dot.at, angle, distance=10)
        else:
            box = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": BLUE}
            pointer = {"arrowstyle": "-", "color": BLUE}
            _put(axes, dot.name, dot.at, angle, distance=22, bbox=box, arrowprops=pointer)


def _put(axes: Axes, text: str, at: Point, angle: float, distance: float, **style: Any) -> None:
    """Write so many points away from a place, with the near side of the text towards it."""

    def alignment(direction: float, if_positive: str, if_negative: str) -> str:
        if distance == 0 or abs(direction) < 0.3:
            return "center"
        return if_positive if direction > 0 else if_negative

    x = math.cos(angle)
    y = math.sin(angle)
    axes.annotate(
        text,
        at,
        (distance * x, distance * y),
        ha=alignment(x, "left", "right"),
        va=alignment(y, "bottom", "top"),
        **_TEXT,
        **style,
    )


def _widest_opening(angles: list[float]) -> float:
    """The direction that is farthest from these; or straight up, if that is well clear of all."""
    if all(math.sin(angle) < 0.3 for angle in angles):
        return math.pi / 2
    ordered = sorted(angles)
    openings = pairwise([*ordered, ordered[0] + 2 * math.pi])
    start, end = max(openings, key=lambda opening: opening[1] - opening[0])
    return (start + end) / 2


def note_missing_letters(names: Iterable[str]) -> None:
    families = matplotlib.rcParams["font.family"]
    fonts = [get_font(findfont(FontProperties(family=[family]))) for family in families]

    def in_some_font(letter: str) -> bool:
        return any(font.get_char_index(ord(letter)) for font in fonts)

    for name in names:
        if not all(in_some_font(letter) for letter in name):
            note(
                f"the font {fonts[0].family_name} lacks letters of {quoted(name)}, which may show "
                "as boxes; set font.family in a matplotlibrc file to a font that has them"
            )
            return
