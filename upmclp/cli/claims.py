"""`upmclp verify` and `upmclp report`."""

from __future__ import annotations

import os
import re
import shlex
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from problems.formats.writing import dumps
from upmclp.cli.flags import Json, option
from upmclp.cli.output import FAILED, UNDECIDED, complain, progress, say, table
from verify import Claim, Effort

if TYPE_CHECKING:
    from verify.engine.outcome import Outcome

EffortFlag = Annotated[Effort, Option(help="How many cases to run.")]
Seed = Annotated[int, Option(help="The seed for fuzzing.")]
Jobs = Annotated[int, Option(min=0, help="Processes to use; 0 means one for each core.")]


def report(
    output: Annotated[
        str, option("FILE", "A .md, .html or .tex file.", "--output", "-o")
    ] = "REPORT.md",
    figures: Annotated[
        str | None,
        option(
            "FOLDER",
            "Save a Markdown report's pictures here. Without it, only .html and .tex have them.",
        ),
    ] = None,
    effort: EffortFlag = Effort.STANDARD,
    seed: Seed = 0,
    jobs: Jobs = 0,
) -> None:
    """Check every claim and write the report."""
    from verify.claims import select
    from verify.report import require_destination, write_report
    from verify.report.content import report_blocks

    require_destination(output, figures)
    outcomes = _run(select, effort, seed, jobs)
    if surprises := [outcome for outcome in outcomes if not outcome.as_expected]:
        say("\n\n".join(map(str, surprises)))
        share = f"{len(surprises)} of {len(outcomes)}"
        complain(f"{share} claims were not as expected; {output} was not written")
        raise Exit(_exit_code(outcomes))
    write_report(report_blocks(outcomes, effort, seed), output, figures)
    if output != "-":
        say(f"Wrote {output}: all {len(outcomes)} claims are as expected.")


def verify(
    claim: Annotated[
        list[str] | None,
        option("ID", "A claim or a section to check. Repeatable; by default, all."),
    ] = None,
    reduction: Annotated[
        str | None, option("FILE.py:NAME", "Check a reduction of your own.")
    ] = None,
    effort: EffortFlag = Effort.STANDARD,
    seed: Seed = 0,
    jobs: Jobs = 0,
    json: Json = False,
) -> None:
    """Check claims, or your own reduction, and print a table."""
    from verify.claims import select
    from verify.reduction.from_reader import load_claims, require_loadable

    outcomes = []
    if claim or not reduction:
        outcomes += _run(partial(select, claim or []), effort, seed, jobs)
    if reduction:
        require_loadable(reduction)
        replay = f"upmclp verify --reduction {_as_typed(reduction)}"
        outcomes += _run(partial(load_claims, reduction), effort, seed, jobs, replay=replay)

    if json:
        say(dumps({"claims": [o.data() for o in outcomes], "effort": effort.value, "seed": seed}))
    else:
        rows = [[o.id, o.verdict, o.expected, o.strength.replace("≤", "<=")] for o in outcomes]
        say(table(["claim", "verdict", "expected", "evidence"], rows))
        for outcome in outcomes:
            has_details = outcome.counterexample or _own_notes(outcome)
            if not outcome.as_expected or ((claim or reduction) and has_details):
                say(f"\n{outcome}")
    raise Exit(_exit_code(outcomes))


def _run(
    load: Callable[[], list[Claim]], effort: Effort, seed: int, jobs: int, **replay: str
) -> list[Outcome]:
    from verify.engine import run_claims
    from verify.proofs.coq import NOT_INSTALLED

    with progress("Checking claims", bar=True) as show, redirect_stdout(sys.stderr):
        outcomes = run_claims(load, effort, seed, jobs, show, **replay)
    if any(outcome.notes != _own_notes(outcome) for outcome in outcomes):
        complain(f"note: {NOT_INSTALLED}")
    return outcomes


def _as_typed(argument: str) -> str:
    """cmd.exe knows only double quotes, inside which other shells still expand a few things."""
    if re.fullmatch(r"[\w./:-]+", argument):
        return argument
    expands = os.name != "nt" and re.search(r'["$`!]|\\\\', argument)
    return shlex.quote(argument) if expands else f'"{argument}"'


def _own_notes(outcome: Outcome) -> list[str]:
    """That Coq is missing is said once for the whole run."""
    return [note for note in outcome.notes if not note.startswith("no coq evidence")]


def _exit_code(outcomes: list[Outcome]) -> int:
    surprises = [outcome for outcome in outcomes if not outcome.as_expected]
    if not surprises:
        return 0
    return UNDECIDED if all(outcome.met_a_limit for outcome in surprises) else FAILED
