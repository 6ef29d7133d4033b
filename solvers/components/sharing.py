"""Share the facilities and the budget between two parts that no route joins.

Say that the second part gets k facilities and a budget of b, and the first gets the rest. Their
optima then add up. For all b in a range, no split covers more than if each part had the most that
the range allows it. Branch and bound halves the ranges until none of them can win.
"""

from functools import partial
from typing import NamedTuple

from solvers.common.answer import solution_of
from solvers.common.search import Search
from solvers.components.part import Found, Part, Share


class _Range(NamedTuple):
    """The second part gets so many new facilities, and a budget from `least` to `most`."""

    facilities: int
    least: int
    most: int

    def halves(self) -> list["_Range"]:
        middle = (self.least + self.most) // 2
        return [self._replace(most=middle), self._replace(least=middle + 1)]


class Sharing:
    """The first part should be the larger. It starts with everything, and is solved first."""

    def __init__(self, search: Search, first: Part, second: Part) -> None:
        self._search = search
        self._first = first
        self._second = second
        self._whole = Share(search.network.new_facilities, int(search.network.budget))

    def solve(self) -> None:
        search = self._search
        facilities = min(self._whole.facilities, self._second.free_sites)
        budget = self._whole.budget
        # Invariant: a solution covers at most `behind`, or shares the means as a pending range.
        behind = 0
        pending = [_Range(k, 0, budget) for k in reversed(range(facilities + 1))]
        while pending:
            self._offer_bound(max(behind, *map(self._bound, pending)))
            search.check(10 * len(pending))
            current = pending[-1]
            if self._bound(current) <= search.cutoff():
                behind = max(behind, self._bound(pending.pop()))
            elif not self._solve_a_part(current):
                # In a range of one budget the two optima fit together, so this one is wider.
                pending[-1:] = sorted(current.halves(), key=self._bound)
        self._offer_bound(behind)

    def _most_for_each(self, split: _Range) -> tuple[Share, Share]:
        for_the_first = self._whole.less(Share(split.facilities, split.least))
        return for_the_first, Share(split.facilities, split.most)

    def _bound(self, split: _Range) -> int:
        for_the_first, for_the_second = self._most_for_each(split)
        return self._first.bound(for_the_first) + self._second.bound(for_the_second)

    def _offer_bound(self, bound: int) -> None:
        self._search.offer_bound(bound, self._first.floating_point or self._second.floating_point)

    def _solve_a_part(self, split: _Range) -> bool:
        """Tighten the range's bound by one solve. Says False if both parts are solved already."""
        parts = (self._first, self._second)
        for part, share in zip(parts, self._most_for_each(split), strict=True):
            if not part.is_solved(share):
                from_the_other = self._bound(split) - part.bound(share)
                try:
                    part.solve(share, worth_above=self._search.weight - from_the_other)
                finally:
                    self._offer_best_pair()
                return True
        return False

    def _offer_best_pair(self) -> None:
        def partner(found: Found) -> Found:
            return self._second.best(self._whole.less(found.needs))

        first = max(self._first.solutions, key=lambda found: found.weight + partner(found).weight)
        second = partner(first)
        sites = [*first.sites, *second.sites]
        upgrades = first.upgrades | second.upgrades
        solution = partial(solution_of, self._search.instance, sites, upgrades)
        self._search.offer(first.weight + second.weight, solution)
