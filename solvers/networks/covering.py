"""Plain covering, in which only the sites matter: the greedy choice, and a local search."""

import heapq
from random import Random

import numpy as np
from scipy import sparse

from solvers.common.clock import Clock
from solvers.trees.pareto import Column, spread

_PATIENCE = 120
"""The search ends after so many swaps without a gain, or two for each site if that is fewer."""


def best_covers(
    cover: sparse.csr_array, weights: Column, free: Column, count: int, clock: Clock
) -> list[list[int]]:
    """So many of the `free` sites: the greedy choice, and the best that swaps then find.

    Each swap reaches an uncovered node. A node counts for more the longer it stays uncovered,
    which leads out of local optima.
    """
    starts, hosts = cover.indptr, np.isin(np.arange(len(weights)), free)
    times, slots = np.zeros((2, len(weights)), np.int64)  # Of a node's sites: how many; the sum.

    def row(site: int) -> Column:
        return np.asarray(cover.indices[starts[site] : starts[site + 1]])

    def place(site: int, slot: int, sign: int) -> None:
        times[row(site)] += sign
        slots[row(site)] += sign * slot

    # Gains only fall as sites are added, so a stale gain that is still the largest is right.
    heap = sorted(zip((cover @ -weights)[free].tolist(), free.tolist(), strict=True))
    sites: list[int] = []
    while len(sites) < count:
        clock.check(10)
        nodes = row(site := heapq.heappop(heap)[1])
        if heap and (loss := -weights[nodes] @ (times[nodes] == 0)) > heap[0][0]:
            heapq.heappush(heap, (loss, site))
        else:
            place(site, len(sites), 1)
            sites.append(site)

    greedy, best, urgency, draw = list(sites), list(sites), weights.astype(float), Random(0)
    wanted, least, stale, newest = (hosts @ cover) & (weights > 0), np.inf, 0, 0
    while count > 1 and (stale := stale + 1) <= min(_PATIENCE, 2 * len(free)):
        bare = np.flatnonzero(wanted & (times == 0))
        if (missed := weights[bare].sum()) < least:
            best, least, stale = list(sites), missed, 0
        if not len(bare):
            break
        comers = row(draw.choice(bare))
        if len(comers := comers[hosts[comers]]):
            i, j = spread(starts[comers], starts[comers + 1] - starts[comers])
            clock.check(50 + (len(j) + len(weights) + len(comers) * count) / 50)
            # A node with one site is at stake in that site's column; one with none, in the last.
            column, stake = np.where(times == 1, slots, count), urgency * (times <= 1)
            nodes, width = cover.indices[j], count + 1
            saved = np.bincount(i * width + column[nodes], stake[nodes], len(comers) * width)
            saved = saved.reshape(-1, width)
            change = (saved + saved[:, -1:] - np.bincount(column, stake, width))[:, :-1]
            change[:, newest] = -np.inf  # Or the last swap would simply be undone.
            comer, newest = divmod(int(change.argmax()), count)
            place(sites[newest], newest, -1)
            sites[newest] = int(comers[comer])
            place(sites[newest], newest, 1)
            urgency += weights * (times == 0)
    return [greedy, best]
