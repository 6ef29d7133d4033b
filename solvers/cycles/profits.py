"""The table of docs/paper/tree-theorem.md, with a charge for spending in place of the budget.

A *profit* is a weight less a Lagrange multiplier times a spend. Add the charge for the whole budget
to the best profit, and no solution within the budget covers more. With no spend to keep track of,
a table is a small array, so this bound takes a small part of the time of the optimum.

All numbers are rounded to machine integers. Every rounding favours the facility, so the bound stays
valid: weights go up, while lengths and spends go down.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from problems.clock import Clock
from problems.network import Edge
from problems.numbers import divide_up
from solvers.common.arrays import Column
from solvers.common.indexed import Indexed
from solvers.common.walks import fully_upgraded
from solvers.trees.site_bounds import WHOLE_BUDGET, WHOLE_WEIGHT

_NEVER = -(2**60)
"""The profit of what is impossible. It stays far below 0 whatever is added to it."""
_BYTES_REMEMBERED = 100_000_000
"""For each of the two operations whose last results are kept."""


@dataclass(frozen=True, eq=False)
class Profits:
    """Of a part of the network that meets the rest at one node.

    An entry [k, l, m] is the best profit with k new facilities, under the m-th multiplier, if that
    node has the level l. A level is a spare radius, in whole grains.
    """

    alone: Column
    """The node is not covered. This has one level."""
    taking: Column
    """It is covered from outside the part."""
    giving: Column
    """It is covered from inside."""

    @property
    def nbytes(self) -> int:
        return self.alone.nbytes + self.taking.nbytes + self.giving.nbytes


class ProfitTables:
    """Makes the tables of one network. Forests that differ in a few edges have most subtrees in
    common, so `joined` and `across` remember their last results."""

    def __init__(
        self,
        network: Indexed,
        multipliers: Column,
        clock: Clock,
        *,
        most_levels: int,
        worth_remembering: int = 0,
    ) -> None:
        self._network = network
        self._multipliers = multipliers
        self._clock = clock
        self._grain = int(network.radius) // most_levels + 1
        self._levels = int(network.radius) // self._grain + 1
        self._counts = network.new_facilities + 1

        self.nothing = Profits(self._flat(0, levels=1), self._flat(0), self._flat(_NEVER))
        """The empty part."""
        room = _BYTES_REMEMBERED // (self._counts * self.nothing.nbytes + 1_000)
        remembered = min(room, worth_remembering)
        self.joined = lru_cache(remembered)(self._joined)
        self.across = lru_cache(remembered)(self._across)

    def _flat(self, profit: int, counts: int = 1, levels: int | None = None) -> Column:
        return np.full((counts, levels or self._levels, len(self._multipliers)), profit)

    def node(self, node: int) -> Profits:
        """The part that is one node."""
        network = self._network
        weight = divide_up(network.weights[node] * WHOLE_WEIGHT, max(1, network.total))
        giving = self._flat(_NEVER, counts=1 if node in network.existing else 2)
        if node in network.hosts:
            giving[-1, -1] = weight
        return Profits(self.nothing.alone, self._flat(weight), giving)

    def _joined(self, a: Profits, b: Profits) -> Profits:
        """Two parts that meet at the same node."""
        if a is self.nothing:
            return b
        giving = _larger(self._sum(a.giving, b.taking), self._sum(a.taking, b.giving))
        return Profits(self._sum(a.alone, b.alone), self._sum(a.taking, b.taking), giving)

    def _sum(self, a: Column, b: Column) -> Column:
        """Every way to share the facilities between two tables."""
        if len(a) < len(b):
            a, b = b, a
        counts = min(len(a) + len(b) - 1, self._counts)
        self._clock.check(len(b) * (2 + a.size / 500))
        total = self._flat(_NEVER, counts, levels=a.shape[1])
        for k in range(min(len(b), counts)):
            part = total[k : k + len(a)]
            np.maximum(part, a[: len(part)] + b[k], out=part)
        return total

    def either(self, a: Profits, b: Profits) -> Profits:
        """The choice between two forms of one part."""
        self._clock.check(5 + a.taking.size / 200)
        return Profits(
            _larger(a.alone, b.alone), _larger(a.taking, b.taking), _larger(a.giving, b.giving)
        )

    def apart(self, part: Profits) -> Profits:
        """The part, seen from a node that no route joins it to."""
        alone = self._without_help(part)
        return Profits(alone, alone.repeat(self._levels, axis=1), self.nothing.giving)

    def _without_help(self, part: Profits) -> Column:
        return _larger(part.alone, part.giving.max(axis=1, keepdims=True))

    def _across(self, part: Profits, edge: Edge, is_used: bool) -> Profits:
        """The part, seen from the far end of an edge. If that `is_used`, a route must cross it."""
        # A route loses level on its way. For one that leaves the part, the axis is turned around.
        taking = self._after_crossing(part.taking, edge)
        giving = self._after_crossing(part.giving[:, ::-1], edge)[:, ::-1]
        if is_used:
            return Profits(self._flat(_NEVER, levels=1), taking, giving)
        alone = self._without_help(part)
        return Profits(alone, _larger(taking, alone), giving)

    def _after_crossing(self, table: Column, edge: Edge) -> Column:
        """At each level l, the best table[l - g] less the charge for an edge of g grains."""
        grain = self._grain
        levels = self._levels
        as_built = int(edge.length) // grain
        shortest = int(fully_upgraded(edge)) // grain
        longest_bought = min(as_built, levels) - 1
        self._clock.check(10 + table.size / 50)

        best = np.full(table.shape, _NEVER)
        if shortest <= longest_bought:
            # The edge rounds down to g grains once it is shorter than g + 1 of them.
            least_upgrade = int(edge.length) - (longest_bought + 1) * grain + 1
            charge_for_a_grain = self._charge(edge, grain)
            # Invariant: best[l] has tried the `tried` shortest lengths, each with its own charge.
            options = longest_bought - shortest + 1
            full_charge = self._charge(edge, least_upgrade) + (options - 1) * charge_for_a_grain
            best[:, shortest:] = table[:, : levels - shortest] - full_charge
            tried = 1
            while tried < options:
                more = min(tried, options - tried)
                longer = best[:, :-more] + more * charge_for_a_grain
                np.maximum(best[:, more:], longer, out=best[:, more:])
                tried += more
        if as_built < levels:
            np.maximum(best[:, as_built:], table[:, : levels - as_built], out=best[:, as_built:])
        return best

    def _charge(self, edge: Edge, upgrade: int) -> Column:
        """Under each multiplier. It is capped at that of the budget, which rules out overflow."""
        share = int(edge.cost) * upgrade * WHOLE_BUDGET // max(1, int(self._network.budget))
        return self._multipliers * min(share, WHOLE_BUDGET)

    def bounds(self, whole: Profits) -> list[int]:
        """For each multiplier, a weight that no solution of the whole network exceeds.

        It is negative if there is no solution.
        """
        profit = self._without_help(whole)[: self._counts].max(axis=(0, 1))
        with_the_budget = profit + self._multipliers * WHOLE_BUDGET
        total = max(1, self._network.total)
        return [bound * total // WHOLE_WEIGHT for bound in with_the_budget.tolist()]


def _larger(a: Column, b: Column) -> Column:
    """At each entry. A table may have fewer facilities, or one level that stands for all."""
    if len(a) == len(b):
        return np.asarray(np.maximum(a, b))
    larger = np.full((max(len(a), len(b)), max(a.shape[1], b.shape[1]), a.shape[2]), _NEVER)
    larger[: len(a)] = a
    np.maximum(larger[: len(b)], b, out=larger[: len(b)])
    return larger
