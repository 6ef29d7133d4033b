"""Tables of outcomes that remember how they were made, so that a witness can be traced back."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import Clock, require_memory
from solvers.common.indexed import Indexed
from solvers.common.search import Search
from solvers.trees.pareto import (
    MACHINE_LIMIT,
    Column,
    Outcomes,
    joined,
    matching,
    spread,
    sums,
    thinned,
    unbeaten,
)

_TOO_FEW_TO_THIN = 16
_WORK_FOR_A_TABLE = 30

Entry: TypeAlias = tuple[int, int, int, int]
"""One outcome: level, facilities used, spend and weight. Levels are positions in a node's list."""
Plan: TypeAlias = tuple[list[int], dict[Edge, Number]]
"""The sites of the new facilities, and the upgrades."""


class Move(NamedTuple):
    """Copy a table from level `source[i]` to `target[i]`, for `price[i]` spent on `edge`."""

    table: "Table"
    source: Column
    target: Column
    price: Column | None = None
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
    plan: Callable[[int, int], Plan] | None = None
    """If it was made elsewhere: what lies behind a number of facilities and a weight."""

    def entry(self, i: int) -> Entry:
        level, used, spend, weight = (int(column[i]) for column in self.outcomes)
        return level, used, spend, weight

    def on_level(self, level: int) -> Outcomes:
        return self.outcomes.take(slice(*self.outcomes.level.searchsorted([level, level + 1])))

    def holds(self, entry: Entry) -> bool:
        _, used, spend, weight = self.on_level(entry[0])
        return bool(((weight == entry[3]) & (spend == entry[2]) & (used == entry[1])).any())


class Tables:
    """Makes tables for one instance, and counts the memory that they hold.

    With a `grain` above 1, outcomes whose weights round down to the same multiple of it count as
    one. `lost` is the most weight that this can have cost any solution.
    """

    def __init__(self, network: Indexed, search: Search, grain: int = 1) -> None:
        self.facilities, self.budget = network.new_facilities, int(network.budget)
        self.grain, self.lost = grain, 0
        self.total, self.search = network.total, search
        self.stored = self.widest = 0
        self._nothing: dict[int, Move] = {}
        largest = max(
            self.budget,
            self.total,
            int(network.radius),
            *(int(e.cost + e.length) for e in network.edges),
        )
        self.dtype: type = np.int64 if largest < MACHINE_LIMIT else object
        self._entry_bytes = 32 if largest < MACHINE_LIMIT else 100 + largest.bit_length() // 3

    def point(self, weight: int, levels: int = 1, used: int = 0, spend: int = 0) -> Table:
        """The same single outcome on every level."""
        level, counts, blank, _ = self.nothing(levels).table.outcomes
        counts, spends = counts + used if used else counts, blank + spend if spend else blank
        return self.kept(Outcomes(level, counts, spends, blank + weight))

    def nothing(self, levels: int) -> Move:
        """The choice to cover nothing, on every level."""
        if levels not in self._nothing:
            blank: Column = np.zeros(levels, self.dtype)
            outcomes = Outcomes(np.arange(levels), np.zeros(levels, np.int64), blank, blank)
            self._nothing[levels] = same_levels(Table(outcomes), levels)
        return self._nothing[levels]

    def add_weight(self, point: Table, table: Table) -> Table:
        """`add` for a point that only has weight: nothing new is beaten, so no pruning."""
        level, used, spend, weight = table.outcomes
        return self.kept(
            Outcomes(level, used, spend, weight + point.outcomes.weight[0]), (point, table)
        )

    def add(self, a: Table, b: Table) -> Table:
        return self.kept(self.sums(a, b), terms=(a, b))

    def sums(self, a: Table, b: Table) -> Outcomes:
        return self.thin(sums(a.outcomes, b.outcomes, self.facilities, self.budget, self.search))

    def thin(self, outcomes: Outcomes) -> Outcomes:
        if self.grain == 1 or len(outcomes.level) <= _TOO_FEW_TO_THIN:
            return outcomes
        kept = thinned(outcomes, self.grain)
        self.lost += (self.grain - 1) * (len(kept.level) < len(outcomes.level))
        return kept

    def best(self, *moves: Move) -> Table:
        parts = [] if moves else [self.nothing(0).table.outcomes]
        for move in moves:
            if move.unchanged:
                parts.append(move.table.outcomes)
                continue
            start, count = matching(move.table.outcomes, move.source)
            require_memory(self.stored + 5 * self._entry_bytes * int(count.sum()))
            i, j = spread(start, count)
            _, used, spend, weight = move.table.outcomes
            spend = spend[j] if move.price is None else spend[j] + move.price[i]
            part = Outcomes(move.target[i], used[j], spend, weight[j])
            if move.price is not None:
                part = part.take(part.spend <= self.budget)
            if move.site is not None:
                part = part._replace(used=part.used + 1)
                part = part.take(part.used <= self.facilities)
            parts.append(part)
        return self.kept(self.thin(unbeaten(joined(parts))), moves=moves)

    def leaf(self, leaf: Table, edge: Edge, levels: Column) -> Table:
        """Cover a leaf over its edge, or do not. This common case needs no pruning."""
        gap = np.maximum(int(edge.length) - levels, 0)
        covered, skipped = (gap <= int(edge.max_upgrade)).nonzero()[0], gap.nonzero()[0]
        level = np.concatenate([skipped, covered])
        order = level.argsort(kind="stable")
        taken, level = order >= len(skipped), level[order]
        price = gap[covered] * int(edge.cost)
        spend = gap[level] * taken * int(edge.cost)
        weight = leaf.outcomes.weight * taken
        move = Move(leaf, covered * 0, covered, price, edge)
        return self.kept(Outcomes(level, level * 0, spend, weight), moves=(move,))

    def kept(
        self,
        outcomes: Outcomes,
        terms: tuple[Table, Table] | None = None,
        moves: tuple[Move, ...] = (),
    ) -> Table:
        self.search.check(_WORK_FOR_A_TABLE + len(outcomes.level) / 10)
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


