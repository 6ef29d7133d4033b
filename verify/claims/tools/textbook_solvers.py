"""The small solvers of the textbook problems, which judge the textbook reductions."""

from collections.abc import Iterator
from functools import partial
from random import Random
from typing import Any

from problems.classic.catalogue import CLASSIC_PROBLEMS
from problems.problem import Problem
from verify.claims.result import Result
from verify.engine.check import Check, Method
from verify.engine.claim import Section, claim
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import fuzz
from verify.engine.sweeps import sweep
from verify.engine.tally import Cases
from verify.reduction.checks import BOTH_ANSWERS, TEXTBOOK_EXAMPLES
from verify.reduction.ends import NO, YES

_HARD_SIZES = range(2, 7)
_PLANTED = 4
_PLANTED_SIZE = 13
"""With 13 cities, TSP goes to Z3."""


@claim(Section.TEXTBOOK, "textbook-solvers", "The solvers of the textbook problems are exact")
def textbook_solvers(effort: Effort) -> list[Check]:
    """The reductions from a problem get the same instances, which are then drawn only once."""
    small = [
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
    larger = sweep(
        _finds_what_was_built_in,
        _with_known_answers,
        scope="instances of each problem that were built as a YES or as a NO",
        needs=BOTH_ANSWERS,
        method=Method.FUZZ,
    )
    return [*small, larger.counting("larger cases with known answers")]


def _with_known_answers() -> Iterator[tuple[Problem, Any, bool]]:
    """Yield larger cases: on a tiny one, a search is nearly always right at its first branch."""
    for problem in CLASSIC_PROBLEMS:
        generators = problem.generators
        assert generators and generators.planted
        for size in _HARD_SIZES:
            for instance, witness in generators.families[-1].cases(size):
                yield problem, instance, witness is not None
        for seed in range(_PLANTED):
            instance, _ = generators.planted(Random(seed), _PLANTED_SIZE, 3 * _PLANTED_SIZE, 60)
            yield problem, instance, True


def _finds_what_was_built_in(case: tuple[Problem, Any, bool]) -> Cases:
    yield _compared(*case)


def _matches_every_guess(problem: Problem, instance: Any) -> Cases:
    assert problem.guesses
    exists = any(problem.check(instance, guess) for guess in problem.guesses(instance))
    yield _compared(problem, instance, exists)


def _compared(problem: Problem, instance: Any, exists: bool) -> set[str]:
    witness = problem.solve(instance)
    if exists != (witness is not None) or (exists and not problem.check(instance, witness)):
        message = f"the solver of {problem.name} gives {witness}"
        raise Failure("wrong answer", message, source=instance)
    return {YES if exists else NO}


RESULT = Result(claims=[textbook_solvers])
