"""What the commands print: results to standard output; progress and errors to standard error."""

import os
import re
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any

from problems.checker import Assessment
from problems.errors import plain
from problems.formats.writing import label_data, solution_data
from problems.network import Instance, Node
from problems.numbers import brief, show
from solvers.result import Result

if TYPE_CHECKING:
    from verify.crosscheck import Comparison

FAILED, BAD_INPUT, UNDECIDED, CLOSED_PIPE = 1, 2, 3, 141
_MOST_LISTED = 25


def say(text: str) -> None:
    try:
        print("\n".join(map(plain, text.rstrip("\n").split("\n"))), flush=True)
    except BrokenPipeError:
        # Python flushes once more at exit, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(CLOSED_PIPE)


def complain(text: str) -> None:
    print(plain(text), file=sys.stderr, flush=True)


def table(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    from tabulate import tabulate

    return tabulate([[plain(cell) for cell in row] for row in rows], headers, disable_numparse=True)


@contextmanager
def progress(words: str, bar: bool = False) -> Iterator[Callable[..., None]]:
    """Yields a function that takes a `description`, or the work `completed` and the `total`.

    Off a terminal, nothing is shown.
    """
    if not sys.stderr.isatty():
        yield lambda **_: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    line = (SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    columns, console = () if bar else line, Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as shown:
        yield partial(shown.update, shown.add_task(words, total=None))


def result_data(result: Result) -> dict[str, Any]:
    return {
        "status": result.status,
        "covered_weight": result.covered_weight,
        "upper_bound": result.upper_bound,
        **solution_data(result.solution),
        "spent": result.spent,
        "covered": [label_data(node) for node in result.covered],
        "solver": result.solver,
        "floating_point": result.floating_point,
        "stopped": result.stopped,
        "decision": result.decision,
        "gap": result.gap,
    }


def result_text(instance: Instance, result: Result) -> str:
    status: str = result.status
    if result.stopped:
        status += (
            f"; nothing covers more than {brief(result.upper_bound)}, a gap of "
            f"{brief(100 * result.gap, 3)}% ({result.stopped})"
        )
    if result.floating_point:
        status += "; the solution is checked exactly, but the bound rests on floating point"
    covered = set(result.covered)
    lines = {
        "Covered weight": (
            f"{brief(result.covered_weight)} of {brief(sum(instance.weights.values()))}, "
            f"on {len(covered)} of {len(instance.weights)} nodes, within radius "
            f"{brief(instance.radius)}"
        ),
        "Status": status,
        "Solver": result.solver,
        "Facilities": _some(
            f"{site} (existing)" if site in instance.existing else site
            for site in result.solution.facilities
        ),
        "Not covered": _some(node for node in instance.weights if node not in covered),
        "Spent": f"{brief(result.spent)} of {brief(instance.budget)}",
    }
    if result.decision and instance.threshold is not None:
        lines["Decision"] = f"{result.decision.upper()} for threshold {brief(instance.threshold)}"
    text = "\n".join(
        textwrap.fill(words, 80, initial_indent=f"{name + ':':16}", subsequent_indent=" " * 16)
        for name, words in lines.items()
    )
    headers, rows = ["edge", "length", "upgrade", "new length", "cost"], []
    for e in instance.edges:
        if by := result.solution.upgrade(*e.id):
            name = f"{e.source} - {e.target}" + ("" if e.key is None else f" (key {e.key})")
            rows.append([name, *map(brief, (e.length, by, e.length - by, e.cost * by))])
    if rows:
        text += "\n\n" + table(headers, rows[:_MOST_LISTED])
    if len(rows) > _MOST_LISTED:
        text += f"\nand {len(rows) - _MOST_LISTED} more; --json lists them all"
    return _with_legend(text)


def assessment_text(instance: Instance, found: Assessment, violations: list[str]) -> str:
    if violations or found.covered_weight is None:
        return "\n- ".join(["Invalid:", *violations[:_MOST_LISTED]])
    text = (
        f"Valid: it covers weight {brief(found.covered_weight)} on {len(found.covered)} nodes, "
        f"and spends {brief(found.spent)} of {brief(instance.budget)}."
    )
    if instance.threshold is not None:
        verb = "meets" if found.meets_threshold else "misses"
        text += f"\nIt {verb} the threshold {brief(instance.threshold)}."
    return _with_legend(text)


def comparisons_text(found: "list[Comparison]") -> str:
    headers, rows = ["name", "gadget", "verdict", "knapsack", "covered", "offset", "solver"], []
    for c in found:
        pairs = ((c.knapsack_optimum, c.knapsack_best), (c.gadget_optimum, c.gadget_best))
        best = (f">= {show(least)}" if proved is None else show(proved) for proved, least in pairs)
        answers = [] if c.target is None else [f"{c.knapsack_answer} / {c.gadget_answer}".upper()]
        rows.append([c.name, c.gadget, c.verdict, *best, show(c.offset), c.solver, *answers])
    return table(headers + ["answers"] * any(c.target is not None for c in found), rows)


def _with_legend(text: str) -> str:
    legend = "\n\nNumbers marked ~ are rounded; --json gives them exactly."
    return text + legend if re.search(r"~\d", text) else text


def _some(nodes: Iterable[Node]) -> str:
    names = [plain(node) for node in nodes]
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more or "none"
