"""The public functions that wrap the layers below."""

from __future__ import annotations

import sys
from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING, Any

from problems.checker import check
from problems.clock import UNLIMITED
from problems.errors import InputError, note, option, quoted, require, require_among
from problems.formats.reading import from_networkx
from problems.knapsack import Knapsack
from problems.network import Instance, Solution, as_solution
from problems.numbers import Number, non_negative, ratio
from problems.showing import ShowsItself
from reductions import subset_sum_knapsack
from reductions.reduction import Reduction
from solvers.choose import solve_with
from solvers.result import Result
from verify.paper_problems.knapsack import KNAPSACK

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.figure import Figure

    from solvers.knapsack.result import KnapsackResult
    from verify.engine.failure import Counterexample
    from verify.engine.outcome import Outcome


# A reduction's own file cannot name the KNAPSACK that has a solver, but users expect that one.
SUBSET_SUM_TO_KNAPSACK = replace(subset_sum_knapsack.SUBSET_SUM_TO_KNAPSACK, target=KNAPSACK)


def seconds(time_limit: Any) -> float | None:
    """A time limit as the solvers take it. None means that there is none."""
    if time_limit is None:
        return None
    is_number = isinstance(time_limit, Real) and not isinstance(time_limit, bool)
    if not (is_number and time_limit > 0):
        name = option("time_limit").rstrip("=")
        raise InputError(f"{name} {quoted(time_limit)} is not a positive number of seconds")
    return float(time_limit) if time_limit < sys.float_info.max else None


def gap_share(gap: object) -> Number:
    """A gap such as 0.01 or "1%", as an exact share."""
    if gap is None or gap is False or (isinstance(gap, str) and not gap):
        return 0
    name = option("gap").rstrip("=")
    if isinstance(gap, str) and gap.endswith("%"):
        share = ratio(non_negative(gap[:-1], name), 100)
    else:
        share = non_negative(gap, name)
    if share >= 1:
        raise InputError(f"{name} {quoted(gap)} is not below 1; write 1% as 0.01")
    return share


def solve(
    instance: Instance | nx.Graph[Any],
    *,
    solver: str | None = None,
    time_limit: float | None = None,
    gap: float | Number | None = None,
    decide: bool = False,
) -> Result:
    """Solve an instance, or a graph as `from_networkx` reads it, with a checked witness.

    Without `solver`, one is chosen by shape and estimated cost. At the time or memory limit, the
    best solution found comes back with status "feasible" and a valid upper bound.
    With `gap`, such as 0.01, the search ends once the weight is within that share of the bound.
    With `decide`, it ends as soon as the instance's threshold is decided.
    Raises InputError if the named solver does not fit.
    """
    share = gap_share(gap)
    clock = UNLIMITED.within(seconds(time_limit))
    require(decide, bool, "decide", "True or False")
    require(solver, str | None, "solver", "a solver's name")
    network = instance if isinstance(instance, Instance) else from_networkx(instance)
    return solve_with(network, solver, clock, share, decide)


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


class ReductionError(AssertionError):
    """What `check_reduction` raises. An attribute is None if the counterexample has no such part,
    or if there is none."""

    counterexample: Counterexample | None = None

    def __repr__(self) -> str:
        return repr(self.counterexample) if self.counterexample else "<ReductionError: undecided>"

    def _repr_html_(self) -> str | None:
        return self.counterexample._repr_html_() if self.counterexample else None


def _error_of(outcome: Outcome) -> ReductionError:
    error = ReductionError(str(outcome))
    found = error.counterexample = outcome.counterexample
    vars(error)["kind"] = found and found.kind
    for part in ("source", "target", "source_witness", "target_witness"):
        vars(error)[part] = found and found.value(part)
    return error


def check_reduction(reduction: Reduction, *, effort: str = "standard", seed: int = 0) -> str:
    """Fuzz, sweep and, where possible, prove a reduction. Call this from a pytest test.

    Returns the evidence in a line. A method that does not apply is reported by an InputNote
    warning. Unless the reduction holds, it raises AssertionError with a shrunk counterexample. The
    error has its `kind`, `source`, `target`, `source_witness` and `target_witness` as attributes.
    """
    __tracebackhide__ = True
    from verify.engine.effort import Effort
    from verify.engine.run import run_claims
    from verify.reduction.users import claim_of

    require(reduction, Reduction, "reduction")
    require_among(effort, Effort, "effort")
    [outcome] = run_claims(lambda: [claim_of(reduction)], Effort(effort), seed, replay="")
    if not outcome.as_expected:
        raise _error_of(outcome)
    for remark in outcome.notes:
        note(f"{reduction.name}: {remark}")
    return "; ".join([outcome.strength, *outcome.caveats])
