"""The table of docs/tree-theorem.md with no list of levels: each entry is a function of the level.

For exactly k new facilities and a weight of exactly q, the least spend is piecewise linear in the
level, with few pieces in practice. Whole levels suffice, by Theorem 7. All the functions of a table
lie side by side on one axis, so that a step takes a few calls of NumPy: that of (k, q) has its
level 0 at its *origin*. Origins add up as (k, q) do. A spend above the budget means "impossible".
"""

from collections.abc import Callable, Collection
from functools import reduce
from typing import NamedTuple, TypeAlias

import numpy as np

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import require_memory
from solvers.common.indexed import Indexed
from solvers.common.walks import fully_upgraded, hang, hang_each, nearest_site_forest
from solvers.trees.pareto import MACHINE_LIMIT, Column, Outcomes, unbeaten
from solvers.trees.piecewise import Pieces, firsts, flat, lower, merged, paired, plus
from solvers.trees.tables import Plan, Table, Tables

_Sources: TypeAlias = Callable[[int, int], list[tuple["_Spends", int, int]]]
_DOWN, _UP = 1, -1
"""Which way a route crosses an edge: to the child, or from it."""
_COPIES = 30  # Of a function's columns, while `lower` works on it.


class _Spends(NamedTuple):
    pieces: Pieces
    origins: Column
    sources: _Sources
    """For an origin and a level: the entries that this one was made from."""

    def at(self, point: int) -> int:
        return int(self.pieces.at(np.array([point], self.origins.dtype))[0])


