"""The one list of checks for a reduction between any two problems, ours or a reader's."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from verify import Check, Effort, Tally
from verify.decision import KNAPSACK
from verify.decision.knapsack import KnapsackGrid
from verify.engine.methods import fuzz, sweep
from verify.reduction import larger
from verify.reduction.ends import NO, YES, Patience
from verify.reduction.examiner import Examiner
from verify.reduction.growth import growth
from verify.reduction.ready import Ready

BOTH_ANSWERS = {YES: 0.1, NO: 0.1}
_EITHER_AT_ALL = {YES: 0.01, NO: 0.01}
_NOT_EVERY_WITNESS = "not every witness"
_READERS_STEPS, _OUR_STEPS = (10**5, 10**6, 10**7), (10**5, 10**5, 10**6)
"""For one call of a solver, at each effort. Ours are fewer, since no clock ends our checks."""
_STEPS_IN_A_GUESS = 20


@dataclass
class Examination:
    examiner: Examiner
    effort: Effort
    unit: float = math.inf
    """A reader's code gets a few of these seconds for each check, and what a larger check has not
    reached by then is left out. Ours has no such limit, so that every run is the same."""

    def __post_init__(self) -> None:
        self._source, self._readers = self.examiner.source, math.isfinite(self.unit)
        self._instances = f"instances of {self._source.name}"

    def checks(self, examples: int, solving_larger: bool = True) -> list[Check]:
        source, holds = self._source.problem, self.examiner.varied_witnesses
        drawn = fuzz(holds, source.strategy, examples, self._instances, BOTH_ANSWERS, 3 * self.unit)
        checks = [drawn, *self._small(examples), *self._awkward_numbers(examples)]
        if not self._source.families:
            why = f"{source.name} has no of_size"
            return [*checks, lacking("fuzz", why, "no larger instances"), lacking("growth", why)]
        checks += [self._solved()] if solving_larger else []
        return [*checks, self.planted(), growth(self._hasty(), self._readers)]

    def _small(self, examples: int) -> list[Check]:
        """Every small instance, and every witness of the smallest."""
        source, every, seconds = self._source.problem, self.examiner.every_witness, 2 * self.unit
        small: Any = self._source.small_instances
        scope = of = f"every small instance of {source.name}"
        smallest, holds = small, self.examiner.varied_witnesses
        if source is KNAPSACK:
            small = KnapsackGrid(*self.effort.pick((2, 3, 3), (3, 3, 3), (3, 4, 4)))
            smallest = KnapsackGrid(*self.effort.pick((2, 2, 1), (2, 3, 2), (2, 3, 3)))
            scope, of, holds = str(small), str(smallest), self.examiner.same_answer
        if small:
            swept = sweep(holds, small, scope, _EITHER_AT_ALL, seconds=3 * self.unit)
            mapped = sweep(every, smallest, f"every witness mapped, for {of}", seconds=seconds)
        else:
            swept = lacking("exhaustive", f"{source.name} has no small_instances")
            scope = f"every witness mapped, for some {self._instances}"
            mapped = fuzz(every, source.strategy, examples // 4, scope, seconds=seconds)
        ends = {"forward": source, "backward": self.examiner.target.problem}
        unlisted = [
            f"{way} saw only the solver's witnesses of {problem.name}; to try the others, give "
            "that Problem guesses=, a function that lists every possible witness"
            for way, problem in ends.items()
            if not problem.guesses
        ]
        mapped = replace(mapped, optional=self._readers, gap=_NOT_EVERY_WITNESS)
        notes = (lacking("exhaustive", why, _NOT_EVERY_WITNESS) for why in unlisted)
        return [swept, *[mapped] * (len(unlisted) < len(ends)), *notes]

    def _awkward_numbers(self, examples: int) -> list[Check]:
        source, holds = self._source, self.examiner.varied_witnesses
        constants = larger.constants(self.examiner.reduction)
        numbers = (
            2**53,
            2**53 + 1,
            2**64,
            *(y for x in constants for y in (x, x + 1, x - 1, 2 * x)),
        )
        scope = f"{self._instances} with the numbers 2^53 and 2^64, and those in the code"
        if not isinstance(source, Ready):
            strategy, scope = source.problem.strategy, f"{scope}, where its strategy allows them"
            return [fuzz(holds, strategy, examples // 2, scope, None, self.unit, numbers=numbers)]
        if not hasattr(source.file, "made_of"):  # In a formula or a graph, only sizes are numbers.
            return []
        cases = [case for number in numbers for case in source.file.made_of(number)]
        return [sweep(holds, lambda: cases, scope, method="fuzz", seconds=self.unit)]

    def _solved(self) -> Check:
        scope = f"{self._instances}, YES and then stricter, with both ends solved"
        sizes = larger.SOLVED[:: self.effort.pick(2, 1, 1)]
        check = self._larger("solved", Examiner.up_to_a_no, sizes, scope)
        return check if self._readers else replace(check, needs=_EITHER_AT_ALL)

    def planted(self) -> Check:
        scope = f"{self._instances}, with witnesses carried forward and back"
        return self._larger("carried", Examiner.there_and_back, larger.PLANTED, scope)

    def _larger(self, word: str, method: Any, sizes: tuple[int, ...], scope: str) -> Check:
        def run(seed: int, _: int) -> Tally:
            examiner, turns = self._hasty(), self.effort.pick(1, 3 if self._readers else 1, 10)
            holds = partial(method, examiner)
            tally, reached = larger.ascending(examiner, holds, sizes, turns, 2 * self.unit, seed)
            each = ", ".join(map(str, reached)) + " (sparse to dense)" * (len(reached) > 1)
            tally.reached = f"{scope}, up to size {each}", f"{word} to {max(reached)}"
            return tally

        return Check("fuzz", scope, run, optional=self._readers, gap=f"nothing larger {word}")

    def _hasty(self) -> Examiner:
        """Each solver meets its match among the larger instances, so there none gets long."""
        steps = self.effort.pick(*(_READERS_STEPS if self._readers else _OUR_STEPS))
        brief = Patience(self.unit / 8, steps, steps // _STEPS_IN_A_GUESS)
        return replace(self.examiner, patience=brief)


def lacking(method: str, why: str, gap: str = "") -> Check:
    return Check(method, "", lambda _, __: Tally(skipped=why), gap=gap)
