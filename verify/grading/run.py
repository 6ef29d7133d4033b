"""Grade many files at once. Each is run in processes of its own, so an accident costs one grade."""

import math
import os
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import chdir, closing, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from problems.clock import UNLIMITED
from problems.errors import InputError, Undecided
from reductions.reduction import Reduction
from verify.engine.workers import cores, in_parallel
from verify.grading.assignment import Assignment
from verify.grading.grades import Grade
from verify.grading.marking import Marking
from verify.grading.submissions import maps_in
from verify.sandbox.guard import guarded, isolated
from verify.sandbox.loading import LOAD_SECONDS

NOT_LOADED = "could not be loaded"
_LARGEST_FILE_WRITTEN = 100 * 2**20
"""In bytes. A flood of output may go to a log."""


def grade_files(
    files: Sequence[str],
    assignment: Assignment,
    jobs: int = 0,
    progress: Callable[..., None] = lambda **_: None,
) -> list[Grade]:
    """In the order of the files. With 0 `jobs`, there is one for each core."""
    grades = {}
    progress(completed=0, total=len(files))
    finished = in_parallel(partial(_prepare, assignment), files, jobs or cores())
    with closing(finished):
        for file, grade in finished:
            grades[file] = grade or Grade.of_error(file, NOT_LOADED, "its process ended abruptly")
            progress(completed=len(grades), total=len(files))
    return [grades[file] for file in files]


def _prepare(assignment: Assignment) -> Callable[[str], Grade]:
    """In a worker. It runs the teacher's code, and leaves a student's to its children."""
    return partial(_grade_apart, assignment.blank(), assignment)


def _grade_apart(blank: Reduction, assignment: Assignment, file: str) -> Grade:
    path = os.path.abspath(file)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, chdir(scratch):
        try:
            # That process only loads the file, and then waits for those that run the checks.
            # Each of those steps has a limit of its own.
            grade = isolated(partial(_grade, blank, assignment, path), math.inf)
        except (Undecided, KeyboardInterrupt) as reason:  # A worker never hears a real Ctrl-C.
            return Grade.of_error(file, NOT_LOADED, str(reason))
    return replace(grade, file=file)


def _grade(blank: Reduction, assignment: Assignment, file: str) -> Grade:
    _shut_out_the_world()
    clock = UNLIMITED.within(assignment.seconds)
    load = guarded(lambda: maps_in(file, Path(file).name), "loading", _load_seconds(assignment))
    try:
        maps = load()
    except InputError as error:
        return Grade.of_error(file, NOT_LOADED, str(error))
    if "build" not in maps:
        return Grade.of_error(file, "missing build", "the file has no `build`, and no REDUCTION")
    reduction = replace(blank, **maps)  # type: ignore[arg-type]
    marking = Marking(reduction, assignment, clock)
    return Grade.of_marks(file, marking.marks())


def _load_seconds(assignment: Assignment) -> float:
    return min(LOAD_SECONDS, assignment.seconds / 2)


def _shut_out_the_world() -> None:
    """From here on, this process and its children read no input, and what they print is dropped."""
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)
    sys.stdin = open(os.devnull)  # noqa: SIM115
    sys.stdout = open(os.devnull, "w", encoding="utf-8", errors="replace")  # noqa: SIM115
    sys.stderr = sys.stdout
    sys.dont_write_bytecode = True  # The folder of submissions stays as it was handed in.
    with suppress(ImportError, OSError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (_LARGEST_FILE_WRITTEN, _LARGEST_FILE_WRITTEN))
