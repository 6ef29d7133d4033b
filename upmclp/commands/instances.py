"""`upmclp solve`, `check`, `reduce` and `crosscheck`."""

from collections.abc import Callable
from dataclasses import asdict
from enum import StrEnum
from functools import partial
from typing import Annotated

from typer import Argument, Exit, Option

from problems.errors import InputError, note
from problems.formats.claimed import check_file
from problems.formats.files import read_knapsacks, read_network, read_solution_file
from problems.formats.json_write import dumps, label_data, network_data
from problems.formats.output import require_writable, write_whole
from problems.numbers import Number, show
from reductions.gadget import reduce as build_gadget
from solvers.choose import solve_with
from solvers.common.clock import Clock
from upmclp.api import seconds
from upmclp.commands import flags
from upmclp.commands.summaries import assessment_text, result_data, result_text
from upmclp.commands.terminal import FAILED, UNDECIDED, say, status_line, table

Network = Annotated[
    str, Argument(metavar="NETWORK", help="JSON, GraphML, CSV, TSV or pmed; - for standard input.")
]
_KNAPSACK_HELP = "JSON, a table of items or a benchmark file; - for standard input."


class GadgetName(StrEnum):
    STAR = "star"
    PATH = "path"


def solve(
    network: Network,
    solver: flags.SolverName = None,
    radius: flags.Radius = None,
    budget: flags.Budget = None,
    facilities: flags.Facilities = None,
    threshold: flags.Threshold = None,
    time_limit: flags.TimeLimit = None,
    plot: Annotated[
        str | None, Option(metavar="FILE", help="Draw the solution as .png, .svg or .pdf.")
    ] = None,
    json: flags.Json = False,
    nodes: flags.Nodes = None,
    undirected: flags.Undirected = False,
    column: flags.Columns = None,
    decimal: flags.Decimal = None,
    encoding: flags.Encoding = None,
) -> None:
    """Solve an Up-MCLP instance. Flags override the file."""
    deadline = Clock().within(seconds(time_limit)).deadline
    if plot:
        from problems.drawing import picture_format

        kind = picture_format(plot)
        require_writable(plot)
    instance = read_network(
        network,
        nodes=nodes,
        radius=radius,
        budget=budget,
        facilities=facilities,
        threshold=threshold,
        undirected=undirected,
        **flags.reading(column, decimal, encoding),
    )
    with status_line() as tell:
        result = solve_with(instance, solver, Clock(deadline, tell))
    say(dumps(result_data(result)) if json else result_text(instance, result))
    if plot:
        from problems.drawing import draw, figure_bytes
        from problems.scene import scene_of

        write_whole(plot, figure_bytes(draw(scene_of(instance, result.solution)), kind))
    raise Exit(0 if result.status == "optimal" else UNDECIDED)


def check(
    network: Network,
    solution: Annotated[
        str, Argument(metavar="SOLUTION", help="JSON, such as the output of solve --json.")
    ],
    radius: flags.Radius = None,
    budget: flags.Budget = None,
    facilities: flags.Facilities = None,
    threshold: flags.Threshold = None,
    json: flags.Json = False,
    nodes: flags.Nodes = None,
    undirected: flags.Undirected = False,
    column: flags.Columns = None,
    decimal: flags.Decimal = None,
    encoding: flags.Encoding = None,
) -> None:
    """Check a solution exactly. Give the same flags as to solve."""
    if network == solution == "-":
        raise InputError("only one of NETWORK and SOLUTION can come from standard input")
    instance = read_network(
        network,
        nodes=nodes,
        radius=radius,
        budget=budget,
        facilities=facilities,
        threshold=threshold,
        undirected=undirected,
        **flags.reading(column, decimal, encoding),
    )
    found, violations = check_file(instance, read_solution_file(solution))
    data = {
        "valid": not violations,
        "violations": violations,
        "covered_weight": found.covered_weight,
        "spent": found.spent,
        "covered": [label_data(node) for node in found.covered],
        "meets_threshold": found.meets_threshold,
    }
    say(dumps(data) if json else assessment_text(instance, found, violations))
    raise Exit(FAILED if violations else 0)


def reduce(
    gadget: Annotated[GadgetName, Argument(metavar="star|path")],
    knapsack: Annotated[str, Argument(metavar="KNAPSACK", help=_KNAPSACK_HELP)],
    target: flags.Target = None,
    output: Annotated[
        str, Option("--output", "-o", metavar="FILE", help="By default, standard output.")
    ] = "-",
    capacity: flags.Capacity = None,
    which: flags.Which = None,
    column: flags.Columns = None,
    decimal: flags.Decimal = None,
    encoding: flags.Encoding = None,
) -> None:
    """Write a knapsack's gadget as an Up-MCLP instance."""
    options = flags.reading(column, decimal, encoding)
    built = build_gadget(
        gadget.value,
        flags.one_knapsack(knapsack, which, capacity=capacity, target=target, **options),
    )
    if built.weight_scale > 1 or built.value_scale > 1:
        note(
            f"to make the gadget integer, item weights were multiplied by {built.weight_scale} "
            f"and values by {built.value_scale}"
        )
    text = dumps(network_data(built.instance))
    if output == "-":
        say(text)
    else:
        write_whole(output, text)


def crosscheck(
    knapsacks: Annotated[list[str], Argument(metavar="KNAPSACK...", help=_KNAPSACK_HELP)],
    gadget: Annotated[GadgetName | None, Option(help="By default, both.")] = None,
    target: flags.Target = None,
    solver: flags.SolverName = None,
    time_limit: flags.TimeLimit = None,
    json: flags.Json = False,
    capacity: flags.Capacity = None,
    column: flags.Columns = None,
    decimal: flags.Decimal = None,
    encoding: flags.Encoding = None,
) -> None:
    """Solve knapsacks directly and through the gadgets, and compare."""
    from verify.crosscheck import Comparison
    from verify.crosscheck import crosscheck as compare

    limit, options = seconds(time_limit), flags.reading(column, decimal, encoding)
    read = [
        k
        for file in knapsacks
        for k in read_knapsacks(file, capacity=capacity, target=target, **options)
    ]
    gadgets = [name.value for name in ([gadget] if gadget else GadgetName)]
    found: list[Comparison] = []
    with status_line() as tell:
        for number, knapsack in enumerate(read, 1):
            clock = Clock(
                tell=partial(_prefixed, tell, f"{knapsack.name} ({number} of {len(read)})")
            )
            found += compare(knapsack, gadgets, solver, limit, clock)

    if json:
        say(dumps([asdict(comparison) for comparison in found]))
    else:
        asked = any(c.target is not None for c in found)
        rows = [
            [
                c.name,
                c.gadget,
                c.verdict,
                _best(c.knapsack_optimum, c.knapsack_best),
                _best(c.gadget_optimum, c.gadget_best),
                show(c.offset),
                c.solver,
            ]
            + [f"{c.knapsack_answer} / {c.gadget_answer}".upper() if c.target is not None else ""]
            * asked
            for c in found
        ]
        say(
            table(
                ["name", "gadget", "verdict", "knapsack", "covered", "offset", "solver"]
                + ["answers"] * asked,
                rows,
            )
        )
    verdicts = {comparison.verdict for comparison in found}
    raise Exit(FAILED if "disagree" in verdicts else UNDECIDED if "undecided" in verdicts else 0)


def _prefixed(tell: Callable[[str], None], prefix: str, words: str) -> None:
    tell(f"{prefix}: {words}")


def _best(optimum: Number | None, best: Number) -> str:
    return f">= {show(best)}" if optimum is None else show(optimum)
