"""`upmclp report`."""

from typing import Annotated

from typer import Exit

from upmclp.cli.claims import exit_code, run_with_progress
from upmclp.cli.flags import EffortFlag, Jobs, Seed, flag_of
from upmclp.cli.output import complain, say
from verify.engine.effort import Effort


def report(
    output: Annotated[
        str, flag_of("FILE", "A .md, .html or .tex file.", "--output", "-o")
    ] = "REPORT.md",
    figures: Annotated[
        str | None,
        flag_of(
            "FOLDER",
            "Save a Markdown report's pictures here. Without it, only .html and .tex have them.",
        ),
    ] = None,
    effort: EffortFlag = Effort.STANDARD,
    seed: Seed = 0,
    jobs: Jobs = 0,
) -> None:
    """Check every claim and write the report."""
    from upmclp.report.content import report_blocks
    from upmclp.report.saving import require_destination, write_report
    from verify.claims.catalogue import select

    require_destination(output, figures)
    outcomes = run_with_progress(select, effort, seed, jobs)
    surprises = [outcome for outcome in outcomes if not outcome.as_expected]
    if surprises:
        say("\n\n".join(map(str, surprises)))
        share = f"{len(surprises)} of {len(outcomes)}"
        complain(f"{share} claims were not as expected; {output} was not written")
        raise Exit(exit_code(outcomes))
    write_report(report_blocks(outcomes, effort, seed), output, figures)
    if output != "-":
        say(f"Wrote {output}: all {len(outcomes)} claims are as expected.")
