"""Ever larger instances, beyond Hypothesis's reach, and the shrinking of one that fails."""

from itertools import islice, product
from random import Random

from reductions import MAPS, Reduction
from solvers.common.clock import UNLIMITED, Clock
from verify import Check, Counterexample, Property, Tally
from verify.engine.tracing import numbers_in_code
from verify.reduction.ends import Case, End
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
    examiner: Examiner,
    holds: Property,
    sizes: tuple[int, ...],
    turns: int,
    scope: str,
    word: str,
    seconds: float,
) -> Check:
    """Those sizes, and the ones at and after each constant, with numbers at the machine's limits.

    Each density goes on until its solvers give up, or its share of the time is over. The sparse
    ones come first, since they make the shortest counterexamples.
    """
    source, most = examiner.source, _LARGEST if sizes is PLANTED else sizes[-1]

    def run(seed: int, _: int) -> Tally:
        tally, reached = Tally(), dict.fromkeys(source.densities, 0)
        mentioned = {x + more for x in constants(examiner.reduction, most) for more in (0, 1)}
        in_order = sorted([*mentioned.union(sizes)] * (turns if source.strict else 1))
        for far, density in product((False, True), reached):
            clock = UNLIMITED.within(seconds / len(reached))
            for turn, size in enumerate(in_order):
                if far != (size > PLANTED[-1]) or size * density > _LARGEST:
                    continue
                before, draw = tally.cases, Random(f"{seed} {density} {turn}")
                for case in source.larger(draw, size, density, draw.choice(_NUMBERS)):
                    if not tally.examine(holds, case):
                        shrunk = _shrunk(holds, source, case, UNLIMITED.within(2 * seconds))
                        return Tally(tally.cases, tally.tags, shrunk or tally.counterexample)
                reached[density] = size if tally.cases > before else reached[density]
                if tally.undecided or tally.passed_over.total() > _GIVE_UPS or clock.left() < 0:
                    break
            tally.passed_over.clear()
            if tally.undecided:  # Far out, even a polynomial may overrun the limit for one call.
                tally.undecided = None if far else tally.undecided
                break
        each = ", ".join(map(str, reached.values())) + " (sparse to dense)" * source.strict
        tally.reached = f"{scope}, up to size {each}", f"{word} to {max(reached.values())}"
        return tally

    return Check("fuzz", scope, run)


def _shrunk(holds: Property, source: End, case: Case, clock: Clock) -> Counterexample | None:
    """Take each smaller case that still fails. A pass goes on from where it last succeeded, and
    the passes end when one finds nothing."""
    attempts, start = Tally(), 0
    while clock.left() > 0:
        for position, smaller in islice(enumerate(source.smaller(case)), start, None):
            if clock.left() > 0 and smaller != case and not attempts.examine(holds, smaller):
                case, start = smaller, position
                break
        else:
            if not start:
                break
            start = 0
    return attempts.counterexample
