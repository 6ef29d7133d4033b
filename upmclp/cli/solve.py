"""`upmclp solve`."""

from dataclasses import replace
from typing import Annotated, Any

from typer import Exit, Option

from problems.clock import UNLIMITED
from problems.errors import plain
from problems.formats.disk import write_whole
from problems.formats.writing import dumps, label_data, solution_data
from problems.numbers import Number
from solvers.choose import solve_with
from solvers.least_spend import solve_cheapest
from solvers.result import Result
from upmclp import api
from upmclp.cli import flags
from upmclp.cli.flags import flag_of
from upmclp.cli.output import UNDECIDED, say
from upmclp.cli.summaries import result_text
from upmclp.stopping import gap_share, seconds
from upmclp.terminal import progress


def solve(
    network: flags.NetworkFile,
    reading: flags.NetworkFlags,
    solver: flags.SolverName = None,
    time_limit: flags.TimeLimit = None,
    gap: flags.Gap = None,
    decide: Annotated[
        bool, Option("--decide", help="Stop as soon as the threshold is decided.")
    ] = False,
    cheapest: flags.Cheapest = False,
    plot: Annotated[str | None, flag_of("FILE", "Draw the solution as .png, .svg or .pdf.")] = None,
    json: flags.Json = False,
) -> None:
    """Solve an Up-MCLP instance. Flags override the file.

    This maximises the covered weight, and does not minimise the spend: the solution may buy
    upgrades that cover nothing more. --cheapest finds the least spend.
    """
    share = gap_share(gap)
    clock = UNLIMITED.within(seconds(time_limit))  # The limit includes reading the file.
    kind = flags.picture_kind(plot)
    method = solve_cheapest if cheapest else solve_with
    instance = reading.read(network)
    with progress("solving") as update:
        clock = replace(clock, tell=lambda words: update(description=plain(words)))
        result = method(instance, solver, clock, share, decide)
    try:
        say(dumps(_data(result)) if json else result_text(instance, result))
    finally:  # The picture is still wanted if the summary's reader, such as `head`, has left.
        if plot:
            from problems.pictures.figures import figure_bytes

            write_whole(plot, figure_bytes(api.plot(instance, result), kind))
    raise Exit(0 if _is_settled(result, share, decide) else UNDECIDED)


def _is_settled(result: Result, share: Number, decide: bool) -> bool:
    """Whether all that was asked has been answered."""
    if result.decision == "undecided":
        return False
    if result.spend_bound is not None:
        if result.spend_bound < result.spent:
            return False
        if result.decision == "yes":  # The threshold was asked for, and not the optimum.
            return True
    return decide or result.gap <= share


def _data(result: Result) -> dict[str, Any]:
    return {
        "status": result.status,
        "covered_weight": result.covered_weight,
        "upper_bound": result.upper_bound,
        **solution_data(result.solution),
        "spent": result.spent,
        "spend_bound": result.spend_bound,
        "covered": [label_data(node) for node in result.covered],
        "solver": result.solver,
        "floating_point": result.floating_point,
        "stopped": result.stopped,
        "decision": result.decision,
        "gap": result.gap,
    }
