"""The five ways in which a reduction can break, tested on one source instance at a time."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Any

from problems.checker import Assessment, check
from problems.errors import InputError
from problems.knapsack import Knapsack, packing_fault
from problems.network import Instance, Solution
from problems.numbers import show
from reductions import Problem, Reduction
from solvers.choose import solve_with
from solvers.common.answer import Answer
from solvers.common.clock import UNLIMITED
from solvers.knapsack_dp import knapsack_dp
from verify.decision_problems import KNAPSACK, UP_MCLP
from verify.engine.claim import Cases, Failure, Skipped, Undecided
from verify.engine.places import raised_at
from verify.properties.optimality import agreed_answers
from verify.properties.witnesses import (
    every_whole_solution,
    other_packings,
    own_copy,
    spellings,
    variations,
)

MALFORMED = "malformed target"
YES_TO_NO = "YES became NO"
NO_TO_YES = "NO became YES"
BAD_FORWARD = "bad forward witness"
BAD_BACKWARD = "bad backward witness"
YES, NO = "YES", "NO"
HEAVY_ITEM = "an item heavier than K"
_APART_FROM_THRESHOLD = attrgetter(
    "weights", "edges", "radius", "budget", "facilities", "candidates", "existing"
)


class _Solved:
    """An Up-MCLP instance apart from its threshold, so that many targets can share the work."""

    def __init__(self, instance: Instance, solvers: Sequence[str], seconds: float | None) -> None:
        self.instance, self._seconds = instance, seconds
        self._assessed: dict[object, Assessment] = {}
        self._names = [s for s in solvers if s != "brute-force" or len(instance.weights) <= 8]

    @cached_property
    def answers(self) -> list[Answer]:
        """Optimal ones; none if the gadget could not be solved within the limits."""
        if self._names:
            return agreed_answers(self.instance, self._names)
        result = solve_with(self.instance, clock=UNLIMITED.within(self._seconds))
        return [] if result.stopped else [Answer(result.solution, result.covered_weight)]

    def is_for(self, other: Instance) -> bool:
        return bool(_APART_FROM_THRESHOLD(self.instance) == _APART_FROM_THRESHOLD(other))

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
    promises: Callable[[Knapsack, Instance], str | None] = lambda _, __: None
    seconds: float | None = None
    """With no `solvers`, `solve` picks one, and a gadget that takes longer is skipped."""
    _solved: _Solved | None = field(default=None, init=False)

    def any_source(self, source: Any) -> Cases:
        yield self.question(source, (self.reduction.source or KNAPSACK).solve(own_copy(source)))

    def near_the_optimum(self, knapsack: Knapsack) -> Cases:
        """Ask at the optimum, just above it, and at the knapsack's own target."""
        best = knapsack_dp(knapsack)
        for target in sorted({best.value, best.value + 1, knapsack.target or 0} - {0}):
            packing = list(best.items) if best.value >= target else None
            heavy = any(item.weight > knapsack.capacity for item in knapsack.items)
            yield self.question(knapsack.with_target(target), packing) | (
                {HEAVY_ITEM} if heavy else set()
            )
        self._require_offset(knapsack, best.value)

    def every_target(self, knapsack: Knapsack) -> Cases:
        best = knapsack_dp(knapsack)
        for target in range(1, int(sum(item.value for item in knapsack.items)) + 2):
            packing = list(best.items) if best.value >= target else None
            yield self.question(knapsack.with_target(target), packing, unusual=False)
        self._require_offset(knapsack, best.value)

    def every_witness(self, knapsack: Knapsack) -> Cases:
        for target in range(1, int(sum(item.value for item in knapsack.items)) + 2):
            yield from self.every_solution(knapsack.with_target(target))

    def every_solution(self, source: Any) -> Cases:
        """Map back each solution with whole upgrades that meets the threshold."""
        built = self.build(source)
        solved = self._solve(built)
        if solved.whole_solutions is None:
            yield Skipped("the gadget has too many solutions to list")
        for solution in solved.whole_solutions or []:
            if not solved.fault(solution, built):
                self._backward(source, built, solution)
                yield {YES}

    def question(
        self, source: Any, witness: Any, *, unusual: bool = True, also: Solution | None = None
    ) -> set[str]:
        """Test a source instance, given its witness or None for NO. `also` is mapped back too."""
        built = self.build(source)
        if broken := self.promises(source, built):
            raise Failure(MALFORMED, broken, source=source, target=built)
        try:
            found = self._target_witnesses(built, unusual)
        except Skipped:
            if witness is not None:  # This much needs no solver.
                self._backward(source, built, self._forward(source, built, witness))
            raise
        if also is not None and not self._target_fault(built, also):
            found.append((YES, also))
        if witness is None:
            if found:
                message = "the source has no witness, but the target has one"
                raise Failure(
                    NO_TO_YES, message, source=source, target=built, target_witness=found[0][1]
                )
            return {NO}
        if not found:
            message = "the source has a witness, but the target has none"
            raise Failure(YES_TO_NO, message, source=source, target=built, source_witness=witness)

        solutions = [solution for _, solution in found]
        mapped = self._forward(source, built, witness)
        if unusual:
            if self._from_knapsack:
                for packing in other_packings(source, witness):
                    self._forward(source, built, packing)
            else:
                for other in _reordered(self.reduction.source, source, witness):
                    self._forward(source, built, other)
            if self._into_up_mclp:
                solutions += [*spellings(built, solutions[0]), *spellings(built, solutions[-1])]
            elif self.reduction.target is KNAPSACK:
                solutions += other_packings(built, solutions[0])
            else:
                solutions += _reordered(self.reduction.target, built, solutions[0])
            solutions.append(mapped)
        for solution in solutions:
            self._backward(source, built, solution)
        return {tag for tag, _ in found}

    def build(self, source: Any) -> Any:
        try:
            built = self.reduction.build(own_copy(source))
        except Exception as error:
            raise Failure(MALFORMED, _raised(error), source=source) from None
        if self._into_up_mclp and not (isinstance(built, Instance) and built.threshold is not None):
            raise Failure(
                MALFORMED, "build must return an Instance with a threshold", source=source
            )
        if self.reduction.target is KNAPSACK and not (
            isinstance(built, Knapsack) and built.target is not None
        ):
            raise Failure(MALFORMED, "build must return a Knapsack with a target", source=source)
        return built

    @property
    def _from_knapsack(self) -> bool:
        return self.reduction.source in (None, KNAPSACK)

    @property
    def _into_up_mclp(self) -> bool:
        return self.reduction.target in (None, UP_MCLP)

    def _solve(self, built: Instance) -> _Solved:
        if not (self._solved and self._solved.is_for(built)):
            self._solved = _Solved(built, self.solvers, self.seconds)
        return self._solved

    def _target_witnesses(self, built: Any, unusual: bool) -> list[tuple[str, Any]]:
        if self.reduction.target and not self._into_up_mclp:
            try:
                witness = self.reduction.target.solve(own_copy(built))
            except InputError as error:
                raise Failure(MALFORMED, str(error), target=built) from None
            return [] if witness is None else [(YES, witness)]
        solved = self._solve(built)
        if not solved.answers:
            raise Skipped("the gadget could not be solved within the limits")
        if solved.answers[0].bound < built.threshold:
            return []
        found = [(YES, answer.solution) for answer in solved.answers]
        return found + [
            pair for pair in (solved.unusual if unusual else []) if not solved.fault(pair[1], built)
        ]

    def _target_fault(self, built: Any, witness: Any) -> str | None:
        if self.reduction.target and not self._into_up_mclp:
            return _rejection(self.reduction.target, built, witness)
        if not isinstance(witness, Solution):
            return "forward must return a Solution"
        return self._solve(built).fault(witness, built)

    def _forward(self, source: Any, built: Any, witness: Any) -> Any:
        mapped = None
        try:
            mapped = self.reduction.forward(own_copy(source), own_copy(witness))
            fault = self._target_fault(built, mapped)
        except Exception as error:
            fault = _raised(error)
        if fault:
            shown = {"source_witness": witness, "target_witness": mapped}
            raise Failure(BAD_FORWARD, fault, source=source, target=built, **shown)
        return mapped

    def _backward(self, source: Any, built: Any, solution: Any) -> None:
        mapped = None
        try:
            mapped = self.reduction.backward(own_copy(source), own_copy(solution))
            if self.reduction.source and not self._from_knapsack:
                fault = _rejection(self.reduction.source, source, mapped)
            elif isinstance(mapped, Collection):
                fault = packing_fault(source, mapped)
            else:
                fault = "backward must return the positions of the packed items"
        except Exception as error:
            fault = _raised(error)
        if fault:
            shown = {"target_witness": solution, "source_witness": mapped}
            raise Failure(BAD_BACKWARD, fault, source=source, target=built, **shown)

    def _require_offset(self, knapsack: Knapsack, best: Any) -> None:
        if self.reduction.offset and self._solved and self._solved.answers:
            found, offset = self._solved.answers[0].bound, self.reduction.offset(knapsack)
            if found != offset + best:
                message = (
                    f"the gadget's optimum is {show(found)}, not {show(offset)} + {show(best)}"
                )
                raise Failure(
                    "wrong offset", message, source=knapsack, target=self._solved.instance
                )


def _reordered(problem: Problem | None, instance: Any, witness: Any) -> list[Any]:
    """The witness backwards, if it is a list and the problem accepts it so as well."""
    if problem and type(witness) in (list, tuple) and len(witness) > 1:
        with suppress(Exception):
            if problem.check(own_copy(instance), own_copy(witness[::-1])):
                return [witness[::-1]]
    return []


def _rejection(problem: Problem, instance: Any, witness: Any) -> str | None:
    return (
        None if problem.check(own_copy(instance), own_copy(witness)) else "the checker rejects it"
    )


def _raised(error: Exception) -> str:
    """A limit is no fault of the reduction's, so it goes on its way."""
    if isinstance(error, Undecided):
        raise error
    return f"{raised_at(error)}it raised {type(error).__name__}: {error}"
