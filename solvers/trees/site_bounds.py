"""An upper bound on what one facility can cover from each node of a forest, in linear time."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from problems.network import Edge
from solvers.common.clock import Clock
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest, fully_upgraded
from solvers.trees.pareto import Column

_WHOLE_WEIGHT = 2**40
_WHOLE_BUDGET = 2**20
_PRICES = np.array([0, *(int(2 ** (20 - i / 2)) for i in range(27))])
_CELLS = 20_000_000


def site_bounds(network: Indexed, forest: Forest[int], clock: Clock) -> dict[int, int]:
    """Charge a price for spending instead of limiting it; the best of several prices counts.

    Priced subtrees are independent, so their tables add, and moving the root is a subtraction.
    Every rounding below favours the facility, which keeps the bounds valid.
    """
    total, radius, budget = max(1, sum(network.weights)), int(network.radius), int(network.budget)
    most_levels = max(1, min(64, _CELLS // (len(forest) * len(_PRICES))))
    grain = radius // most_levels + 1
    levels = radius // grain + 1

    # shifted[r] is a view of the second half of `padded`, moved up by r levels and filled with 0.
    padded = np.zeros((2 * levels, len(_PRICES)), np.int64)
    shifted = sliding_window_view(padded, (levels, len(_PRICES)))[::-1, 0]

    def through(edge: Edge, beyond: Column) -> Column:
        """The best priced gain over an edge, for each level at its near end."""
        clock.check()
        length, cost = int(edge.length), int(edge.cost) * _WHOLE_BUDGET
        lengths = range(int(fully_upgraded(edge)) // grain, min(length // grain + 1, levels))
        # Each rounded length is priced at the least upgrade that reaches it.
        spends = [max(0, length + 1 - (r + 1) * grain) * cost // max(1, budget) for r in lengths]
        padded[levels:] = beyond
        charges = np.array(spends, np.int64)[:, None, None] * _PRICES
        best: Column = (shifted[lengths.start : lengths.stop] - charges).max(axis=0, initial=0)
        return best

    gains = {
        v: np.full((levels, len(_PRICES)), -(-network.weights[v] * _WHOLE_WEIGHT // total))
        for v in forest
    }
    branch = {}
    for node, link in reversed(forest.items()):
        if link:
            branch[node] = through(link[1], gains[node])
            gains[link[0]] += branch[node]
    bounds = {}
    for node, link in forest.items():
        if network.is_hub(node):
            if link:
                gains[node] += through(link[1], gains[link[0]] - branch[node])
            best = int((gains[node][-1] + _PRICES * _WHOLE_BUDGET).min())
            bounds[node] = min(total, best * total // _WHOLE_WEIGHT)
    return bounds
