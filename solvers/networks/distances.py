"""The distances between the nodes that upgrades could bring within R of each other."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import islice

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from problems.clock import TABLE_BYTES, Clock
from problems.numbers import divide_up
from solvers.common.arrays import Column
from solvers.common.indexed import Indexed, ends
from solvers.common.walks import fully_upgraded

NO_EDGE = -1
_LONGEST = 2**30
"""Lengths are scaled down to stay below this, so that distances fit in 32 bits."""
_HEAVIEST = 2**40
"""Weights are scaled to about this total, so that sums of multipliers fit in 64 bits."""
_BATCH = 256
"""So many neighbouring nodes are searched from together, on the part that they can reach."""
_CELLS_AT_ONCE = 500_000
"""SciPy gives distances as a dense table. A batch is split to keep that table this small."""
_MOST_PAIRS = TABLE_BYTES // 60  # The bytes of a pair, with the copies made while sorting.


class Distances:
    """A network in machine integers. Every rounding favours the facility, so bounds stay valid.

    Lengths are in units of `grain`, and weights are multiplied by `scale`.
    """

    def __init__(self, network: Indexed) -> None:
        self.network = network
        edges = network.edges
        costs = {edge.cost for edge in edges if edge.max_upgrade}
        self.uniform = len(costs) <= 1
        """Whether all the edges that can be upgraded have the same cost."""

        affordable = network.budget // min(costs, default=1)
        most_upgrade = min(sum(edge.max_upgrade for edge in edges), affordable)
        self.grain = int(network.radius + most_upgrade) // _LONGEST + 1
        self.radius = divide_up(network.radius, self.grain)
        self.budget = most_upgrade // self.grain
        """The length that B buys at the lowest cost."""
        self.far = self.radius + self.budget + 1
        """Two nodes this far apart, as built, can never be brought within R."""

        self.ends = np.array([ends(edge) for edge in edges], np.int32).reshape(-1, 2).T
        self.length = np.array([edge.length // self.grain for edge in edges], np.int64)
        self.shortest = np.array([fully_upgraded(edge) // self.grain for edge in edges], np.int64)

        self.scale = Fraction(_HEAVIEST) / 2 ** network.total.bit_length()
        top, bottom = self.scale.as_integer_ratio()
        self.weights = np.array([divide_up(w * top, bottom) for w in network.weights], np.int64)

        # Both tables hold `far` less a distance, so a pair that is out of reach is a missing 0.
        nodes = len(network.weights)
        self.at_best = sparse.csr_array((nodes, nodes), dtype=np.int32)
        """With every edge fully upgraded."""
        self.as_built = self.at_best
        """With no upgrade."""
        self.complete = False
        """Whether the tables have the row of every node."""
        self._batches = self._search()
        self._found: list[Column] = []
        self._pairs = 0

    def extend(self, pairs: int, clock: Clock) -> bool:
        """Find the distances from more nodes, up to that many pairs. Says if more would fit."""
        while self._pairs < min(pairs, _MOST_PAIRS) and not self.complete:
            batch = next(self._batches, None)
            if batch is None:
                self.complete = True
                clock.check(0)
            else:
                found, work = batch
                self._found.append(found)
                self._pairs += found.shape[1]
                clock.check(work)
        if self.at_best.nnz < self._pairs:
            i, j, at_best, as_built = np.concatenate(self._found, axis=1)
            self.at_best = sparse.csr_array((at_best, (i, j)), self.at_best.shape)
            self.as_built = sparse.csr_array((as_built, (i, j)), self.at_best.shape)
        if self.complete:
            self._found = []
        return self._pairs < _MOST_PAIRS and not self.complete

    def missed(self, cover: sparse.csr_array, sites: list[int]) -> Column:
        """The weights of the nodes that are in none of those sites' rows, and 0 for the others."""
        left = self.weights.copy()
        if sites:
            left[cover[sites].indices] = 0
        return left

    def edges_between(self, a: Column, b: Column) -> Column:
        """The position of an edge from each a to its b, the shortest as built; or NO_EDGE."""
        keys, edges = self._arcs_as_built
        wanted = a.astype(np.int64) * len(self.weights) + b
        nearest = keys.searchsorted(wanted).clip(max=len(keys) - 1)
        return np.where(keys[nearest] == wanted, edges[nearest], NO_EDGE)

    def _search(self) -> Iterator[tuple[Column, float]]:
        """Batches of pairs, each with its work. A batch has four rows: the two nodes, and their
        entries in `at_best` and in `as_built`."""
        upgraded = self._graph(self.shortest)
        built = self._graph(self.length)
        order = self._in_clusters()
        while batch := list(islice(order, _BATCH)):
            to_batch = dijkstra(upgraded, indices=batch, limit=self.radius, min_only=True)
            near = np.flatnonzero(to_batch <= self.radius)
            upgraded_part = upgraded[near][:, near]
            built_part = built[near][:, near]
            rows_at_once = math.ceil(_CELLS_AT_ONCE / len(near))
            parts = math.ceil(len(batch) / rows_at_once)
            for sites in np.array_split(batch, parts):
                starts = near.searchsorted(sites)
                at_best = dijkstra(upgraded_part, indices=starts, limit=self.radius)
                as_built = dijkstra(built_part, indices=starts, limit=self.far - 1)
                i, j = (at_best + as_built < np.inf).nonzero()
                rows = [sites[i], near[j], self.far - at_best[i, j], self.far - as_built[i, j]]
                work = len(i) / 2 + (at_best.size + upgraded.nnz / parts) / 50
                yield np.array(rows).astype(np.int32), work

    def _graph(self, lengths: Column) -> sparse.csr_array:
        """The network for SciPy, with an arc each way. Of parallel edges, the shortest counts."""
        nodes = len(self.weights)
        keys, edges = self._arcs(lengths)
        arcs = tuple(end.astype(np.int32) for end in divmod(keys, nodes))
        return sparse.csr_array((lengths[edges].astype(float), arcs), (nodes, nodes))

    def _arcs(self, lengths: Column) -> tuple[Column, Column]:
        """The sorted keys a n + b of all neighbours a and b, and the shortest edge for each."""
        nodes = len(self.weights)
        order = lengths.argsort()
        a, b = self.ends[:, order].astype(np.int64)
        both_ways = np.ravel([a * nodes + b, b * nodes + a], "F")  # Two keys for each edge in turn.
        keys, first = np.unique(both_ways, return_index=True)
        return keys, order[first // 2]

    @cached_property
    def _arcs_as_built(self) -> tuple[Column, Column]:
        return self._arcs(self.length)

    def _in_clusters(self) -> Iterator[int]:
        """Every node once. The existing facilities and the busiest junctions come first, as likely
        sites. The rest come in clusters, so that a batch reaches few other nodes."""
        around = self.network.around
        busiest_first = sorted(around, key=lambda node: -len(around[node]))
        seeds = [*sorted(self.network.existing), *busiest_first]
        seen = dict.fromkeys(seeds[:_BATCH])
        yield from seen
        for seed in seeds:
            cluster = [seed]
            full = len(seen) + _BATCH
            for node in cluster:
                if node not in seen and len(seen) < full:
                    seen[node] = None
                    cluster += [other for other, _ in around[node]]
                    yield node
