"""`upmclp solve`, `check`, `reduce` and `crosscheck`."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import Annotated, Literal
from unicodedata import normalize

from typer import Argument, Exit, Option

from problems import checker
from problems.clock import UNLIMITED, Clock
from problems.errors import InputError, note, plain
from problems.formats.disk import load, require_writable, write_whole
from problems.formats.json_files import SolutionFile, solution_file
from problems.formats.writing import dumps, label_data, network_data
from problems.network import Instance, Node, Solution
from problems.numbers import show
from reductions.gadget import reduce as build_gadget
from solvers.choose import solve_with
from upmclp import api
from upmclp.cli import flags, output
from upmclp.cli.flags import option
from upmclp.cli.output import FAILED, UNDECIDED, progress, say

Network = Annotated[
    str,
    Argument(
        metavar="NETWORK",
        help="JSON, GraphML, an edge table, a distance matrix or pmed; - for standard input.",
    ),
]
_KNAPSACK_HELP = "JSON, a table of items or a benchmark file; - for standard input."


def solve(
    network: Network,
    reading: flags.NetworkFlags,
    solver: flags.SolverName = None,
    time_limit: flags.TimeLimit = None,
    gap: Annotated[
        str | None, option("SHARE", "Stop within this share of a bound, such as 0.01.")
    ] = None,
    decide: Annotated[
        bool, Option("--decide", help="Stop as soon as the threshold is decided.")
    ] = False,
    plot: Annotated[str | None, option("FILE", "Draw the solution as .png, .svg or .pdf.")] = None,
    json: flags.Json = False,
) -> None:
    """Solve an Up-MCLP instance. Flags override the file."""
    share, deadline = api.gap_share(gap), UNLIMITED.within(api.seconds(time_limit)).deadline
    if plot:
        from problems.pictures.drawing import figure_bytes, picture_format

        kind = picture_format(plot)
        require_writable(plot)
    instance = reading.read(network)
    with progress("solving") as update:
        clock = Clock(deadline, partial(_tell, update, ""))
        result = solve_with(instance, solver, clock, share, decide)
    try:
        say(dumps(output.result_data(result)) if json else output.result_text(instance, result))
    finally:  # The picture is still wanted if the summary's reader, such as `head`, has left.
        if plot:
            write_whole(plot, figure_bytes(api.plot(instance, result), kind))
    raise Exit(
        0 if result.decision != "undecided" and (decide or result.gap <= share) else UNDECIDED
    )


def check(
    network: Network,
    solution: Annotated[
        str, Argument(metavar="SOLUTION", help="JSON, such as the output of solve --json.")
    ],
    reading: flags.NetworkFlags,
    json: flags.Json = False,
) -> None:
    """Check a solution exactly. Give the same flags as to solve."""
    if network == solution == "-":
        raise InputError("only one of NETWORK and SOLUTION can come from standard input")
    instance = reading.read(network)
    found, violations = _check_file(instance, solution_file(load(solution)))
    data = {
        "valid": not violations,
        "violations": violations,
        "covered_weight": found.covered_weight,
        "spent": found.spent,
        "covered": [label_data(node) for node in found.covered],
        "meets_threshold": found.meets_threshold,
    }
    say(dumps(data) if json else output.assessment_text(instance, found, violations))
    raise Exit(FAILED if violations else 0)


def _check_file(instance: Instance, file: SolutionFile) -> tuple[checker.Assessment, list[str]]:
    """The checker's assessment, and every violation, including figures that the file gets wrong."""
    # GraphML calls a node "7" where JSON and tables call it 7.
    by_text = {normalize("NFC", str(node)): node for node in instance.weights}

    def node(label: Node) -> Node:
        known = label in instance.weights
        return label if known else by_text.get(normalize("NFC", str(label)), label)

    upgrades = {(node(a), node(b), *key): by for (a, b, *key), by in file.solution.upgrades.items()}
    found = checker.check(instance, Solution(map(node, file.solution.facilities), upgrades))
    violations = list(found.violations)
    if len(upgrades) < len(file.solution.upgrades):
        violations.append("an edge is upgraded twice")
    if found.covered_weight is not None:
        for name, given in file.figures.items():
            if given != (true := getattr(found, name)):
                violations.append(f"the file gives {name} as {show(given)}, but it is {show(true)}")
        if file.covered is not None and set(map(node, file.covered)) != set(found.covered):
            violations.append("the file's list of covered nodes is not the true one")
    return found, violations


def reduce(
    gadget: Annotated[
        Literal["star", "path", "triangles"], Argument(metavar="star|path|triangles")
    ],
    knapsack: Annotated[str, Argument(metavar="KNAPSACK", help=_KNAPSACK_HELP)],
    reading: flags.KnapsackFlags,
    to: Annotated[str, option("FILE", "By default, standard output.", "--output", "-o")] = "-",
    which: flags.Which = None,
) -> None:
    """Write a knapsack's gadget as an Up-MCLP instance. The triangles need a target."""
    built = build_gadget(gadget, reading.read_one(knapsack, which))
    if built.weight_scale > 1 or built.value_scale > 1:
        note(
            f"to make the gadget integer, item weights were multiplied by {built.weight_scale} "
            f"and values by {built.value_scale}"
        )
    text = dumps(network_data(built.instance))
    if to == "-":
        say(text)
    else:
        write_whole(to, text)


def crosscheck(
    knapsacks: Annotated[list[str], Argument(metavar="KNAPSACK...", help=_KNAPSACK_HELP)],
    reading: flags.KnapsackFlags,
    gadget: Annotated[Literal["star", "path"] | None, Option(help="By default, both.")] = None,
    solver: flags.SolverName = None,
    time_limit: flags.TimeLimit = None,
    json: flags.Json = False,
) -> None:
    """Solve knapsacks directly and through the gadgets, and compare."""
    from verify.crosscheck import crosscheck as compare

    limit = api.seconds(time_limit)
    read = [knapsack for file in knapsacks for knapsack in reading.read(file)]
    gadgets = [gadget] if gadget else ["star", "path"]  # The triangles mirror no optimum.
    found = []
    with progress("solving") as update:
        for number, knapsack in enumerate(read, 1):
            tell = partial(_tell, update, f"{knapsack.name} ({number} of {len(read)}): ")
            found += compare(knapsack, gadgets, solver, limit, Clock(tell=tell))

    say(dumps([*map(asdict, found)]) if json else output.comparisons_text(found))
    verdicts = {comparison.verdict for comparison in found}
    raise Exit(FAILED if "disagree" in verdicts else UNDECIDED if "undecided" in verdicts else 0)


def _tell(update: Callable[..., None], prefix: str, words: str) -> None:
    update(description=plain(prefix + words))
