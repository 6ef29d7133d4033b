"""Each site's gain from its tree of steps, in exact integers."""

from collections.abc import Collection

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

    def __init__(
        self, distances: Distances, search: Search, steps: Steps, fixed: Collection[int] = ()
    ) -> None:
        super().__init__(distances, search)
        self.fixed = {*self.network.existing, *fixed}
        """The sites that surely have a facility."""
        self._use(steps)

    def _use(self, steps: Steps) -> None:
        self.steps = steps
        self.sites = steps.site[steps.layers[0]]
        self._spend = steps.amount * _WHOLE_BUDGET // max(1, self.distances.budget)
        self._new_roots = np.flatnonzero(~np.isin(self.sites, list(self.fixed)))

    @property
    def _facilities_left(self) -> int:
        return self.network.instance.facilities - len(self.fixed)

    def likeliest_site(self) -> int:
        """Of the sites that are not fixed, the one that earns most."""
        _, relaxed = self.evaluate(self.best_multipliers)
        return relaxed.sites[0]

    def open(self, site: int) -> None:
        """From now on, bound only the solutions that have a facility there."""
        self.fixed = self.fixed | {site}
        still_possible = self.sites if self._facilities_left else list(self.fixed)
        self._keep(np.flatnonzero(np.isin(self.steps.site, still_possible)))

    def close(self, site: int) -> None:
        """From now on, bound only the solutions that have none there."""
        self._keep(np.flatnonzero(self.steps.site != site))

    def _keep(self, options: Column) -> None:
        self._use(self.steps.take(options))

    def _solve(self, per_node: Column, per_budget: int) -> Relaxed:
        steps = self.steps
        roots, *layers = steps.layers
        self.search.check(150 + 10 * len(layers) + (10 * len(steps.parent) + steps.gains.nnz) / 400)

        # From the leaves up: a step's profit is its own, and that of each child that has any.
        profit = self._incomes(per_node) - self._spend * per_budget // _WHOLE_BUDGET
        for layer in reversed(layers):
            np.add.at(profit, steps.parent[layer], np.maximum(profit[layer], 0))
        taken = profit > 0
        reduced_cost = np.maximum(-profit, 0)

        # Only the best new sites open. Any other would take the place of the weakest of those.
        ranked = self._new_roots[np.argsort(-profit[self._new_roots], kind="stable")]
        opened = ranked[: self._facilities_left]
        closed = ranked[self._facilities_left :]
        if len(closed):
            taken[closed] = False
            reduced_cost[closed] = profit[opened[-1]] - profit[closed]

        # From the roots down: a step needs its parent.
        for layer in layers:
            reduced_cost[layer] += reduced_cost[steps.parent[layer]]
            taken[layer] &= taken[steps.parent[layer]]

        return Relaxed(
            gain=sum(profit[roots][taken[roots]].tolist()),
            sites=self.sites[opened].tolist(),
            served=self._served(profit, taken),
            spend=self._spend[taken].sum() / _WHOLE_BUDGET,
            reduced_cost=reduced_cost,
        )

    def _incomes(self, per_node: Column) -> Column:
        """What each step earns for the nodes that it gains."""
        incomes: Column = self.steps.gains @ per_node
        return incomes

    def _served(self, profit: Column, taken: Column) -> Column:
        """How often the steps that are `taken` gain each node."""
        gains = self.steps.gains
        chosen = np.flatnonzero(taken)
        _, entries = spread(gains.indptr[chosen], gains.indptr[chosen + 1] - gains.indptr[chosen])
        return np.bincount(gains.indices[entries], minlength=gains.shape[1])
