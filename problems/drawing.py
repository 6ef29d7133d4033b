"""Draw a scene with matplotlib. Shape and line width carry the meaning; colour only repeats it."""

import io
import warnings
from pathlib import PurePath

import matplotlib
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from problems.errors import InputError, plain
from problems.scene import MOST_LABELLED, Line, Point, Scene

BLUE, PALE, ORANGE, GREY = "#0b5394", "#9fc5e8", "#d55e00", "#777777"
_KINDS = {"facility": ("s", BLUE), "covered": ("o", PALE), "not covered": ("o", "white")}


def picture_format(path: str) -> str:
    kind = PurePath(path).suffix.lower().lstrip(".")
    if kind not in ("png", "svg", "pdf"):
        raise InputError(f"{plain(path)}: a picture's name must end in .png, .svg or .pdf")
    return kind


def figure_bytes(figure: Figure, kind: str) -> bytes:
    """The same figure gives the same bytes: no dates, and no random ids."""
    metadata: dict[str, str | None] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(
        kind, {}
    )  # type: ignore[assignment]
    buffer = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "upmclp"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(buffer, format=kind, dpi=130, metadata=metadata)
    return buffer.getvalue()


def draw(scene: Scene) -> Figure:
    xs, ys = zip(*(dot.at for dot in scene.dots), strict=True)
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    labelled = len(scene.dots) <= MOST_LABELLED
    across = 7 if len(scene.dots) <= 7 else 9 if len(scene.dots) <= 15 else 12
    down = (
        min(0.8, max(0.48, 0.7 * height / width)) * across
        if width and height
        else 2.2
        if not height
        else 6
    )
    figure = Figure(figsize=(across, down + 0.3), layout="constrained")
    axes = figure.add_subplot()
    axes.set_axis_off()
    axes.set_title(scene.title, fontsize=11, pad=18)
    if scene.to_scale:
        axes.set_aspect("equal", adjustable="datalim")

    for upgraded in (False, True):
        curves = [_curve(line) for line in scene.lines if line.upgraded == upgraded]
        style = (
            {"colors": ORANGE, "linewidths": 3.5} if upgraded else {"colors": GREY, "linewidths": 1}
        )
        axes.add_collection(LineCollection(curves, zorder=1, **style))
    inside = labelled and all(len(dot.name) <= 3 for dot in scene.dots)
    size = 620 if inside else 130 if labelled else max(4, min(70, 9_000 // len(scene.dots)))
    for kind, (marker, colour) in reversed(_KINDS.items()):
        points = [
            d.at
            for d in scene.dots
            if kind == ("facility" if d.facility else "covered" if d.covered else "not covered")
        ]
        area = max(size, 80) if kind == "facility" else size
        axes.scatter(
            [p[0] for p in points],
            [p[1] for p in points],
            area,
            colour,
            marker=marker,
            edgecolors="black",
            linewidths=0.7,
            zorder=3,
        )
    if labelled:
        _label(axes, scene, inside)
    axes.margins(0.08, 0.16 if labelled else 0.05)

    legend = [
        Line2D([], [], ls="", marker=m, mfc=c, mec="black", ms=9, label=k)
        for k, (m, c) in _KINDS.items()
    ]
    legend.append(Line2D([], [], color=ORANGE, lw=3.5, label="upgraded edge"))
    figure.legend(handles=legend, loc="outside lower center", ncols=4, frameon=False)
    return figure


def _curve(line: Line) -> list[Point]:
    """Parallel edges bow out to alternate sides."""
    (x0, y0), (x1, y1) = line.start, line.end
    bow = 0.16 * ((line.lane + 1) // 2) * (-1) ** line.lane
    return [
        line.start,
        ((x0 + x1) / 2 - bow * (y1 - y0), (y0 + y1) / 2 + bow * (x1 - x0)),
        line.end,
    ]


def _label(axes: Axes, scene: Scene, inside: bool) -> None:
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}

    def put(text: str, at: Point, lift: int, colour: str = "black", boxed: bool = True) -> None:
        axes.annotate(
            text,
            at,
            (0, lift),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=9.5,
            color=colour,
            bbox=box if boxed else None,
            zorder=2 if boxed else 4,
            parse_math=False,
        )

    for line in scene.lines:
        put(line.label, _curve(line)[1], -11 if line.start[1] == line.end[1] else 0)
    for dot in scene.dots:
        if inside:
            put(dot.name, dot.at, 0, "white" if dot.facility else "black", boxed=False)
            put(f"w = {dot.weight}", dot.at, 21)
        else:
            put(f"{dot.name} ({dot.weight})", dot.at, 14)
