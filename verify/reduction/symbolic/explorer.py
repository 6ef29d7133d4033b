"""Run ordinary Python on unknown numbers, following both sides of every branch.

A comparison of unknowns returns a real bool, and the function is run again for the other outcome.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

from problems.clock import Stopped
from problems.errors import Undecided
from verify.reduction.symbolic.fidelity import Watch
from verify.sandbox.origin import place
from verify.sandbox.tracing import tracing
from verify.smt.session import Session
from verify.smt.terms import choice

_MOST_RUNS = 5_000
"""Of all functions together, for one number of items."""
_MOST_BRANCHES = 300
"""In one run. More is taken for a loop that never ends."""


class Refused(BaseException):
    """The code cannot be run symbolically. Not an Exception, so that it cannot be swallowed."""


@dataclass(frozen=True)
class Run:
    """One way through a function: each branch and its outcome, and what was returned or raised."""

    branches: tuple[tuple[str, bool], ...]
    result: Any

    @property
    def conditions(self) -> list[str]:
        return [condition if taken else f"(not {condition})" for condition, taken in self.branches]


class TooManyBranches(Refused):
    """This size is out of reach. That casts no doubt on the smaller ones."""


class Explorer:
    """Explores under whatever the session assumes, which must not change in its lifetime.

    `outcomes` keeps which ways each branch can go. Explorers that assume the same may share it.
    """

    def __init__(self, session: Session, outcomes: dict[object, list[bool]]) -> None:
        self._session = session
        self._outcomes = outcomes
        self._script: list[bool] = []
        """The outcomes that this run's first branches must have. After those, each is True."""
        self._taken: list[tuple[str, bool]] = []
        """The branches of this run so far."""
        self._pending: list[list[bool]] = []
        """The scripts of the runs to come."""
        self._refusal: Refused | None = None
        self._interruption: BaseException | None = None
        self._runs = 0

    def explore(self, function: Callable[[], Any], watch: Watch) -> list[Run]:
        """Every way through the function."""
        runs = []
        self._pending = [[]]
        while self._pending:
            self._script = self._pending.pop()
            if self._script:
                self._runs += 1
            if self._runs > _MOST_RUNS:
                raise TooManyBranches("it branches too often")
            runs.append(self._run_once(function, watch))
        return runs

    def _run_once(self, function: Callable[[], Any], watch: Watch) -> Run:
        self._taken = []
        self._refusal = None
        with watch.running():
            try:
                result = function()
            except (Exception, Refused) as error:
                result = error
        if self._interruption:
            raise self._interruption
        if isinstance(result, Undecided):
            raise result

        difference = watch.differs
        if not isinstance(result, BaseException):  # An error that got out was not swallowed.
            difference = difference or watch.caught
        if self._refusal:
            result = self._refusal
        elif difference:
            result = Refused(difference)
        return Run(tuple(self._taken), result)

    def refuse(self, why: str) -> NoReturn:
        """Remembered as well as raised, since even a bare `except:` must not hide it."""
        self._refusal = self._refusal or Refused(place(sys._getframe()) + why)
        raise self._refusal

    def decide(self, condition: str) -> bool:
        """The outcome of a comparison in this run. If it could go both ways, it is a branch."""
        # Many are settled whatever was decided before, and that answer serves every run.
        outcomes = self._possible(condition, ())
        if len(outcomes) == 2:
            outcomes = self._possible(condition, tuple(self._taken))
        if len(outcomes) == 1:
            return outcomes[0]

        depth = len(self._taken)
        if depth >= _MOST_BRANCHES:
            self.refuse("it loops on an unknown number")
        if depth < len(self._script):
            outcome = self._script[depth]
        else:
            outcome = True
            self._pending.append([taken for _, taken in self._taken] + [False])
        self._taken.append((condition, outcome))
        return outcome

    def _possible(self, condition: str, branches: tuple[tuple[str, bool], ...]) -> list[bool]:
        key = (condition, branches)
        if key not in self._outcomes:
            facts = {x: Run((*branches, (condition, x)), None).conditions for x in (True, False)}
            try:
                with tracing(None):
                    self._outcomes[key] = [x for x in facts if self._session.possible(*facts[x])]
            except (Undecided, Stopped, KeyboardInterrupt) as stop:
                # This is not the code's own error, and the code must not be able to swallow it.
                self._interruption = stop
                raise
        return self._outcomes[key]


def merger(runs: list[Run], depth: int = 0) -> Callable[[Callable[[Any], str]], str]:
    """A function that turns any value of a result into one term, whichever way the code went.

    The runs agree on their first `depth` branches.
    """
    if len(runs) == 1:
        return lambda value: value(runs[0].result)
    condition, _ = runs[0].branches[depth]
    then = merger([run for run in runs if run.branches[depth][1]], depth + 1)
    otherwise = merger([run for run in runs if not run.branches[depth][1]], depth + 1)
    return lambda value: choice(condition, then(value), otherwise(value))
