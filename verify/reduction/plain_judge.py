"""The judge of any problem, which has only its checker, its solver and its guesses to go by."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from problems.clock import UNLIMITED, Stopped
from problems.errors import Undecided
from problems.judge import Patience
from problems.numbers import Number
from problems.problem import Problem, has_solver
from verify.engine.failure import OutOfTime, Skipped
from verify.sandbox.copies import equal, own_copy
from verify.sandbox.counting import TooLong, within_lines
from verify.sandbox.guard import guarded

FURTHER_GUESSES = 300
"""So many are tried after a right one. They often hold a few more, and cost little."""
MOST_WITNESSES = 8
"""Of those that guessing finds, so many are mapped."""


class PlainJudge:
    """A user's functions run against a clock, and get copies that they may change."""

    def __init__(self, problem: Problem, patience: Patience) -> None:
        self._problem = problem
        self._patience = patience
        self._has_solved = False

    def fault(self, instance: Any, witness: Any) -> str | None:
        problem = self._problem
        if problem.why_rejected:
            return problem.why_rejected(instance, witness)
        if problem.instance_type:
            accepted = problem.check(instance, witness)
        else:
            accepted = guarded(problem.check, "check")(own_copy(instance), own_copy(witness))
        return None if accepted else "the checker rejects it"

    def some_witnesses(self, instance: Any) -> list[Any]:
        name = self._problem.name
        if not has_solver(self._problem):
            found, complete = right_guesses(
                self._problem, instance, self._patience.guesses, FURTHER_GUESSES
            )
            if not found and not complete:
                raise Skipped(f"{name} has too many guesses to try; give it a solve")
            return found[:MOST_WITNESSES]
        witness = guarded(self._solve, f"the solver of {name}", soft=True)(own_copy(instance))
        if witness is None:
            return []
        if self.fault(instance, witness):
            raise inconsistency(self._problem, instance)
        return [witness]

    def _solve(self, instance: Any) -> Any:
        problem = self._problem
        # The first call may import a library, and an import must not be cut short.
        most_lines = self._patience.steps if self._has_solved else None
        self._has_solved = True
        if problem.solve_within:
            call = partial(problem.solve_within, instance, UNLIMITED.within(self._patience.seconds))
        else:
            call = partial(problem.solve, instance)
        try:
            return within_lines(most_lines, call)
        except (TooLong, Stopped) as limit:
            skip = OutOfTime if isinstance(limit, Stopped) else Skipped
            raise skip(f"{problem.name} could not be solved within the limits") from None

    def all_witnesses(self, instance: Any) -> list[Any]:
        found, complete = right_guesses(self._problem, instance, self._patience.guesses)
        if not complete:
            raise Skipped(f"{self._problem.name} has too many guesses to list")
        return found

    def require_offset(self, source: Any, offset: Callable[[Any], Number]) -> None:
        """It knows no optima."""


def right_guesses(
    problem: Problem, instance: Any, most: float, further: float = math.inf
) -> tuple[list[Any], bool]:
    """The witnesses among the first `most` guesses, but no more than `further` after the first
    right one; and whether all the guesses were tried."""

    def search(instance: Any, most: float) -> tuple[list[Any], bool]:
        found: list[Any] = []
        lent = own_copy(instance)
        guesses = problem.guesses(own_copy(instance)) if problem.guesses else ()
        for tried, guess in enumerate(guesses):
            if tried >= most:
                return found, False
            if problem.instance_type:  # It changes nothing, and makes each guess anew.
                is_right = problem.check(instance, guess)
            else:
                if not equal(lent, instance):  # The checker changed its copy.
                    lent = own_copy(instance)
                is_right = problem.check(lent, own_copy(guess))
            if is_right:
                found.append(guess if problem.instance_type else own_copy(guess))
                most = min(most, tried + further)
        return found, True

    return guarded(search, f"the guesses of {problem.name}", soft=True)(instance, most)


def inconsistency(problem: Problem, instance: Any) -> Undecided:
    return Undecided(f"the solve and the check of {problem.name} disagree on {instance!r:.200}")
