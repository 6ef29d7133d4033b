"""A problem at one end of a reduction: its answers, its witnesses and its larger instances.

`End` does what any `Problem` allows. Of our own problems more is known, and they add to it.
"""

import math
from collections import deque
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import cache, cached_property, partial
from itertools import combinations, islice
from operator import attrgetter
from random import Random
from typing import Any, NamedTuple, TypeAlias

from problems.checker import Assessment, check
from problems.knapsack import Knapsack, packing_fault
from problems.network import Instance, Solution, as_solution
from problems.numbers import show
from problems.textbook import Formula, SetCover, SubsetSum, VertexCover
from reductions import Problem, has_solver
from solvers.choose import Result, solve_with
from solvers.common.answer import Answer
from solvers.common.clock import UNLIMITED, Stopped
from solvers.knapsack_dp import knapsack_dp
from verify import Skipped, Undecided
from verify.decision import KNAPSACK, READY, UP_MCLP, knapsack, up_mclp
from verify.decision.common import other_subsets
from verify.engine.growth import TooLong, within
from verify.engine.processes import guarded
from verify.optima import agreed_answers, oracle_up_to_labels

Case: TypeAlias = tuple[Any, Any]
"""An instance and a witness of it, or None if there is none or none is known."""
Family: TypeAlias = Callable[[int], Sequence[Case]]

YES, NO = "YES", "NO"
UP_TO_LABELS = "brute force, once for all labellings"
"""In place of a solver's name, for a sweep that meets the same items in every order."""
MOST_SOLVED = 32
_FURTHER_GUESSES = 300  # After a right one. They often hold a few more, and cost little.
_MOST_VARIED = 8
_MOST_EDGES = 200  # Listing the upgrades recurses once for each.
_MOST_RECENT = 8  # Hypothesis often varies only the target of a knapsack that it has just drawn.
_APART_FROM_THRESHOLD = attrgetter(
    "weights", "edges", "radius", "budget", "facilities", "candidates", "existing"
)
_UNCHANGING = (int, str, Knapsack, Formula, SubsetSum, VertexCover, SetCover)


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

        result: tuple[list[Any], bool]
        result = guarded(search, f"the guesses of {self.name}", soft=True)(instance, most)
        return result

    def varied(self, instance: Any, witnesses: list[Any]) -> list[tuple[str, Any]]:
        """Other witnesses, each with a tag: the first one rearranged, and a few early guesses."""
        others = []
        with suppress(Skipped):
            if has_solver(self.problem):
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

    def families(self) -> Mapping[str, Family]:
        """For measuring growth, with a witness for each YES as far as one can be had."""

        @cache
        def family(size: int) -> list[Case]:
            cases = self.larger(Random(), size, 0, 0)
            for i, (instance, _) in enumerate(cases if size <= MOST_SOLVED else ()):
                with suppress(Skipped):
                    cases[i] = instance, self.witness(instance)
            return cases

        return {"size": family}


class Ready(End):
    """One of our problems, with its file in verify/decision."""

    strict = True
    densities = (0, 0.5, 1, 3)

    def __init__(self, *given: Any) -> None:
        super().__init__(*given)
        self._kind, self.file = READY[id(self.problem)]

    def malformed(self, instance: Any) -> str | None:
        asks = {Instance: "threshold", Knapsack: "target"}.get(self._kind)
        if isinstance(instance, self._kind) and (not asks or getattr(instance, asks) is not None):
            return None
        article = "an" if self._kind is Instance else "a"
        return f"build must return {article} {self._kind.__name__}" + f" with a {asks}" * bool(asks)

    def fault(self, instance: Any, witness: Any) -> str | None:
        return None if self.problem.check(instance, witness) else "the checker rejects it"

    def _solver(self, instance: Any) -> Any:
        return self.file.solve(instance, UNLIMITED.within(self._patience.seconds))

    def varied(self, instance: Any, witnesses: list[Any]) -> list[tuple[str, Any]]:
        others = other_subsets([*map(int, witnesses[0])], partial(self.problem.check, instance))
        return [(YES, other) for other in others]

    def larger(self, draw: Random, size: int, density: float, number: int) -> list[Case]:
        return [self.file.planted(draw, size, 3 + int(density * size), number)]

    def tightened(self, instance: Any, witness: Any) -> Any:
        return self.file.tightened(instance, witness)

    def smaller(self, case: Case) -> Iterator[Case]:
        return (less for less in self.file.smaller(*case) if not self.fault(*less))

    def families(self) -> Mapping[str, Family]:
        return {name: cache(lambda n, f=f: [*f(n)]) for name, f in self.file.GROWING.items()}


