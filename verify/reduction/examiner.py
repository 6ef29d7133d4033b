"""The five ways in which a reduction can break, tested on one source instance at a time."""

from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any

from problems.checker import Assessment, check
from problems.errors import InputError
from problems.knapsack import Knapsack, packing_fault
from problems.network import Instance, Solution, as_solution
from problems.numbers import show
from reductions import Problem, Reduction
from solvers.choose import Result, solve_with
from solvers.common.answer import Answer
from solvers.common.clock import UNLIMITED
from solvers.knapsack_dp import knapsack_dp
from verify import Cases, Failure, Skipped, Undecided
from verify.decision import KNAPSACK, UP_MCLP
from verify.decision.knapsack import other_packings
from verify.decision.up_mclp import every_whole_solution, spellings, variations
from verify.engine.tracing import raised_at
from verify.optima import agreed_answers, oracle_up_to_labels

MALFORMED = "malformed target"
YES_TO_NO = "YES became NO"
NO_TO_YES = "NO became YES"
YES, NO = "YES", "NO"
HEAVY_ITEM = "an item heavier than K"
UP_TO_LABELS = "brute force, once for all labellings"
"""In place of a solver's name, for a sweep that meets the same items in every order."""
_MOST_RECENT = 8  # Hypothesis often varies only the target of a knapsack that it has just drawn.
_APART_FROM_THRESHOLD = attrgetter(
    "weights", "edges", "radius", "budget", "facilities", "candidates", "existing"
)


class _Solved:
    """An Up-MCLP instance apart from its threshold, so that many targets can share the work."""

    def __init__(self, instance: Instance, solvers: Sequence[str], seconds: float | None) -> None:
        self.instance, self._seconds = instance, seconds
        self._key = _APART_FROM_THRESHOLD(instance)
        self._assessed: dict[object, Assessment] = {}
        self._names = [s for s in solvers if s != "brute-force" or len(instance.weights) <= 8]

    @cached_property
    def answers(self) -> list[Answer]:
        """Optimal ones; none if the gadget could not be solved within the limits."""
        if self._names == [UP_TO_LABELS]:
            return [oracle_up_to_labels(self.instance)]
        if self._names:
            return agreed_answers(self.instance, self._names)
        result = solve_with(self.instance, clock=UNLIMITED.within(self._seconds))
        return [] if result.stopped else [Answer(result.solution, result.covered_weight)]

    def is_for(self, other: Instance) -> bool:
        return bool(self._key == _APART_FROM_THRESHOLD(other))

    @cached_property
    def unusual(self) -> list[tuple[str, Solution]]:
        return list(variations(self.instance, self.answers[0].solution))

    @cached_property
    def whole_solutions(self) -> list[Solution] | None:
        return every_whole_solution(self.instance)

    def fault(self, solution: Solution, asked: Instance) -> str | None:
        key = (solution.facilities, *solution.upgrades.items())
        if key not in self._assessed:
            self._assessed[key] = check(self.instance, solution)
        found, threshold = self._assessed[key], asked.threshold or 0
        if found.covered_weight is None:
            return found.violations[0]
        if found.covered_weight < threshold:
            return f"it covers {show(found.covered_weight)}, less than T = {show(threshold)}"
        return None


