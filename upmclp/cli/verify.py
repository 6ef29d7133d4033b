"""`upmclp verify`."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Exit

from problems.errors import plain
from problems.formats.writing import dumps
from upmclp.cli.claims import exit_code, run_users_reduction, run_with_progress, say_details
from upmclp.cli.flags import EffortFlag, Jobs, Json, Seed, flag_of
from upmclp.cli.output import say
from upmclp.terminal import terminal_width
from verify.engine.effort import Effort

if TYPE_CHECKING:
    from verify.engine.outcome import Outcome


def verify(
    claim: Annotated[
        list[str] | None,
        flag_of("ID", "A claim or a section to check. Repeatable; by default, all."),
    ] = None,
    reduction: Annotated[
        list[str] | None, flag_of("FILE.py:NAME", "Check a reduction of your own. Repeatable.")
    ] = None,
    effort: EffortFlag = Effort.STANDARD,
    seed: Seed = 0,
    jobs: Jobs = 0,
    json: Json = False,
) -> None:
    """Check claims, or your own reductions, and print a table."""
    from upmclp.report.overview import line_of, overview
    from verify.claims.catalogue import select
    from verify.reduction.users import load_claims
    from verify.sandbox.loading import require_loadable

    references = list(dict.fromkeys(reduction or []))
    for reference in references:  # A misspelt one is refused before any time is spent.
        require_loadable(reference, load_claims)
    outcomes = []
    if claim or not references:
        outcomes += run_with_progress(partial(select, claim or []), effort, seed, jobs)
    for reference in references:
        outcomes.append(run_users_reduction(reference, effort, seed, jobs))

    if json:
        say(dumps({"claims": [o.data() for o in outcomes], "effort": effort.value, "seed": seed}))
    else:
        outcomes = _told_apart(outcomes, references)
        say(overview([line_of(outcome) for outcome in outcomes], terminal_width()))
        # Of a run of all claims, only the surprises are worth more than their rows.
        say_details([o for o in outcomes if claim or reduction or not o.as_expected])
    raise Exit(exit_code(outcomes))


def _told_apart(outcomes: list["Outcome"], references: list[str]) -> list["Outcome"]:
    """A user's reductions come last. If two share a name, each is shown by its FILE.py:NAME."""
    ours = outcomes[: len(outcomes) - len(references)]
    users = outcomes[len(ours) :]
    if len({outcome.id for outcome in users}) == len(users):
        return outcomes
    pairs = zip(users, references, strict=True)
    return ours + [replace(outcome, id=plain(reference)) for outcome, reference in pairs]
