"""Instances beyond Hypothesis's reach: ever larger ones, and ones with awkward numbers."""

from collections.abc import Iterable
from functools import partial
from itertools import cycle, islice
from random import Random
from typing import Any, TypeAlias

from reductions import MAPS, Reduction
from solvers.common.clock import UNLIMITED, Clock
from verify import Check, Counterexample, Property, Tally
from verify.engine.growth import growth
from verify.engine.tracing import numbers_in_code
from verify.reduction.ends import Case, End
from verify.reduction.examiner import Examiner

MACHINE_LIMITS = (2**53, 2**64, 2**31, 2**63, 10**30, 2**32, 2**15, 10**9)
SOLVED = (2, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 17, 20, 24, 30)
"""Close together, since a slow solver gives up early. From 10 on, labels have two digits."""
PLANTED = (4, 6, 9, 11, 13, 17, 24, 33, 45, 54, 65, 101, 130)
"""From 17 on, a float cannot hold a digit for each; from 54 on, not even a bit."""
_LARGEST = 1_100  # A constant such as 1000, which is meant to keep two ranges of labels apart.
_MOST_CONSTANTS = 12
_GIVE_UPS = 1  # One instance may be hard by chance.


Orders: TypeAlias = dict[float, list[tuple[int, int]]]
"""For each density, the size and the number of each instance to ask `End.larger` for."""


def constants(reduction: Reduction) -> list[int]:
    """The largest numbers in the code. The smallest are in every other case anyway."""
    found = numbers_in_code([getattr(reduction, name) for name in MAPS])
    return [x for x in found if 4 < x < 10**300][-_MOST_CONSTANTS:]


def by_size(examiner: Examiner, sizes: Iterable[int], turns: int, most: int = _LARGEST) -> Orders:
    """Those sizes, and the ones at and after each constant, up to the `most`."""
    sizes = {*sizes, *(x + more for x in constants(examiner.reduction) for more in (0, 1))}
    sizes = sorted([n for n in sizes if n <= most] * (turns if examiner.source.strict else 1))
    numbers = cycle((*MACHINE_LIMITS, 60))
    densities = examiner.source.densities
    return {d: [(n, next(numbers)) for n in sizes if n * d <= _LARGEST] for d in densities}


def ascending(
    holds: Property, source: End, orders: Orders, scope: str, word: str, seconds: float | None
) -> Check:
    """Each density goes on until its solvers give up, or its share of the time is over. The sparse
    ones come first, since they make the shortest counterexamples."""

    def run(seed: int, _: int) -> Tally:
        tally, reached = Tally(), dict.fromkeys(orders, 0)
        for density, listed in orders.items():
            clock = UNLIMITED.within(seconds and seconds / len(orders))
            for turn, (size, number) in enumerate(listed):
                before, draw = tally.cases, Random(f"{seed} {density} {turn}")
                for case in source.larger(draw, size, density, number):
                    if not tally.examine(holds, case):
                        shrunk = _shrunk(holds, source, case, UNLIMITED.within(seconds))
                        return Tally(tally.cases, tally.tags, shrunk or tally.counterexample)
                reached[density] = max(reached[density], size * (tally.cases > before))
                if tally.undecided and size > PLANTED[-1]:  # Out here a polynomial may be slow.
                    tally.undecided = None
                    break
                if tally.undecided or tally.passed_over.total() > _GIVE_UPS or clock.left() < 0:
                    break
            tally.passed_over.clear()
        sizes = ", ".join(map(str, reached.values())) + " (from sparse to dense)" * (
            len(orders) > 1
        )
        tally.reached = (
            f"{scope}, up to size {sizes}",
            word and f"{word} to {max(reached.values())}",
        )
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


def polynomial(examiner: Examiner, thorough: bool = False) -> Check:
    """`build` on each family of the source, and the witness maps on the hardest."""

    def calls(way: str, family: Any, size: int) -> Iterable[partial[Any]]:
        for source, witness in family(size):
            if way == "build":
                yield partial(examiner.call, way, source)
            elif witness is not None:
                given = examiner.call("forward", source, witness) if way == "backward" else witness
                yield partial(examiner.call, way, source, given)

    families = examiner.source.families()
    measured = [("build", name) for name in families] + [(way, [*families][-1]) for way in MAPS[1:]]
    return growth({(way, x): partial(calls, way, families[x]) for way, x in measured}, thorough)
