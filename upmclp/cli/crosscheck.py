"""`upmclp crosscheck`."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import Annotated, Literal

from typer import Argument, Exit, Option

from problems.clock import Clock
from problems.errors import plain
from problems.formats.writing import dumps
from upmclp.cli import flags
from upmclp.cli.output import FAILED, UNDECIDED, say
from upmclp.cli.summaries import comparisons_text
from upmclp.stopping import seconds
from upmclp.terminal import progress


def crosscheck(
    knapsacks: Annotated[list[str], Argument(metavar="KNAPSACK...", help=flags.KNAPSACK_HELP)],
    reading: flags.KnapsackFlags,
    gadget: Annotated[Literal["star", "path"] | None, Option(help="By default, both.")] = None,
    solver: flags.SolverName = None,
    time_limit: flags.TimeLimit = None,
    json: flags.Json = False,
) -> None:
    """Solve knapsacks directly and through the gadgets, and compare."""
    from verify.crosscheck import crosscheck as compare

    limit = seconds(time_limit)
    read = [knapsack for file in knapsacks for knapsack in reading.read(file)]
    gadgets = [gadget] if gadget else ["star", "path"]  # The triangles mirror no optimum.
    found = []
    with progress("solving") as update:
        for number, knapsack in enumerate(read, 1):
            tell = partial(_tell, update, f"{knapsack.name} ({number} of {len(read)}): ")
            found += compare(knapsack, gadgets, solver, limit, Clock(tell=tell))

    say(dumps([*map(asdict, found)]) if json else comparisons_text(found))
    verdicts = {comparison.verdict for comparison in found}
    if "disagree" in verdicts:
        raise Exit(FAILED)
    raise Exit(UNDECIDED if "undecided" in verdicts else 0)


def _tell(update: Callable[..., None], prefix: str, words: str) -> None:
    update(description=plain(prefix + words))
