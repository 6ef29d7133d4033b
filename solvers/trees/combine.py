"""Take one outcome from each of many tables, within the facilities and the budget.

This is a multiple-choice knapsack problem. Lagrange multipliers on the facilities and on the
budget give an upper bound. Asking for a weight close to that bound rules out most outcomes at
once. Floats only steer and prune, with a margin that covers their rounding; the sums that decide
are exact.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple, TypeAlias

import numpy as np

from solvers.common.arrays import Column
from solvers.pareto.aspiration import lower_the_aim
from solvers.pareto.outcomes import Entry, Outcomes, joined
from solvers.pareto.tables import Table, Tables
from solvers.pareto.traceback import Picks, split

_Offer: TypeAlias = Callable[[Picks, int], None]
"""Takes a choice of outcomes, and its weight."""
_FEW_GROUPS = 12
"""So few are simply added up, which takes less time than to find the multipliers."""
_TRIES = 48
"""The most for one multiplier. So many bisections fix it to about the last bit of a float."""
_ROUGH_TRIES = 18
"""They are enough for a bound that only decides whether to look closer."""
_DEAREST = 2.0
"""The highest multiplier. No facility is worth twice the total weight, and nor is the budget."""
_NUDGE = 2.0**-48
"""It is added to the budget's multiplier, so that a tie goes to the cheaper choice."""
_NONE_FOUND = -1


def combine(
    groups: list[Table], tables: Tables, offer: _Offer, offer_bound: Callable[[int], object]
) -> None:
    """Each group has one level. Some choice must keep within the facilities and the budget.

    `offer` gets each choice that could be the search's best, and `offer_bound` each upper bound.
    """
    if len(groups) > _FEW_GROUPS:
        tables.search.tell(f"combining {len(groups)} parts")
        relaxed = _Lagrangian(groups, tables, _TRIES)
        lower_the_aim(partial(relaxed.best_reaching, offer), relaxed.bound, tables, offer_bound)
        return

    lost_before = tables.lost
    total = reduce(tables.add, groups)
    best = total.outcomes.heaviest()
    bound = best.weight + tables.lost
    tables.lost = lost_before
    offer([(total, best)], best.weight)
    offer_bound(bound)


def bound_of(groups: list[Table], tables: Tables) -> int:
    """No choice from those groups weighs more. This takes far less than to `combine` them."""
    return _Lagrangian(groups, tables, _ROUGH_TRIES).bound + tables.lost


class _Demand(NamedTuple):
    """What the groups take in all, if each takes its favourite outcome."""

    used: int
    spend: float
    weight: float


class _Ahead(NamedTuple):
    """What the groups that are not yet added can still bring, in all."""

    profit: float
    fewest_used: float
    most_used: float
    least_spend: float
    most_spend: float
    favourites: Entry


