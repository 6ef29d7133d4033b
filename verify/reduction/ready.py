"""Our own problems as ends of a reduction. More is known of them than a `Problem` holds."""

from collections import deque
from collections.abc import Collection, Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import islice
from operator import attrgetter
from random import Random
from typing import Any

from problems.checker import Assessment, check
from problems.clock import UNLIMITED
from problems.knapsack import Knapsack, packing_fault
from problems.network import Instance, Solution, as_solution
from problems.numbers import show
from reductions import Problem
from solvers.choose import solve_with
from solvers.common.answer import Answer
from solvers.knapsack.solve import knapsack_dp
from solvers.result import Result
from verify import Skipped
from verify.decision import K_SUM, KNAPSACK, READY, UP_MCLP, knapsack, up_mclp
from verify.decision.common import other_subsets
from verify.optima import agreed_answers, oracle_up_to_labels
from verify.reduction.ends import YES, Case, End, Patience

UP_TO_LABELS = "brute force, once for all labellings"
"""In place of a solver's name, for a sweep that meets the same items in every order."""
_MOST_EDGES = 200  # Listing the upgrades recurses once for each.
_MOST_RECENT = 8  # Hypothesis often varies only the target of a knapsack that it has just drawn.
_APART_FROM_THRESHOLD = attrgetter(
    "weights", "edges", "radius", "budget", "facilities", "candidates", "existing"
)


class Ready(End):
    """One of our problems, with its file in verify/decision."""

    strict = True
    densities = (0, 0.5, 1, 3)

    def __init__(self, *given: Any) -> None:
        super().__init__(*given)
        self._kind, self.file = READY[id(self.problem)]
        self.small_instances = getattr(self.file, "small_instances", None)
        self.families = {x: cache(lambda n, f=f: [*f(n)]) for x, f in self.file.GROWING.items()}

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

    def varied(self, instance: Any, witnesses: list[Any], solved: bool) -> list[tuple[str, Any]]:
        if self.problem is K_SUM:  # Its witnesses are no subsets.
            return super().varied(instance, witnesses, solved)
        others = other_subsets([*map(int, witnesses[0])], partial(self.problem.check, instance))
        return [(YES, other) for other in others]

    def larger(self, draw: Random, size: int, density: float, number: int) -> list[Case]:
        return [self.file.planted(draw, size, 3 + int(density * size), number)]

    def tightened(self, instance: Any, witness: Any) -> Any:
        return self.file.tightened(instance, witness)

    def smaller(self, case: Case) -> Iterator[Case]:
        return (less for less in self.file.smaller(*case) if not self.fault(*less))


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
        if (weight := found.covered_weight) is None:
            return found.violations[0]
        if weight < instance.threshold:
            return f"it covers {show(weight)}, less than T = {show(instance.threshold)}"
        return None

    def solved(self, instance: Any) -> list[Any]:
        if not (answers := self._known(instance).deciding(instance)):
            raise Skipped("the gadget could not be solved within the limits")
        return [answer.solution for answer in answers if answer.bound >= instance.threshold]

    def every(self, instance: Any) -> list[Any]:
        if (listed := self._known(instance).guesses) is None:
            raise Skipped("the gadget has too many solutions to list")
        return [solution for solution in listed if not self.fault(instance, solution)]

    def varied(self, instance: Any, witnesses: list[Any], solved: bool) -> list[tuple[str, Any]]:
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
        self._last: Result | None = None
        self._names = [s for s in solvers if s != "brute-force" or len(instance.weights) <= 8]

    def deciding(self, instance: Instance) -> list[Answer]:
        """Answers that decide this threshold; none if the limits are met first."""
        if self._names:
            return self.optimal
        asked = instance.threshold or 0
        if not self._last or self._last.covered_weight < asked <= self._last.upper_bound:
            clock = UNLIMITED.within(self._patience.seconds)
            self._last = solve_with(instance, None, clock, decide=True)
        undecided = self._last.covered_weight < asked <= self._last.upper_bound
        return [] if undecided else [Answer(self._last.solution, self._last.upper_bound)]

    @cached_property
    def optimal(self) -> list[Answer]:
        """Empty if the gadget could not be solved within the limits."""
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
