"""`upmclp solve`."""

from dataclasses import replace
from typing import Annotated, Any

from typer import Exit, Option

from problems.clock import UNLIMITED
from problems.errors import plain
from problems.formats.disk import require_writable, write_whole
from problems.formats.writing import dumps, label_data, solution_data
from solvers.choose import solve_with
from solvers.result import Result
from upmclp import api
from upmclp.cli import flags
from upmclp.cli.flags import flag_of
from upmclp.cli.output import UNDECIDED, say
from upmclp.cli.summaries import result_text
from upmclp.terminal import progress


def solve(
    network: flags.NetworkFile,
    reading: flags.NetworkFlags,
    solver: flags.SolverName = None,
    time_limit: flags.TimeLimit = None,
    gap: Annotated[
        str | None, flag_of("SHARE", "Stop within this share of a bound, such as 0.01.")
    ] = None,
    decide: Annotated[
        bool, Option("--decide", help="Stop as soon as the threshold is decided.")
    ] = False,
    plot: Annotated[str | None, flag_of("FILE", "Draw the solution as .png, .svg or .pdf.")] = None,
    json: flags.Json = False,
) -> None:
    """Solve an Up-MCLP instance. Flags override the file."""
    share = api.gap_share(gap)
    clock = UNLIMITED.within(api.seconds(time_limit))  # The limit includes reading the file.
    if plot:
        from problems.pictures.figures import figure_bytes, picture_format

        kind = picture_format(plot)
        require_writable(plot)
    instance = reading.read(network)
    with progress("solving") as update:
        clock = replace(clock, tell=lambda words: update(description=plain(words)))
        result = solve_with(instance, solver, clock, share, decide)
    try:
        say(dumps(_data(result)) if json else result_text(instance, result))
    finally:  # The picture is still wanted if the summary's reader, such as `head`, has left.
        if plot:
            write_whole(plot, figure_bytes(api.plot(instance, result), kind))
    settled = result.decision != "undecided" and (decide or result.gap <= share)
    raise Exit(0 if settled else UNDECIDED)


def _data(result: Result) -> dict[str, Any]:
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
