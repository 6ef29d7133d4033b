"""An upper bound on what one facility can cover from each node of a forest, in linear time."""

from itertools import groupby

import numpy as np

from solvers.common.clock import Clock
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest, fully_upgraded
from solvers.trees.pareto import Column, spread

_WHOLE_WEIGHT = 2**40
_WHOLE_BUDGET = 2**20
_PRICES = np.array([0, *(int(2 ** (20 - i / 2)) for i in range(27))])
_MOST_LEVELS, _CELLS = 64, 20_000_000
"""If the tables of all prices would have more cells, the prices are tried a few at a time."""
_EDGES_AT_ONCE = 64


def site_bounds(network: Indexed, forest: Forest[int], clock: Clock) -> dict[int, int]:
    """Charge a price for spending instead of limiting it; the best of several prices counts.

    Priced subtrees are independent, so their tables add, and moving the root is a subtraction.
    Every rounding below favours the facility, which keeps the bounds valid.
    """
    total, radius, budget = max(1, network.total), int(network.radius), int(network.budget)
    grain = radius // _MOST_LEVELS + 1
    levels = radius // grain + 1

    # An edge can have each of some rounded lengths, at the least spend that reaches it.
    depth, above = dict.fromkeys(forest, 0), np.zeros(len(forest), np.int64)
    first, count, spends = 0 * above, 0 * above, list[tuple[int, int]]()
    for node, link in forest.items():
        if link:
            (above[node], edge), depth[node] = link, depth[link[0]] + 1
            length, cost = int(edge.length), int(edge.cost) * _WHOLE_BUDGET
            lengths = range(int(fully_upgraded(edge)) // grain, min(length // grain + 1, levels))
            clock.check(3 + len(lengths))
            first[node], count[node] = len(spends), len(lengths)
            spends += [
                (r, max(0, length + 1 - (r + 1) * grain) * cost // max(1, budget)) for r in lengths
            ]
    shift, spend = np.array(spends, np.int64).reshape(-1, 2).T
    layers = (
        list(nodes) for d, nodes in groupby(sorted(depth, key=depth.__getitem__), depth.get) if d
    )
    batches = [
        np.array(x[i : i + _EDGES_AT_ONCE])
        for x in layers
        for i in range(0, len(x), _EDGES_AT_ONCE)
    ]

    def through(nodes: Column, beyond: Column, prices: Column) -> Column:
        """The best priced gain over the edges above the nodes, for each level at the near end."""
        i, j = spread(first[nodes], count[nodes])
        clock.check(50 + len(i) * beyond[0].size / 100)
        padded = np.concatenate([np.zeros_like(beyond), beyond], axis=1)
        gain = padded[i[:, None], np.arange(levels, 2 * levels) - shift[j, None]]
        gain -= spend[j, None, None] * prices
        best: Column = np.maximum.reduceat(gain, i.searchsorted(np.arange(len(nodes))))
        return np.maximum(best, 0)

    weights = np.array([-(-weight * _WHOLE_WEIGHT // total) for weight in network.weights])
    tried, least = _PRICES if budget else _PRICES[:1], np.full(len(forest), 2**62)
    for prices in np.array_split(
        tried, min(len(tried), 1 + len(forest) * levels * len(tried) // _CELLS)
    ):
        gains = np.tile(weights[:, None, None], (1, levels, len(prices)))
        branches = []
        for nodes in reversed(batches):
            branches.append(through(nodes, gains[nodes], prices))
            np.add.at(gains, above[nodes], branches[-1])
        for nodes in batches:
            gains[nodes] += through(nodes, gains[above[nodes]] - branches.pop(), prices)
        least = np.minimum(least, (gains[:, -1] + prices * _WHOLE_BUDGET).min(axis=1))
    return {
        v: min(total, int(least[v]) * total // _WHOLE_WEIGHT) for v in forest if network.is_hub(v)
    }
