"""A tighter bound from the steps, for when many steps of one site gain the same node.

That is so in a table of distances, where countless routes lead to each node. `StepRelaxation`
pays the site π_j for each of those steps. Here each *pair* of a site i and a node j has a
multiplier of its own, m_ij, from 0 to π_j. A step earns only m_ij for gaining j, and the site gets
the rest of π_j once, whatever it does. To serve j still earns at least π_j, so the bound holds.
"""

import math
from functools import partial

import numpy as np
from scipy import sparse

from solvers.common.arrays import Column
from solvers.common.plan import Plan
from solvers.common.search import Search
from solvers.networks.cheapest import spend_of
from solvers.networks.step_relaxation import StepRelaxation
from solvers.networks.steps import Steps

_RATE = 0.1
"""At full pace, a pair's share moves by this much for each time too many that it is gained."""
_MOMENTUM = 0.7
"""As for the other multipliers."""


class PairRelaxation(StepRelaxation):
    """The multiplier m_ij is held as a share of π_j. Every site lowers its own g_i in every round,
    open or not, since a closed site would otherwise look better than it is."""

    def __init__(self, start: StepRelaxation, search: Search) -> None:
        """It goes on from the steps and the multipliers of another relaxation."""
        self._keys = _pair_keys(start.steps)[0]
        self.shares = np.ones(len(self._keys))
        """For each pair, m_ij over π_j."""
        if isinstance(start, PairRelaxation):
            self.shares = start.shares
        super().__init__(start.distances, search, start.steps, start.fixed)
        self.best_multipliers = start.best_multipliers

    def _use(self, steps: Steps) -> None:
        super()._use(steps)
        keys, pair_of_entry = _pair_keys(steps)
        self.shares = self.shares[self._keys.searchsorted(keys)]
        self._keys = keys
        self._direction = np.zeros(len(keys))

        site, self._node = divmod(keys, steps.gains.shape[1])
        by_site = self.sites.argsort()
        self._root = by_site[self.sites[by_site].searchsorted(site)]
        """For each pair, the step that opens its site."""
        entries = (steps.gains.data, pair_of_entry, steps.gains.indptr)
        self._gains = sparse.csr_array(entries, (len(steps.parent), len(keys)))
        """The pairs that each step gains."""
        self._times_gained = np.ones(len(keys), np.int64)
        """In the last round, by the pair's site, if that were open."""

    def _incomes(self, per_node: Column) -> Column:
        self.search.check(50 + len(self._keys) / 20 + len(self.steps.parent) / 100)
        whole = per_node[self._node]
        per_gain = np.minimum((whole * self.shares).astype(np.int64), whole)
        incomes: Column = self._gains @ per_gain
        np.add.at(incomes, self._root, whole - per_gain)
        return incomes

    def _served(self, profit: Column, taken: Column) -> Column:
        """A pair's share counts for each time that it is gained, and the rest counts once."""
        steps = self.steps
        taken_if_open = profit > 0
        for layer in steps.layers[1:]:
            taken_if_open[layer] &= taken_if_open[steps.parent[layer]]
        self._times_gained = taken_if_open @ self._gains
        self._offer_if_better(taken)

        is_open = taken[self._root]
        served = is_open * (1 - self.shares + self.shares * self._times_gained)
        return np.bincount(self._node, served, steps.gains.shape[1])

    def _adjust(self, pace: float) -> None:
        """A pair that is gained twice should earn less for it, and one that is missed, more."""
        subgradient = self._times_gained - 1
        self._direction = _MOMENTUM * self._direction + (1 - _MOMENTUM) * subgradient
        self.shares = np.clip(self.shares - _RATE * math.sqrt(pace) * self._direction, 0, 1)

    def _offer_if_better(self, taken: Column) -> None:
        """The steps that are taken make a solution, if they happen to keep the budget."""
        distances = self.distances
        network = self.network
        if self.steps.amount[taken].sum() > distances.budget:
            return
        gained = np.unique(self._node[taken[self._root] & (self._times_gained > 0)])
        if int(distances.weights[gained].sum()) // distances.scale <= self.search.weight:
            return
        upgrades = self.steps.upgrades(np.flatnonzero(taken).tolist(), distances)
        if spend_of(upgrades) <= network.budget:
            sites = self.sites[taken[: len(self.sites)]].tolist()
            plan, _ = Plan(sites, upgrades).weighed(network)
            self.search.offer(plan.weight, partial(network.solution, sites, upgrades), "heuristic")


def _pair_keys(steps: Steps) -> tuple[Column, Column]:
    """The sorted keys i n + j of all pairs; and for each entry of the gains, its pair's place."""
    gains = steps.gains
    site_of_entry = steps.site.astype(np.int64).repeat(np.diff(gains.indptr))
    return np.unique(site_of_entry * gains.shape[1] + gains.indices, return_inverse=True)
