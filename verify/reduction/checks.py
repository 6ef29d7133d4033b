"""The one list of checks for a reduction between any two problems, ours or a user's."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from problems.judge import Patience
from problems.problem import Case, Grids
from verify.engine.check import Check, Method, lacking
from verify.engine.effort import Effort
from verify.engine.fuzzing import fuzz
from verify.engine.sweeps import sweep
from verify.engine.tally import Cases, Needs, Reached, Tally
from verify.reduction.ends import NO, YES
from verify.reduction.examiner import Examiner
from verify.reduction.growth import growth
from verify.reduction.larger import (
    PLANTED_SIZES,
    SOLVED_SIZES,
    Ascent,
    maps_of,
    sizes_to_try,
)
from verify.sandbox.reachable import LARGEST, constants_in

BOTH_ANSWERS = {YES: 0.1, NO: 0.1}
_EITHER_AT_ALL = {YES: 0.01, NO: 0.01}
TEXTBOOK_EXAMPLES = (33, 100, 2_000)
"""The random instances of a textbook problem in our own claims, at each effort."""
WITNESSES = "witnesses of small cases"
"""What is counted where every witness is mapped to the other end."""
_NOT_EVERY_WITNESS = "not every witness"
_USERS_STEPS = (120_000, 1_200_000, 12_000_000)
"""The lines that one call of a solver may execute on a larger instance, at each effort."""
_OUR_STEPS = (120_000, 120_000, 1_200_000)
"""Ours are fewer, since no clock ends our checks."""
_STEPS_IN_A_GUESS = 20
_BEYOND_FLOATS_AND_WORDS = (2**53, 2**53 + 1, 2**64)

# The names of the checks.
RANDOM = "random"
SMALL = "small"
EVERY_WITNESS = "every witness"
AWKWARD_NUMBERS = "awkward numbers"
RARE = "rare"
SOLVED = "solved"
MAPPED = "mapped"


@dataclass
class Examination:
    examiner: Examiner
    effort: Effort
    seconds: float = math.inf
    """A user's code gets a few times this for each check, and what a larger check has not reached
    by then is left out. Ours has no such limit, so that every run is the same."""

    def __post_init__(self) -> None:
        self._source = self.examiner.source
        self._timed = math.isfinite(self.seconds)

    def checks(self, examples: int, solving_larger: bool = True) -> list[Check]:
        checks = [
            self._random(examples),
            self._small(),
            *self._every_witness(examples),
            *self._awkward_numbers(examples),
            *self._rare(),
        ]
        if not self._source.families:
            why = f"{self._source.name} has no of_size"
            return [
                *checks,
                lacking(Method.FUZZ, why, "no larger instances"),
                replace(lacking(Method.GROWTH, why), caveat="polynomial time was not checked"),
            ]
        if solving_larger:
            checks.append(self._solved())
        return [*checks, self.planted(), growth(self._hasty(), thorough=self._timed)]

    def _needs(self, answers: Needs) -> Needs:
        """A NO has no witness, and so can show only a fault of `build`."""
        return answers if "build" in self.examiner.judged else {YES: _EITHER_AT_ALL[YES]}

    def _random(self, examples: int) -> Check:
        name = self._source.name
        return fuzz(
            self.examiner.varied_witnesses,
            self._source.problem.strategy,
            examples,
            scope=f"instances of {name}",
            seed_key=f"instances of {name}",
            needs=self._needs(BOTH_ANSWERS),
            seconds=3 * self.seconds,
        ).named(RANDOM)

    @property
    def _grids(self) -> Grids | None:
        return self._source.generators.grids if self._source.generators else None

    def _small(self) -> Check:
        """Every small instance. A grid has too many for their witnesses to be varied."""
        name = self._source.name
        if self._grids:
            holds = self.examiner.same_answer
            cases = self.effort.pick(*self._grids.to_answer)
            scope = str(cases)
        elif self._source.small_instances:
            holds = self.examiner.varied_witnesses
            cases = self._source.small_instances
            scope = f"every small instance of {name}"
        else:
            return lacking(Method.EXHAUSTIVE, f"{name} has no small_instances")
        return sweep(
            holds, cases, scope=scope, needs=self._needs(_EITHER_AT_ALL), seconds=3 * self.seconds
        ).named(SMALL)

    def _every_witness(self, examples: int) -> list[Check]:
        """Every witness of the smallest instances, at each end that can list them."""
        ends = {"forward": self._source.problem, "backward": self.examiner.target.problem}
        unlisted = [
            lacking(
                Method.EXHAUSTIVE,
                f"{way} saw only the solver's witnesses of {problem.name}; to try the others, give "
                "that Problem guesses=, a function that lists every possible witness",
                _NOT_EVERY_WITNESS,
            )
            for way, problem in ends.items()
            if not problem.guesses
        ]
        if len(unlisted) == len(ends):
            return unlisted
        mapped = replace(
            self._map_every_witness(examples),
            name=EVERY_WITNESS,
            counts=WITNESSES,
            optional=self._timed,
            omission=_NOT_EVERY_WITNESS,
        )
        return [mapped, *unlisted]

    def _map_every_witness(self, examples: int) -> Check:
        name = self._source.name
        holds = self.examiner.every_witness
        seconds = 2 * self.seconds
        if self._grids:
            grid = self.effort.pick(*self._grids.to_map_every_witness)
            return sweep(holds, grid, scope=f"every witness mapped, for {grid}", seconds=seconds)
        if self._source.small_instances:
            scope = f"every witness mapped, for every small instance of {name}"
            holds = partial(holds, solved_elsewhere=True)  # By the sweep of the small instances.
            return sweep(holds, self._source.small_instances, scope=scope, seconds=seconds)
        return fuzz(
            holds,
            self._source.problem.strategy,
            examples // 4,
            scope=f"every witness mapped, for some instances of {name}",
            seed_key=f"every witness mapped, for some instances of {name}",
            seconds=seconds,
        )

    def _awkward_numbers(self, examples: int) -> list[Check]:
        name = self._source.name
        holds = self.examiner.varied_witnesses
        generators = self._source.generators
        in_the_code = constants_in(maps_of(self.examiner))
        near_those = (y for x in in_the_code for y in (x, x + 1, x - 1, 2 * x))
        numbers = (*_BEYOND_FLOATS_AND_WORDS, *near_those)
        scope = f"instances of {name} with the numbers 2^53 and 2^64, and those in the code"
        if generators is None:
            check = fuzz(
                holds,
                self._source.problem.strategy,
                examples // 2,
                scope=f"{scope}, where its strategy allows them",
                seed_key=f"instances of {name} with the numbers 2^53 and 2^64, and those in the "
                "code, where its strategy allows them",
                seconds=self.seconds,
                favoured=numbers,
            )
        elif generators.made_of:
            cases = [case for number in numbers for case in generators.made_of(number)]
            check = sweep(
                holds, lambda: cases, scope=scope, method=Method.FUZZ, seconds=self.seconds
            )
        else:  # In a formula or a graph, only sizes are numbers.
            return []
        return [check.named(AWKWARD_NUMBERS)]

    def _rare(self) -> list[Check]:
        generators = self._source.generators
        if not (generators and generators.rare):
            return []
        check = sweep(
            self.examiner.same_answer,
            generators.rare,
            scope=f"instances of {self._source.name} of a sort that its strategy does not draw",
            method=Method.FUZZ,
            seconds=self.seconds,
        )
        return [replace(check, name=RARE, optional=self._timed, omission="no rare cases")]

    def _solved(self) -> Check:
        scope = f"instances of {self._source.name}, YES and then stricter, with both ends solved"
        sizes = SOLVED_SIZES[:: self.effort.pick(2, 1, 1)]
        check = self._larger(
            SOLVED,
            Examiner.up_to_a_no,
            scope=scope,
            counts="larger cases solved",
            sizes=sizes,
            largest=sizes[-1],
        )
        return check if self._timed else replace(check, needs=_EITHER_AT_ALL)

    def planted(self) -> Check:
        return self._larger(
            MAPPED,
            Examiner.there_and_back,
            scope=f"instances of {self._source.name}, with witnesses mapped forward and back",
            counts="larger cases with witnesses mapped both ways",
            sizes=PLANTED_SIZES,
            largest=LARGEST,
        )

    def _larger(
        self,
        name: str,
        test: Callable[[Examiner, Case], Cases],
        *,
        scope: str,
        counts: str,
        sizes: Sequence[int],
        largest: int,
    ) -> Check:
        def run(seed: int, _: int) -> Tally:
            examiner = self._hasty()
            turns = self.effort.pick(1, 3 if self._timed else 1, 10)
            ascent = Ascent(examiner, partial(test, examiner), seconds=2 * self.seconds, seed=seed)
            tally = ascent.run(sizes_to_try(examiner, sizes, largest, turns))
            reached = list(ascent.reached.values())
            how_far = f"up to n = {max(reached)}"
            if min(reached) < max(reached):
                how_far += f", but only to n = {min(reached)} at the hardest density"
            tally.reached = Reached(f"{scope}, {how_far}", size=f"n ≤ {max(reached)}")
            if tally.met_a_time_limit:
                tally.remark = (
                    f"a time limit ended the {counts}, {how_far}; a slower machine gets less far"
                )
            return tally

        return Check(
            Method.FUZZ,
            scope,
            run,
            name=name,
            counts=counts,
            optional=self._timed,
            omission=f"no {counts}",
        )

    def _hasty(self) -> Examiner:
        """Each solver meets its match among the larger instances, so there none gets long."""
        steps = self.effort.pick(*(_USERS_STEPS if self._timed else _OUR_STEPS))
        patience = Patience(
            seconds=self.seconds / 8, steps=steps, guesses=steps // _STEPS_IN_A_GUESS
        )
        return replace(self.examiner, patience=patience)
