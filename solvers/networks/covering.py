"""Plain covering, in which only the sites matter: the greedy choice, and a local search."""

import heapq
from random import Random

import numpy as np
from scipy import sparse

from problems.clock import Clock
from solvers.common.arrays import Column, spread

_PATIENCE = 120
"""The search ends after so many swaps without a gain, or two for each site if that is fewer."""


def best_covers(
    cover: sparse.csr_array, weights: Column, free: Column, count: int, clock: Clock
) -> list[list[int]]:
    """So many of the `free` sites: the greedy choice, and the best that swaps then find.

    Row i of `cover` marks the nodes that a facility at i covers. It is symmetric.
    """
    covering = _Covering(cover, weights, free, clock)
    covering.choose_greedily(count)
    greedy = list(covering.sites)
    return [greedy, covering.best_by_swaps() if count > 1 else list(greedy)]


class _Covering:
    """Some chosen `sites`. A site's position in that list is its *slot*."""

    def __init__(
        self, cover: sparse.csr_array, weights: Column, free: Column, clock: Clock
    ) -> None:
        self._cover = cover
        self._weights = weights
        self._free = free
        self._clock = clock
        self.sites: list[int] = []
        self._times = np.zeros(len(weights), np.int64)
        """How many of the sites cover each node."""
        self._slot_sum = np.zeros(len(weights), np.int64)
        """The sum of their slots. For a node that is covered once, this names its site."""

    def _row(self, site: int) -> Column:
        starts = self._cover.indptr
        return np.asarray(self._cover.indices[starts[site] : starts[site + 1]])

    def _count(self, slot: int, sign: int) -> None:
        """Add the site in that slot to the counts, or take it out."""
        nodes = self._row(self.sites[slot])
        self._times[nodes] += sign
        self._slot_sum[nodes] += sign * slot

    def choose_greedily(self, count: int) -> None:
        """Gains only fall as sites come, so an old gain that is still the largest is right."""
        minus_gains = (self._cover @ -self._weights)[self._free]
        heap = sorted(zip(minus_gains.tolist(), self._free.tolist(), strict=True))
        while len(self.sites) < count:
            self._clock.check(10)
            _, site = heapq.heappop(heap)
            nodes = self._row(site)
            minus_gain = -self._weights[nodes] @ (self._times[nodes] == 0)
            if heap and minus_gain > heap[0][0]:
                heapq.heappush(heap, (minus_gain, site))
            else:
                self.sites.append(site)
                self._count(len(self.sites) - 1, +1)

    def best_by_swaps(self) -> list[int]:
        """Each swap reaches an uncovered node. A node counts for more the longer it stays
        uncovered, which leads out of local optima."""
        weights = self._weights
        is_free = np.isin(np.arange(len(weights)), self._free)
        coverable = (is_free @ self._cover) & (weights > 0)
        urgency = weights.astype(float)
        draw = Random(0)

        best = list(self.sites)
        least_missed = np.inf
        newest_slot = 0
        rounds_without_gain = 0
        while rounds_without_gain < min(_PATIENCE, 2 * len(self._free)):
            rounds_without_gain += 1
            uncovered = np.flatnonzero(coverable & (self._times == 0))
            missed = weights[uncovered].sum()
            if missed < least_missed:
                best = list(self.sites)
                least_missed = missed
                rounds_without_gain = 0
            if not len(uncovered):
                break
            nearby = self._row(uncovered[draw.randrange(len(uncovered))])
            candidates = nearby[is_free[nearby]]
            if len(candidates):
                gains = self._gains_of_swaps(candidates, urgency)
                gains[:, newest_slot] = -np.inf  # Or the last swap would simply be undone.
                winner, newest_slot = divmod(int(gains.argmax()), len(self.sites))
                self._count(newest_slot, -1)
                self.sites[newest_slot] = int(candidates[winner])
                self._count(newest_slot, +1)
                urgency += np.where(self._times == 0, weights, 0)
        return best

    def _gains_of_swaps(self, candidates: Column, urgency: Column) -> Column:
        """[i, s] is the urgency that is gained if the i-th candidate takes the slot s."""
        slots = len(self.sites)
        starts = self._cover.indptr
        owner, entry = spread(starts[candidates], starts[candidates + 1] - starts[candidates])
        nodes = self._cover.indices[entry]
        self._clock.check(50 + (len(entry) + len(urgency) + len(candidates) * slots) / 50)

        # A node with one site is at stake in that slot's column; one with none, in a last column.
        width = slots + 1
        column = np.where(self._times == 1, self._slot_sum, slots)
        stake = np.where(self._times <= 1, urgency, 0.0)
        held = np.bincount(column, stake, width)
        reached = np.bincount(owner * width + column[nodes], stake[nodes], len(candidates) * width)
        by_candidate = reached.reshape(-1, width)
        # The candidate keeps some of the slot's nodes, and adds the uncovered ones that it reaches.
        gains: Column = by_candidate + by_candidate[:, -1:] - held
        return gains[:, :-1]
