"""The figure of a sweep: the covered weight against the budget."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from problems.errors import InputError, plain
from problems.numbers import Number, brief
from problems.pictures.figures import GREY, NotebookFigure
from problems.pictures.labels import note_missing_letters
from upmclp.research.runs import Row

_OF_A_CURVE = ("network", "facilities", "radius", "solver")
"""The runs on one curve have these in common."""
_MARKERS = "os^Dv<>"
"""Seven markers and matplotlib's ten colours tell seventy curves apart."""
_MOST_IN_THE_LEGEND = 24
_LARGEST_DRAWN = 10**300


def coverage_curves(rows: Sequence[Row]) -> Figure:
    """A solution stays valid when the budget grows. So each curve is drawn in steps, which are
    known to be reached; between two runs, the true optimum may rise sooner."""
    curves: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:
        if row["covered_weight"] is not None:
            curves.setdefault(tuple(row[name] for name in _OF_A_CURVE), []).append(row)
    if not curves:
        raise InputError("there is nothing to plot, since no run was solved")

    figure = NotebookFigure(figsize=(9, 5), layout="constrained")
    axes = figure.add_subplot()
    handles = [
        _draw_curve(axes, runs, mark) for runs, mark in zip(curves.values(), cycle(_MARKERS))
    ]
    title, labels = _words(list(curves))
    note_missing_letters([title, *labels])
    axes.set_title(title, parse_math=False)
    axes.set_xlabel("budget")
    axes.set_ylabel("covered weight")
    axes.grid(alpha=0.3)

    entries = list(zip(handles, labels, strict=True)) if len(curves) > 1 else []
    if len(entries) > _MOST_IN_THE_LEGEND:
        more = f"and {len(entries) - _MOST_IN_THE_LEGEND} more"
        entries = [*entries[:_MOST_IN_THE_LEGEND], (Line2D([], [], linestyle=""), more)]
    if any(row["status"] == "feasible" for row in rows):
        hollow = Line2D([], [], color=GREY, linestyle="", marker="o", fillstyle="none")
        entries.append((hollow, "hollow: not proved optimal"))
    if entries:
        _add_legend(figure, entries)
    return figure


def _draw_curve(axes: Axes, runs: list[Row], marker: str) -> Line2D:
    runs = sorted(runs, key=lambda run: run["budget"])
    budgets = [_drawn(run["budget"]) for run in runs]
    weights = [_drawn(run["covered_weight"]) for run in runs]
    proved = [run["status"] == "optimal" for run in runs]
    [line] = axes.plot(budgets, weights, marker=marker, drawstyle="steps-post", markevery=proved)
    hollow: dict[str, Any] = {"linestyle": "", "fillstyle": "none"}
    axes.plot(budgets, weights, marker=marker, color=line.get_color(), **hollow)
    return line


def _drawn(number: Number) -> float:
    if number > _LARGEST_DRAWN:
        raise InputError(f"the number {brief(number)} is too large to plot")
    return float(number)


def _words(curves: list[tuple[Any, ...]]) -> tuple[str, list[str]]:
    """The title has what all curves share, and each curve's label has the rest."""
    described = [
        (_end_of(network), f"p = {p}", f"R = {brief(radius)}", f"solver {solver}")
        for network, p, radius, solver in curves
    ]
    varies = [len(set(column)) > 1 for column in zip(*curves, strict=True)]

    def joined(words: Sequence[str], varying: bool) -> str:
        return ", ".join(w for w, v in zip(words, varies, strict=True) if v == varying)

    return joined(described[0], varying=False), [joined(one, varying=True) for one in described]


def _end_of(name: str) -> str:
    """Long paths differ at their ends."""
    return plain(name if len(name) <= 32 else f"...{name[-29:]}")


def _add_legend(figure: Figure, entries: list[tuple[Line2D, str]]) -> None:
    """The texts are set afterwards, since matplotlib reads a label's $ and _ as its own marks."""
    handles = [handle for handle, _ in entries]
    legend = figure.legend(handles, ["?"] * len(handles), loc="outside right upper", fontsize=8)
    for text, (_, label) in zip(legend.get_texts(), entries, strict=True):
        text.set_parse_math(False)
        text.set_text(label)
