"""The distances between the nodes that upgrades could bring within R of each other."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from solvers.common.clock import TABLE_BYTES, Clock
from solvers.common.indexed import Indexed, ends
from solvers.common.walks import fully_upgraded
from solvers.trees.pareto import Column

_LONGEST, _HEAVIEST = 2**30, 2**40
"""Distances then fit in 32 bits, and sums of prices in 64."""
_BATCH, _CELLS_AT_ONCE = 256, 500_000
"""Neighbouring nodes are searched from together, in a dense table over what they can reach."""
_MOST_PAIRS = TABLE_BYTES // 60  # The bytes of a pair, with the copies made while sorting.


class Distances:
    """A network in machine integers. Every rounding favours the facility, so bounds stay valid.

    Lengths are in units of `grain`, and weights are multiplied by `scale`. `budget` is the length
    that B buys at the lowest cost. `at_best` and `as_built` hold how far a distance stays below
    `far`, so that a pair that is out of reach can be left out as a 0.
    """

    def __init__(self, network: Indexed) -> None:
        self.network, edges, nodes = network, network.edges, len(network.weights)
        costs = {edge.cost for edge in edges if edge.max_upgrade}
        most = min(sum(e.max_upgrade for e in edges), network.budget // min(costs, default=1))
        self.grain = int(network.radius + most) // _LONGEST + 1
        self.radius, self.budget = -(-network.radius // self.grain), most // self.grain
        self.far, self.uniform = self.radius + self.budget + 1, len(costs) <= 1
        self.ends = np.array([ends(edge) for edge in edges], np.int32).reshape(-1, 2).T
        self.length = np.array([e.length // self.grain for e in edges], np.int64)
        self.shortest = np.array([fully_upgraded(e) // self.grain for e in edges], np.int64)
        self.scale = Fraction(_HEAVIEST) / 2 ** network.total.bit_length()
        top, bottom = self.scale.as_integer_ratio()
        self.weights = np.array([-(-w * top // bottom) for w in network.weights], np.int64)

        self.at_best = self.as_built = sparse.csr_array((nodes, nodes), dtype=np.int32)
        self.complete, self._rows = False, self._search()
        self._found, self._pairs = list[Column](), 0

    def extend(self, pairs: int, clock: Clock) -> bool:
        """Find the distances from more nodes, up to that many pairs. Says if more would fit."""
        while self._pairs < min(pairs, _MOST_PAIRS) and not self.complete:
            found, work = next(self._rows, (np.zeros((4, 0), np.int32), 0))
            self._found.append(found)
            self._pairs, self.complete = self._pairs + found.shape[1], not work
            clock.check(work)
        if self.at_best.nnz < self._pairs:
            (i, j, *both), shape = np.concatenate(self._found, axis=1), self.at_best.shape
            self.at_best, self.as_built = (sparse.csr_array((x, (i, j)), shape) for x in both)
        self._found = [] if self.complete else self._found
        return self._pairs < _MOST_PAIRS and not self.complete

    def missed(self, cover: sparse.csr_array, sites: list[int]) -> Column:
        """The weights of the nodes that are in none of those sites' rows, and 0 for the others."""
        left = self.weights.copy()
        left[cover[sites].indices if sites else []] = 0
        return left

    def _search(self) -> Iterator[tuple[Column, float]]:
        best, built, order = self._graph(self.shortest), self._graph(self.length), self._clusters()
        while batch := list(islice(order, _BATCH)):
            near = dijkstra(best, indices=batch, limit=self.radius, min_only=True) <= self.radius
            near = np.flatnonzero(near)
            graphs = ((best[near][:, near], self.radius), (built[near][:, near], self.far - 1))
            parts = math.ceil(len(batch) / math.ceil(_CELLS_AT_ONCE / len(near)))
            for sites in np.array_split(batch, parts):
                a, b = (dijkstra(g, indices=near.searchsorted(sites), limit=x) for g, x in graphs)
                i, j = (a + b < np.inf).nonzero()
                found = np.array([sites[i], near[j], self.far - a[i, j], self.far - b[i, j]])
                yield found.astype(np.int32), len(i) / 2 + (a.size + best.nnz / parts) / 50

    def _graph(self, lengths: Column) -> sparse.csr_array:
        nodes, order = len(self.weights), lengths.argsort()  # The shortest parallel edge counts.
        a, b = self.ends[:, order].astype(np.int64)
        keys, first = np.unique(np.ravel([a * nodes + b, b * nodes + a], "F"), return_index=True)
        arcs = tuple(x.astype(np.int32) for x in divmod(keys, nodes))
        return sparse.csr_array((lengths[order][first // 2].astype(float), arcs), (nodes, nodes))

    def _clusters(self) -> Iterator[int]:
        """The existing facilities and the busiest junctions, and then all the rest in clusters."""
        around = self.network.around
        seeds = [*sorted(self.network.existing), *sorted(around, key=lambda v: -len(around[v]))]
        yield from (seen := dict.fromkeys(seeds[:_BATCH]))
        for seed in seeds:
            cluster, full = [seed], len(seen) + _BATCH
            for node in cluster:
                if node not in seen and len(seen) < full:
                    seen[node] = None
                    cluster += [other for other, _ in around[node]]
                    yield node
