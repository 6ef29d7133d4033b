"""Tables of outcomes that remember how they were made, so that a solution can be traced back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from problems.clock import require_memory
from problems.network import Edge
from problems.numbers import Number
from solvers.common.arrays import MACHINE_LIMIT, Column, spread
from solvers.common.indexed import Indexed
from solvers.common.search import Search
from solvers.pareto.front import pareto_front, thinned
from solvers.pareto.outcomes import Outcomes, joined, matching
from solvers.pareto.sums import sums

WORK_FOR_A_TABLE = 30
"""The calls of NumPy for one table, however short, in the units that `Search` defines."""
_TOO_FEW_TO_THIN = 16
"""So short a table costs nothing to keep, and thinning it would add to the loss."""

Traced: TypeAlias = tuple[list[int], dict[Edge, Number]]
"""What lies behind an outcome: the sites of its new facilities, and its upgrades."""


class Move(NamedTuple):
    """Copy a table from level `source[i]` to level `target[i]`, and spend `spend[i]` on `edge`."""

    table: "Table"
    source: Column
    target: Column
    spend: Column | None = None
    edge: Edge | None = None
    site: int | None = None
    """A node that gets a new facility."""
    unchanged: bool = False
    """Every level stays as it is."""


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    """Made as the sum of two `terms`, or as the best of some `moves`, or elsewhere."""

    outcomes: Outcomes
    terms: tuple["Table", "Table"] | None = None
    moves: tuple[Move, ...] = ()
    tracer: Callable[[int, int], Traced] | None = None
    """If it was made elsewhere: what lies behind a number of facilities and a weight."""


class Tables:
    """Makes the tables of one instance, and counts the memory that they hold.

    With a `grain` above 1, outcomes whose weights round down to the same multiple of it count as
    one. `lost` is the most weight that this can have cost any solution.
    """

    def __init__(self, network: Indexed, search: Search, grain: int = 1, taken: int = 0) -> None:
        self.search = search
        self.facilities = network.new_facilities
        self.budget = int(network.budget)
        self.total = network.total
        self.grain = grain
        self.lost = 0
        self.taken = taken
        """The bytes that other tables hold meanwhile."""
        self.stored = taken
        """Those, and the bytes of all the tables that are kept."""
        self.widest = 0
        """The most outcomes that a table has had."""
        self._nothing: dict[int, Move] = {}

        on_edges = (int(edge.cost + edge.length) for edge in network.edges)
        largest = max(self.budget, self.total, int(network.radius), *on_edges)
        self.dtype: type = np.int64 if largest < MACHINE_LIMIT else object
        self._entry_bytes = 32 if largest < MACHINE_LIMIT else 100 + largest.bit_length() // 3

    def point(self, weight: int, levels: int = 1, used: int = 0, spend: int = 0) -> Table:
        """The same single outcome on every level."""
        zeros = self.nothing(levels).table.outcomes
        # Most points use nothing and spend nothing. Those share their columns.
        counts = zeros.used + used if used else zeros.used
        spends = zeros.spend + spend if spend else zeros.spend
        return self.kept(Outcomes(zeros.level, counts, spends, zeros.weight + weight))

    def nothing(self, levels: int) -> Move:
        """The choice to cover nothing, on every level."""
        if levels not in self._nothing:
            zeros: Column = np.zeros(levels, self.dtype)
            outcomes = Outcomes(np.arange(levels), np.zeros(levels, np.int64), zeros, zeros)
            self._nothing[levels] = same_levels(Table(outcomes), levels)
        return self._nothing[levels]

    def add(self, a: Table, b: Table) -> Table:
        """The table of two independent parts together."""
        return self.kept(self.sums(a, b), terms=(a, b))

    def add_weight(self, point: Table, table: Table) -> Table:
        """`add` for a point that only has weight. No outcome becomes dominated by that."""
        level, used, spend, weight = table.outcomes
        heavier = Outcomes(level, used, spend, weight + point.outcomes.weight[0])
        return self.kept(heavier, terms=(point, table))

    def sums(self, a: Table, b: Table) -> Outcomes:
        return self.thin(sums(a.outcomes, b.outcomes, self.facilities, self.budget, self.search))

    def thin(self, front: Outcomes) -> Outcomes:
        """Keep one outcome for each grain of weight, and count what that may lose."""
        if self.grain == 1 or len(front.level) <= _TOO_FEW_TO_THIN:
            return front
        kept = thinned(front, self.grain)
        if len(kept.level) < len(front.level):
            self.lost += self.grain - 1
        return kept

    def best(self, *moves: Move) -> Table:
        """The table of a choice between some moves. With none, it is empty."""
        parts = [self._moved(move) for move in moves or [self.nothing(0)]]
        return self.kept(self.thin(pareto_front(joined(parts))), moves=moves)

    def _moved(self, move: Move) -> Outcomes:
        outcomes = move.table.outcomes
        if move.unchanged:
            return outcomes
        start, count = matching(outcomes, move.source)
        require_memory(self.stored + 5 * self._entry_bytes * int(count.sum()))
        i, j = spread(start, count)  # The pair i of levels carries the outcome j.
        spend = outcomes.spend[j] if move.spend is None else outcomes.spend[j] + move.spend[i]
        moved = Outcomes(move.target[i], outcomes.used[j], spend, outcomes.weight[j])
        if move.spend is not None:
            moved = moved.take(moved.spend <= self.budget)
        if move.site is not None:
            moved = moved._replace(used=moved.used + 1)
            moved = moved.take(moved.used <= self.facilities)
        return moved

    def leaf(self, leaf: Table, edge: Edge, levels: Column) -> Table:
        """`best` for the commonest choice: cover a leaf over its edge, or do not.

        Each level has at most those two outcomes, so the front can be written down at once.
        """
        upgrade = np.maximum(int(edge.length) - levels, 0)  # What the leaf needs, at each level.
        covered = (upgrade <= int(edge.max_upgrade)).nonzero()[0]
        skipped = upgrade.nonzero()[0]  # Where the leaf is free, to skip it is dominated.
        unsorted = np.concatenate([skipped, covered])
        order = unsorted.argsort(kind="stable")
        level = unsorted[order]
        is_covered = order >= len(skipped)
        spend = upgrade[level] * is_covered * int(edge.cost)
        weight = leaf.outcomes.weight * is_covered
        move = Move(leaf, covered * 0, covered, upgrade[covered] * int(edge.cost), edge)
        return self.kept(Outcomes(level, level * 0, spend, weight), moves=(move,))

    def kept(
        self,
        outcomes: Outcomes,
        terms: tuple[Table, Table] | None = None,
        moves: tuple[Move, ...] = (),
    ) -> Table:
        """A new table, once its work and its memory are counted."""
        self.search.check(WORK_FOR_A_TABLE + len(outcomes.level) / 10)
        self.widest = max(self.widest, len(outcomes.level))
        self.stored += 700 + self._entry_bytes * len(outcomes.level)
        for move in moves:
            self.stored += 400 + self._entry_bytes * len(move.source)
        require_memory(self.stored)
        return Table(outcomes, terms, moves)


def same_levels(table: Table, levels: int) -> Move:
    every = np.arange(levels)
    return Move(table, every, every, unchanged=True)


def one_level(table: Table, level: int, site: int | None = None, target: int = 0) -> Move:
    return Move(table, np.array([level]), np.array([target]), site=site)


def to_all_levels(table: Table, levels: int) -> Move:
    return Move(table, np.zeros(levels, np.int64), np.arange(levels))


def from_any_level(table: Table, levels: int) -> Move:
    return Move(table, np.arange(levels), np.zeros(levels, np.int64))
