"""The table of docs/tree-theorem.md: the least spend by level, facilities and weight covered.

It is the recurrence of `many_facilities` on full arrays, which pays when the total weight is
small and the levels are many. An entry [l, k, q] is the least spend with which at most k new
facilities cover a weight of at least q. Any spend above the budget stands for "impossible".
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import require_memory
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest, hang
from solvers.trees.levels import crossings, levels_for
from solvers.trees.pareto import Column, Outcomes
from solvers.trees.tables import Plan, Table, Tables

_Sources: TypeAlias = Callable[[int, int], list[tuple["_Spends", int, int]]]
_ALONE, _SERVED, _SERVING = range(3)
"""A subtree has no help from its parent, and one level; or its top node is covered from above, at
each level; or from inside."""


class _Spends(NamedTuple):
    table: Column
    sources: _Sources = lambda *_: []
    """For a table of one level, and for k and q: the entries that this one was made from."""


class WeightTable:
    """The tables of one tree. `outcomes` is its best weight by facilities and spend."""

    def __init__(self, network: Indexed, member: int, tables: Tables) -> None:
        self._network, self._tables, self._never = network, tables, tables.budget + 1
        self._root = _centre(hang(network.around, member, tables.search), network)
        tree = hang(network.around, self._root, tables.search)
        self._levels = levels_for(network, [v for v in tree if network.is_source(v)], tables)
        self._below = {
            v: [(child, e) for child, e in network.around[v] if not link or child != link[0]]
            for v, link in tree.items()
        }
        self._cell_bytes = 8 if tables.dtype is not object else 60 + self._never.bit_length() // 7
        self._done: dict[tuple[int, int], Column] = {}
        self._tracing, self._built, self._upgrades = False, list[int](), dict[Edge, Number]()
        for node in reversed(tree):
            for role, spends in self._covered(node, slice(None)).items():
                self._done[node, role] = spends.table
            self._done[node, _ALONE] = self._alone(node).table
            tables.stored += self._cell_bytes * sum(self._done[node, x].size for x in range(3))

        least = self._done[self._root, _ALONE][0]
        dearer = np.append(least[:, 1:], np.full((len(least), 1), self._never, least.dtype), axis=1)
        used, weight = (least < dearer).nonzero()
        outcomes = Outcomes(0 * used, used, least[used, weight], weight.astype(least.dtype))
        self.outcomes = Table(outcomes, plan=self._trace)

    def _covered(self, node: int, rows: slice) -> dict[int, _Spends]:
        """The recurrence, at some levels. By itself, a node holds a facility at its top level."""
        count, width = len(self._levels[node]), self._network.weights[node] + 1
        served, serving = _Spends(self._blank(count, 1, width, spend=0)[rows]), []
        if node in self._network.hosts:
            own = self._blank(count, 1 + (node not in self._network.existing), width)
            own[-1, -1] = 0
            serving = [_Spends(own[rows], partial(self._build, node))]
        for child, edge in self._below[node]:
            across = partial(self._across, node, rows, child, edge)
            taking = self._least(self._stored(child, _ALONE), across(_SERVED))
            ways = [self._add(earlier, taking) for earlier in serving]
            if self._network.is_hub(child):
                ways.append(self._add(served, across(_SERVING)))
            served, serving = self._add(served, taking), [self._least(*ways)] if ways else []
        never = _Spends(self._blank(len(served.table), 1, 1))
        return {_SERVED: served, _SERVING: serving[0] if serving else never}

    def _alone(self, node: int) -> _Spends:
        def at_the_best_level(k: int, q: int) -> list[tuple[_Spends, int, int]]:
            return [(self._stored(node, _SERVING, int(self._at(serving, k, q).argmin())), k, q)]

        serving, uncovered = self._done[node, _SERVING], _Spends(self._blank(1, 1, 1, spend=0))
        for child, _ in self._below[node]:
            uncovered = self._add(uncovered, self._stored(child, _ALONE))
        return self._least(uncovered, _Spends(serving.min(axis=0)[None], at_the_best_level))

    def _trace(self, used: int, weight: int) -> Plan:
        """The sites and upgrades behind an outcome."""
        self._tracing, self._built, self._upgrades = True, [], {}
        pending = [(self._stored(self._root, _ALONE), used, weight)]
        while pending:
            spends, k, q = pending.pop()
            pending += spends.sources(k, q)
        return self._built, self._upgrades

    def _build(self, node: int, *_: int) -> list[tuple[_Spends, int, int]]:
        self._built.append(node)
        return []

    def _stored(self, node: int, role: int, level: int = 0) -> _Spends:
        """One level of a finished table. To find its sources, that level is made again."""

        def sources(k: int, q: int) -> list[tuple[_Spends, int, int]]:
            return [(self._alone(node) if role == _ALONE else self._covered(node, row)[role], k, q)]

        return _Spends(self._done[node, role][row := slice(level, level + 1)], sources)

    def _made(self, table: Column, sources: _Sources) -> _Spends:
        """Sources would keep every step's table in memory, so only a trace has them."""
        return _Spends(table, sources) if self._tracing else _Spends(table)

    def _across(self, node: int, rows: slice, child: int, edge: Edge, role: int) -> _Spends:
        """A child's table, seen from its parent's end of the edge."""
        near, far, table = self._levels[node], self._levels[child], self._done[child, role]
        if role == _SERVED:
            ours, theirs, price = crossings(near, far, edge)
        else:
            theirs, ours, price = crossings(far, near, edge)
        first, last, _ = rows.indices(len(near))
        wanted = (first <= ours) & (ours < last)
        ours, theirs, price = ours[wanted] - first, theirs[wanted], price[wanted]

        def sources(k: int, q: int) -> list[tuple[_Spends, int, int]]:
            best = (self._at(table, k, q)[theirs] + price).argmin()
            self._upgrades[edge] = int(price[best]) // edge.cost
            return [(self._stored(child, role, int(theirs[best])), k, q)]

        return self._made(self._move(table, theirs, ours, price, last - first), sources)

    def _blank(self, levels: int, counts: int, width: int, spend: int | None = None) -> Column:
        self._tables.search.check(10 + levels * counts * width / 100)
        require_memory(self._tables.stored + 4 * self._cell_bytes * levels * counts * width)
        shape = (levels, counts, width)
        return np.full(shape, self._never if spend is None else spend, self._tables.dtype)

    def _move(
        self, table: Column, source: Column, target: Column, price: Column, levels: int
    ) -> Column:
        """Each round takes one more source for every target that still has one."""
        moved = self._blank(levels, *table.shape[1:])
        order = target.argsort(kind="stable")
        rank = np.arange(len(order)) - target[order].searchsorted(target[order])
        by_rank = order[rank.argsort(kind="stable")]
        for pairs in np.split(by_rank, np.bincount(rank).cumsum()[:-1]):
            self._tables.search.check()
            spend = table[source[pairs]]
            spend += price[pairs, None, None]
            moved[target[pairs]] = np.minimum(spend, moved[target[pairs]], out=spend)
        return moved

    def _least(self, *ways: _Spends) -> _Spends:
        if len(tables := [way.table for way in ways]) == 1:
            return ways[0]
        least = self._blank(*(max(table.shape[axis] for table in tables) for axis in range(3)))
        for table in tables:
            _, counts, width = table.shape
            for part, spend in (
                (least[:, :counts, :width], table),
                (least[:, counts:, :width], table[:, -1:]),
            ):
                np.minimum(part, spend, out=part)
        return self._made(
            least, lambda k, q: [(min(ways, key=lambda x: self._at(x.table, k, q)[0]), k, q)]
        )

    def _add(self, one: _Spends, other: _Spends) -> _Spends:
        """Shift the larger table once for each cell of the smaller."""
        b, a = sorted((other.table, one.table), key=lambda table: table[0].size)
        counts = min(a.shape[1] + b.shape[1] - 1, self._tables.facilities + 1)
        total = self._blank(len(a), counts, a.shape[2] + b.shape[2] - 1)
        # A cell is of no use if more weight, or fewer facilities, can be had for the same spend.
        useful = b < self._never
        useful[:, :, :-1] &= b[:, :, :-1] < b[:, :, 1:]
        useful[:, 1:] &= b[:, 1:] < b[:, :-1]
        for k, q in np.argwhere(useful[:, :counts].any(axis=0)).tolist():
            self._tables.search.check(5 + a.size / 300)
            part = total[:, k : k + a.shape[1], q : q + a.shape[2]]
            np.minimum(part, a[:, : counts - k] + b[:, k, q, None, None], out=part)
        for k in range(1, counts):
            np.minimum(total[:, k], total[:, k - 1], out=total[:, k])
        np.minimum.accumulate(total[:, :, ::-1], axis=2, out=total[:, :, ::-1])
        width = max(1, int((total[:, -1].min(axis=0) < self._never).sum()))
        return self._made(total[:, :, :width], partial(self._split, one, other))

    def _split(
        self, one: _Spends, other: _Spends, k: int, q: int
    ) -> list[tuple[_Spends, int, int]]:
        """The entries of two one-level tables that have the least sum at (k, q)."""
        a, b = one.table[0], other.table[0, : k + 1]
        counts, rest = np.minimum(k - np.arange(len(b)), len(a) - 1), q - np.arange(b.shape[1])
        first = a[counts[:, None], rest.clip(0, a.shape[1] - 1)]
        total = np.where(rest < a.shape[1], first, self._never) + b
        share, weight = divmod(int(total.argmin()), len(rest))
        return [(one, k - share, max(0, q - weight)), (other, share, weight)]

    def _at(self, table: Column, k: int, q: int) -> Column:
        """One entry on every level, even beyond the table's edge."""
        if q >= table.shape[2]:
            return np.full(len(table), self._never, table.dtype)
        return table[:, min(k, table.shape[1] - 1), q]


def _centre(tree: Forest[int], network: Indexed) -> int:
    """A hub that leaves no branch with more than half of the nodes. It keeps the tables narrow."""
    size = dict.fromkeys(tree, 1)
    for node, link in reversed(tree.items()):
        if link and 2 * size[node] > len(tree) and network.is_hub(node):
            return node
        if link:
            size[link[0]] += size[node]
    return next(iter(tree))
