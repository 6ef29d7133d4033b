"""The report's pictures as SVG."""

import base64

from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, NullLocator

from problems.pictures import Scene
from problems.pictures.drawing import BLUE, GREY, draw, figure_bytes
from verify.report.blocks import Curve, Picture


def svg(picture: Picture) -> bytes:
    content = picture.content
    return figure_bytes(draw(content) if isinstance(content, Scene) else _growth(content), "svg")


def data_address(picture: Picture) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg(picture)).decode()


def _growth(curves: list[Curve]) -> Figure:
    rows = len(curves) // 4 + 1
    figure = Figure(figsize=(11, 2.4 * rows), layout="constrained")
    for i, curve in enumerate(curves, 1):
        axes = figure.add_subplot(rows, 4, i)
        sizes = [size for size, _ in curve.counted]
        axes.loglog(
            sizes, [y for _, y in curve.bound], "--", color=GREY, label="slope of the bound"
        )
        axes.loglog(sizes, [y for _, y in curve.counted], "o", color=BLUE, label="counted steps")
        axes.set_title(curve.title, fontsize=9)
        axes.set_ylim(*curve.span)
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.set_xlabel(curve.variable)
        axes.set_xticks(sizes, map(str, sizes))
        axes.xaxis.set_minor_locator(NullLocator())
    figure.legend(
        *axes.get_legend_handles_labels(),
        loc="center",
        bbox_to_anchor=(0.75, 0.5 / rows),
        frameon=False,
    )
    return figure
