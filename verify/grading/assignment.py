"""What a teacher sets: the two problems, and how hard to look."""

from dataclasses import dataclass

from problems.errors import InputError, quoted
from problems.problem import Problem
from reductions.reduction import Reduction
from verify.engine.effort import Effort
from verify.paper_problems.catalogue import BUILT_IN_PROBLEMS, built_in
from verify.reduction.users import require_well_formed
from verify.sandbox.loading import load_named

SECONDS_FOR_A_FILE = (60, 300, 3_600)
"""The default limit at each effort. A sound submission takes about a tenth of it."""


@dataclass(frozen=True, kw_only=True)
class Assignment:
    """It holds only names and numbers, so that it can be sent to a worker."""

    source: str
    target: str
    """Each is the name of a built-in problem, or FILE.py:NAME."""
    effort: Effort
    seed: int
    seconds: float
    """For one file, in its own time."""

    @property
    def own_files(self) -> list[str]:
        """The teacher's files that define the problems."""
        references = [name for name in (self.source, self.target) if not built_in(name)]
        return [reference.rpartition(":")[0] for reference in references]

    def blank(self) -> Reduction:
        """A reduction between the two problems, none of whose maps is written."""
        source = _problem(self.source, "--source")
        target = _problem(self.target, "--target")
        reduction = Reduction(not_written, not_written, not_written, source=source, target=target)
        require_well_formed(reduction)
        return reduction


def not_written(*_: object) -> None:
    """Stands in for a map that is missing, or that must not be called again."""
    raise NotImplementedError


def _problem(name: str, flag: str) -> Problem:
    problem = built_in(name)
    if problem:
        return problem
    if ":" not in name:
        known = ", ".join(problem.name for problem in BUILT_IN_PROBLEMS)
        raise InputError(f"{flag} {quoted(name)} is not FILE.py:NAME, nor one of {known}")
    # Submissions may import classes from this file, and must get the ones that its checker knows.
    return load_named(name, Problem, flag, importable=True)
