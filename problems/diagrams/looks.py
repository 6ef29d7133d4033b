"""The colours and the line widths of each style, for every way of drawing a diagram."""

from typing import NamedTuple

from problems.diagrams.diagram import Style

LIGHT = {
    "paper": "#ffffff",
    "ink": "#111111",
    "line": "#666666",
    "strong": "#0b5394",
    "alarm": "#b34700",
    "chosen": "#9fc5e8",
    "met": "#e3effa",
    "fault": "#fde5d5",
    "site": "#ffd966",
    "third": "#cdb4e6",
}
DARK = {
    "paper": "#15181c",
    "ink": "#f2f2f2",
    "line": "#a4abb3",
    "strong": "#8ec2f5",
    "alarm": "#ffa366",
    "chosen": "#1d568c",
    "met": "#1f3347",
    "fault": "#57290a",
    "site": "#705600",
    "third": "#5d3d80",
}


class Look(NamedTuple):
    """Its colours are keys of the two tables above."""

    fill: str
    outline: str
    width: float
    dashed: bool = False


LOOKS: dict[Style, Look] = {
    "": Look("paper", "line", 1.3),
    "chosen": Look("chosen", "strong", 3.5),
    "met": Look("met", "line", 1.3),
    "fault": Look("fault", "alarm", 3.5, dashed=True),
    "site": Look("site", "ink", 3.5),
    "colour-0": Look("chosen", "ink", 1.3),
    "colour-1": Look("site", "ink", 1.3),
    "colour-2": Look("third", "ink", 1.3),
}
