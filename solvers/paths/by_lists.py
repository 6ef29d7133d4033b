"""The recurrence over intervals on Pareto lists, for when all numbers are large.

A Lagrange multiplier on the budget bounds what the rest of the path can add, which rules most
outcomes out. Floats only steer and prune, with a margin that covers their rounding.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import TypeAlias

import numpy as np

from problems.clock import require_memory
from solvers.common.arrays import Column
from solvers.pareto.aspiration import lower_the_aim
from solvers.pareto.front import pareto_front
from solvers.pareto.outcomes import Entry, Outcomes, joined
from solvers.pareto.tables import Tables
from solvers.paths.intervals import Ending, Interval

_Offer: TypeAlias = Callable[[list[Interval], int], None]
"""Takes disjoint intervals, and their weight."""
_TRIED_AT_ONCE = 17
"""So many multipliers are tried in one pass over the path. Each pass narrows their range."""
_PASSES = 4
_AROUND_THE_BEST = np.array([1, 0, 0.5, 0.9, 1.1, 2])
"""An outcome that has spent much or little is bounded best by another multiple of the best one."""
_OUTCOMES_AT_ONCE = 200_000
"""A longer list is pruned before more is added, which bounds the memory."""


def by_lists(ending: Ending, tables: Tables, offer: _Offer) -> None:
    lists = _BoundedLists(ending, tables)
    best_reaching = partial(lists.best_reaching, offer)
    lower_the_aim(best_reaching, lists.bound, tables, tables.search.offer_bound)


class _BoundedLists:
    """Floats hold shares of the total weight and of the budget. No choice exceeds `bound`."""

    def __init__(self, ending: Ending, tables: Tables) -> None:
        self._ending = ending
        self._tables = tables
        self._weight_unit = max(1, tables.total)
        self._spend_unit = max(1, tables.budget)
        self._starting = self._by_first_node(ending)

        best = self._best_multiplier()
        self._multipliers = best * _AROUND_THE_BEST
        self._profit_from = self._profits(self._multipliers)
        self._margin = 1e-15 * (len(ending) + 8) * (1 + 2 * best)  # A few roundings for each node.
        ceiling = float((self._profit_from[0, -1] + self._multipliers).min() + self._margin)
        self.bound = min(tables.total, int(Fraction(ceiling) * self._weight_unit))

    def _by_first_node(self, ending: Ending) -> list[Column]:
        """For each node, three rows about the intervals that start there: the node after each, its
        weight and its spend."""
        starting: list[list[tuple[int, float, float]]] = [[] for _ in ending]
        for interval in chain.from_iterable(ending):
            weight = interval.weight / self._weight_unit
            spend = interval.spend / self._spend_unit
            starting[interval.first].append((interval.last + 1, weight, spend))
        return [np.array(group).T for group in starting]

    def _best_multiplier(self) -> float:
        """The bound is convex in the multiplier, so the search narrows around the best so far."""
        tried = np.append(0, np.geomspace(2**-15, 1, _TRIED_AT_ONCE - 1))
        for _ in range(_PASSES):
            i = int((self._profits(tried)[0, -1] + tried).argmin())
            best = float(tried[i])
            low, high = tried[max(0, i - 1)], tried[min(_TRIED_AT_ONCE - 1, i + 1)]
            tried = np.linspace(low, high, _TRIED_AT_ONCE)
        return best

    def _profits(self, multipliers: Column) -> Column:
        """[j, k, m] is the most weight less charge, from node j on, with k facilities, under the
        m-th multiplier."""
        shape = (len(self._ending) + 1, self._tables.facilities + 1, len(multipliers))
        require_memory(10 * math.prod(shape))
        profit = np.zeros(shape)
        for j in reversed(range(len(self._starting))):
            after, weight, spend = self._starting[j]
            self._tables.search.check(20 + len(after) * profit[j].size / 100)
            own = weight[:, None] - spend[:, None] * multipliers
            with_an_interval = (profit[after.astype(int), :-1] + own[:, None]).max(axis=0)
            profit[j] = profit[j + 1]
            np.maximum(profit[j, 1:], with_an_interval, out=profit[j, 1:])
        return profit

    def best_reaching(self, offer: _Offer, aim: int) -> int:
        """Offer the best choice if it weighs at least `aim`; otherwise a lighter one, or none."""
        lists = self._fill(floor=aim / self._weight_unit - self._margin)
        if not len(lists[-1].level):
            return -1
        best = lists[-1].heaviest()
        offer(self._trace_back(lists, best), best.weight)
        return best.weight

    def _fill(self, floor: float) -> list[Outcomes]:
        """lists[j] has the outcomes on the first j nodes that could still reach the floor."""
        tables = self._tables
        lists = [tables.point(0).outcomes]
        for j, intervals in enumerate(self._ending, 1):
            parts = [lists[-1]]  # The new node may stay uncovered.
            for interval in intervals:
                level, used, spend, weight = lists[interval.first]
                if not len(level):
                    continue
                tables.search.check(10 + len(level) / 10)
                parts.append(
                    Outcomes(level, used + 1, spend + interval.spend, weight + interval.weight)
                )
                if sum(len(part.level) for part in parts) > _OUTCOMES_AT_ONCE:
                    parts = [self._pruned(joined(parts), j, floor)]
                    require_memory(tables.stored + 600 * len(parts[0].level))
            front = tables.thin(self._pruned(joined(parts), j, floor))
            lists.append(tables.kept(front).outcomes)
        return lists

    def _pruned(self, outcomes: Outcomes, j: int, floor: float) -> Outcomes:
        """The Pareto front of the outcomes on the first j nodes that could reach the floor."""
        tables = self._tables
        feasible = (outcomes.used <= tables.facilities) & (outcomes.spend <= tables.budget)
        outcomes = outcomes.take(feasible)
        unspent = 1 - (outcomes.spend / self._spend_unit).astype(float)
        profit = self._profit_from[j, tables.facilities - outcomes.used]
        most_to_come = (profit + unspent[:, None] * self._multipliers).min(axis=1)
        upper_bound = most_to_come + (outcomes.weight / self._weight_unit).astype(float)
        return pareto_front(outcomes.take(upper_bound >= floor))

    def _trace_back(self, lists: list[Outcomes], entry: Entry) -> list[Interval]:
        chosen = []
        j = len(self._ending)
        while entry.used:
            self._tables.search.check(20 * len(self._ending[j - 1]))
            if lists[j - 1].holds(entry):
                j -= 1
                continue
            for interval in self._ending[j - 1]:
                spend = entry.spend - interval.spend
                earlier = Entry(0, entry.used - 1, spend, entry.weight - interval.weight)
                if lists[interval.first].holds(earlier):
                    break
            chosen.append(interval)
            j = interval.first
            entry = earlier
        return chosen
