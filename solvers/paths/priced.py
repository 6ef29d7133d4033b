"""The recurrence over intervals on lists of unbeaten outcomes, for when all numbers are large.

A price on spending bounds what the rest of the path can add, which rules most outcomes out.
Floats only steer and prune, with a margin that covers their rounding.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from solvers.common.clock import require_memory
from solvers.trees.aims import lower_the_aim
from solvers.trees.pareto import Column, Outcomes, joined, unbeaten
from solvers.trees.tables import Table, Tables

_PRICES = 17
_AT_ONCE = 200_000


class Interval(NamedTuple):
    """The nodes from `first` to `last`, all covered from `site` at the least possible price."""

    first: int
    site: int
    last: int
    price: int
    weight: int


Offer: TypeAlias = Callable[[list[Interval], int], None]
"""Takes disjoint intervals, and their weight."""


def by_prices(ending: list[list[Interval]], tables: Tables, offer: Offer) -> None:
    lists = _PricedLists(ending, tables)
    lower_the_aim(partial(lists.best_reaching, offer), lists.ceiling, tables, tables.search.limit)


class _PricedLists:
    """Weights and spends are measured as shares of their totals."""

    def __init__(self, ending: list[list[Interval]], tables: Tables) -> None:
        self._ending, self._tables = ending, tables
        self._weight_unit, self._spend_unit = max(1, tables.total), max(1, tables.budget)
        starting: list[list[tuple[int, float, float]]] = [[] for _ in ending]
        for i in (interval for group in ending for interval in group):
            shares = (i.weight / self._weight_unit, i.price / self._spend_unit)
            starting[i.first].append((i.last + 1, *shares))
        self._starting = [np.array(group).T for group in starting]

        # The bound is convex in the price, so the search narrows around the best one so far.
        prices = np.append(0, np.geomspace(2**-15, 1, _PRICES - 1))
        for _ in range(4):
            best = int((self._rest(prices)[0, -1] + prices).argmin())
            price = prices[best]
            prices = np.linspace(
                prices[max(0, best - 1)], prices[min(_PRICES - 1, best + 1)], _PRICES
            )
        self._prices = price * np.array([1, 0, 0.5, 0.9, 1.1, 2])
        self._to_come = self._rest(self._prices)
        self._margin = 1e-15 * (len(ending) + 8) * (1 + 2 * price)
        ceiling = float((self._to_come[0, -1] + self._prices).min() + self._margin)
        self.ceiling = min(tables.total, int(Fraction(ceiling) * self._weight_unit))

    def _rest(self, prices: Column) -> Column:
        """[j, k, i] is the most weight less priced spend, from node j on, with k facilities."""
        shape = (len(self._ending) + 1, self._tables.facilities + 1, len(prices))
        require_memory(10 * shape[0] * shape[1] * shape[2])
        rest = np.zeros(shape)
        for j, (after, weight, spend) in reversed(list(enumerate(self._starting))):
            self._tables.search.check(20 + len(after) * rest[j].size / 100)
            gain = weight[:, None] - spend[:, None] * prices
            rest[j] = rest[j + 1]
            taken = (rest[after.astype(int), :-1] + gain[:, None]).max(axis=0)
            np.maximum(rest[j, 1:], taken, out=rest[j, 1:])
        return rest

    def best_reaching(self, offer: Offer, aim: int) -> int:
        tables, floor = self._tables, aim / self._weight_unit - self._margin
        lists = [tables.point(0).outcomes]
        for j, intervals in enumerate(self._ending, 1):
            parts = [lists[-1]]
            for i in (i for i in intervals if len(lists[i.first].level)):
                tables.search.check(10 + len(lists[i.first].level) / 10)
                level, *before = lists[i.first]
                parts.append(
                    Outcomes(level, before[0] + 1, before[1] + i.price, before[2] + i.weight)
                )
                if sum(len(part.level) for part in parts) > _AT_ONCE:
                    parts = [self._hopeful(joined(parts), j, floor)]
                    require_memory(tables.stored + 600 * len(parts[0].level))
            lists.append(tables.kept(tables.thin(self._hopeful(joined(parts), j, floor))).outcomes)
        if not len(lists[-1].level):
            return -1

        _, used, spend, weight = (int(column[lists[-1].weight.argmax()]) for column in lists[-1])
        best, chosen, j = weight, [], len(self._ending)
        while used:
            tables.search.check(20 * len(self._ending[j - 1]))
            if Table(lists[j - 1]).holds((0, used, spend, weight)):
                j -= 1
                continue
            i = next(
                i
                for i in self._ending[j - 1]
                if Table(lists[i.first]).holds((0, used - 1, spend - i.price, weight - i.weight))
            )
            chosen.append(i)
            j, used, spend, weight = i.first, used - 1, spend - i.price, weight - i.weight
        offer(chosen, best)
        return best

    def _hopeful(self, outcomes: Outcomes, j: int, floor: float) -> Outcomes:
        """The unbeaten outcomes on the first j nodes that could still reach the floor."""
        tables = self._tables
        outcomes = outcomes.take(
            (outcomes.used <= tables.facilities) & (outcomes.spend <= tables.budget)
        )
        unspent = 1 - (outcomes.spend / self._spend_unit).astype(float)
        rest = self._to_come[j, tables.facilities - outcomes.used]
        hope = (rest + unspent[:, None] * self._prices).min(axis=1)
        return unbeaten(
            outcomes.take(hope + (outcomes.weight / self._weight_unit).astype(float) >= floor)
        )
