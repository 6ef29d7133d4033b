"""Each site's gain by a linear program, which needs no steps and knows each edge's own cost.

Let y_j say whether the site serves node j. Write d_e for the length, before upgrades, of the
shortest walk from the site to j over the edge e. A route over e needs upgrades δ of at least
d_e − R in all. So, over the edges of the routes that upgrades can make usable,

    y_j ≤ Σ δ_e / (d_e − R),        0 ≤ δ_e ≤ u_e,        Σ c_e δ_e ≤ B.

HiGHS only suggests dual values for those rows. The gain is bounded from them in closed form, in
floats, with a margin.
"""

import heapq
from functools import lru_cache
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from problems.clock import Clock, require_memory
from solvers.common.arrays import Column
from solvers.common.search import Search
from solvers.networks.distances import Distances
from solvers.networks.relaxation import Relaxation, Relaxed

_MOST_KEPT_MODELS = 600
"""A kept model starts from its last basis, but takes about a megabyte."""
_BYTES_FOR_AN_ENTRY = 80
"""Of a site's rows, here and in its model."""
_BYTES_FOR_A_DISTANCE = 24
"""In the two tables of `Distances`, and in the sites' reach."""
_HIGHS_OPTIONS = {"output_flag": False, "presolve": "off", "simplex_strategy": 4}
"""Only the objective changes between runs, so the primal simplex method goes on from its basis."""

# How far a site's bound has been sharpened at the present multipliers.
_BY_ITS_REACH = 0
_BY_OLD_DUALS = 1
_BY_NEW_DUALS = 2


class _Site:
    """One site's linear program, in t_e = δ_e / u_e, and the last dual values found for it."""

    def __init__(
        self, site: int, distances: Distances, spend: Column, clock: Clock, stored: int
    ) -> None:
        """`spend` is that of each edge's full upgrade, as a share of the budget. `stored` is the
        memory that is taken already."""
        is_hub = distances.network.is_hub(site)
        reach = distances.at_best[[site]].indices if is_hub else np.array([site])
        can_shorten = distances.shortest < distances.length
        edges = np.flatnonzero(np.isin(distances.ends, reach).all(axis=0) & can_shorten)
        require_memory(stored + 60 * len(reach) * (len(reach) + len(edges)))
        clock.check(1_000 + len(spend) / 50 + len(reach) ** 2 / 10)

        # From here on, a node is known by its position in `reach`.
        at_best = float(distances.far) - distances.at_best[reach][:, reach].toarray()
        as_built = float(distances.far) - distances.as_built[reach][:, reach].toarray()
        here = reach.searchsorted(site)
        has_weight = distances.weights[reach] > 0
        is_near = as_built[here] <= distances.radius
        paid = np.flatnonzero(has_weight & ~is_near)
        self.free = reach[has_weight & is_near]
        """The nodes that it covers with no upgrade."""
        self.paid = reach[paid]
        """The other nodes that it could cover. Each has a row."""

        # shortest_walk[j, e] is d_e for the node j; or endless, if no usable route takes e.
        ends = reach.searchsorted(distances.ends[:, edges])
        shortest_walk = np.full((len(paid), len(edges)), np.inf)
        for a, b in (ends, ends[::-1]):
            upgraded = at_best[here, a] + distances.shortest[edges] + at_best[np.ix_(paid, b)]
            walk = as_built[here, a] + distances.length[edges] + as_built[np.ix_(paid, b)]
            usable = (upgraded <= distances.radius) & (walk < distances.far)
            shortest_walk = np.minimum(shortest_walk, np.where(usable, walk, np.inf))

        max_upgrade = (distances.length - distances.shortest)[edges]
        rows = max_upgrade / (shortest_walk - distances.radius)
        useful = rows.any(axis=0)
        self.rows = sparse.csr_array(rows[:, useful])
        self._edge_spend = spend[edges[useful]]

        self._node_duals = np.zeros(len(paid))
        self._budget_dual = 0.0
        self._edge_income = np.zeros(len(self._edge_spend))
        """What each edge's full upgrade earns at the nodes' dual values."""
        self.served = np.ones(len(paid))
        """Each y_j at the last optimum."""
        self.spend = 0.0

    def bound(self, per_node: Column, per_budget: int) -> float:
        """g_i or more. By weak duality, it holds for any dual values that are not negative."""
        from_nodes = np.maximum(per_node[self.paid] - self._node_duals, 0).sum()
        charges = (per_budget + self._budget_dual) * self._edge_spend
        from_edges = np.maximum(self._edge_income - charges, 0).sum()
        return float(per_node[self.free].sum() + from_nodes + from_edges + self._budget_dual)

    def solve(self, model: Any, per_node: Column, per_budget: int) -> None:
        """Find the dual values for these multipliers. If HiGHS fails, the old ones stay."""
        costs = np.concatenate([-per_node[self.paid], per_budget * self._edge_spend])
        unit = np.abs(costs).max() or 1
        model.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs / unit)
        model.run()
        found = model.getSolution()
        point = np.array(found.col_value)
        duals = np.maximum(-np.nan_to_num(found.row_dual), 0)
        nodes = len(self.paid)
        if len(duals) == nodes + 1:
            self._node_duals = unit * duals[:-1]
            self._budget_dual = unit * duals[-1]
            self._edge_income = self._node_duals @ self.rows
            self.served = point[:nodes]
            self.spend = float(point[nodes:] @ self._edge_spend)

    def model(self) -> Any:
        """The columns are each y_j and then each t_e. The last row is the budget's."""
        identity = sparse.eye_array(len(self.paid))
        spends = sparse.csr_array(self._edge_spend[None])
        matrix = sparse.block_array([[identity, -self.rows], [None, spends]], format="csr")
        limits = np.append(np.zeros(len(self.paid)), 1)
        height, width = matrix.shape
        entries = (matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)

        model = highspy.Highs()
        for name, value in _HIGHS_OPTIONS.items():
            model.setOptionValue(name, value)
        model.addVars(width, np.zeros(width), np.ones(width))
        model.addRows(height, np.full(height, -np.inf), limits, *entries)
        return model


