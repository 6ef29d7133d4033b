"""Ever larger instances, beyond Hypothesis's reach, and the shrinking of one that fails."""

from collections.abc import Sequence
from itertools import product
from random import Random

from problems.clock import UNLIMITED
from problems.problem import Case
from reductions.reduction import MAPS
from verify.engine.failure import Counterexample
from verify.engine.shrinking import shrunk
from verify.engine.tally import Property, Tally
from verify.reduction.examiner import Examiner
from verify.sandbox.reachable import LARGEST, constants_in

SOLVED_SIZES = (2, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 17, 20, 24, 30)
"""Close together, since a slow solver gives up early. From 10 on, labels have two digits."""
PLANTED_SIZES = (4, 6, 9, 11, 13, 17, 24, 33, 45, 54, 65, 101, 130)
"""From 17 on, a float cannot hold a digit for each; from 54 on, not even a bit."""
_NUMBERS = (60, 2**15, 10**9, 2**31, 2**32, 2**53, 2**53, 2**63, 2**64, 2**64, 10**30)
"""The numbers of a planted instance lie near one of these."""
_GIVE_UPS = 1  # One instance may be hard by chance.


def maps_of(examiner: Examiner) -> list[object]:
    return [getattr(examiner.reduction, name) for name in MAPS]


def sizes_to_try(examiner: Examiner, sizes: Sequence[int], largest: int, turns: int) -> list[int]:
    """Those sizes, and the ones at and after each constant. Random instances get several turns."""
    mentioned = {x + more for x in constants_in(maps_of(examiner), largest) for more in (0, 1)}
    each_once = list(mentioned.union(sizes))
    return sorted(each_once * turns if examiner.source.plants else each_once)


class Ascent:
    """Climbs through the sizes at each density, until the solvers give up or the time is over.

    Sparse instances come first, since they make the shortest counterexamples. The *far* sizes,
    which only a constant in the code asks for, come after all others and have time of their own.
    """

    def __init__(self, examiner: Examiner, holds: Property, *, seconds: float, seed: int) -> None:
        self._examiner = examiner
        self._holds = holds
        self._seconds = seconds
        self._seed = seed
        self._tally = Tally()
        self.reached = dict.fromkeys(examiner.source.densities, 0)
        """The largest size at which each density had a case that counts."""

    def run(self, sizes: list[int]) -> Tally:
        tally = self._tally
        near_clock = UNLIMITED.within(self._seconds)
        far_clock = UNLIMITED.within(2 * self._seconds)
        for far, density in product((False, True), self.reached):
            clock = far_clock if far else near_clock
            self._examiner.clock = clock.within(self._seconds / len(self.reached))
            turns = [
                (turn, size)
                for turn, size in enumerate(sizes)
                if far == (size > PLANTED_SIZES[-1]) and size * density <= LARGEST
            ]
            failing = self._climb(density, turns)
            if failing is not None:
                smallest = self._shrunk(failing) or tally.counterexample
                return Tally(tally.cases, tally.tags, counterexample=smallest)
            tally.passed_over.clear()  # To give up at some size is how a climb is meant to end.
            if tally.undecided:
                if far:  # There, even a polynomial may overrun the limit for one call.
                    tally.undecided = None
                break
        return tally

    def _climb(self, density: float, turns: list[tuple[int, int]]) -> Case | None:
        """Gives the first case that fails."""
        tally = self._tally
        for turn, size in turns:
            cases_before = tally.cases
            draw = Random(f"{self._seed} {density} {turn}")
            for case in self._examiner.source.larger(draw, size, density, draw.choice(_NUMBERS)):
                if not tally.examine(self._holds, case):
                    return case
            if tally.cases > cases_before:
                self.reached[density] = size
            if tally.undecided or tally.passed_over.total() > _GIVE_UPS:
                break
        return None

    def _shrunk(self, case: Case) -> Counterexample | None:
        clock = UNLIMITED.within(2 * self._seconds)
        self._examiner.clock = clock
        attempts = Tally()

        def still_fails(smaller: Case) -> bool:
            return not attempts.examine(self._holds, smaller)

        shrunk(case, self._examiner.source.smaller, still_fails, clock)
        return attempts.counterexample