class _Lagrangian:
    """The outcomes of all groups side by side. Floats hold shares of the total weight and budget.

    An outcome's *profit* is its weight, less the multipliers times its facilities and its spend.
    A group's *favourite* has the most profit, and an outcome's *regret* is how far it falls short
    of that. No choice weighs more than `_ceiling` less the regrets of its outcomes.
    """

    def __init__(self, groups: list[Table], tables: Tables, tries: int) -> None:
        self._tries = tries
        self._groups = groups
        self._tables = tables
        self._all = joined([group.outcomes for group in groups])
        sizes = np.array([len(group.outcomes.level) for group in groups])
        self._starts = sizes.cumsum() - sizes
        self._group_of = np.arange(len(groups)).repeat(sizes)
        self._weight_unit = max(1, tables.total)
        self._spend_unit = max(1, tables.budget)
        self._weight = self._weight_shares(self._all)
        self._spend = self._spend_shares(self._all)

        self._per_facility, self._per_spend = self._multipliers()
        profit = self._profits(self._per_facility, self._per_spend)
        self._best_profit = np.maximum.reduceat(profit, self._starts)
        self._regret = self._best_profit[self._group_of] - profit
        self._favourite = self._favourites(profit)

        supply = self._per_facility * tables.facilities + self._per_spend
        self._margin = 1e-15 * (len(groups) + 8) * (1 + supply)  # A few roundings for each group.
        self._ceiling = float(self._best_profit.sum()) + supply + self._margin
        self.bound = min(tables.total, int(Fraction(self._ceiling) * self._weight_unit))

    def _weight_shares(self, outcomes: Outcomes) -> Column:
        return (outcomes.weight / self._weight_unit).astype(float)

    def _spend_shares(self, outcomes: Outcomes) -> Column:
        return (outcomes.spend / self._spend_unit).astype(float)

    def _profits(self, per_facility: float, per_spend: float) -> Column:
        profit: Column = self._weight - per_facility * self._all.used - per_spend * self._spend
        return profit

    def _favourites(self, profit: Column) -> Column:
        """The position of each group's first outcome with the most profit."""
        best = np.maximum.reduceat(profit, self._starts)
        ties = np.flatnonzero(profit == best[self._group_of])
        return np.asarray(ties[ties.searchsorted(self._starts)])

    def _demand(self, per_facility: float, per_spend: float) -> _Demand:
        self._tables.search.check(20 + len(self._group_of) / 50)
        chosen = self._favourites(self._profits(per_facility, per_spend))
        return _Demand(
            used=int(self._all.used[chosen].sum()),
            spend=float(self._spend[chosen].sum()),
            weight=float(self._weight[chosen].sum()),
        )

    def _multipliers(self) -> tuple[float, float]:
        """Those at which demand meets supply. Any multipliers would give a valid bound.

        One choice spends too much, and one too little. Try the multiplier at which they are equally
        good. Any better choice there spends something between, and replaces one of them.
        """
        low, high = 0.0, _DEAREST
        per_facility, too_much = self._facility_multiplier(low)
        if too_much.spend <= 1:
            return per_facility, low
        per_facility, too_little = self._facility_multiplier(high)
        if too_little.spend > 1:
            return per_facility, high

        # Invariant: `too_much` is the choice at `low`, and `too_little` the one at `high`.
        for _ in range(self._tries):
            tie = (too_much.weight - too_little.weight) / (too_much.spend - too_little.spend)
            per_spend = min(max(low, tie) + _NUDGE, high)  # Rounding could put the tie outside.
            per_facility, demand = self._facility_multiplier(per_spend)
            if not too_little.spend < demand.spend < too_much.spend:
                break
            if demand.spend > 1:
                low = per_spend
                too_much = demand
            else:
                high = per_spend
                too_little = demand
        return per_facility, per_spend

    def _facility_multiplier(self, per_spend: float) -> tuple[float, _Demand]:
        """The multiplier at which the facilities just run out, and the demand that goes with it."""
        supply = self._tables.facilities
        low, high = 0.0, _DEAREST
        at_low = self._demand(low, per_spend)
        at_high = _Demand(used=0, spend=0.0, weight=0.0)
        if at_low.used <= supply:
            return low, at_low
        for _ in range(self._tries):
            middle = (low + high) / 2
            demand = self._demand(middle, per_spend)
            if demand.used == supply:
                return middle, demand
            if demand.used > supply:
                low = middle
                at_low = demand
            else:
                high = middle
                at_high = demand
        # Demand jumps past the supply here, so mix its two sides.
        share = (supply - at_high.used) / (at_low.used - at_high.used)
        spend = at_high.spend + share * (at_low.spend - at_high.spend)
        weight = at_high.weight + share * (at_low.weight - at_high.weight)
        return high, _Demand(supply, spend, weight)

    def best_reaching(self, offer: _Offer, aim: int) -> int:
        """Offer the best choice if it weighs at least `aim`; otherwise a lighter one, or none."""
        floor = aim / self._weight_unit - self._margin
        # An outcome whose regret alone takes the ceiling below the aim is in no such choice.
        alive = self._regret <= self._ceiling - floor
        survivors = np.add.reduceat(alive.astype(int), self._starts)  # For each group.

        # A group with one survivor has no choice left.
        forced = np.flatnonzero(alive & (survivors == 1)[self._group_of])
        fixed = self._all.take(forced)
        start = Entry(*(sum(column.tolist()) for column in fixed))
        if start.used > self._tables.facilities or start.spend > self._tables.budget:
            return _NONE_FOUND

        open_groups = self._most_at_stake_first(np.flatnonzero(survivors > 1).tolist(), alive)
        total = self._add_up(start, open_groups, alive, floor)
        if total is None:
            return _NONE_FOUND

        forced_groups = [self._groups[group] for group in self._group_of[forced]]
        picks = list(zip(forced_groups, fixed.entries(), strict=True))
        picks += self._picks_behind(total, open_groups)
        weight = sum(entry.weight for _, entry in picks)
        offer(picks, weight)
        return weight

    def _most_at_stake_first(self, groups: list[int], alive: Column) -> list[int]:
        """Large regrets prune the most, so they should come while there are few partial sums."""
        at_stake = np.add.reduceat(self._regret * alive, self._starts)
        return sorted(groups, key=lambda group: -at_stake[group])

    def _add_up(self, start: Entry, groups: list[int], alive: Column, floor: float) -> Table | None:
        """Add the groups' survivors one by one, and keep the sums that could still reach the floor.

        Each table that is kept has the one before it and a group as its terms.
        """
        tables = self._tables
        parts = [self._survivors(group, alive) for group in groups]
        total = tables.point(start.weight, used=start.used, spend=start.spend)
        for part, ahead in zip(parts, self._ahead_of_each(groups, parts), strict=True):
            sums = tables.sums(total, part)
            if tables.grain == 1:  # Thinning could lose the choice that raises the floor.
                floor = max(floor, self._surely_reached(sums, ahead.favourites))
            promising = self._could_reach(floor, sums, ahead)
            if not promising.any():
                return None
            total = tables.kept(sums.take(promising), terms=(total, part))
        return total

    def _survivors(self, group: int, alive: Column) -> Table:
        outcomes = self._groups[group].outcomes
        start = self._starts[group]
        return Table(outcomes.take(alive[start : start + len(outcomes.level)]))

    def _ahead_of_each(self, groups: list[int], parts: list[Table]) -> list[_Ahead]:
        """For each of the groups, the totals over those that come after it."""
        ahead = _Ahead(0.0, 0.0, 0.0, 0.0, 0.0, Entry(0, 0, 0, 0))
        backwards = []
        for group, part in zip(reversed(groups), reversed(parts), strict=True):
            backwards.append(ahead)
            spend = self._spend_shares(part.outcomes)
            favourite = self._all.entry(self._favourite[group])
            ahead = _Ahead(
                profit=ahead.profit + self._best_profit[group],
                fewest_used=ahead.fewest_used + float(part.outcomes.used.min()),
                most_used=ahead.most_used + float(part.outcomes.used.max()),
                least_spend=ahead.least_spend + spend.min(),
                most_spend=ahead.most_spend + spend.max(),
                favourites=Entry(*map(operator.add, ahead.favourites, favourite)),
            )
        return backwards[::-1]

    def _surely_reached(self, sums: Outcomes, favourites: Entry) -> float:
        """A sum that leaves enough for the favourites to come is a solution, and so is a floor."""
        has_facilities = sums.used <= self._tables.facilities - favourites.used
        has_budget = sums.spend <= self._tables.budget - favourites.spend
        weights = sums.weight[has_facilities & has_budget]
        if not len(weights):
            return -math.inf
        weight = int(weights.max()) + favourites.weight
        return float(weight / self._weight_unit - self._margin)

    def _could_reach(self, floor: float, sums: Outcomes, ahead: _Ahead) -> Column:
        """A mask of the sums that the groups ahead could complete, and lift to the floor."""
        unused = self._tables.facilities - sums.used
        unspent = 1 - self._spend_shares(sums)
        upper_bound = self._weight_shares(sums) + ahead.profit
        upper_bound += self._per_facility * np.minimum(unused, ahead.most_used)
        upper_bound += self._per_spend * np.minimum(unspent, ahead.most_spend)
        feasible = (unused >= ahead.fewest_used) & (unspent >= ahead.least_spend - self._margin)
        promising: Column = feasible & (upper_bound >= floor)
        return promising

    def _picks_behind(self, total: Table, groups: list[int]) -> Picks:
        """Undo `_add_up`, from its heaviest outcome."""
        picks = []
        entry = total.outcomes.heaviest()
        for group in reversed(groups):
            assert total.terms
            total, part = total.terms
            entry_of = dict(split(total, part, entry, self._tables.search))
            picks.append((self._groups[group], entry_of[part]))
            entry = entry_of[total]
        return picks