class SiteRelaxation(Relaxation):
    """The options are the `sites`."""

    floating_point = True

    def __init__(self, distances: Distances, search: Search, sites: list[int]) -> None:
        super().__init__(distances, search)
        self.sites = np.array(sites)
        self._reach = distances.at_best[sites] > 0
        budget = self.network.budget or 1
        max_upgrades = (distances.length - distances.shortest).tolist()
        spends = (
            edge.cost * max_upgrade * distances.grain
            for edge, max_upgrade in zip(self.network.edges, max_upgrades, strict=True)
        )
        # A lower spend only relaxes the program, and the cap keeps its numbers moderate.
        self._edge_spend = np.array([min(spend, 2 * budget) / budget for spend in spends], float)
        self._stored = _BYTES_FOR_A_DISTANCE * distances.at_best.nnz
        self._programs: dict[int, _Site] = {}
        self._model_of = lru_cache(_MOST_KEPT_MODELS)(_Site.model)

    def _keep(self, options: Column) -> None:
        self.sites = self.sites[options]
        self._reach = self._reach[options]

    def _program(self, option: int) -> _Site:
        site = int(self.sites[option])
        if site not in self._programs:
            program = _Site(site, self.distances, self._edge_spend, self.search, self._stored)
            self._programs[site] = program
            self._stored += _BYTES_FOR_AN_ENTRY * program.rows.nnz
        return self._programs[site]

    def _solve(self, per_node: Column, per_budget: int) -> Relaxed:
        is_new = ~np.isin(self.sites, list(self.network.existing))
        chosen, gains = self._best_sites(is_new, per_node, per_budget)
        served = np.zeros(len(per_node))
        spend = 0.0
        for program in map(self._program, chosen):
            served[program.free] += 1
            served[program.paid] += program.served
            spend += program.spend
        return Relaxed(
            gain=int(gains[chosen].sum() * self.search.tuning.float_margin) + 1,
            sites=self.sites[chosen][is_new[chosen]].tolist(),
            served=served,
            spend=spend,
            # Any other new site would take the place of the weakest of the chosen ones.
            reduced_cost=np.maximum(gains[chosen[-1]] - gains, 0) * is_new,
        )

    def _best_sites(
        self, is_new: Column, per_node: Column, per_budget: int
    ) -> tuple[list[int], Column]:
        """The existing sites and the best new ones; and a bound on every site's gain.

        A site's bound is sharpened only while it stands among the best, so most programs never run.
        """
        gains = self._reach @ per_node.astype(float)
        heap = sorted(
            (bool(is_new[i]), -gain, _BY_ITS_REACH, i) for i, gain in enumerate(gains.tolist())
        )
        self.search.check(len(self.sites) + self._reach.nnz / 300)
        chosen: list[int] = []
        while heap and len(chosen) < self.network.instance.facilities:
            new, _, sharpness, i = heapq.heappop(heap)
            program = self._program(i)
            if sharpness == _BY_NEW_DUALS:
                chosen.append(i)
                continue
            if sharpness == _BY_OLD_DUALS:
                self.search.check(170 + program.rows.nnz / 3)
                if len(program.paid):
                    program.solve(self._model_of(program), per_node, per_budget)
            else:
                self.search.check(20)
            gains[i] = min(gains[i], program.bound(per_node, per_budget))
            heapq.heappush(heap, (new, -gains[i], sharpness + 1, i))
        return chosen, gains
