"""The checks of an algorithm or a conjecture on a family of networks, ours or a user's."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile
from random import Random

from problems.clock import UNLIMITED
from problems.generators.awkward_networks import AWKWARD_NUMBERS, PLACEMENTS
from problems.generators.grids import NetworkGrid
from problems.generators.nearby_networks import complexity, in_order, simpler
from problems.generators.networks import network
from problems.generators.small_networks import Numbers
from problems.generators.tied_networks import tied_network
from problems.network import Instance
from problems.numbers import Number
from verify.algorithm.answers import oracles_answer
from verify.algorithm.checks import TELLING_NETWORKS, fuzz_networks, sweep_networks
from verify.algorithm.steering import Steering
from verify.algorithm.subjects import Subject
from verify.algorithm.testers import Judge, Tester
from verify.engine.check import Check, Method
from verify.engine.fuzzing import sample
from verify.engine.shrinking import shrunk
from verify.engine.tally import Reached, Tally, Worst

# The names of the checks.
SMALL = "small"
RANDOM = "random"
TIES = "ties"
AWKWARD = "awkward numbers"
LARGER = "larger"
STEERED = "steered"

_DRAWS_FOR_A_CASE = 20
"""So many networks are drawn, at most, to find one that `where` lets through."""
_SIZES_IF_REFUSED = (9, 10, 12, 14, 16)
"""The last of those draws have these sizes, in case `where` asks for more nodes."""


@dataclass(frozen=True)
class Trial:
    """Each method gives one check. A counterexample is shrunk, whichever of them finds it."""

    subject: Subject
    judge: Judge = oracles_answer
    against: str = "the oracle"
    """The judge, in words. A conjecture has none."""
    narrowed_to: str = ""
    """What the family's `where` asks, in words, if those are known."""
    needs_tags: bool = True
    """Whether enough small and random cases must bind the budget, and so on. A narrow family may
    have none that do."""
    seconds: float = math.inf
    """For each check of a user's code. Ours has no limit, so that every run is the same."""
    shrinking_seconds: float = math.inf
    review: Callable[[Tester, Tally], None] = lambda *_: None
    """May add to the tally of each shard, once that has ended."""

    def small(self, grid: NetworkGrid) -> Check:
        def made_with(tester: Tester) -> Check:
            return sweep_networks(tester.holds, grid, self.seconds)

        check = self._as_fitted(self._check(SMALL, made_with))
        return check if self.needs_tags else replace(check, needs={})

    def random(self, examples: int, numbers: tuple[Numbers, ...]) -> Check:
        """Hypothesis's networks, which every claim about this kind of network shares."""
        family = self.subject.on

        def made_with(tester: Tester) -> Check:
            return fuzz_networks(
                tester.holds,
                examples,
                family.layout,
                numbers,
                against=self.against,
                uniform="weights" in family.uniform,
                several=family.facilities != 1,
                seconds=self.seconds,
                shrink=False,
                needs=TELLING_NETWORKS if self.needs_tags else {},
            )

        return self._as_fitted(self._check(RANDOM, made_with))

    def ties(self, examples: int, sizes: Sequence[int]) -> Check:
        def draws(draw: Random, turn: int) -> Iterator[Instance]:
            usual = [sizes[(turn + i) % len(sizes)] for i in range(_DRAWS_FOR_A_CASE)]
            for size in [*usual[: -len(_SIZES_IF_REFUSED)], *_SIZES_IF_REFUSED]:
                yield tied_network(draw, self.subject.on, size)

        words = "small whole numbers that often tie, and nodes in any order"
        return self._sampled(TIES, draws, examples, words, counts="networks with ties")

    def awkward(self, rounds: int, constants: Sequence[int] = ()) -> Check:
        """In each round, every number is put into a small network in every way."""
        near_those = (y for x in constants for y in (x, x + 1, x - 1))
        numbers: list[Number] = [*dict.fromkeys([*AWKWARD_NUMBERS, *near_those])]

        def draws(draw: Random, turn: int) -> Iterator[Instance]:
            place = PLACEMENTS[turn % len(PLACEMENTS)]
            number = numbers[turn // len(PLACEMENTS) % len(numbers)]
            for _ in range(_DRAWS_FOR_A_CASE):
                yield place(draw, tied_network(draw, self.subject.on, draw.randint(3, 5)), number)

        words = "fractions, and numbers from 10^-12 to 10^30"
        if constants:
            words += ", and those in the code"
        examples = rounds * len(numbers) * len(PLACEMENTS)
        return self._sampled(AWKWARD, draws, examples, words, "networks with awkward numbers")

    def larger(self, sizes: Sequence[int]) -> Check:
        """One network of each size, in that order."""
        family = self.subject.on

        def draws(draw: Random, turn: int) -> Iterator[Instance]:
            nodes = sizes[turn % len(sizes)]
            for _ in range(_DRAWS_FOR_A_CASE):
                if draw.random() < 0.5:
                    yield tied_network(draw, family, nodes)
                else:
                    facilities = family.facilities or draw.choice((1, 2, 3, nodes // 3 + 1))
                    hops = 1 if family.shape == "star" else draw.randint(1, 4)
                    yield network(draw, family.layout, nodes, facilities=facilities, hops=hops)

        return self._sampled(LARGER, draws, len(sizes), "more nodes", counts="larger networks")

    def steered(self, tries: int) -> Check:
        """For an algorithm."""

        def fresh(draw: Random) -> Instance:
            return tied_network(draw, self.subject.on, draw.randint(3, 6))

        def run(tester: Tester, seed: int, _: int) -> Tally:
            clock = UNLIMITED.within(self.seconds)
            return Steering(tester, fresh, Random(f"{seed} steered"), clock).run(tries)

        scope = self._scope(
            "wherever the optimum is missed, changed step by step to miss it by more"
        )
        check = self._check(STEERED, lambda one: Check(Method.FUZZ, scope, partial(run, one)))
        return check.counting("networks in the search for the worst case")

    def _sampled(
        self,
        name: str,
        draws: Callable[[Random, int], Iterator[Instance]],
        examples: int,
        words: str,
        counts: str,
    ) -> Check:
        """`draws` gives the candidates for one case, of which the first in the family is tried."""
        scope = self._scope(words)

        def made_with(tester: Tester) -> Check:
            holds = tester.holds_of_the_first
            return sample(holds, draws, examples, scope=scope, seconds=self.seconds, shards=1)

        return self._check(name, made_with).counting(counts)

    @property
    def _family_in_words(self) -> str:
        family = self.subject.on
        if self.narrowed_to:
            return f"{replace(family, where=None)}, {self.narrowed_to}"
        return str(family)

    def _scope(self, words: str) -> str:
        against = f"; against {self.against}" if self.against else ""
        return f"{self._family_in_words}; {words}{against}"

    def _as_fitted(self, check: Check) -> Check:
        """The shared generators know only the shape, uniform weights and whether p is 1. If the
        family asks for more, their scope must say so."""
        family = self.subject.on
        if family.where or family.facilities not in (None, 1) or set(family.uniform) - {"weights"}:
            return replace(check, scope=f"{check.scope}; fitted to {self._family_in_words}")
        return check

    def _check(self, name: str, made_with: Callable[[Tester], Check]) -> Check:
        """Each shard gets a tester of its own."""
        planned = made_with(self._tester())

        def run(seed: int, shard: int) -> Tally:
            tester = self._tester()
            tally = made_with(tester).run(seed, shard)
            if name not in (SMALL, RANDOM):  # The others cannot tell their sizes in advance.
                size = f"n ≤ {tester.most_nodes}"
                tally.reached = Reached(f"{planned.scope}; {size}", size)
            if tally.counterexample:
                self._shrink_counterexample(tester, tally)
            if tally.undecided:
                tally.passed_over.clear()  # What was skipped after that needs no note of its own.
            tally.worst = tester.worst
            if tester.worst and tester.worst.ratio < 1 and name == STEERED:
                tally.worst = self._simplest_as_bad_as(tester.worst)
            self.review(tester, tally)
            return tally

        return replace(planned, name=name, run=run)

    def _tester(self) -> Tester:
        return Tester(self.subject, self.judge)

    def _shrink_counterexample(self, tester: Tester, tally: Tally) -> None:
        """It must go on failing in the same way. On the way, the tester may meet a worse ratio."""

        def still_fails(instance: Instance) -> bool:
            attempt = Tally()
            attempt.examine(tester.holds, instance)
            found = attempt.counterexample
            if found and tally.counterexample and found.kind == tally.counterexample.kind:
                tally.counterexample = found
                return True
            return False

        start = tally.counterexample and tally.counterexample.value("instance")
        if isinstance(start, Instance):
            self._shrink(start, still_fails)

    def _simplest_as_bad_as(self, worst: Worst) -> Worst:
        def is_as_bad(instance: Instance) -> bool:
            nonlocal worst
            tester = self._tester()
            Tally().examine(tester.holds, instance)
            if tester.worst and tester.worst.ratio <= worst.ratio:
                worst = tester.worst
                return True
            return False

        self._shrink(worst.shown.value("instance"), is_as_bad)
        return worst

    def _shrink(self, start: Instance, is_kept: Callable[[Instance], bool]) -> None:
        clock = UNLIMITED.within(self.shrinking_seconds)

        def in_the_family(instance: Instance) -> Iterator[Instance]:
            """Each is strictly simpler, so the shrinking ends."""
            limit = complexity(instance)
            # On a large network, it can take long just to find one.
            in_time = takewhile(lambda _: clock.left() >= 0, simpler(instance))
            fitted = filter(None, map(self.subject.on.fitted, in_time))
            return (other for other in fitted if complexity(other) < limit)

        simplest = shrunk(start, in_the_family, is_kept, clock)
        is_kept(in_order(simplest))  # Unless the order was what mattered.
