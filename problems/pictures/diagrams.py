"""Draw diagrams with matplotlib, side by side."""

import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyBboxPatch, Polygon

from problems.diagrams.arranged import BADGE_RADIUS, Piece, arranged
from problems.diagrams.diagram import FONT_SIZE, SMALL_FONT_SIZE, Mark, Point
from problems.diagrams.looks import LIGHT, LOOKS, Look
from problems.errors import plain
from problems.pictures.figures import NotebookFigure
from problems.pictures.labels import note_missing_letters
from problems.views.view import Drawing

_PIXELS_IN_AN_INCH = 100
_POINTS_IN_A_PIXEL = 72 / _PIXELS_IN_AN_INCH
_NARROWEST = 380
_GAP = 20
_LINE_HEIGHT = 20
_LETTER_WIDTH = 8


def draw_all(drawings: Sequence[Drawing]) -> Figure:
    """Each has its caption above it."""
    placed = [arranged(drawing.diagram) for drawing in drawings]
    widths = [max(_NARROWEST, one.bounds.width) for one in placed]
    captions = [
        _wrapped(drawing.caption, int(width / _LETTER_WIDTH))
        for drawing, width in zip(drawings, widths, strict=True)
    ]
    above = _LINE_HEIGHT * max(map(len, captions)) + _GAP
    across = sum(widths) + _GAP * (len(widths) + 1)
    down = max(one.bounds.height for one in placed)
    inches = (across / _PIXELS_IN_AN_INCH, (above + down) / _PIXELS_IN_AN_INCH)
    figure = NotebookFigure(figsize=inches)

    left: float = _GAP
    for drawing, one, width, caption in zip(drawings, placed, widths, captions, strict=True):
        note_missing_letters(piece.text for piece in one.pieces)
        axes = figure.add_axes((left / across, 0, width / across, down / (above + down)))
        axes.set_axis_off()
        middle, _ = one.bounds.centre
        axes.set_xlim(middle - width / 2, middle + width / 2)
        axes.set_ylim(one.bounds.top + down, one.bounds.top)
        size = FONT_SIZE * _POINTS_IN_A_PIXEL
        axes.set_title("\n".join(caption), fontsize=size, parse_math=False)
        marked = [(piece, drawing.marks.get(piece.key, Mark())) for piece in one.pieces]
        _draw_lines(axes, [pair for pair in marked if pair[0].kind == "line"])
        for piece, mark in marked:
            _draw_shape(axes, piece, mark)
        left += width + _GAP
    return figure


def _wrapped(caption: str, letters: int) -> list[str]:
    """An equation such as "R = 1" stays on one line."""
    tied = plain(caption).replace(" = ", "\0=\0")
    return [line.replace("\0", " ") for line in textwrap.wrap(tied, letters)]


def _stroke(look: Look) -> dict[str, Any]:
    return {
        "edgecolor": LIGHT[look.outline],
        "linewidth": look.width * _POINTS_IN_A_PIXEL,
        "linestyle": (0, (2, 1.2)) if look.dashed else "solid",
    }


def _draw_lines(axes: Axes, lines: list[tuple[Piece, Mark]]) -> None:
    """A graph may have thousands, so those of one style are drawn together."""
    for style, look in LOOKS.items():
        pieces = [piece for piece, mark in lines if mark.style == style]
        routes = [list(piece.points) for piece in pieces]
        axes.add_collection(LineCollection(routes, zorder=1, **_stroke(look)))
        for piece in pieces:
            if piece.head:
                axes.add_patch(Polygon(piece.head, color=LIGHT[look.outline], zorder=1))


def _draw_shape(axes: Axes, piece: Piece, mark: Mark) -> None:
    if piece.rect is None:
        return
    look = LOOKS[mark.style]
    style = {"facecolor": LIGHT[look.fill], **_stroke(look), "zorder": 2}
    if piece.kind == "frame":
        style |= {"facecolor": "none", "linestyle": "dotted", "zorder": 0}
    elif piece.kind != "box":
        style |= {"edgecolor": "none", "facecolor": LIGHT["paper"]}
    elif piece.shape == "bare":
        style |= {"edgecolor": "none", "facecolor": "none"}
    rect = piece.rect
    rounding = f"round,pad=0,rounding_size={piece.corner_radius}"
    axes.add_patch(
        FancyBboxPatch((rect.left, rect.top), rect.width, rect.height, rounding, **style)
    )

    x, y = rect.centre
    size = FONT_SIZE if piece.kind == "box" else SMALL_FONT_SIZE
    _write(axes, (x, y), piece.text if mark.text is None else mark.text, size)
    for offset, cell in piece.cells:
        _write(axes, (x + offset, y), cell, size)
    if piece.kind == "box" and mark.badge:
        badge = Circle(piece.badge_at, BADGE_RADIUS, fc=LIGHT["paper"], ec=LIGHT["ink"], zorder=3)
        axes.add_patch(badge)
        _write(axes, piece.badge_at, mark.badge, SMALL_FONT_SIZE - 1)


def _write(axes: Axes, at: Point, text: str, size: float) -> None:
    if text:
        place: dict[str, Any] = {"ha": "center", "va": "center_baseline", "zorder": 4}
        axes.text(*at, plain(text), fontsize=size * _POINTS_IN_A_PIXEL, parse_math=False, **place)
