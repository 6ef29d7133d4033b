"""What the commands print: results to standard output; progress and errors to standard error."""

import os
import re
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from problems.checker import Assessment
from problems.errors import plain
from problems.formats.writing import label_data, solution_data
from problems.network import Instance, Node
from problems.numbers import brief
from solvers.choose import Result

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
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """Yields a function that takes the work done and the total. Silent off a terminal."""
    if not sys.stderr.isatty():
        yield lambda _, __: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Checking claims", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """Yields a function that takes a few words on what a solver is doing."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = (SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as line:
        task = line.add_task("solving", total=None)
        yield lambda words: line.update(task, description=plain(words))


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
    rows = [
        [
            " - ".join(map(str, e.id[:2])) + ("" if e.key is None else f" (key {e.key})"),
            *map(brief, (e.length, by, e.length - by, e.cost * by)),
        ]
        for e in instance.edges
        if (by := result.solution.upgrade(*e.id))
    ]
    if rows:
        text += "\n\n" + table(
            ["edge", "length", "upgrade", "new length", "cost"], rows[:_MOST_LISTED]
        )
    if len(rows) > _MOST_LISTED:
        text += f"\nand {len(rows) - _MOST_LISTED} more; --json lists them all"
    return _with_legend(text)


def assessment_text(instance: Instance, found: Assessment, violations: list[str]) -> str:
    if violations or found.covered_weight is None:
        return "\n".join(
            ["Invalid:", *(f"- {violation}" for violation in violations[:_MOST_LISTED])]
        )
    text = (
        f"Valid: it covers weight {brief(found.covered_weight)} on {len(found.covered)} nodes, "
        f"and spends {brief(found.spent)} of {brief(instance.budget)}."
    )
    if instance.threshold is not None:
        text += (
            f"\nIt {'meets' if found.meets_threshold else 'misses'} the threshold "
            f"{brief(instance.threshold)}."
        )
    return _with_legend(text)


def _with_legend(text: str) -> str:
    rounded = re.search(r"~\d", text)
    return (
        f"{text}\n\nNumbers marked ~ are rounded; --json gives them exactly." if rounded else text
    )


def _some(nodes: Iterable[Node]) -> str:
    names = [plain(node) for node in nodes]
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more or "none"
