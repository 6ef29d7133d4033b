"""The small solvers of the textbook problems, which judge the textbook reductions."""

from typing import Any

from hypothesis import strategies as st

from problems.classic.catalogue import CLASSIC_PROBLEMS
from verify.claims.result import Result
from verify.engine.check import Check
from verify.engine.claim import Section, claim
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import fuzz
from verify.engine.tally import Cases
from verify.reduction.checks import BOTH_ANSWERS
from verify.reduction.ends import NO, YES


@claim(Section.TEXTBOOK, "textbook-solvers", "The solvers of the textbook problems are exact")
def textbook_solvers(effort: Effort) -> list[Check]:
    check = fuzz(
        _matches_every_guess,
        st.one_of([st.tuples(st.just(problem), problem.strategy) for problem in CLASSIC_PROBLEMS]),
        effort.pick(75, 200, 3_000),
        scope=f"instances of all {len(CLASSIC_PROBLEMS)} problems; against every guess",
        seed_key="instances of all five problems; against every guess",
        needs=BOTH_ANSWERS,
    )
    return [check]


def _matches_every_guess(case: tuple[Any, Any]) -> Cases:
    problem, instance = case
    witness = problem.solve(instance)
    exists = any(problem.check(instance, guess) for guess in problem.guesses(instance))
    if exists != (witness is not None) or (exists and not problem.check(instance, witness)):
        message = f"the solver of {problem.name} gives {witness}"
        raise Failure("wrong answer", message, source=instance)
    yield {YES if exists else NO}


RESULT = Result(claims=[textbook_solvers])
