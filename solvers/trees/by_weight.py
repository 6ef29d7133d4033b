"""The table of docs/tree-theorem.md: the least spend by level, facilities and weight covered.

It is the recurrence of `many_facilities` on full arrays, which pays when the total weight is
small and the levels are many. An entry [l, k, q] is the least spend with which at most k new
facilities cover a weight of at least q. Any spend above the budget stands for "impossible".
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import require_memory
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest, hang
from solvers.trees.levels import crossings, levels_for
from solvers.trees.pareto import Column, Outcomes
from solvers.trees.tables import Plan, Table, Tables

_ALL = slice(None)


class _Subtree(NamedTuple):
    alone: Column
    """With no help from the parent. It has one level."""
    served: Column
    """The top node is covered from above, at each level."""
    serving: Column
    """The top node is covered from inside, at each level."""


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
        self._done: dict[int, _Subtree] = {}
        for node in reversed(tree):
            self._done[node] = self._fill(node)
            tables.stored += self._cell_bytes * sum(table.size for table in self._done[node])

        least = self._done[self._root].alone[0]
        dearer = np.append(least[:, 1:], np.full((len(least), 1), self._never, least.dtype), axis=1)
        used, weight = (least < dearer).nonzero()
        outcomes = Outcomes(0 * used, used, least[used, weight], weight.astype(least.dtype))
        self.outcomes = Table(outcomes, plan=self._trace)

    def _fill(self, node: int) -> _Subtree:
        served, serving = self._start(node, _ALL)
        uncovered = self._blank(1, 1, 1, spend=0)
        for child, edge in self._below[node]:
            taking = self._taking(node, child, edge, _ALL)
            ways = [] if serving is None else [self._add(serving, taking)]
            if self._network.is_hub(child):
                ways.append(self._add(served, self._giving(node, child, edge, _ALL)))
            serving = self._least(*ways) if ways else None
            served = self._add(served, taking)
            uncovered = self._add(uncovered, self._done[child].alone)
        if serving is None:
            serving = self._blank(len(served), 1, 1)
        return _Subtree(self._least(uncovered, serving.min(axis=0, keepdims=True)), served, serving)

    def _start(self, node: int, rows: slice) -> tuple[Column, Column | None]:
        """The node by itself: served from above, and holding a facility at its top level."""
        count, width = len(self._levels[node]), self._network.weights[node] + 1
        served, serving = self._blank(count, 1, width, spend=0)[rows], None
        if node in self._network.hosts:
            serving = self._blank(count, 1 + (node not in self._network.existing), width)
            serving[-1, -1] = 0
        return served, None if serving is None else serving[rows]

    def _taking(self, node: int, child: int, edge: Edge, rows: slice) -> Column:
        """What a branch adds at each level of the node: it is served from there, or left alone."""
        giver, taker, price = crossings(self._levels[node][rows], self._levels[child], edge)
        count = len(self._levels[node][rows])
        moved = self._move(self._done[child].served, taker, giver, price, count)
        return self._least(moved, self._done[child].alone)

    def _giving(self, node: int, child: int, edge: Edge, rows: slice) -> Column:
        """A branch that serves the node, at each level of the node."""
        giver, taker, price = crossings(self._levels[child], self._levels[node], edge)
        first, last, _ = rows.indices(len(self._levels[node]))
        wanted = (first <= taker) & (taker < last)
        serving = self._done[child].serving
        return self._move(
            serving, giver[wanted], taker[wanted] - first, price[wanted], last - first
        )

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

    def _least(self, *tables: Column) -> Column:
        if len(tables) == 1:
            return tables[0]
        least = self._blank(*(max(table.shape[axis] for table in tables) for axis in range(3)))
        for table in tables:
            _, counts, width = table.shape
            for part, spend in (
                (least[:, :counts, :width], table),
                (least[:, counts:, :width], table[:, -1:]),
            ):
                np.minimum(part, spend, out=part)
        return least

    def _add(self, a: Column, b: Column) -> Column:
        """Shift the larger table once for each cell of the smaller."""
        if a[0].size < b[0].size:
            a, b = b, a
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
        return total[:, :, : max(1, int((total[:, -1].min(axis=0) < self._never).sum()))]

    def _trace(self, used: int, weight: int) -> Plan:
        """The sites and upgrades behind an outcome. Only one level of each node is refilled."""
        sites: list[int] = []
        upgrades: dict[Edge, Number] = {}
        pending = [("alone", self._root, 0, used, weight)]
        while pending:
            role, node, level, k, q = pending.pop()
            here = self._done[node]
            if role == "alone":
                at_level = self._at(here.serving, k, q)
                if at_level.min() == self._at(here.alone, k, q)[0]:
                    role, level = "serving", int(at_level.argmin())
            for way, child, edge, k_child, q_child in self._shares(role, node, level, k, q):
                if child == node:
                    sites.append(node)
                elif edge is not None:
                    pending.append(
                        self._cross(way, node, level, child, edge, k_child, q_child, upgrades)
                    )
        return sites, upgrades

    def _shares(
        self, role: str, node: int, level: int, k: int, q: int
    ) -> Iterator[tuple[str, int, Edge | None, int, int]]:
        """How an entry splits among the branches; and the node itself, if it holds the facility."""
        rows, below = slice(level, level + 1), self._below[node]
        served, serving = self._start(node, rows)
        if role == "alone":
            served, serving = self._blank(1, 1, 1, spend=0), None
        steps = []
        for child, edge in below:
            taking = (
                self._done[child].alone
                if role == "alone"
                else self._taking(node, child, edge, rows)
            )
            ways = [("served", "alone" if role == "alone" else "taking", served, taking)]
            if role == "serving":
                if serving is not None:
                    ways.append(("serving", "taking", serving, taking))
                if self._network.is_hub(child):
                    ways.append(
                        ("serving", "giving", served, self._giving(node, child, edge, rows))
                    )
                sums = [self._add(a, b) for _, _, a, b in ways[1:]]
                serving = self._least(*sums) if sums else None
            steps.append(ways)
            served = self._add(served, taking)

        state = "serving" if role == "serving" else "served"
        for (child, edge), ways in zip(reversed(below), reversed(steps), strict=True):
            splits = [(*self._split(a, b, k, q), way) for to, way, a, b in ways if to == state]
            _, k_child, q_child, way = min(splits)
            yield way, child, edge, k_child, q_child
            k, q = k - k_child, max(0, q - q_child)
            state = "served" if way == "giving" else state
        if state == "serving":
            yield "site", node, None, 0, 0

    def _split(self, a: Column, b: Column, k: int, q: int) -> tuple[int, int, int]:
        """The least sum of two one-level tables at (k, q), and b's share of each."""
        counts, width = np.arange(min(k + 1, b.shape[1])), np.arange(b.shape[2])
        rest = np.maximum(q - width, 0)
        first = a[0][
            np.minimum(k - counts, a.shape[1] - 1)[:, None], np.minimum(rest, a.shape[2] - 1)
        ]
        total = np.where(rest < a.shape[2], first, self._never) + b[0, : len(counts)]
        share, weight = divmod(int(total.argmin()), len(width))
        return int(total[share, weight]), share, weight

    def _cross(
        self,
        way: str,
        node: int,
        level: int,
        child: int,
        edge: Edge,
        k: int,
        q: int,
        upgrades: dict[Edge, Number],
    ) -> tuple[str, int, int, int, int]:
        """Choose the edge's upgrade, and say which of the child's entries comes next."""
        below, near, far = self._done[child], self._levels[node], self._levels[child]
        if way == "giving":
            theirs, ours, price = crossings(far, near, edge)
        else:
            ours, theirs, price = crossings(near, far, edge)
        theirs, price = theirs[ours == level], price[ours == level]
        spend = self._at(below.serving if way == "giving" else below.served, k, q)[theirs] + price
        alone = self._at(below.alone, k, q)[0]
        if way == "alone" or (way == "taking" and not (spend < alone).any()):
            return "alone", child, 0, k, q
        upgrades[edge] = int(price[spend.argmin()]) // edge.cost
        return "serving" if way == "giving" else "served", child, int(theirs[spend.argmin()]), k, q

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
