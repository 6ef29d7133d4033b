"""Each site's gain by a linear program, which needs no steps and knows each edge's own cost.

Let y_j say whether the site serves node j. Write d_e for the length, before upgrades, of the
shortest walk from the site to j over the edge e. A route over e needs upgrades δ of at least
d_e − R in all. So, over the edges of the routes that upgrades can make usable,

    y_j ≤ Σ δ_e / (d_e − R),        0 ≤ δ_e ≤ u_e,        Σ c_e δ_e ≤ B.

HiGHS only suggests multipliers for those rows. The gain is bounded from them in closed form, in
floats, with a margin.
"""

import heapq
from functools import lru_cache
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from solvers.common.clock import Clock, require_memory
from solvers.common.search import Search
from solvers.networks.distances import Distances
from solvers.networks.relaxation import Priced, Relaxation
from solvers.trees.pareto import Column

_MARGIN = 1 + 1e-9
_MOST_KEPT_MODELS = 600
"""A kept model starts from its last basis, but takes about a megabyte."""


class _Site:
    """One site's linear program, in t_e = δ_e / u_e, and the last multipliers found for it."""

    def __init__(self, site: int, d: Distances, price: Column, clock: Clock) -> None:
        reach = d.at_best[[site]].indices
        require_memory(100 * len(reach) ** 2)
        clock.check(1_000 + len(price) / 50 + len(reach) ** 2 / 10)
        best, built = (float(d.far) - x[reach][:, reach].toarray() for x in (d.at_best, d.as_built))
        here, weighs = reach.searchsorted(site), d.weights[reach] > 0
        paid = np.flatnonzero(weighs & (built[here] > d.radius))
        self.free, self.paid = reach[weighs & (built[here] <= d.radius)], reach[paid]
        edges = np.flatnonzero(np.isin(d.ends, reach).all(axis=0) & (d.shortest < d.length))
        over, ends = np.full((len(paid), len(edges)), np.inf), reach.searchsorted(d.ends[:, edges])
        for a, b in (ends, ends[::-1]):
            usable = best[here, a] + d.shortest[edges] + best[np.ix_(paid, b)] <= d.radius
            walk = built[here, a] + d.length[edges] + built[np.ix_(paid, b)]
            over = np.minimum(over, np.where(usable & (walk < d.far), walk, np.inf))
        rows = (d.length - d.shortest)[edges] / (over - d.radius)
        used = rows.any(axis=0)
        self.rows, self.price = sparse.csr_array(rows[:, used]), price[edges[used]]
        self._multipliers, self._own_price = np.zeros(len(paid)), 0.0
        self._income, self.served, self.spend = 0 * self.price, np.ones(len(paid)), 0.0

    def bound(self, prices: Column, per_budget: int) -> float:
        """g_i or more. It holds for any multipliers that are not negative."""
        unpaid = np.maximum(prices[self.paid] - self._multipliers, 0).sum()
        profit = np.maximum(self._income - (per_budget + self._own_price) * self.price, 0).sum()
        return float(prices[self.free].sum() + unpaid + profit + self._own_price)

    def solve(self, model: Any, prices: Column, per_budget: int) -> None:
        costs = np.concatenate([-prices[self.paid], per_budget * self.price])
        unit = np.abs(costs).max() or 1
        model.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs / unit)
        model.run()
        found, paid = model.getSolution(), len(self.paid)
        point, duals = np.array(found.col_value), np.maximum(-np.nan_to_num(found.row_dual), 0)
        if len(duals) == paid + 1:
            self._multipliers, self._own_price = unit * duals[:-1], unit * duals[-1]
            self._income = self._multipliers @ self.rows
            self.served, self.spend = point[:paid], float(point[paid:] @ self.price)

    def model(self) -> Any:
        own, spends = sparse.eye_array(len(self.paid)), sparse.csr_array(self.price[None])
        rows = sparse.block_array([[own, -self.rows], [None, spends]], format="csr")
        model, limits = highspy.Highs(), np.append(np.zeros(len(self.paid)), 1)
        for option, value in (("output_flag", False), ("presolve", "off"), ("simplex_strategy", 4)):
            model.setOptionValue(option, value)
        (height, width), entries = rows.shape, (rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
        model.addVars(width, np.zeros(width), np.ones(width))
        model.addRows(height, np.full(height, -np.inf), limits, *entries)
        return model


class SiteRelaxation(Relaxation):
    """The options are the `sites`."""

    floats = True

    def __init__(self, distances: Distances, search: Search, sites: list[int]) -> None:
        super().__init__(distances, search)
        self.sites, self._reach = np.array(sites), distances.at_best[sites] > 0
        rooms, budget = distances.length - distances.shortest, self.network.budget or 1
        edges, grain = self.network.edges, distances.grain
        spends = (edge.cost * int(room) * grain for edge, room in zip(edges, rooms, strict=True))
        self._cost = np.array([min(spend, 2 * budget) / budget for spend in spends], float)
        self._programs: dict[int, _Site] = {}
        self._model = lru_cache(_MOST_KEPT_MODELS)(_Site.model)

    def _keep(self, options: Column) -> None:
        self.sites, self._reach = self.sites[options], self._reach[options]

    def _price(self, prices: Column, per_budget: int) -> Priced:
        """A site's bound is sharpened, first by its old multipliers and then by new ones, only
        while it stands among the best."""
        sites, gains = self.sites.tolist(), self._reach @ prices.astype(float)
        new = ~np.isin(sites, list(self.network.existing))
        heap = sorted((bool(new[i]), -gain, 0, i) for i, gain in enumerate(gains.tolist()))
        chosen, served, spend = list[int](), np.zeros(len(prices)), 0.0
        self.search.check(len(sites) + self._reach.nnz / 300)
        while heap and len(chosen) < self.network.instance.facilities:
            optional, _, sharpened, i = heapq.heappop(heap)
            if sites[i] not in self._programs:
                self._programs[sites[i]] = _Site(sites[i], self.distances, self._cost, self.search)
            site = self._programs[sites[i]]
            if sharpened == 2:
                chosen.append(i)
                served[site.free] += 1
                served[site.paid] += site.served
                spend += site.spend
                continue
            self.search.check(20 + sharpened * (150 + site.rows.nnz / 3))
            if sharpened and len(site.paid):
                site.solve(self._model(site), prices, per_budget)
            gains[i] = min(gains[i], site.bound(prices, per_budget))
            heapq.heappush(heap, (optional, -gains[i], sharpened + 1, i))
        # To open any other site costs the weakest of the chosen ones.
        loss = np.maximum(gains[chosen[-1]] - gains, 0) * new
        best = self.sites[chosen][new[chosen]].tolist()
        return Priced(int(gains[chosen].sum() * _MARGIN) + 1, best, served, spend, loss)
