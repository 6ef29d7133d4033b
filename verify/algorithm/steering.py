"""Search for the network on which an algorithm covers the smallest share of the optimum."""

from collections.abc import Callable
from random import Random

from problems.clock import Clock
from problems.generators.nearby_networks import mutated, zeros_beyond_the_paper
from problems.network import Instance
from problems.numbers import Number
from verify.algorithm.testers import Tester
from verify.engine.tally import Tally

_FRESH_STARTS = 40
"""A descent starts from the worst of so many new networks."""
_PATIENCE = 200
"""It ends after so many changes in a row that did not lower the ratio."""
_LONGEST_DESCENT = 900
"""A ratio may creep towards its limit for ever, while another start would get much lower."""
_MOST_NODES = 8
_LARGEST_WEIGHT = 10_000
_LARGEST_LIMIT = 300
"""Of R and B. An algorithm may have a table that grows with them."""


class Steering:
    """Local search with restarts. A change is kept unless it raises the ratio, so that the search
    can cross the wide regions where the ratio stays the same."""

    def __init__(
        self, tester: Tester, fresh: Callable[[Random], Instance], draw: Random, clock: Clock
    ) -> None:
        self._tester = tester
        self._fresh = fresh
        self._draw = draw
        self._clock = clock
        self._tally = Tally()
        self._tries_left = 0

    def run(self, tries: int) -> Tally:
        """It goes on past a ratio that is too low, since the worst one is wanted too."""
        self._tries_left = tries
        while self._may_go_on():
            starts = [self._fresh(self._draw) for _ in range(_FRESH_STARTS)]
            ratios = [self._ratio_on(start) for start in starts]
            lowest = min(ratios)
            if lowest < 1:  # Among networks that are solved optimally, there is nothing to follow.
                self._descend(starts[ratios.index(lowest)], lowest)
        return self._tally

    def _may_go_on(self) -> bool:
        return self._tries_left > 0 and self._clock.left() >= 0 and not self._tally.undecided

    def _descend(self, current: Instance, ratio: Number) -> None:
        family = self._tester.subject.on
        idle = 0
        for _ in range(_LONGEST_DESCENT):
            if idle >= _PATIENCE or not self._may_go_on():
                return
            idle += 1
            nearby = family.fitted(mutated(self._draw, current, _MOST_NODES))
            if nearby is None or nearby == current or not _is_moderate(nearby):
                continue
            nearby_ratio = self._ratio_on(nearby)
            if nearby_ratio < ratio:
                idle = 0
            if nearby_ratio <= ratio:
                current = nearby
                ratio = nearby_ratio

    def _ratio_on(self, instance: Instance) -> Number:
        """1 if there is none, as for an instance outside the family."""
        if not self._may_go_on():
            return 1
        self._tries_left -= 1
        first_found = self._tally.counterexample
        self._tally.examine(self._tester.holds, instance)
        # Later ones have larger numbers, and so take longer to shrink.
        self._tally.counterexample = first_found or self._tally.counterexample
        return 1 if self._tester.last_ratio is None else self._tester.last_ratio


def _is_moderate(instance: Instance) -> bool:
    is_light = max(instance.weights.values()) <= _LARGEST_WEIGHT
    is_near = max(instance.radius, instance.budget) <= _LARGEST_LIMIT
    return is_light and is_near and not zeros_beyond_the_paper(instance)
