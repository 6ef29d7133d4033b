"""`upmclp verify`."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Exit

from problems.errors import InputError, plain
from problems.formats.disk import require_apart, require_writable, write_whole
from problems.formats.writing import dumps, write_json
from upmclp.cli.claims import UsersClaim, exit_code, run_with_progress, say_details
from upmclp.cli.flags import EffortFlag, Jobs, Json, Seed, flag_of, picture_kind
from upmclp.cli.output import complain, say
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
    algorithm: Annotated[
        list[str] | None, flag_of("FILE.py:NAME", "Check an Algorithm of your own. Repeatable.")
    ] = None,
    conjecture: Annotated[
        list[str] | None, flag_of("FILE.py:NAME", "Check a Conjecture of your own. Repeatable.")
    ] = None,
    save: Annotated[
        str | None,
        flag_of("FILE", "Save its counterexample, or else its worst case, as JSON for solve."),
    ] = None,
    plot: Annotated[str | None, flag_of("FILE", "Draw that as .png, .svg or .pdf.")] = None,
    effort: EffortFlag = Effort.STANDARD,
    seed: Seed = 0,
    jobs: Jobs = 0,
    json: Json = False,
) -> None:
    """Check claims, or your own reductions, algorithms and conjectures, and print a table."""
    from upmclp.report.overview import line_of, overview
    from verify.claims.catalogue import select
    from verify.sandbox.loading import require_loadable

    given = {"--reduction": reduction, "--algorithm": algorithm, "--conjecture": conjecture}
    own = [UsersClaim(flag, one) for flag in given for one in dict.fromkeys(given[flag] or [])]
    if (save or plot) and (claim or reduction or len(own) != 1):
        raise InputError("--save and --plot go with a single --algorithm or --conjecture")
    kind = picture_kind(plot)
    if save:
        require_writable(save)
        require_apart(own[0].reference.rpartition(":")[0], save)
    for one in own:  # A misspelt one is refused before any time is spent.
        require_loadable(one.reference, one.load)

    outcomes = []
    if claim or not own:
        outcomes += run_with_progress(partial(select, claim or []), effort, seed, jobs)
    outcomes += [one.run(effort, seed, jobs) for one in own]

    try:
        if json:
            claims = [outcome.data() for outcome in outcomes]
            say(dumps({"claims": claims, "effort": effort.value, "seed": seed}))
        elif save != "-":
            outcomes = _told_apart(outcomes, [one.reference for one in own])
            say(overview([line_of(outcome) for outcome in outcomes], terminal_width()))
            # Of a run of all claims, only the surprises are worth more than their rows.
            say_details([o for o in outcomes if claim or own or not o.as_expected])
    finally:  # The files are still wanted if the table's reader, such as `head`, has left.
        if save or plot:
            _keep_the_network(outcomes[0], save, plot, kind)
    raise Exit(exit_code(outcomes))


def _keep_the_network(outcome: "Outcome", save: str | None, plot: str | None, kind: str) -> None:
    found = outcome.counterexample or (outcome.worst and outcome.worst.shown)
    if not found or "instance" not in found.shown:
        complain("note: no counterexample was found, so no file was written")
        return
    if save:
        write_json(found.value("instance"), save)
    if plot:
        from problems.pictures.diagrams import draw_all
        from problems.pictures.figures import figure_bytes
        from upmclp.explain.counterexample import counterexample_drawings

        write_whole(plot, figure_bytes(draw_all(counterexample_drawings(found)), kind))


def _told_apart(outcomes: list["Outcome"], references: list[str]) -> list["Outcome"]:
    """A user's claims come last. If two share a name, each is shown by its FILE.py:NAME."""
    ours = outcomes[: len(outcomes) - len(references)]
    users = outcomes[len(ours) :]
    if len({outcome.id for outcome in users}) == len(users):
        return outcomes
    pairs = zip(users, references, strict=True)
    return ours + [replace(outcome, id=plain(reference)) for outcome, reference in pairs]