class PieceTable:
    """The tables for facilities on some `sites`. `outcomes` is their best weight by facilities and
    spend. With a grain, each node's weight is rounded down to a multiple of it."""

    def __init__(self, network: Indexed, sites: Collection[int], tables: Tables) -> None:
        self._network, self._tables, self._sites = network, tables, set(sites)
        self._radius, self._never = int(network.radius), tables.budget + 1
        reach, _ = nearest_site_forest(
            network.around, sites, fully_upgraded, self._radius, clock=tables.search
        )
        self._around = {v: [link for link in network.around[v] if link[0] in reach] for v in reach}
        self._per_weight = 2 * self._radius + 3  # Room for a move by R either way.
        self._per_facility = self._per_weight * (tables.total // tables.grain + 1)
        steepest = sum(int(e.cost) for v in reach for _, e in self._around[v])
        longest = self._per_facility * (tables.facilities + 1)
        largest = max(self._never + steepest * self._per_weight, longest)
        self._kind: type = np.int64 if largest < MACHINE_LIMIT else object
        self._number_bytes = 8 if largest < MACHINE_LIMIT else 40 + largest.bit_length() // 7
        self._none = flat(self._never, self._kind)
        self._free = flat(0, self._kind).between(0, self._radius, self._never)
        self._built: list[int] = []
        self._upgrades: dict[Edge, Number] = {}

        tables.lost += sum(network.weights[v] % tables.grain for v in reach)
        self._all = self._point(0)
        for tree in hang_each(self._around, reach):
            self._all = self._add(self._all, self._alone(next(reversed(tree))))
        origins = self._all.origins
        used = (origins // self._per_facility).astype(np.int64)
        weight = (origins % self._per_facility // self._per_weight).astype(tables.dtype)
        spend: Column = self._all.pieces.at(origins).astype(tables.dtype)
        outcomes = unbeaten(Outcomes(0 * used, used, spend, weight * tables.grain))
        self.outcomes = Table(outcomes, plan=self._trace)

    def _alone(self, root: int) -> _Spends:
        """The recurrence. Sums of two large tables cost most, so the root is a far end of its tree,
        and a node's largest branch comes last."""
        network, done = self._network, dict[int, tuple[_Spends, _Spends, _Spends]]()
        outside = not network.existing  # A served subtree must leave a facility for its server.
        for node in reversed(hang(self._around, root)):
            own = network.weights[node] // self._tables.grain * self._per_weight
            served, uncovered = self._point(own), self._point(0)
            serving = self._kept(self._none, lambda *_: [])
            if node in self._sites:
                serving = self._point(own, None if node in network.existing else node)
            branches = [(done.pop(v), edge) for v, edge in self._around[node] if v in done]
            branches.sort(key=lambda branch: len(branch[0][0].origins))
            for (alone, child_served, child_serving), edge in branches:
                taking = self._least(alone, self._across(child_served, edge, _DOWN))
                giving = self._across(child_serving, edge, _UP)
                serving = self._least(self._add(serving, taking), self._add(served, giving))
                served, uncovered = self._add(served, taking, outside), self._add(uncovered, alone)
            done[node] = self._least(uncovered, self._at_any_level(serving)), served, serving
        return done[root][0]

    def _trace(self, used: int, weight: int) -> Plan:
        """The sites and upgrades behind an outcome."""
        self._built, self._upgrades = [], {}
        origin = used * self._per_facility + weight // self._tables.grain * self._per_weight
        pending = [(self._all, origin, 0)]
        for table, origin, level in pending:
            pending += table.sources(origin, level)
        return self._built, self._upgrades

    def _kept(self, pieces: Pieces, sources: _Sources) -> _Spends:
        self._tables.stored += 1_000 + 3 * self._number_bytes * len(pieces.start)
        self._tables.widest = max(self._tables.widest, len(pieces.start))
        self._require_room(0)
        points, _ = pieces.corners(self._never)
        origins = points - points % self._per_weight
        return _Spends(pieces, origins[firsts(origins)], sources)

    def _require_room(self, pieces: int) -> None:
        self._tables.search.check(50 + pieces / 5)
        require_memory(self._tables.stored + _COPIES * self._number_bytes * pieces)

    def _point(self, origin: int, site: int | None = None) -> _Spends:
        """One node, which costs nothing at any level. It may hold a new facility."""

        def sources(*_: int) -> list[tuple[_Spends, int, int]]:
            self._built += [] if site is None else [site]
            return []

        origin += self._per_facility * (site is not None)
        return self._kept(self._free.moved(origin), sources)

    def _least(self, a: _Spends, b: _Spends) -> _Spends:
        if not len(a.origins) or not len(b.origins):
            return a if len(a.origins) else b
        return self._kept(
            lower(a.pieces, b.pieces),
            lambda origin, level: [(min(a, b, key=lambda t: t.at(origin + level)), origin, level)],
        )

    def _add(self, a: _Spends, b: _Spends, spare: int = 0) -> _Spends:
        """Each function of the smaller table is added to all those of the larger at once."""
        a, b = (a, b) if len(a.origins) >= len(b.origins) else (b, a)
        end, total = (self._tables.facilities - spare + 1) * self._per_facility, self._none
        for origin in b.origins.tolist():
            if len(fitting := a.origins[a.origins < end - origin]):
                one = b.pieces.between(origin, origin + self._radius, self._never).moved(-origin)
                self._require_room(len(total.start) + len(fitting) * len(one.start))
                many = a.pieces.between(0, fitting[-1] + self._radius, self._never)
                total = lower(total, plus(many, one.repeated(fitting)).moved(origin))

        def sources(origin: int, level: int) -> list[tuple[_Spends, int, int]]:
            spends = a.pieces.at(origin - b.origins + level) + b.pieces.at(b.origins + level)
            share = int(b.origins[spends.argmin()])
            return [(a, origin - share, level), (b, share, level)]

        return self._kept(total, sources)

    def _at_any_level(self, table: _Spends) -> _Spends:
        if not len(table.origins):
            return table
        points, values = table.pieces.corners(self._never)
        least = self._free.repeated(table.origins)
        least.value[1::3] = np.minimum.reduceat(values, points.searchsorted(table.origins))
        return self._kept(least, lambda origin, _: [self._best(table, origin, 0, self._radius, 0)])

    def _best(
        self, table: _Spends, origin: int, low: int, high: int, price: int
    ) -> tuple[_Spends, int, int]:
        """The entry between two levels that is cheapest, if each unit of level has that price."""
        part = table.pieces.between(origin + low, origin + high, self._never)
        points, values = part.corners(self._never)
        return table, origin, int(points[(values + price * (points - origin)).argmin()]) - origin

    def _across(self, table: _Spends, edge: Edge, way: int) -> _Spends:
        """A child's table, seen from its parent's end of the edge.

        The cheapest upgrade is none, or the full one, or one that puts the child on a corner of its
        function. An edge that is longer than R must first be shortened to R.
        """
        if not len(table.origins):
            return table
        f, cost, length = table.pieces, int(edge.cost), min(int(edge.length), self._radius)
        shortest = int(fully_upgraded(edge))
        least, most = sorted((way * shortest, way * length))
        options = [f.moved(way * length)]
        if shortest < length:
            options.append(f.moved(way * shortest, cost * (length - shortest)))
            options.append(self._to_corners(f, least, most, way * cost).moved(0, cost * length))
        beyond = cost * int(edge.length - length)
        seen = plus(reduce(lower, options), self._free.repeated(table.origins)).moved(0, beyond)

        def sources(origin: int, level: int) -> list[tuple[_Spends, int, int]]:
            low, high = max(0, level - most), min(self._radius, level - least)
            entry = self._best(table, origin, low, high, way * cost)
            self._upgrades[edge] = edge.length - way * (level - entry[2])
            return [entry]

        return self._kept(lower(self._none, seen), sources)

    def _to_corners(self, f: Pieces, least: int, most: int, price: int) -> Pieces:
        """At each x, the least f(y) + price * (y - x) over the corners y with x - y in that range.
        Only corners at which this is locally least can matter."""
        y, value = f.corners(self._never)
        dip = (f.at(y - 1) - price > value) & (f.at(y + 1) + price >= value)
        if not dip.any():
            return self._none
        y, level = y[dip], y[dip] % self._per_weight
        x = merged(y[:1] + least - 1, y + least, y + most + 1)
        first, end = (y + most).searchsorted(x), (y + least).searchsorted(x, "right")
        priced = np.append(value[dip] + price * level, 0)  # So that `end` is an index too.
        best = np.minimum.reduceat(priced, paired(first, end))[::2]
        some, origin = first < end, (y - level)[end - 1]
        slope: Column = some.astype(self._kind) * -price
        return Pieces(x, np.where(some, best + slope * (x - origin), self._never), slope)
