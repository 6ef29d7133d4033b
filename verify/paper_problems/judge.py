"""The judge of Up-MCLP. Instances that differ only in their thresholds share the work of solving
and of checking, and the solvers get each as an ordinary instance."""

from collections import deque
from collections.abc import Callable
from functools import cached_property, partial
from itertools import islice
from operator import attrgetter
from typing import Any, TypeAlias

from problems.checker import Assessment, check
from problems.clock import UNLIMITED
from problems.judge import NewJudge, Patience
from problems.knapsack import Knapsack
from problems.network import Instance, Solution, as_solution
from problems.numbers import Number, show
from solvers.choose import solve_with
from solvers.common.answer import Answer
from solvers.result import Result
from verify.algorithm.solving import agreed_answers
from verify.engine.failure import Failure, OutOfTime, Skipped
from verify.paper_problems.relabelling import oracle_up_to_labels
from verify.paper_problems.solutions import whole_solutions

_Optimiser: TypeAlias = Callable[[Instance], list[Answer]]
"""Gives checked optimal answers; or none, if the instance is beyond its solvers."""
_MOST_EDGES = 200  # Listing the upgrades recurses once for each.
_MOST_RECENT = 8  # Hypothesis often varies only the target of a knapsack that it has just drawn.
_MOST_NODES_FOR_THE_ORACLE = 8
_APART_FROM_THRESHOLD = attrgetter(
    "weights", "edges", "radius", "budget", "facilities", "candidates", "existing"
)


class NetworkJudge:
    """Where no `optimiser` answers, `solve` picks a solver, and stops once it has decided."""

    def __init__(self, patience: Patience, optimiser: _Optimiser | None = None) -> None:
        self._patience = patience
        self._optimiser = optimiser
        self._recent: deque[_Solved] = deque(maxlen=_MOST_RECENT)
        """The newest comes first."""

    def _known(self, instance: Instance) -> "_Solved":
        recent = self._recent
        if recent and recent[0].asked is instance:
            return recent[0]
        key = _APART_FROM_THRESHOLD(instance)
        known = next((solved for solved in recent if solved.key == key), None)
        if known is None:
            known = _Solved(instance, self._optimiser, self._patience)
        if not recent or recent[0] is not known:
            recent.appendleft(known)
        known.asked = instance
        return known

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

    def some_witnesses(self, instance: Any) -> list[Any]:
        answers = self._known(instance).deciding()
        if not answers:
            raise OutOfTime("the gadget could not be solved within the limits")
        return [answer.solution for answer in answers if answer.bound >= instance.threshold]

    def all_witnesses(self, instance: Any) -> list[Any]:
        guesses = self._known(instance).guesses
        if guesses is None:
            raise Skipped("the gadget has too many solutions to list")
        return [solution for solution in guesses if not self.fault(instance, solution)]

    def require_offset(self, source: Any, offset: Callable[[Any], Number]) -> None:
        from solvers.knapsack.solve import knapsack_dp

        if type(source) is not Knapsack:
            return
        gadget = self._recent[0]
        best = knapsack_dp(source).value
        if gadget.optimal and gadget.optimal[0].bound != offset(source) + best:
            found = gadget.optimal[0].bound
            message = f"the gadget's optimum is {found}, not {offset(source)} + {best}"
            raise Failure("wrong offset", message, source=source, target=gadget.asked)


class _Solved:
    """What is known of an instance apart from its threshold. `asked` is its latest version."""

    def __init__(
        self, instance: Instance, optimiser: _Optimiser | None, patience: Patience
    ) -> None:
        self.asked = instance
        self.key = _APART_FROM_THRESHOLD(instance)
        self._optimiser = optimiser
        self._patience = patience
        self._assessed: dict[object, Assessment] = {}
        self._last: Result | None = None

    def deciding(self) -> list[Answer]:
        """Answers that decide the threshold now asked; none if the limits are met first."""
        if self._optimised:
            return self._optimised
        if self._last is None or not self._decides(self._last):
            clock = UNLIMITED.within(self._patience.seconds)
            self._last = solve_with(self.asked, clock=clock, decide=True)
        if not self._decides(self._last):
            return []
        return [Answer(self._last.solution, self._last.upper_bound)]

    @cached_property
    def _optimised(self) -> list[Answer]:
        return self._optimiser(self.asked) if self._optimiser else []

    @cached_property
    def optimal(self) -> list[Answer]:
        """Empty if the instance could not be solved within the limits."""
        if self._optimised:
            return self._optimised
        result = solve_with(self.asked, clock=UNLIMITED.within(self._patience.seconds))
        return [] if result.stopped else [Answer(result.solution, result.covered_weight)]

    def _decides(self, result: Result) -> bool:
        return not result.covered_weight < (self.asked.threshold or 0) <= result.upper_bound

    @cached_property
    def guesses(self) -> list[Solution] | None:
        """None if they are too many."""
        if len(self.asked.edges) > _MOST_EDGES:
            return None
        most = self._patience.guesses
        listed = list(islice(whole_solutions(self.asked), most + 1))
        return listed if len(listed) <= most else None

    def assessed(self, solution: Solution) -> Assessment:
        key = (solution.facilities, *solution.upgrades.items())
        if key not in self._assessed:
            self._assessed[key] = check(self.asked, solution)
        return self._assessed[key]


def solved_by(*names: str) -> NewJudge:
    """A judge that runs all those solvers on each gadget. They must agree on its optimum."""

    def optimiser(instance: Instance) -> list[Answer]:
        too_large = len(instance.weights) > _MOST_NODES_FOR_THE_ORACLE
        fitting = [name for name in names if not (too_large and name == "brute-force")]
        return agreed_answers(instance, fitting)

    return partial(NetworkJudge, optimiser=optimiser)


BY_THE_ORACLE = solved_by("brute-force")
BY_THE_ORACLE_ONCE: NewJudge = partial(
    NetworkJudge, optimiser=lambda gadget: [oracle_up_to_labels(gadget)]
)
"""For a sweep: once for all the labellings of a gadget."""
