"""Draw a scene with matplotlib. Shape and line width carry the meaning; colour only repeats it."""

from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from problems.pictures.figures import BLUE, GREY, MIDDLE_BLUE, ORANGE, PALE_BLUE, NotebookFigure
from problems.pictures.labels import add_labels, curve
from problems.pictures.scene import Dot, Scene

_MOST_OUTLINED = 150
"""Among more dots than this, an outline would hide the fill."""
_UPGRADED_WIDTH = 3.5


class _Look(NamedTuple):
    marker: str
    area: float
    fill: str
    outline: str
    layer: int


def draw(scene: Scene) -> Figure:
    xs, ys = zip(*(dot.at for dot in scene.dots), strict=True)
    width = max(xs) - min(xs)
    height = max(ys) - min(ys)
    across, down = _inches(scene, width, height)
    figure = NotebookFigure(figsize=(across, down + 0.3), layout="constrained")
    axes = figure.add_subplot()
    axes.set_axis_off()
    axes.set_title(scene.title, fontsize=11, pad=18)
    if scene.to_scale:
        axes.set_aspect("equal", adjustable="datalim")

    names_inside = scene.labelled and all(len(dot.name) <= 3 for dot in scene.dots)
    legend = _draw_dots(axes, scene, names_inside)
    legend.append(_draw_lines(axes, scene))
    if scene.labelled:
        axes.margins(0.1, 0.18)
    else:
        axes.margins(0.03, 0.03)
    most_columns = 3 if across < 9 and len(legend) > 4 else 6
    columns = min(len(legend), most_columns)
    figure.legend(handles=legend, loc="outside lower center", ncols=columns, frameon=False)

    stretch = 1.0
    if width and height and not scene.to_scale:
        stretch = (down / height) / (across / width)
    add_labels(axes, scene, names_inside, stretch)
    return figure


def _inches(scene: Scene, width: float, height: float) -> tuple[float, float]:
    """The picture's size, across and down. It follows the scene's proportions, within limits."""
    if len(scene.dots) <= 7:
        across = 7
    elif len(scene.dots) <= 15:
        across = 9
    else:
        across = 12
    if not height:
        return across, 2.2
    if not width:
        return across, 6
    flattening = 0.7 if scene.labelled else 1
    proportion = min(0.8, max(0.48, flattening * height / width))
    return across, proportion * across


def _draw_dots(axes: Axes, scene: Scene, names_inside: bool) -> list[Line2D]:
    """Returns their entries for the legend."""
    usual_area = _dot_area(scene, names_inside)
    legend = []
    for kind, look in _looks(scene, usual_area).items():
        dots = [dot for dot in scene.dots if _kind(dot) == kind]
        _scatter(axes, dots, look, lw=0.7)
        if dots or kind != "existing facility":
            legend.append(_legend_entry(kind, look, size=5 if look.area < usual_area else 9))

    unused = [dot for dot in scene.dots if dot.candidate and not dot.facility]
    if unused:
        frame = _Look("s", area=usual_area * 1.5 + 50, fill="none", outline=BLUE, layer=2)
        _scatter(axes, unused, frame)
        legend.append(_legend_entry("unused candidate", frame, size=11))
    return legend


def _dot_area(scene: Scene, names_inside: bool) -> float:
    if names_inside:
        return 620
    if scene.labelled:
        return 130
    return max(5, min(70, 30_000 // len(scene.dots)))


def _looks(scene: Scene, area: float) -> dict[str, _Look]:
    """For each kind of dot. A facility is never so small that it gets lost."""
    rim = "black" if scene.labelled else "white"
    looks = {
        "facility": _Look("s", max(area, 110), fill=BLUE, outline=rim, layer=4),
        "existing facility": _Look("D", max(area * 0.7, 110), fill="black", outline=rim, layer=4),
        "covered": _Look("o", area, fill=PALE_BLUE, outline="black", layer=3),
        "not covered": _Look("o", area, fill="white", outline="black", layer=3),
    }
    if len(scene.dots) > _MOST_OUTLINED:  # The uncovered dots are then told by their size.
        looks["covered"] = _Look("o", area, fill=MIDDLE_BLUE, outline=MIDDLE_BLUE, layer=3)
        looks["not covered"] = _Look("o", area / 4, fill="white", outline=GREY, layer=3)
    return looks


def _kind(dot: Dot) -> str:
    if dot.facility:
        return "existing facility" if dot.existing else "facility"
    return "covered" if dot.covered else "not covered"


def _scatter(axes: Axes, dots: list[Dot], look: _Look, **style: Any) -> None:
    if dots:
        axes.scatter(
            [dot.at[0] for dot in dots],
            [dot.at[1] for dot in dots],
            s=look.area,
            marker=look.marker,
            fc=look.fill,
            ec=look.outline,
            zorder=look.layer,
            **style,
        )


def _legend_entry(label: str, look: _Look, size: int) -> Line2D:
    return Line2D(
        [], [], ls="", label=label, marker=look.marker, ms=size, mfc=look.fill, mec=look.outline
    )


def _draw_lines(axes: Axes, scene: Scene) -> Line2D:
    """Returns the legend's entry for an upgraded edge."""
    plain = [curve(line) for line in scene.lines if not line.upgraded]
    width = 1 if scene.labelled else 0.5
    axes.add_collection(LineCollection(plain, colors=GREY, lw=width, zorder=1))

    # In a crowded picture, the dots would hide a short edge.
    upgraded = [curve(line) for line in scene.lines if line.upgraded]
    layer = 1 if scene.labelled else 3.5
    axes.add_collection(LineCollection(upgraded, colors=ORANGE, lw=_UPGRADED_WIDTH, zorder=layer))
    return Line2D([], [], color=ORANGE, lw=_UPGRADED_WIDTH, label="upgraded edge")
