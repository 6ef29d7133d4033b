"""An upper bound on what one facility can cover from each node of a forest, in linear time.

A Lagrange multiplier charges for spending, in place of the budget's limit. Subtrees are then
independent, so their tables add, and to move the root is a subtraction. Several multipliers are
tried at once, and each site keeps its lowest bound.

All numbers are rounded to small integers. Every rounding favours the facility, so bounds stay
valid: weights go up, while lengths and spends go down.
"""

from collections import defaultdict

import numpy as np

from problems.clock import Clock
from problems.numbers import divide_up
from solvers.common.arrays import Column, spread
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest, fully_upgraded

WHOLE_WEIGHT = 2**40
"""Weights are counted in these parts of their total."""
WHOLE_BUDGET = 2**20
"""Spends are counted in these parts of the budget."""
MULTIPLIERS = np.array([0, *(int(2 ** (20 - i / 2)) for i in range(27))])
"""With the largest, the budget is worth all the weight. Each is √2 times the next."""
_MOST_LEVELS = 64
"""The radius is cut into about so many grains."""
_CELLS = 20_000_000
"""If the tables of all multipliers would have more cells, they are tried a few at a time."""
_EDGES_AT_ONCE = 64
"""Enough to spread the cost of a call of NumPy, and few enough to stay in the cache."""


def site_bounds(network: Indexed, forest: Forest[int], clock: Clock) -> dict[int, int]:
    """For each hub, a weight that one facility there cannot exceed."""
    total = max(1, network.total)
    weights = np.array([divide_up(weight * WHOLE_WEIGHT, total) for weight in network.weights])
    rounded = _RoundedForest(network, forest, clock)

    multipliers = MULTIPLIERS if network.budget else MULTIPLIERS[:1]
    cells = len(forest) * rounded.levels * len(multipliers)
    rounds = min(len(multipliers), 1 + cells // _CELLS)
    lowest = np.full(len(forest), 2**62)
    for some in np.array_split(multipliers, rounds):
        # A facility has the top level, and gets back the charge for the whole budget.
        bounds = rounded.profits(weights, some)[:, -1] + some * WHOLE_BUDGET
        lowest = np.minimum(lowest, bounds.min(axis=1))
    hubs = filter(network.is_hub, forest)
    return {hub: min(total, int(lowest[hub]) * total // WHOLE_WEIGHT) for hub in hubs}


class _RoundedForest:
    """A forest whose lengths are whole grains. A level is a spare radius in grains.

    An *option* of an edge is a rounded length that it can have, with the least spend for that.
    The edge above the node v has the `_count[v]` options from `_first[v]` on.
    """

    def __init__(self, network: Indexed, forest: Forest[int], clock: Clock) -> None:
        self._clock = clock
        grain = int(network.radius) // _MOST_LEVELS + 1
        self.levels = int(network.radius) // grain + 1
        budget = max(1, int(network.budget))

        self._parent = np.zeros(len(forest), np.int64)
        self._first = np.zeros(len(forest), np.int64)
        self._count = np.zeros(len(forest), np.int64)
        options: list[tuple[int, int]] = []
        for node, link in forest.items():
            if not link:
                continue
            parent, edge = link
            length = int(edge.length)
            cost = int(edge.cost) * WHOLE_BUDGET
            shortest = int(fully_upgraded(edge)) // grain
            rounded_lengths = range(shortest, min(length // grain + 1, self.levels))
            clock.check(3 + len(rounded_lengths))
            self._parent[node] = parent
            self._first[node] = len(options)
            self._count[node] = len(rounded_lengths)
            for grains in rounded_lengths:
                longest = (grains + 1) * grain - 1  # It still rounds down to those grains.
                options.append((grains, max(0, length - longest) * cost // budget))
        self._length, self._spend = np.array(options, np.int64).reshape(-1, 2).T
        self._batches = _batches_by_depth(forest)

    def profits(self, weights: Column, multipliers: Column) -> Column:
        """[v, l, m] is the most weight less charge in v's whole tree, if a route starts at v with
        the level l, under the m-th multiplier."""
        profit = np.tile(weights[:, None, None], (1, self.levels, len(multipliers)))

        # From the leaves up, each node gets what lies below it.
        branches = []
        for nodes in reversed(self._batches):
            branch = self._across(nodes, profit[nodes], multipliers)
            np.add.at(profit, self._parent[nodes], branch)
            branches.append(branch)

        # From the roots down, it also gets what its parent has, apart from its own branch.
        for nodes in self._batches:
            elsewhere = profit[self._parent[nodes]] - branches.pop()
            profit[nodes] += self._across(nodes, elsewhere, multipliers)
        return profit

    def _across(self, nodes: Column, beyond: Column, multipliers: Column) -> Column:
        """The best profit over the edges above the nodes, for each level at the near end.

        `beyond` has the profits at the far ends. To leave an edge unused gives 0.
        """
        edge, option = spread(self._first[nodes], self._count[nodes])
        self._clock.check(50 + len(edge) * beyond[0].size / 100)
        # Zeros in front stand for the levels below 0, at which the far end is not covered.
        padded = np.concatenate([np.zeros_like(beyond), beyond], axis=1)
        far_level = np.arange(self.levels, 2 * self.levels) - self._length[option, None]
        profit = padded[edge[:, None], far_level]
        profit -= self._spend[option, None, None] * multipliers
        best: Column = np.maximum.reduceat(profit, edge.searchsorted(np.arange(len(nodes))))
        return np.maximum(best, 0)


def _batches_by_depth(forest: Forest[int]) -> list[Column]:
    """All nodes but the roots, from the top down. Those of one batch have the same depth."""
    depth: dict[int, int] = {}
    layers = defaultdict(list)
    for node, link in forest.items():
        depth[node] = depth[link[0]] + 1 if link else 0
        if link:
            layers[depth[node]].append(node)
    return [
        np.array(layer[i : i + _EDGES_AT_ONCE])
        for _, layer in sorted(layers.items())
        for i in range(0, len(layer), _EDGES_AT_ONCE)
    ]