def offer_traced(
    search: Search, placed: list[int], picks: list[tuple[Table, Entry]], weight: int
) -> None:
    """Offer the plan behind some outcomes, with facilities that are `placed` already."""
    if weight > search.weight or (weight == search.weight and search.finder):
        sites, upgrades = trace(picks, search)
        search.offer(weight, partial(search.network.solution, placed + sites, upgrades))


def trace(picks: Iterable[tuple[Table, Entry]], clock: Clock) -> Plan:
    """What lies behind some outcomes. A stack stands in for recursion."""
    sites = []
    upgrades: dict[Edge, Number] = {}
    pending = list(picks)
    while pending:
        table, entry = pending.pop()
        if entry[1] == entry[2] == 0:
            continue
        clock.check(_WORK_FOR_A_TABLE)
        if table.terms:
            pending += split(*table.terms, entry, clock)
            continue
        if table.plan:
            more_sites, more_upgrades = table.plan(entry[1], entry[3])
            sites += more_sites
            upgrades |= more_upgrades
            continue
        move, price, earlier = next(_origins(table, entry))
        if move.site is not None:
            sites.append(move.site)
        if move.edge and price:
            upgrades[move.edge] = price // move.edge.cost
        pending.append((move.table, earlier))
    return sites, upgrades


def split(a: Table, b: Table, entry: Entry, clock: Clock) -> list[tuple[Table, Entry]]:
    """Two outcomes that add up to the given one. Those of the shorter table are tried in turn."""
    level, used, spend, weight = entry
    a, b = sorted((a, b), key=lambda table: len(table.outcomes.level))
    ours, theirs = a.on_level(level), b.on_level(level)
    if len(ours.level) > _TOO_FEW_TO_THIN:
        present = set(theirs.weight.tolist())  # `np.isin` would try all pairs of large integers.
        ours = ours.take(np.array([weight - w in present for w in ours.weight.tolist()]))
    for first in zip(*(column.tolist() for column in ours), strict=True):
        clock.check(10 + len(theirs.level) / 300)
        if b.holds(second := (level, used - first[1], spend - first[2], weight - first[3])):
            return [(a, first), (b, second)]
    raise AssertionError("an outcome is not the sum of its terms")


def _origins(table: Table, entry: Entry) -> Iterator[tuple[Move, int, Entry]]:
    level, used, spend, weight = entry
    for move in table.moves:
        for i in np.flatnonzero(move.target == level):
            price = 0 if move.price is None else int(move.price[i])
            earlier = (int(move.source[i]), used - (move.site is not None), spend - price, weight)
            if move.table.holds(earlier):
                yield move, price, earlier
