"""Take one outcome from each of many tables, within the facilities and the budget.

Prices on a facility and on spending give a Lagrangian bound. Asking for a weight close to that
bound rules out most outcomes at once. Floats only steer and
prune, with a margin that covers their rounding; the sums that decide are exact.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import TypeAlias

import numpy as np

from solvers.trees.aims import lower_the_aim
from solvers.trees.pareto import Column, joined
from solvers.trees.tables import Entry, Table, Tables, split

Picks: TypeAlias = list[tuple[Table, Entry]]
_FEW_GROUPS = 12


def combine(
    groups: list[Table],
    tables: Tables,
    offer: Callable[[Picks, int], None],
    limit: Callable[[int], object],
) -> None:
    """Each group has one level, and an outcome that uses no facility and spends nothing.

    `offer` gets each choice that could be the search's best, and its weight; `limit` each bound.
    """
    if len(groups) <= _FEW_GROUPS:
        total, lost = groups[0], tables.lost
        for group in groups[1:]:
            total = tables.add(total, group)
        entry = total.entry(int(total.outcomes.weight.argmax()))
        bound, tables.lost = entry[3] + tables.lost, lost
        offer([(total, entry)], entry[3])
        limit(bound)
    else:
        tables.search.tell(f"combining {len(groups)} parts")
        priced = _Priced(groups, tables)
        lower_the_aim(partial(priced.best_reaching, offer), priced.bound, tables, limit)


class _Priced:
    """All outcomes side by side. Weight and spend are measured as shares of their totals."""

    def __init__(self, groups: list[Table], tables: Tables) -> None:
        self.groups, self.tables = groups, tables
        self.all = joined([group.outcomes for group in groups])
        sizes = np.array([len(group.outcomes.level) for group in groups])
        self.starts = sizes.cumsum() - sizes
        self.owner = np.arange(len(groups)).repeat(sizes)
        self.weight_unit, self.spend_unit = max(1, tables.total), max(1, tables.budget)
        self.weight = (self.all.weight / self.weight_unit).astype(float)
        self.spend = (self.all.spend / self.spend_unit).astype(float)

        self.per_facility, self.per_spend = self._prices()
        reduced = self._reduced(self.per_facility, self.per_spend)
        self.top = np.maximum.reduceat(reduced, self.starts)
        self.loss = self.top[self.owner] - reduced
        self.favourite = self._favourites(reduced)
        income = self.per_facility * tables.facilities + self.per_spend
        self.margin = 1e-15 * (len(groups) + 8) * (1 + income)
        self.ceiling = float(self.top.sum()) + income + self.margin
        self.bound = min(tables.total, int(Fraction(self.ceiling) * self.weight_unit))

    def _reduced(self, per_facility: float, per_spend: float) -> Column:
        reduced: Column = self.weight - per_facility * self.all.used - per_spend * self.spend
        return reduced

    def _favourites(self, reduced: Column) -> Column:
        ties = np.flatnonzero(reduced == np.maximum.reduceat(reduced, self.starts)[self.owner])
        return np.asarray(ties[ties.searchsorted(self.starts)])

    def _demand(self, per_facility: float, per_spend: float) -> tuple[int, float]:
        """The facilities and spend of each group's favourite outcome at these prices."""
        self.tables.search.check(20 + len(self.owner) / 50)
        chosen = self._favourites(self._reduced(per_facility, per_spend))
        return int(self.all.used[chosen].sum()), float(self.spend[chosen].sum())

    def _prices(self) -> tuple[float, float]:
        """Bisect each price until demand meets supply. Any prices would give a valid bound."""
        low, high = 0.0, 2.0
        for _ in range(48):
            middle = (low + high) / 2
            low, high = (middle, high) if self._facility_price(middle)[1] > 1 else (low, middle)
        return self._facility_price(high)[0], high

    def _facility_price(self, per_spend: float) -> tuple[float, float]:
        """The price at which the facilities just run out, and the spend that goes with it."""
        supply = self.tables.facilities
        low, high = 0.0, 2.0
        many, few = self._demand(low, per_spend), (0, 0.0)
        if many[0] <= supply:
            return low, many[1]
        for _ in range(48):
            middle = (low + high) / 2
            demand = self._demand(middle, per_spend)
            if demand[0] == supply:
                return middle, demand[1]
            if demand[0] > supply:
                low, many = middle, demand
            else:
                high, few = middle, demand
        return high, few[1] + (many[1] - few[1]) * (supply - few[0]) / (many[0] - few[0])

    def best_reaching(self, offer: Callable[[Picks, int], None], aim: int) -> int:
        """Offer the best choice if it weighs at least `aim`; otherwise a lighter one, or none."""
        tables, floor = self.tables, aim / self.weight_unit - self.margin
        alive = self.loss <= self.ceiling - floor
        counts = np.add.reduceat(alive.astype(int), self.starts)
        settled = np.flatnonzero(alive & (counts == 1)[self.owner])
        _, used, spend, weight = (sum(column[settled].tolist()) for column in self.all)
        if used > tables.facilities or spend > tables.budget:
            return -1
        entries = zip(*(column[settled].tolist() for column in self.all), strict=True)
        picks = [(self.groups[g], e) for g, e in zip(self.owner[settled], entries, strict=True)]

        # The groups with the most to lose go first, while there are few partial sums.
        at_stake = np.add.reduceat(self.loss * alive, self.starts)
        order = sorted(np.flatnonzero(counts > 1).tolist(), key=lambda g: -at_stake[g])
        parts = [self._survivors(g, alive) for g in order]
        spends = [(part.outcomes.spend / self.spend_unit).astype(float) for part in parts]
        ranges = [
            (self.top[g], part.outcomes.used.min(), part.outcomes.used.max(), s.min(), s.max())
            for g, part, s in zip(order, parts, spends, strict=True)
        ]
        to_come = np.array([*ranges, (0,) * 5], float)[::-1].cumsum(axis=0)[::-1]
        favourites = [[x[self.favourite[g]] for x in self.all[1:]] for g in order]
        usual = np.array([*favourites, [0] * 3], object)[::-1].cumsum(axis=0)[::-1]

        total = tables.point(weight, used=used, spend=spend)
        for i, part in enumerate(parts, 1):
            (top, fewest, most, cheapest, dearest), (k, s, w) = to_come[i], map(int, usual[i])
            sums = tables.sums(total, part)
            spare = tables.facilities - sums.used
            # A sum that has room for the favourites to come is a plan, and so raises the aim.
            fitting = sums.weight[(spare >= k) & (sums.spend <= tables.budget - s)]
            if len(fitting) and tables.grain == 1:  # Thinning could lose that plan.
                floor = max(floor, (int(fitting.max()) + w) / self.weight_unit - self.margin)
            unspent = 1 - (sums.spend / self.spend_unit).astype(float)
            hope = (sums.weight / self.weight_unit).astype(float) + top
            hope += self.per_facility * np.minimum(spare, most)
            hope += self.per_spend * np.minimum(unspent, dearest)
            keep = (hope >= floor) & (spare >= fewest) & (unspent >= cheapest - self.margin)
            if not keep.any():
                return -1
            total = tables.kept(sums.take(keep), terms=(total, part))

        entry = total.entry(int(total.outcomes.weight.argmax()))
        for g in reversed(order):
            assert total.terms
            total, part = total.terms
            parts_of = dict(split(total, part, entry, tables.search))
            picks.append((self.groups[g], parts_of[part]))
            entry = parts_of[total]
        offer(picks, weight := sum(entry[3] for _, entry in picks))
        return int(weight)

    def _survivors(self, g: int, alive: Column) -> Table:
        outcomes = self.groups[g].outcomes
        return Table(outcomes.take(alive[self.starts[g] : self.starts[g] + len(outcomes.level)]))
