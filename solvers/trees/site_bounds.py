"""An upper bound on what one facility can cover from each node of a forest, in linear time."""

import numpy as np

from problems.network import Edge
from solvers.clock import Clock
from solvers.indexed import Indexed
from solvers.trees.pareto import Column
from solvers.walks import Forest, fully_upgraded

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

    def through(edge: Edge, beyond: Column) -> Column:
        """The best priced gain over an edge, for each level at its near end."""
        clock.check()
        gain = np.zeros((levels, len(_PRICES)), np.int64)
        for rounded in range(
            int(fully_upgraded(edge)) // grain, min(int(edge.length) // grain + 1, levels)
        ):
            upgrade = max(0, int(edge.length) - ((rounded + 1) * grain - 1))
            charge = _PRICES * (upgrade * int(edge.cost) * _WHOLE_BUDGET // max(1, budget))
            np.maximum(gain[rounded:], beyond[: levels - rounded] - charge, out=gain[rounded:])
        return gain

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
