"""Ever larger instances, beyond Hypothesis's reach, and the shrinking of one that fails."""

from collections.abc import Sequence
from itertools import islice, product
from random import Random

from problems.clock import UNLIMITED
from reductions import MAPS, Reduction
from verify import Counterexample, Property, Tally
from verify.engine.tracing import numbers_in_code
from verify.reduction.ends import Case
from verify.reduction.examiner import Examiner

SOLVED = (2, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 17, 20, 24, 30)
"""Close together, since a slow solver gives up early. From 10 on, labels have two digits."""
PLANTED = (4, 6, 9, 11, 13, 17, 24, 33, 45, 54, 65, 101, 130)
"""From 17 on, a float cannot hold a digit for each; from 54 on, not even a bit."""
_NUMBERS = (60, 2**15, 10**9, 2**31, 2**32, 2**53, 2**53, 2**63, 2**64, 2**64, 10**30)
_LARGEST = 1_100  # A constant such as 1000, which is meant to keep two ranges of labels apart.
_MOST_CONSTANTS = 12
_GIVE_UPS = 1  # One instance may be hard by chance.


def constants(reduction: Reduction, most: int = 10**300) -> list[int]:
    """The largest numbers in the code. The smallest are in every other case anyway."""
    found = numbers_in_code([getattr(reduction, name) for name in MAPS])
    return [x for x in found if 4 < x <= most][-_MOST_CONSTANTS:]


def ascending(
    examiner: Examiner, holds: Property, sizes: Sequence[int], turns: int, seconds: float, seed: int
) -> tuple[Tally, list[int]]:
    """Try those sizes, and the ones at and after each constant. Gives the size that each density
    reached, before its solvers gave up or its share of the time was over.

    The sparse ones come first, since they make the shortest counterexamples.
    """
    source, most = examiner.source, _LARGEST if sizes is PLANTED else sizes[-1]
    mentioned = {x + more for x in constants(examiner.reduction, most) for more in (0, 1)}
    in_order = sorted([*mentioned.union(sizes)] * (turns if source.strict else 1))
    tally, reached = Tally(), dict.fromkeys(source.densities, 0)
    clocks = {False: UNLIMITED.within(seconds), True: UNLIMITED.within(2 * seconds)}
    for far, density in product(clocks, reached):
        examiner.clock = clocks[far].within(seconds / len(reached))
        for turn, size in enumerate(in_order):
            if far != (size > PLANTED[-1]) or size * density > _LARGEST:
                continue
            before, draw = tally.cases, Random(f"{seed} {density} {turn}")
            for case in source.larger(draw, size, density, draw.choice(_NUMBERS)):
                if not tally.examine(holds, case):
                    examiner.clock = UNLIMITED.within(2 * seconds)
                    shrunk = _shrunk(examiner, holds, case) or tally.counterexample
                    return Tally(tally.cases, tally.tags, shrunk), [*reached.values()]
            reached[density] = size if tally.cases > before else reached[density]
            if tally.undecided or tally.passed_over.total() > _GIVE_UPS:
                break
        tally.passed_over.clear()
        if tally.undecided:  # Far out, even a polynomial may overrun the limit for one call.
            tally.undecided = None if far else tally.undecided
            break
    return tally, [*reached.values()]


def _shrunk(examiner: Examiner, holds: Property, case: Case) -> Counterexample | None:
    """Take each smaller case that still fails. A pass goes on from where it last succeeded, and
    the passes end when one finds nothing."""
    attempts, start = Tally(), 0
    while True:
        for position, smaller in islice(enumerate(examiner.source.smaller(case)), start, None):
            if examiner.clock.left() < 0:
                return attempts.counterexample
            if smaller != case and not attempts.examine(holds, smaller):
                case, start = smaller, position
                break
        else:
            if not start:
                return attempts.counterexample
            start = 0
