"""`upmclp grade`."""

import math
import os
from typing import Annotated

from typer import Argument

from problems.errors import note
from problems.formats.disk import require_writable, write_whole
from problems.formats.writing import dumps
from upmclp.cli.flags import EffortFlag, Jobs, Json, Seed, flag_of
from upmclp.cli.output import say
from upmclp.stopping import seconds
from upmclp.terminal import progress, terminal_width
from verify.engine.effort import Effort

_A_PROBLEM = "A built-in problem, such as 3-SAT, or FILE.py:NAME."


def grade(
    paths: Annotated[
        list[str], Argument(metavar="PATH...", help="Python files, or folders of them.")
    ],
    source: Annotated[str, flag_of("PROBLEM", f"Reduce from this. {_A_PROBLEM}", "--source")],
    target: Annotated[str, flag_of("PROBLEM", f"Reduce to this. {_A_PROBLEM}", "--target")],
    time_limit: Annotated[
        float | None,
        flag_of(
            "SECONDS",
            "For each file, without the time that it waits for a processor. By default 60 at "
            "quick effort, 300 at standard and 3600 at deep.",
        ),
    ] = None,
    csv: Annotated[str | None, flag_of("FILE", "Also save the table as CSV.", "--csv")] = None,
    junit: Annotated[str | None, flag_of("FILE", "Also save it as JUnit XML.")] = None,
    feedback: Annotated[
        str | None, flag_of("FOLDER", "Save each student's feedback here, as text and as a page.")
    ] = None,
    effort: EffortFlag = Effort.STANDARD,
    seed: Seed = 0,
    jobs: Jobs = 0,
    json: Json = False,
) -> None:
    """Grade a class's reductions between two problems that you fix.

    Each file gives build, forward and backward, or a REDUCTION. The files are run as ordinary
    Python. This contains accidents, such as an endless loop, but not malice.
    """
    from upmclp.documents import saving, spreadsheet
    from upmclp.grading import junit as junit_xml
    from upmclp.grading import tables
    from upmclp.grading.feedback import save_feedback
    from verify.grading.assignment import SECONDS_FOR_A_FILE, Assignment
    from verify.grading.run import grade_files
    from verify.grading.submissions import submitted_files
    from verify.reduction.users import statement_of
    from verify.sandbox.loading import tried_apart

    limit = effort.pick(*SECONDS_FOR_A_FILE) if time_limit is None else seconds(time_limit)
    assignment = Assignment(
        source=source, target=target, effort=effort, seed=seed, seconds=limit or math.inf
    )

    # The run takes minutes, so what can be refused is refused first.
    statement = tried_apart(lambda: statement_of(assignment.blank()), "the assignment")
    files = submitted_files(paths, but=assignment.own_files)
    for output in (csv, junit):
        if output is not None:
            require_writable(output)
    if feedback is not None:
        saving.require_folder(feedback, "--feedback")
    if not hasattr(os, "fork"):
        note("this system cannot stop a submission that never ends; grade on Linux or macOS")

    with progress("Grading", bar=True) as show:
        grades = grade_files(files, assignment, jobs, show)

    if csv:
        write_whole(csv, spreadsheet.render(tables.full_table(grades)))
    if junit:
        write_whole(junit, junit_xml.render(grades))
    if feedback:
        save_feedback(grades, statement, feedback)
    if json:
        say(dumps([one.data() for one in grades]))
    elif "-" not in (csv, junit):
        say(tables.for_a_terminal(grades, terminal_width()))
