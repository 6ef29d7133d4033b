"""Any problem at one end of a reduction: its answers, its witnesses and its larger instances."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import cache
from random import Random
from typing import Any

from problems.judge import Judge, NewJudge, Patience
from problems.problem import Case, Family, Problem, has_solver
from problems.witnesses import Variation
from verify.engine.failure import Skipped
from verify.reduction.plain_judge import FURTHER_GUESSES, MOST_WITNESSES, PlainJudge, right_guesses
from verify.sandbox.copies import own_copy
from verify.sandbox.guard import guarded

YES = "YES"
NO = "NO"
_LARGEST_SOLVED = 32
"""A user's larger instances get a witness up to this size. A compiled solver is not held by a limit
on steps, so it must not meet larger ones."""
_DENSITIES = (0, 0.5, 1, 3)
"""Planted instances have about so many rules for each unit of their size."""


class End:
    """Each method uses what the problem's record has, and makes do without the rest."""

    def __init__(
        self,
        problem: Problem,
        patience: Patience,
        new_judge: NewJudge | None = None,
        *,
        textbook_only: bool = False,
    ) -> None:
        """With `textbook_only`, it offers no instance that a textbook would not set."""
        self.problem = problem
        self.name = problem.name
        self.generators = problem.generators
        new_judge = new_judge or problem.new_judge
        self.judge: Judge = new_judge(patience) if new_judge else PlainJudge(problem, patience)
        self.strict = problem.instance_type is not None
        """Whether `check` is sure to reject all else, and not only the wrong guesses."""
        self._offered = self.generators.offered if self.generators and textbook_only else None
        self._planted = self.generators.planted if self.generators else None
        self.families = [
            replace(family, cases=_remembered(family.cases)) for family in self._families()
        ]
        """The instances of each size on which growth is measured."""

    def _families(self) -> Sequence[Family[Any, Any]]:
        if self.generators:
            return self.generators.families
        return [Family(self._of_size_with_witnesses)] if self.problem.of_size else []

    def _of_size_with_witnesses(self, size: int) -> Iterator[Case]:
        """With a witness for each YES, as far as one can be had."""
        for instance, witness in self.larger(Random(), size, density=0, number=0):
            if size <= _LARGEST_SOLVED:
                with suppress(Skipped):
                    witness = self.witness(instance)
            yield instance, witness

    def malformed(self, instance: Any) -> str | None:
        """Why this is no instance of the problem."""
        if self.problem.why_illegal:
            return self.problem.why_illegal(instance)
        legal = self.problem.legal
        takes_anything = legal is Problem.legal  # The default needs no copy, which can be slow.
        if takes_anything or guarded(legal, "legal")(own_copy(instance)):
            return None
        return f"the `legal` of {self.name} refuses it"

    def _offers(self, instance: Any) -> bool:
        if self.generators:
            return self._offered is None or self._offered(instance)
        return self.malformed(instance) is None

    @property
    def small_instances(self) -> Callable[[], Iterable[Any]] | None:
        every = self.generators.small if self.generators else self.problem.small_instances
        return every and (lambda: filter(self._offers, every()))

    def witness(self, instance: Any) -> Any:
        """One witness, or None for NO."""
        return next(iter(self.judge.some_witnesses(instance)), None)

    def questions(self, instance: Any) -> Iterable[Case]:
        """What to ask about one instance, each with its answer."""
        if not self.generators and self.malformed(instance):
            raise Skipped(f"the strategy of {self.name} drew what its `legal` refuses")
        if self.problem.questions:
            return self.problem.questions(instance)
        return [(instance, self.witness(instance))]

    def tags(self, instance: Any) -> set[str]:
        return self.problem.tags(instance) if self.problem.tags else set()

    def varied(self, instance: Any, witness: Any, *, small: bool) -> list[Variation]:
        """Other witnesses: variations of this one, and perhaps a few guesses if it is `small`."""
        kind = self.problem.witness_kind
        others: list[Variation] = []
        if kind.also_guess and small and has_solver(self.problem):
            with suppress(Skipped):
                found, _ = right_guesses(self.problem, instance, FURTHER_GUESSES)
                others += map(Variation, found[-MOST_WITNESSES:])

        def accepts(other: Any) -> bool:
            return not self.judge.fault(instance, other)

        # A user's checker need not expect what we make of its witnesses.
        with nullcontext() if self.strict else suppress(Exception):
            others += kind.variations(instance, kind.usual_form(witness), accepts)
        return others

    @property
    def plants(self) -> bool:
        """Whether its larger instances are random, and come with witnesses."""
        return self._planted is not None

    @property
    def densities(self) -> tuple[float, ...]:
        """The kinds of larger instance."""
        return _DENSITIES if self.plants else (0,)

    def larger(self, draw: Random, size: int, density: float, number: int) -> list[Case]:
        if self._planted:
            return [self._planted(draw, size, 3 + int(density * size), number)]
        of_size = self.problem.of_size
        return [(x, None) for x in of_size(size) if self._offers(x)] if of_size else []

    def tightened(self, instance: Any, witness: Any) -> Any:
        """A stricter instance that the witness just fails, or None."""
        if not (self.generators and self.generators.tightened):
            return None
        stricter = self.generators.tightened(instance, witness)
        return stricter if stricter is not None and self._offers(stricter) else None

    def smaller(self, case: Case) -> Iterator[Case]:
        if self.generators and self.generators.smaller:
            for instance, witness in self.generators.smaller(*case):
                if self._offers(instance) and not self.judge.fault(instance, witness):
                    yield instance, witness


def _remembered(cases: Callable[[int], Iterable[Case]]) -> Callable[[int], list[Case]]:
    return cache(lambda size: list(cases(size)))
