"""The results of `solve`, `check` and `crosscheck`, for a person to read."""

import re
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING

from problems.checker import Assessment
from problems.errors import plain
from problems.network import Instance, Node, Solution
from problems.numbers import Number, brief, show
from solvers.result import Result
from upmclp.terminal import table

if TYPE_CHECKING:
    from verify.crosscheck import Comparison
_MOST_LISTED = 25


def result_text(instance: Instance, result: Result) -> str:
    status: str = result.status
    if result.gap:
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
    if result.spend_bound == result.spent:
        goal = "reaches the threshold" if result.decision == "yes" else "covers as much"
        lines["Spent"] += f", the least that {goal}"
    elif result.spend_bound is not None:
        lines["Spent"] += f"; at least {brief(result.spend_bound)} is needed ({result.stopped})"
    if result.decision and instance.threshold is not None:
        lines["Decision"] = f"{result.decision.upper()} for threshold {brief(instance.threshold)}"
    text = "\n".join(
        textwrap.fill(words, 80, initial_indent=f"{name + ':':16}", subsequent_indent=" " * 16)
        for name, words in lines.items()
    )
    upgrades = _upgrades_text(instance, result.solution)
    if upgrades:
        text += f"\n\n{upgrades}"
    return _with_legend(text)


def _upgrades_text(instance: Instance, solution: Solution) -> str:
    rows = []
    for edge in instance.edges:
        amount = solution.upgrade(*edge.id)
        if amount:
            key = "" if edge.key is None else f" (key {edge.key})"
            numbers = (edge.length, amount, edge.length - amount, edge.cost * amount)
            rows.append([f"{edge.source} - {edge.target}{key}", *map(brief, numbers)])
    if not rows:
        return ""
    text = table(["edge", "length", "upgrade", "new length", "cost"], rows[:_MOST_LISTED])
    if len(rows) > _MOST_LISTED:
        text += f"\nand {len(rows) - _MOST_LISTED} more; --json lists them all"
    return text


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
    text += "\nOptimality was not checked, nor any upper bound; `upmclp solve` proves those."
    return _with_legend(text)


def comparisons_text(found: "list[Comparison]") -> str:
    def best(optimum: Number | None, at_least: Number) -> str:
        return f">= {show(at_least)}" if optimum is None else show(optimum)

    headers = ["name", "gadget", "verdict", "knapsack", "covered", "offset", "solver"]
    if any(comparison.target is not None for comparison in found):
        headers.append("answers")
    rows = []
    for c in found:
        by_knapsack = best(c.knapsack_optimum, c.knapsack_best)
        by_gadget = best(c.gadget_optimum, c.gadget_best)
        row = [c.name, c.gadget, c.verdict, by_knapsack, by_gadget, show(c.offset), c.solver]
        if c.target is not None:
            row.append(f"{c.knapsack_answer} / {c.gadget_answer}".upper())
        rows.append(row)
    return table(headers, rows)


def _with_legend(text: str) -> str:
    legend = "\n\nNumbers marked ~ are rounded; --json gives them exactly."
    return text + legend if re.search(r"~\d", text) else text


def _some(nodes: Iterable[Node]) -> str:
    names = [plain(node) for node in nodes]
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more or "none"