@dataclass
class Examiner:
    """Tests one reduction. The `solvers` get the gadget as an ordinary instance."""

    reduction: Reduction
    solvers: Sequence[str] = ("brute-force",)
    promises: Callable[[Any, Instance], dict[str, bool]] = lambda _, __: {}
    """What the theorem says of a gadget, in words, and whether the one that was built keeps it."""
    seconds: float | None = None
    """With no `solvers`, `solve` picks one, and a gadget that takes longer is skipped."""

    def __post_init__(self) -> None:
        self.source = self.reduction.source or KNAPSACK
        self.target = self.reduction.target or UP_MCLP
        self._recent: deque[_Solved] = deque(maxlen=_MOST_RECENT)
        self._last_built: Instance | None = None

    def any_source(self, source: Any) -> Cases:
        yield self.question(source, self.source.solve(_own_copy(source)))

    def near_the_optimum(self, knapsack: Knapsack) -> Cases:
        """Ask at the optimum, just above it, and at the knapsack's own target."""
        heavy = {HEAVY_ITEM for item in knapsack.items if item.weight > knapsack.capacity}
        return (tags | heavy for tags in self._at_targets(knapsack, near=True))

    def every_target(self, knapsack: Knapsack) -> Cases:
        return self._at_targets(knapsack, near=False)

    def _at_targets(self, knapsack: Knapsack, near: bool) -> Iterator[set[str]]:
        best = knapsack_dp(knapsack)
        nearest = sorted({best.value, best.value + 1, knapsack.target or 0} - {0})
        for target in nearest if near else _targets(knapsack):
            packing = list(best.items) if best.value >= target else None
            yield self.question(knapsack.with_target(target), packing, unusual=near)
        if self.reduction.offset and self._recent and (solved := self._recent[0]).answers:
            found, offset = solved.answers[0].bound, self.reduction.offset(knapsack)
            if found != offset + best.value:
                message = f"the gadget's optimum is {found}, not {offset} + {best.value}"
                raise Failure("wrong offset", message, source=knapsack, target=solved.instance)

    def every_witness(self, knapsack: Knapsack) -> Cases:
        for target in _targets(knapsack):
            yield from self.every_solution(knapsack.with_target(target))

    def every_solution(self, source: Any) -> Cases:
        """Map back each solution with whole upgrades that meets the threshold."""
        built = self.build(source)
        solved = self._solve(built)
        if solved.whole_solutions is None:
            yield Skipped("the gadget has too many solutions to list")
        for solution in solved.whole_solutions or []:
            if not solved.fault(solution, built):
                self._carry("backward", source, built, solution)
                yield {YES}

    def question(
        self, source: Any, witness: Any, *, unusual: bool = True, also: Solution | None = None
    ) -> set[str]:
        """Test a source instance, given its witness or None for NO. `also` is mapped back too."""
        built = self.build(source)
        for words, kept in self.promises(source, built).items():
            if not kept:
                message = f"the theorem promises {words}"
                raise Failure(MALFORMED, message, source=source, target=built)
        try:
            found = self._target_witnesses(built, unusual)
        except Skipped:
            if witness is not None:  # This much needs no solver.
                mapped = self._carry("forward", source, built, witness)
                self._carry("backward", source, built, mapped)
            raise
        if also is not None and not self._fault(self.target, built, also):
            found.append((YES, also))
        if witness is None and found:
            message, first = "the source has no witness, but the target has one", found[0][1]
            raise Failure(NO_TO_YES, message, source=source, target=built, target_witness=first)
        if witness is None:
            return {NO}
        if not found:
            message = "the source has a witness, but the target has none"
            raise Failure(YES_TO_NO, message, source=source, target=built, source_witness=witness)

        solutions = [solution for _, solution in found]
        mapped = self._carry("forward", source, built, witness)
        if unusual and self.source is not UP_MCLP:
            for other in _rewritten(self.source, source, [witness]):
                self._carry("forward", source, built, other)
        if unusual:
            solutions += [*_rewritten(self.target, built, solutions), mapped]
        for solution in solutions:
            self._carry("backward", source, built, solution)
        return {tag for tag, _ in found}

    def build(self, source: Any) -> Any:
        try:
            built = self.reduction.build(_own_copy(source))
        except Exception as error:
            raise Failure(MALFORMED, _raised(error), source=source) from None
        if self.target is UP_MCLP and not _asks(built, Instance, "threshold"):
            raise Failure(
                MALFORMED, "build must return an Instance with a threshold", source=source
            )
        if self.target is KNAPSACK and not _asks(built, Knapsack, "target"):
            raise Failure(MALFORMED, "build must return a Knapsack with a target", source=source)
        return built

    def _solve(self, built: Instance) -> _Solved:
        if built is not self._last_built:
            solved = next((solved for solved in self._recent if solved.is_for(built)), None)
            if not solved or solved is not self._recent[0]:
                self._recent.appendleft(solved or _Solved(built, self.solvers, self.seconds))
            self._last_built = built
        return self._recent[0]

    def _target_witnesses(self, built: Any, unusual: bool) -> list[tuple[str, Any]]:
        if self.target is not UP_MCLP:
            try:
                witness = self.target.solve(_own_copy(built))
            except InputError as error:
                raise Failure(MALFORMED, str(error), target=built) from None
            return [] if witness is None else [(YES, witness)]
        solved = self._solve(built)
        if not solved.answers:
            raise Skipped("the gadget could not be solved within the limits")
        if solved.answers[0].bound < built.threshold:
            return []
        found = [(YES, answer.solution) for answer in solved.answers]
        others = solved.unusual if unusual else []
        return found + [pair for pair in others if not solved.fault(pair[1], built)]

    def _fault(self, problem: Problem, instance: Any, witness: Any, way: str = "") -> str | None:
        """Why this is no witness. The paper's two problems can say more than that it is none."""
        if problem is KNAPSACK:
            if not isinstance(witness, Collection):
                return f"{way} must return the positions of the packed items"
            return packing_fault(instance, witness)
        if problem is UP_MCLP and way != "backward":
            if not isinstance(witness, Solution | Result):
                return f"{way} must return a Solution"
            return self._solve(instance).fault(as_solution(witness), instance)
        accepted = problem.check(_own_copy(instance), _own_copy(witness))
        return None if accepted else "the checker rejects it"

    def _carry(self, way: str, source: Any, built: Any, witness: Any) -> Any:
        """The witness mapped "forward" or "backward". It must be a witness at the other end."""
        mapped, end = None, (self.target, built) if way == "forward" else (self.source, source)
        try:
            mapped = getattr(self.reduction, way)(_own_copy(source), _own_copy(witness))
            fault = self._fault(*end, mapped, way)
        except Exception as error:
            fault = _raised(error)
        if fault:
            ends = ("source", "target") if way == "forward" else ("target", "source")
            shown = {f"{ends[0]}_witness": witness, f"{ends[1]}_witness": mapped}
            raise Failure(f"bad {way} witness", fault, source=source, target=built, **shown)
        return mapped


