"""A diagram as SVG. Each part is a group with its key, so that a page can change its marks."""

from collections.abc import Collection, Sequence
from html import escape

from problems.diagrams.arranged import BADGE_RADIUS, Arranged, Piece, arranged
from problems.diagrams.diagram import FONT_SIZE, SMALL_FONT_SIZE, Diagram, Mark, Marks, Point
from problems.diagrams.geometry import Rect
from problems.diagrams.looks import LIGHT, LOOKS
from problems.errors import plain

_RULES = f"""
.diagram text {{ fill: var(--ink); font: {FONT_SIZE}px system-ui, "DejaVu Sans", sans-serif;
  text-anchor: middle; dominant-baseline: central; }}
.diagram .label text, .diagram .note text, .diagram .badge text {{
  font-size: {SMALL_FONT_SIZE}px; }}
.diagram g {{ --fill: var(--paper); --outline: var(--line); --width: 1.3; --dashes: none; }}
.diagram rect, .diagram polyline {{ fill: var(--fill); stroke: var(--outline);
  stroke-width: var(--width); stroke-dasharray: var(--dashes); }}
.diagram polyline {{ fill: none; }}
.diagram polygon {{ fill: var(--outline); stroke: var(--outline); stroke-width: var(--width); }}
.diagram .bare rect {{ stroke: none; fill: transparent; }}
.diagram .note rect, .diagram .label:not([role="button"]) rect {{
  stroke: none; fill: var(--paper); }}
.diagram .frame rect {{ fill: none; stroke-dasharray: 2 4; }}
.diagram .badge circle {{ fill: var(--paper); stroke: var(--ink); }}
.diagram .badge[data-badge=""] {{ display: none; }}
"""


def style_sheet() -> str:
    """It needs a variable for each colour, which `variables` gives."""
    rules = [_RULES]
    for style, look in LOOKS.items():
        if style:
            rules.append(
                f'.diagram g[data-style="{style}"] {{ --fill: var(--{look.fill}); '
                f"--outline: var(--{look.outline}); --width: {look.width}; "
                f"--dashes: {'7 4' if look.dashed else 'none'}; }}"
            )
    return "\n".join(rules)


def variables(colours: dict[str, str]) -> str:
    return " ".join(f"--{name}: {colour};" for name, colour in colours.items())


def svg_file(diagram: Diagram, marks: Marks, description: str) -> str:
    """With its own styles, and on white."""
    sheet = f".diagram {{ {variables(LIGHT)} background: var(--paper); }}{style_sheet()}"
    placed = arranged(diagram)
    pieces = [_piece(piece, marks.get(piece.key, Mark())) for piece in placed.pieces]
    return _svg_around([f"<style>{sheet}</style>", *pieces], placed, description, role="img")


def svg_in_a_page(
    diagram: Diagram,
    marks: Marks,
    description: str,
    buttons: Collection[str] = (),
    stops: Collection[str] = (),
) -> str:
    """The parts that are `buttons` can be pressed. The Tab key stops at those, and at `stops`."""
    placed = arranged(diagram)
    pieces = []
    for piece in placed.pieces:
        attributes = ""
        if piece.kind in ("box", "label") and (piece.key in buttons or piece.key in stops):
            role = "button" if piece.key in buttons else "img"
            attributes = f' tabindex="0" role="{role}" aria-label="{as_markup(piece.name)}"'
        pieces.append(_piece(piece, marks.get(piece.key, Mark()), attributes))
    return _svg_around(pieces, placed, description, role="group" if buttons else "img")


def _svg_around(pieces: list[str], placed: Arranged, description: str, role: str) -> str:
    left, top, *_ = placed.bounds
    width = round(placed.bounds.width)
    height = round(placed.bounds.height)
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="diagram" role="{role}" '
        f'aria-label="{as_markup(description)}" width="{width}" height="{height}" '
        f'viewBox="{left:.0f} {top:.0f} {width} {height}" style="--natural: {width}px">'
    )
    return "\n".join([opening, *pieces, "</svg>\n"])


def _piece(piece: Piece, mark: Mark, attributes: str = "") -> str:
    inside = []
    if piece.points:
        inside.append(f'<polyline points="{_points(piece.points)}"/>')
    if piece.head:
        inside.append(f'<polygon points="{_points(piece.head)}"/>')
    if piece.rect:
        x, y = piece.rect.centre
        inside.append(_rect(piece.rect, piece.corner_radius))
        inside.append(_text((x, y), piece.text if mark.text is None else mark.text))
        inside += [_text((x + offset, y), cell) for offset, cell in piece.cells if cell]
    if piece.kind == "box":
        x, y = piece.badge_at
        circle = f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{BADGE_RADIUS}"/>'
        badge = f"{circle}{_text((x, y), mark.badge)}"
        inside.append(f'<g class="badge" data-badge="{mark.badge}">{badge}</g>')
    if piece.key:
        attributes += f' data-key="{piece.key}" data-style="{mark.style}"'
    if piece.name:
        attributes += f' data-name="{as_markup(piece.name)}"'
    return f'<g class="{piece.kind} {piece.shape}"{attributes}>{"".join(inside)}</g>'


def as_markup(text: str) -> str:
    """Any text stays text."""
    return escape(plain(text))


def _rect(rect: Rect, radius: float) -> str:
    corner = f'x="{rect.left:.1f}" y="{rect.top:.1f}"'
    return f'<rect {corner} width="{rect.width:.1f}" height="{rect.height:.1f}" rx="{radius:g}"/>'


def _text(at: Point, text: str) -> str:
    return f'<text x="{at[0]:.1f}" y="{at[1]:.1f}">{as_markup(text)}</text>'


def _points(points: Sequence[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
