"""Each site's gain from its tree of steps, in exact integers."""

import numpy as np

from solvers.common.arrays import Column, spread
from solvers.common.search import Search
from solvers.networks.distances import Distances
from solvers.networks.relaxation import Relaxation, Relaxed
from solvers.networks.steps import Steps

_WHOLE_BUDGET = 2**20
"""A step's spend is counted in these parts of the budget, and rounded down."""


class StepRelaxation(Relaxation):
    """The options are the steps. A sum from the leaves up gives each g_i, and one from the roots
    down gives each reduced cost."""

    def __init__(self, distances: Distances, search: Search, steps: Steps) -> None:
        super().__init__(distances, search)
        self._use(steps)

    def _use(self, steps: Steps) -> None:
        self.steps = steps
        self.sites = steps.site[steps.layers[0]]
        self._spend = steps.amount * _WHOLE_BUDGET // max(1, self.distances.budget)
        self._new_roots = np.flatnonzero(~np.isin(self.sites, list(self.network.existing)))

    def _keep(self, options: Column) -> None:
        self._use(self.steps.take(options))

    def _solve(self, per_node: Column, per_budget: int) -> Relaxed:
        steps = self.steps
        roots, *layers = steps.layers
        self.search.check(150 + 10 * len(layers) + (10 * len(steps.parent) + steps.gains.nnz) / 400)

        # From the leaves up: a step's profit is its own, and that of each child that has any.
        profit = steps.gains @ per_node - self._spend * per_budget // _WHOLE_BUDGET
        for layer in reversed(layers):
            np.add.at(profit, steps.parent[layer], np.maximum(profit[layer], 0))
        taken = profit > 0
        reduced_cost = np.maximum(-profit, 0)

        # Only the best new sites open. Any other would take the place of the weakest of those.
        ranked = self._new_roots[np.argsort(-profit[self._new_roots], kind="stable")]
        opened = ranked[: self.network.new_facilities]
        closed = ranked[self.network.new_facilities :]
        if len(closed):
            taken[closed] = False
            reduced_cost[closed] = profit[opened[-1]] - profit[closed]

        # From the roots down: a step needs its parent.
        for layer in layers:
            reduced_cost[layer] += reduced_cost[steps.parent[layer]]
            taken[layer] &= taken[steps.parent[layer]]

        chosen = np.flatnonzero(taken)
        starts = steps.gains.indptr
        _, entries = spread(starts[chosen], starts[chosen + 1] - starts[chosen])
        return Relaxed(
            gain=sum(profit[roots][taken[roots]].tolist()),
            sites=self.sites[opened].tolist(),
            served=np.bincount(steps.gains.indices[entries], minlength=len(per_node)),
            spend=self._spend[chosen].sum() / _WHOLE_BUDGET,
            reduced_cost=reduced_cost,
        )
