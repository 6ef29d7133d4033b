"""`upmclp verify`."""

import os
import re
import shlex
from functools import partial
from typing import Annotated

from typer import Exit

from problems.formats.writing import dumps
from upmclp.cli.claims import exit_code, run_with_progress
from upmclp.cli.flags import EffortFlag, Jobs, Json, Seed, flag_of
from upmclp.cli.output import say
from upmclp.terminal import table
from verify.engine.effort import Effort


def verify(
    claim: Annotated[
        list[str] | None,
        flag_of("ID", "A claim or a section to check. Repeatable; by default, all."),
    ] = None,
    reduction: Annotated[
        str | None, flag_of("FILE.py:NAME", "Check a reduction of your own.")
    ] = None,
    effort: EffortFlag = Effort.STANDARD,
    seed: Seed = 0,
    jobs: Jobs = 0,
    json: Json = False,
) -> None:
    """Check claims, or your own reduction, and print a table."""
    from verify.claims.catalogue import select
    from verify.reduction.users import load_claims
    from verify.sandbox.loading import require_loadable

    outcomes = []
    if claim or not reduction:
        outcomes += run_with_progress(partial(select, claim or []), effort, seed, jobs)
    if reduction:
        require_loadable(reduction, load_claims)
        replay = f"upmclp verify --reduction {_as_typed(reduction)}"
        outcomes += run_with_progress(
            partial(load_claims, reduction), effort, seed, jobs, replay=replay
        )

    if json:
        say(dumps({"claims": [o.data() for o in outcomes], "effort": effort.value, "seed": seed}))
    else:
        rows = [[o.id, o.verdict, o.expected, o.strength.replace("≤", "<=")] for o in outcomes]
        say(table(["claim", "verdict", "expected", "evidence"], rows))
        for outcome in outcomes:
            has_details = outcome.counterexample or outcome.own_notes
            if not outcome.as_expected or ((claim or reduction) and has_details):
                say(f"\n{outcome}")
    raise Exit(exit_code(outcomes))


def _as_typed(argument: str) -> str:
    """cmd.exe knows only double quotes, inside which other shells still expand a few things."""
    if re.fullmatch(r"[\w./:-]+", argument):
        return argument
    expands = os.name != "nt" and re.search(r'["$`!]|\\\\', argument)
    return shlex.quote(argument) if expands else f'"{argument}"'
