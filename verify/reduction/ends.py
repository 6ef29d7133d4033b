"""Any problem at one end of a reduction: its answers, its witnesses and its larger instances."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import cache, partial
from itertools import combinations
from random import Random
from typing import Any, NamedTuple, TypeAlias

from problems.clock import Stopped
from problems.knapsack import Knapsack
from problems.network import Solution
from problems.textbook import Formula, KSum, SetCover, SubsetSum, VertexCover
from reductions import Problem, has_solver
from verify import Skipped, Undecided
from verify.engine.counting import TooLong, within
from verify.engine.processes import guarded

Case: TypeAlias = tuple[Any, Any]
"""An instance and a witness of it, or None if there is none or none is known."""

YES, NO = "YES", "NO"
_MOST_SOLVED = 32  # A compiled solver is not held by a limit on steps.
_FURTHER_GUESSES = 300  # After a right one. They often hold a few more, and cost little.
_MOST_VARIED = 8
_UNCHANGING = (int, str, Knapsack, Formula, SubsetSum, KSum, VertexCover, SetCover)


class Patience(NamedTuple):
    """How far to go for one instance. What takes more is skipped."""

    seconds: float | None = None
    """For one of our solvers."""
    steps: int | None = None
    """For any solver but those of Up-MCLP. Unlike seconds, they are the same on every machine."""
    guesses: int = 10_000


class End:
    strict = False
    """Whether `check` is sure to reject all else, and not only the wrong ones of the guesses."""
    densities: tuple[float, ...] = (0,)
    """The kinds of larger instance."""

    def __init__(self, problem: Problem, patience: Patience, solvers: Sequence[str]) -> None:
        self.problem, self.name = problem, problem.name
        self._patience, self._solvers, self._warm = patience, solvers, False
        self.small_instances = problem.small_instances
        self.families = {"size": cache(self._growing)} if problem.of_size else {}
        """The instances of each size on which growth is measured."""

    def malformed(self, instance: Any) -> str | None:
        return None

    def fault(self, instance: Any, witness: Any) -> str | None:
        """Why this is no witness."""
        accepted = guarded(self.problem.check, "check")(own_copy(instance), own_copy(witness))
        return None if accepted else "the checker rejects it"

    def solved(self, instance: Any) -> list[Any]:
        """Some witnesses, or none for NO. Raises Skipped if that takes too long."""
        if not has_solver(self.problem):
            found, complete = self._guess(instance, self._patience.guesses, _FURTHER_GUESSES)
            if not found and not complete:
                raise Skipped(f"{self.name} has too many guesses to try; give it a solve")
            return found[:_MOST_VARIED]
        witness = guarded(self._solve, f"the solver of {self.name}", soft=True)(own_copy(instance))
        if witness is not None and self.fault(instance, witness):
            raise self.inconsistency(instance)
        return [] if witness is None else [witness]

    def _solve(self, instance: Any) -> Any:
        most, self._warm = self._warm and self._patience.steps, True  # An import must not be cut.
        try:
            return within(most, partial(self._solver, instance))
        except (TooLong, Stopped):
            raise Skipped(f"{self.name} could not be solved within the limits") from None

    def _solver(self, instance: Any) -> Any:
        return self.problem.solve(instance)

    def inconsistency(self, instance: Any) -> Undecided:
        return Undecided(f"the solve and the check of {self.name} disagree on {instance!r:.200}")

    def witness(self, instance: Any) -> Any:
        return next(iter(self.solved(instance)), None)

    def questions(self, instance: Any) -> Iterator[Case]:
        """What to ask about one instance, each with its answer."""
        yield instance, self.witness(instance)

    def every(self, instance: Any) -> list[Any]:
        """All the witnesses. Raises Skipped if the guesses are too many."""
        found, complete = self._guess(instance, self._patience.guesses, math.inf)
        if not complete:
            raise Skipped(f"{self.name} has too many guesses to list")
        return found

    def _guess(self, instance: Any, most: float, further: float) -> tuple[list[Any], bool]:
        """The right guesses, up to `further` after the first; and whether all were tried."""
        guesses, accepts = self.problem.guesses, self.problem.check

        def search(instance: Any, most: float) -> tuple[list[Any], bool]:
            found, lent = list[Any](), own_copy(instance)
            for tried, guess in enumerate(guesses(own_copy(instance)) if guesses else ()):
                if tried >= most:
                    return found, False
                lent = lent if equal(lent, instance) else own_copy(instance)
                if accepts(lent, own_copy(guess)):
                    found.append(own_copy(guess))
                    most = min(most, tried + further)
            return found, True

        return guarded(search, f"the guesses of {self.name}", soft=True)(instance, most)

    def varied(self, instance: Any, witnesses: list[Any], solved: bool) -> list[tuple[str, Any]]:
        """Other witnesses, each with a tag: the first one rearranged, and a few early guesses if
        the instance was small enough to be `solved`."""
        others = []
        with suppress(Skipped):
            if solved and has_solver(self.problem):
                others = self._guess(instance, _FURTHER_GUESSES, math.inf)[0][-_MOST_VARIED:]
        with suppress(Exception):  # The checker need not expect these.
            others += (x for x in _rearranged(witnesses[0]) if not self.fault(instance, x))
        return [(YES, other) for other in others]

    def larger(self, draw: Random, size: int, density: float, number: int) -> list[Case]:
        return [(x, None) for x in self.problem.of_size(size)] if self.problem.of_size else []

    def tightened(self, instance: Any, witness: Any) -> Any:
        """A stricter instance that the witness just fails, or None."""

    def smaller(self, case: Case) -> Iterator[Case]:
        return iter(())

    def _growing(self, size: int) -> list[Case]:
        """With a witness for each YES, as far as one can be had."""
        cases = self.larger(Random(), size, 0, 0)
        for i, (instance, _) in enumerate(cases if size <= _MOST_SOLVED else ()):
            with suppress(Skipped):
                cases[i] = instance, self.witness(instance)
        return cases


def _rearranged(witness: Any) -> Iterator[Any]:
    """Backwards; and with two values exchanged throughout, as two colours can be."""
    kind = type(witness)
    values = [*witness.values()] if kind is dict else witness if kind in (list, tuple) else []
    if len(values) > 1 and kind is not dict:
        yield witness[::-1]
    for a, b in combinations([*dict.fromkeys(values)][:3], 2):
        exchanged = ({a: b, b: a}.get(x, x) for x in values)
        yield kind(zip(witness, exchanged, strict=True) if kind is dict else exchanged)


def equal(one: Any, other: Any) -> bool:
    """False if they cannot be compared, as arrays cannot."""
    with suppress(Exception):
        return one is other or bool(one == other)
    return False


def own_copy(value: Any) -> Any:
    """A copy that a reader's function may change. What is known by its identity is shared."""
    kind = type(value)
    if kind in _UNCHANGING:
        return value
    if kind is Solution:
        return Solution(value.facilities, value.upgrades)
    if kind in (list, tuple):
        return kind([x if type(x) is int else own_copy(x) for x in value])
    if kind is dict:
        return {key: own_copy(part) for key, part in value.items()}
    if callable(getattr(value, "copy", None)):
        return value.copy()
    with suppress(Exception):
        if (copied := deepcopy(value)) == value:
            return copied
    return value
