"""The small solvers of the textbook problems, which judge the textbook reductions."""

from functools import partial
from typing import Any

from problems.classic.catalogue import CLASSIC_PROBLEMS
from problems.problem import Problem
from verify.claims.result import Result
from verify.engine.check import Check
from verify.engine.claim import Section, claim
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import fuzz
from verify.engine.tally import Cases
from verify.reduction.checks import BOTH_ANSWERS, TEXTBOOK_EXAMPLES
from verify.reduction.ends import NO, YES


@claim(Section.TEXTBOOK, "textbook-solvers", "The solvers of the textbook problems are exact")
def textbook_solvers(effort: Effort) -> list[Check]:
    """The reductions from a problem get the same instances, which are then drawn only once."""
    return [
        fuzz(
            partial(_matches_every_guess, problem),
            problem.strategy,
            effort.pick(*TEXTBOOK_EXAMPLES),
            scope=f"instances of {problem.name}; against every guess",
            seed_key=f"instances of {problem.name}",
            needs=BOTH_ANSWERS,
        )
        for problem in CLASSIC_PROBLEMS
    ]


def _matches_every_guess(problem: Problem, instance: Any) -> Cases:
    assert problem.guesses
    witness = problem.solve(instance)
    exists = any(problem.check(instance, guess) for guess in problem.guesses(instance))
    if exists != (witness is not None) or (exists and not problem.check(instance, witness)):
        message = f"the solver of {problem.name} gives {witness}"
        raise Failure("wrong answer", message, source=instance)
    yield {YES if exists else NO}


RESULT = Result(claims=[textbook_solvers])