class Knapsacks(Ready):
    def fault(self, instance: Any, witness: Any) -> str | None:
        if not isinstance(witness, Collection):
            return "it must be the positions of the packed items"
        return packing_fault(instance, witness)

    def questions(self, instance: Knapsack) -> Iterator[Case]:
        """At the optimum, just above it and at its own target; or, with no target, at every one."""
        best, asked = knapsack_dp(instance), knapsack.at_every_target(instance)
        if instance.target is not None:
            nearest = sorted({best.value, best.value + 1, instance.target} - {0})
            asked = map(instance.with_target, nearest)
        for each in asked:
            yield each, list(best.items) if best.value >= (each.target or 0) else None


class Networks(Ready):
    """Instances that differ only in their thresholds share the work of solving and checking."""

    @cached_property
    def recent(self) -> deque["_Solved"]:
        return deque(maxlen=_MOST_RECENT)

    def _known(self, instance: Instance) -> "_Solved":
        if not self.recent or self.recent[0].asked is not instance:
            key = _APART_FROM_THRESHOLD(instance)
            known = next((solved for solved in self.recent if solved.key == key), None)
            if not known or known is not self.recent[0]:
                new = known or _Solved(instance, self._solvers, self._patience)
                self.recent.appendleft(new)
            self.recent[0].asked = instance
        return self.recent[0]

    def fault(self, instance: Any, witness: Any) -> str | None:
        if not isinstance(witness, Solution | Result):
            return "it must be a Solution"
        found = self._known(instance).assessed(as_solution(witness))
        if found.covered_weight is None:
            return found.violations[0]
        if found.covered_weight < instance.threshold:
            return (
                f"it covers {show(found.covered_weight)}, less than T = {show(instance.threshold)}"
            )
        return None

    def solved(self, instance: Any) -> list[Any]:
        if not (answers := self._known(instance).answers):
            raise Skipped("the gadget could not be solved within the limits")
        return [answer.solution for answer in answers if answers[0].bound >= instance.threshold]

    def every(self, instance: Any) -> list[Any]:
        if (listed := self._known(instance).guesses) is None:
            raise Skipped("the gadget has too many solutions to list")
        return [solution for solution in listed if not self.fault(instance, solution)]

    def varied(self, instance: Any, witnesses: list[Any]) -> list[tuple[str, Any]]:
        first = as_solution(witnesses[0]).without_merged_keys(instance)
        changed = up_mclp.variations(instance, first)
        others = [(tag, other) for tag, other in changed if not self.fault(instance, other)]
        written = [first, *(other for _, other in others[-1:])]
        return others + [(YES, x) for one in written for x in up_mclp.spellings(instance, one)]


class _Solved:
    """An Up-MCLP instance apart from its threshold."""

    def __init__(self, instance: Instance, solvers: Sequence[str], patience: Patience) -> None:
        self.asked, self.key, self._patience = instance, _APART_FROM_THRESHOLD(instance), patience
        self._assessed: dict[object, Assessment] = {}
        self._names = [s for s in solvers if s != "brute-force" or len(instance.weights) <= 8]

    @cached_property
    def answers(self) -> list[Answer]:
        """Optimal ones; none if the gadget could not be solved within the limits."""
        if self._names == [UP_TO_LABELS]:
            return [oracle_up_to_labels(self.asked)]
        if self._names:
            return agreed_answers(self.asked, self._names)
        result = solve_with(self.asked, clock=UNLIMITED.within(self._patience.seconds))
        return [] if result.stopped else [Answer(result.solution, result.covered_weight)]

    @cached_property
    def guesses(self) -> list[Solution] | None:
        most = self._patience.guesses * (len(self.asked.edges) <= _MOST_EDGES)
        listed = most and list(islice(up_mclp.guesses(self.asked), most + 1))
        return listed if listed and len(listed) <= most else None

    def assessed(self, solution: Solution) -> Assessment:
        key = (solution.facilities, *solution.upgrades.items())
        if key not in self._assessed:
            self._assessed[key] = check(self.asked, solution)
        return self._assessed[key]


def end_of(problem: Problem, patience: Patience, solvers: Sequence[str]) -> End:
    special: dict[int, type[End]] = {id(KNAPSACK): Knapsacks, id(UP_MCLP): Networks}
    kind = special.get(id(problem), Ready if id(problem) in READY else End)
    return kind(problem, patience, solvers)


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
