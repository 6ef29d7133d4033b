"""The map of all problems and reductions. It is a tree that grows from left to right."""

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from problems.diagrams.diagram import Point
from problems.diagrams.geometry import arrow_head
from problems.diagrams.looks import DARK, LIGHT
from problems.diagrams.svg import as_markup, variables
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.catalogue import LESSONS

_BOX_WIDTH = 150
_BOX_HEIGHT = 44
_ROW_HEIGHT = 54
_COLUMN_WIDTH = 228
_BUTTON_RADIUS = 14
_LETTERS_IN_A_LINE = 20
_DESCRIPTION = "The map of the problems, with a numbered arrow for each reduction"
RULES = """
.map text { fill: var(--ink); font: 13px system-ui, "DejaVu Sans", sans-serif;
  text-anchor: middle; dominant-baseline: central; }
.map rect, .map circle { fill: var(--paper); stroke: var(--line); stroke-width: 1.3; }
.map circle { fill: var(--met); stroke: var(--strong); stroke-width: 2; }
.map .gadget rect { fill: var(--met); stroke: var(--ink); stroke-width: 2.5; }
.map polyline { fill: none; stroke: var(--line); stroke-width: 1.6; }
.map polygon { fill: var(--line); }
"""


class _Place(NamedTuple):
    """A problem on the map. Up-MCLP has one place for each kind of network."""

    problem: str
    column: int
    row: int
    reached_by: Lesson | None
    start: tuple[int, int] | None
    """The column and the row at which that lesson's arrow starts."""


def problem_anchor(name: str) -> str:
    return f"problem-{name.lower().replace(' ', '-')}"


def map_in_a_page() -> str:
    """Each box and each arrow is a link."""
    return _svg(linked=True, style="")


def map_file() -> str:
    """With its own colours, for a reader's light or dark screen."""
    style = (
        f"<style>.map {{ {variables(LIGHT)} background: var(--paper); }}\n"
        f"@media (prefers-color-scheme: dark) {{ .map {{ {variables(DARK)} }} }}{RULES}</style>"
    )
    return _svg(linked=False, style=style)


def _places() -> list[_Place]:
    targets = {lesson.reduction.ends[1] for lesson in LESSONS}
    sources = dict.fromkeys(lesson.reduction.ends[0] for lesson in LESSONS)
    places: list[_Place] = []
    for root in (name for name in sources if name not in targets):
        row = max((place.row + 1 for place in places), default=0)
        places += _subtree(_Place(root, 0, row, None, None))
    return places


def _subtree(place: _Place) -> Iterator[_Place]:
    """A problem shares its row with its first child. Each further child starts a new row."""
    yield place
    row = place.row
    for lesson in LESSONS:
        source, target = lesson.reduction.ends
        if source == place.problem:
            child = _Place(target, place.column + 1, row, lesson, (place.column, place.row))
            below = list(_subtree(child))
            yield from below
            row = max(one.row for one in below) + 1


def _centre(column: int, row: int) -> Point:
    return _BOX_WIDTH / 2 + 10 + column * _COLUMN_WIDTH, _BOX_HEIGHT / 2 + 10 + row * _ROW_HEIGHT


def _svg(linked: bool, style: str) -> str:
    places = _places()
    parts = [style]
    for place in places:
        if place.reached_by:
            lesson = place.reached_by
            parts.append(_group(_arrow(place), "arrow", lesson.title, lesson.id if linked else ""))
        kind = "gadget" if place.reached_by and place.reached_by.shape else "problem"
        anchor = problem_anchor(place.problem) if linked else ""
        parts.append(_group(_box(place), kind, f"The problem {place.problem}", anchor))
    right, bottom = _centre(max(p.column for p in places), max(p.row for p in places))
    width = round(right + _BOX_WIDTH / 2 + 10)
    height = round(bottom + _BOX_HEIGHT / 2 + 10)
    role = "group" if linked else "img"
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="map" role="{role}" '
        f'aria-label="{_DESCRIPTION}" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" style="--natural: {width}px">'
    )
    return "\n".join([opening, *filter(None, parts), "</svg>\n"])


def _group(inside: str, kind: str, name: str, anchor: str) -> str:
    if not anchor:
        return f'<g class="{kind}">{inside}</g>'
    return f'<a class="{kind}" href="#{anchor}"><title>{as_markup(name)}</title>{inside}</a>'


def _box(place: _Place) -> str:
    x, y = _centre(place.column, place.row)
    shape = place.reached_by.shape if place.reached_by else ""
    lines = textwrap.wrap(
        f"{place.problem} {shape}", _LETTERS_IN_A_LINE - (0 if shape else 2), break_on_hyphens=False
    )
    corner = f'x="{x - _BOX_WIDTH / 2:g}" y="{y - _BOX_HEIGHT / 2:g}"'
    texts = [
        f'<text x="{x:g}" y="{y + 16 * (i - (len(lines) - 1) / 2):g}">{as_markup(line)}</text>'
        for i, line in enumerate(lines)
    ]
    return f'<rect {corner} width="{_BOX_WIDTH}" height="{_BOX_HEIGHT}" rx="6"/>{"".join(texts)}'


def _arrow(place: _Place) -> str:
    """It leaves its source to the right, or else downwards, and bears the number of its lesson."""
    assert place.start and place.reached_by
    start_x, start_y = _centre(*place.start)
    x, y = _centre(place.column, place.row)
    tip = (x - _BOX_WIDTH / 2, y)
    if start_y == y:
        corners = [(start_x + _BOX_WIDTH / 2, y), tip]
    else:
        corners = [(start_x, start_y + _BOX_HEIGHT / 2), (start_x, y), tip]
    line, head = (
        " ".join(f"{a:g},{b:g}" for a, b in one) for one in (corners, arrow_head(corners[-2], tip))
    )
    middle = x - _COLUMN_WIDTH / 2 - 4
    return (
        f'<polyline points="{line}"/><polygon points="{head}"/>'
        f'<circle cx="{middle:g}" cy="{y:g}" r="{_BUTTON_RADIUS}"/>'
        f'<text x="{middle:g}" y="{y:g}">{LESSONS.index(place.reached_by) + 1}</text>'
    )