def _asks(built: object, kind: type, question: str) -> bool:
    return isinstance(built, kind) and getattr(built, question) is not None


def _targets(knapsack: Knapsack) -> range:
    return range(1, int(sum(item.value for item in knapsack.items)) + 2)


def _rewritten(problem: Problem, instance: Any, witnesses: list[Any]) -> list[Any]:
    """Some witnesses in other forms. A list is tried backwards, if the problem accepts that."""
    first = witnesses[0]
    if problem is UP_MCLP:
        return [*spellings(instance, first), *spellings(instance, witnesses[-1])]
    if problem is KNAPSACK:
        return list(other_packings(instance, first))
    if type(first) in (list, tuple) and len(first) > 1:
        with suppress(Exception):
            if problem.check(_own_copy(instance), _own_copy(first[::-1])):
                return [first[::-1]]
    return []


def _own_copy(value: Any) -> Any:
    """A copy that a reader's function may change. What is known by its identity is shared."""
    kind = type(value)
    if kind in (int, str, Knapsack):
        return value
    if kind is Solution:
        return Solution(value.facilities, value.upgrades)
    if kind in (list, tuple):
        return kind(map(_own_copy, value))
    if kind is dict:
        return {key: _own_copy(part) for key, part in value.items()}
    if callable(getattr(value, "copy", None)):
        return value.copy()
    with suppress(Exception):
        if (copied := deepcopy(value)) == value:
            return copied
    return value


def _raised(error: Exception) -> str:
    """A limit is no fault of the reduction's, so it goes on its way."""
    if isinstance(error, Undecided):
        raise error
    return f"{raised_at(error)}it raised {type(error).__name__}: {error}"
