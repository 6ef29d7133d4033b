"""The public functions that wrap the layers below."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from problems.checker import check
from problems.clock import UNLIMITED
from problems.errors import InputError, require
from problems.formats.reading import as_network
from problems.knapsack import Knapsack
from problems.network import Instance, Solution, as_solution
from problems.numbers import Number
from problems.showing import ShowsItself
from reductions import subset_sum_knapsack
from reductions.reduction import Reduction
from solvers.choose import solve_with
from solvers.least_spend import solve_cheapest
from solvers.result import Result
from upmclp.stopping import gap_share, seconds
from verify.paper_problems.knapsack import KNAPSACK

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.figure import Figure

    from solvers.knapsack.result import KnapsackResult


# A reduction's own file cannot name the KNAPSACK that has a solver, but users expect that one.
SUBSET_SUM_TO_KNAPSACK = replace(subset_sum_knapsack.SUBSET_SUM_TO_KNAPSACK, target=KNAPSACK)


def solve(
    instance: Instance | nx.Graph[Any],
    *,
    solver: str | None = None,
    time_limit: float | None = None,
    gap: float | Number | None = None,
    decide: bool = False,
    cheapest: bool = False,
) -> Result:
    """Solve an instance, or a graph as `from_networkx` reads it, with a checked witness.

    Without `solver`, one is chosen by shape and estimated cost. At the time or memory limit, the
    best solution found comes back with status "feasible" and a valid upper bound.
    With `gap`, such as 0.01, the search ends once the weight is within that share of the bound.
    With `decide`, it ends as soon as the instance's threshold is decided.

    The spend is not minimised: the solution may buy upgrades that cover nothing more. With
    `cheapest`, it spends the least that reaches the threshold; or the optimum, if there is no
    threshold or that cannot be reached.

    Raises InputError if the named solver does not fit.
    """
    share = gap_share(gap)
    clock = UNLIMITED.within(seconds(time_limit))
    require(decide, bool, "decide", "True or False")
    require(solver, str | None, "solver", "a solver's name")
    require(cheapest, bool, "cheapest", "True or False")
    method = solve_cheapest if cheapest else solve_with
    return method(as_network(instance), solver, clock, share, decide)


def plot(
    instance: Any, solution: Any = None, *, witness: Any = None, reduction: Reduction | None = None
) -> Figure:
    """Draw an instance of any built-in problem as a matplotlib figure, with a witness if one is
    given. `solution` and `witness` are two names for that.

    A network's witness is a `Solution` or a `Result`, and its nodes stand at their coordinates if
    they have any. With a `reduction`, its gadget is drawn beside the instance, and the witness is
    carried forward. Raises InputError for an invalid solution, or a witness of the wrong form.
    """
    from problems.pictures.diagrams import draw_all
    from problems.pictures.drawing import draw
    from problems.pictures.network import scene_of
    from upmclp.plotting import instance_drawing, reduction_drawings

    if solution is not None and witness is not None:
        raise InputError("give either a solution or a witness; they are two names for one thing")
    given = witness if solution is None else solution
    if reduction is not None:
        return draw_all(reduction_drawings(reduction, instance, given))
    if not isinstance(instance, Instance):
        return draw_all([instance_drawing(instance, given)])
    shown = None if given is None else as_solution(given)
    if shown and (violations := check(instance, shown).violations):
        raise InputError(f"the solution is not valid: {violations[0]}")
    return draw(scene_of(instance, shown or Solution([])))


def _as_html(value: object) -> str | None:
    from upmclp.notebook import as_html

    return as_html(value)


ShowsItself.painter = _as_html


def solve_knapsack(knapsack: Knapsack, *, time_limit: float | None = None) -> KnapsackResult:
    """Pack the most value, by dynamic programming."""
    from solvers.knapsack.solve import knapsack_dp

    require(knapsack, Knapsack, "knapsack")
    return knapsack_dp(knapsack, UNLIMITED.within(seconds(time_limit)))
