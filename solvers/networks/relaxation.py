"""An upper bound from prices, which also rules out what cannot beat the best plan.

Each node can be served by its nearest facility, and then no two facilities need the same edge. So
let each site buy its own upgrades. A price π_j on serving node j, and a price λ on the whole
budget, part the sites from each other. Let g_i be the most that site i can earn at those prices,
less what it spends. Then, whatever the prices, no plan covers more than

    Σ (w_j − π_j)  +  λ  +  the g_i of the existing sites  +  the largest g_i of the others.

Prices are integers, so that sum is exact. Subgradient steps, in floats, only choose them.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.common.search import Search
from solvers.networks.distances import Distances
from solvers.networks.steps import Steps
from solvers.trees.pareto import Column, spread

_PATIENCE, _PROGRESS, _SLOWEST = 12, 1e-2, 0.004
"""The pace is halved after so many rounds that close less than this share of the gap."""
_MOMENTUM, _BUDGET_SHARE = 0.7, 0.05
"""The part of a heading that is kept; and about what share of the bound λ comes to."""
_WHOLE_BUDGET, _WORTH_DROPPING = 2**20, 0.1
"""A step's charge is in these parts of λ. Copying the options pays if this share of them goes."""


class Priced(NamedTuple):
    """What the best sites do at some prices."""

    gain: int
    sites: list[int]
    served: Column
    """How often each node is served."""
    spend: float
    """As a share of the budget."""
    loss: Column
    """For each option, the least by which taking it lowers the bound."""


class Relaxation(ABC):
    floats = False
    sites: Column
    """Those that are not ruled out."""

    def __init__(self, distances: Distances, search: Search) -> None:
        self.distances, self.search, self.network = distances, search, distances.network
        self._best = (distances.weights * 0.5, 0.0)

    @abstractmethod
    def _price(self, prices: Column, per_budget: int) -> Priced: ...

    @abstractmethod
    def _keep(self, options: Column) -> None: ...

    def evaluate(self, prices: Column, per_budget: float) -> tuple[int, Priced]:
        """The bound at those prices, times the weights' scale."""
        whole, rate = prices.astype(np.int64), int(min(per_budget, self.distances.weights.sum()))
        priced = self._price(whole, rate)
        return int((self.distances.weights - whole).sum()) + rate + priced.gain, priced

    def hopes(self) -> Column:
        """Drop what the best plan rules out. For each option that is left, give the most that a
        plan with it covers, times the weights' scale."""
        self.rule_out(*self.evaluate(*self._best))
        value, priced = self.evaluate(*self._best)
        return value - priced.loss

    def rule_out(self, value: int, priced: Priced, share: float = 0) -> None:
        """Offer that bound, and drop the options that cannot win, if they are over that share."""
        search, scale = self.search, self.distances.scale
        search.limit(value // scale, self.floats)
        search.check(len(priced.served) / 10)
        kept = priced.loss <= int(value - (search.forgo(self.floats) + 1) * scale)
        if np.count_nonzero(kept) < (1 - share) * len(kept):
            self._keep(np.flatnonzero(kept))

    def tighten(self, suggest: Callable[[list[int]], object]) -> None:
        """Lower the bound until it stalls. `suggest` is shown the sites of each lower one."""
        weights, lowest, pace, stale = self.distances.weights, np.inf, 1.0, 0
        (prices, per_budget), heading = self._best, np.zeros(len(weights) + 1)
        while pace > _SLOWEST:
            value, priced = self.evaluate(prices, per_budget)
            self.rule_out(value, priced, _WORTH_DROPPING)
            gap = float(value - self.search.weight * self.distances.scale)
            stale = 0 if value < lowest - _PROGRESS * gap else stale + 1
            if value < lowest:
                lowest, self._best = value, (prices, per_budget)
                suggest(priced.sites)
            if stale == _PATIENCE:
                pace, stale = pace / 2, 0

            slope = np.append(priced.served - 1.0, 1 - priced.spend)
            point, top = np.append(prices, per_budget), np.append(weights, np.inf)
            slope[((slope < 0) & (point >= top)) | ((slope > 0) & (point <= 0))] = 0
            heading = _MOMENTUM * heading + (1 - _MOMENTUM) * slope
            # Uncapped, a very heavy node would take the whole of each stride.
            sizes = np.minimum(weights, gap)
            sizes = np.append(sizes, _BUDGET_SHARE * (sizes @ np.minimum(priced.served, 1) + gap))
            stride = min(0.5, pace * gap / max((heading**2 * sizes).sum(), 1))
            point = np.clip(point - stride * sizes * heading, 0, top)
            prices, per_budget = point[:-1], point[-1]


class StepRelaxation(Relaxation):
    """The options are the steps. A sum from the leaves up gives each g_i, and one from the roots
    down gives each loss. Both are in integers, and a step's charge is rounded down."""

    def __init__(self, distances: Distances, search: Search, steps: Steps) -> None:
        super().__init__(distances, search)
        self._use(steps)

    def _use(self, steps: Steps) -> None:
        self.steps, self.sites = steps, steps.site[steps.layers[0]]
        self._shares = steps.amount * _WHOLE_BUDGET // max(1, self.distances.budget)
        self._new = np.flatnonzero(~np.isin(self.sites, list(self.network.existing)))

    def _keep(self, options: Column) -> None:
        self._use(self.steps.take(options))

    def _price(self, prices: Column, per_budget: int) -> Priced:
        steps, (roots, *layers) = self.steps, self.steps.layers
        self.search.check(150 + 10 * len(layers) + (10 * len(steps.parent) + steps.gains.nnz) / 400)
        value = steps.gains @ prices - self._shares * per_budget // _WHOLE_BUDGET
        for layer in reversed(layers):
            np.add.at(value, steps.parent[layer], np.maximum(value[layer], 0))
        ranked = self._new[np.argsort(-value[self._new], kind="stable")]
        top, rest = ranked[: self.network.new_facilities], ranked[self.network.new_facilities :]
        loss, taken = np.maximum(-value, 0), value > 0
        if len(rest):
            loss[rest], taken[rest] = value[top[-1]] - value[rest], False
        for layer in layers:
            loss[layer] += loss[steps.parent[layer]]
            taken[layer] &= taken[steps.parent[layer]]
        chosen, starts = np.flatnonzero(taken), steps.gains.indptr
        _, entries = spread(starts[chosen], starts[chosen + 1] - starts[chosen])
        served = np.bincount(steps.gains.indices[entries], minlength=len(prices))
        gain, spend = sum(value[roots][taken[roots]].tolist()), self._shares[chosen].sum()
        return Priced(gain, self.sites[top].tolist(), served, spend / _WHOLE_BUDGET, loss)
