"""An upper bound that needs no list of paths, and that rules most sites out.

Each node can be served by its nearest facility, and then no two facilities need the same edge. So
let each site i buy its own upgrades δ, and let y_j say whether it serves node j. Write d_e for the
length, before upgrades, of the shortest walk from i to j over the edge e. A route over e needs
upgrades of at least d_e − R in all. So, over the edges of the routes that upgrades can make usable,

    y_j ≤ Σ δ_e / (d_e − R),        0 ≤ δ_e ≤ u_e,        Σ c_e δ_e ≤ B.

A price π_j on serving node j and a price λ on spending part the sites from each other. Let g_i be
the most that site i can make of Σ π_j y_j − λ Σ c_e δ_e. Then, whatever the prices, no plan covers
more than

    Σ (w_j − π_j)  +  λ B  +  the sum of the p largest g_i.

Subgradient steps improve the prices. HiGHS only suggests multipliers for the rows above; g_i is
bounded from those in closed form. Distances and sums are floats, with margins that only relax.
"""

import heapq
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from solvers.common.clock import Clock, Stopped, require_memory
from solvers.common.indexed import Indexed, ends

Vector = NDArray[Any]
_MARGIN = 1e-7
_PATIENCE, _SMALLEST_STEP = 12, 0.004
_MOST_KEPT_MODELS = 600


class _Geometry:
    """Distances between all nodes, as built and at best, in units of R."""

    def __init__(self, network: Indexed, clock: Clock) -> None:
        nodes, unit = len(network.weights), network.radius or 1
        require_memory(30 * nodes**2)
        self.radius = float(network.radius / unit) + _MARGIN
        edges = network.edges
        self.ends = np.array([ends(edge) for edge in edges], int).reshape(-1, 2).T
        rooms = [min(Fraction(e.max_upgrade), Fraction(network.budget, e.cost)) for e in edges]
        if any(e.length > 10**6 * unit for e in edges):
            raise Stopped("the lengths are too far apart for floating point")
        self.length = np.array([e.length / unit for e in edges], float)
        self.room = np.array([room / unit for room in rooms], float)
        self.shortest = np.array(
            [(e.length - r) / unit for e, r in zip(edges, rooms, strict=True)], float
        )
        self.price = np.array(
            [e.cost * r / (network.budget or 1) for e, r in zip(edges, rooms, strict=True)], float
        )
        cheapest = min((e.cost for e in edges if e.max_upgrade), default=1)
        self.furthest = self.radius + float(
            min(Fraction(network.budget, cheapest * unit), Fraction(10**12))
        )
        self.at_best = self._distances(nodes, self.shortest, self.radius, clock)
        self.as_built = self._distances(nodes, self.length, self.furthest, clock)

    def _distances(self, nodes: int, lengths: Vector, limit: float, clock: Clock) -> Vector:
        order = lengths.argsort()  # Of parallel edges, the shortest counts.
        pairs, first = np.unique(np.sort(self.ends, axis=0)[:, order], axis=1, return_index=True)
        graph = sparse.csr_matrix((lengths[order][first], pairs.astype(np.int32)), (nodes, nodes))
        table = np.empty((nodes, nodes))
        for start in range(0, nodes, 200):
            clock.check()
            rows = np.arange(start, min(nodes, start + 200))
            table[rows] = dijkstra(graph, directed=False, indices=rows, limit=limit)
        return table


class _Site:
    """One site's linear program, in t_e = δ_e / u_e, and the last multipliers found for it."""

    def __init__(self, site: int, reach: Vector, geometry: _Geometry) -> None:
        best, built, radius = geometry.at_best, geometry.as_built, geometry.radius
        paid = built[site, reach] > radius + 10 * _MARGIN
        self.free, self.paid = reach[~paid], reach[paid]
        edges = np.flatnonzero(
            np.isfinite(best[site, geometry.ends]).all(axis=0) & (geometry.room > 0)
        )
        over = np.full((len(self.paid), len(edges)), np.inf)
        for a, b in (geometry.ends[:, edges], geometry.ends[::-1, edges]):
            onward = np.ix_(self.paid, b)
            usable = best[site, a] + geometry.shortest[edges] + best[onward] <= radius
            walk = built[site, a] + geometry.length[edges] + built[onward]
            over = np.minimum(over, np.where(usable & (walk <= geometry.furthest), walk, np.inf))
        rows = geometry.room[edges] / (over - radius)
        used = rows.any(axis=0)
        self._rows, self._price = sparse.csr_matrix(rows[:, used]), geometry.price[edges[used]]
        self._multipliers, self._own_price = np.zeros(len(self.paid)), 0.0
        self._income = np.zeros(len(self._price))
        self.served, self.spend = np.ones(len(self.paid)), 0.0
        self.model: Any = None

    def bound(self, prices: Vector, per_spend: float) -> float:
        """g_i or more. It holds for any multipliers that are not negative."""
        unpaid = np.maximum(prices[self.paid] - self._multipliers, 0).sum()
        profit = np.maximum(self._income - (per_spend + self._own_price) * self._price, 0).sum()
        return float(prices[self.free].sum() + unpaid + profit + self._own_price)

    def solve(self, prices: Vector, per_spend: float) -> None:
        if not len(self.paid):
            return
        self.model = self.model or self._new_model()
        costs = np.concatenate([-prices[self.paid], per_spend * self._price])
        self.model.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        self.model.run()
        found = self.model.getSolution()
        point, duals = np.array(found.col_value), np.maximum(-np.nan_to_num(found.row_dual), 0)
        if len(duals) == len(self.paid) + 1:
            self._multipliers, self._own_price = duals[:-1], float(duals[-1])
            self._income = self._multipliers @ self._rows
            self.served = point[: len(self.paid)]
            self.spend = float(point[len(self.paid) :] @ self._price)

    def _new_model(self) -> Any:
        rows, (paid, edges) = self._rows, self._rows.shape
        model = highspy.Highs()
        for option, value in (("output_flag", False), ("presolve", "off"), ("simplex_strategy", 4)):
            model.setOptionValue(option, value)
        model.addVars(paid + edges, np.zeros(paid + edges), np.ones(paid + edges))
        starts = np.append(rows.indptr[:-1] + np.arange(paid), rows.nnz + paid)
        columns = np.insert(rows.indices + paid, rows.indptr[:-1], np.arange(paid))
        columns = np.append(columns, paid + np.arange(edges))
        factors = np.append(np.insert(-rows.data, rows.indptr[:-1], 1), self._price)
        limits = np.append(np.zeros(paid), 1)
        model.addRows(
            paid + 1, np.full(paid + 1, -np.inf), limits, len(factors), starts, columns, factors
        )
        return model


class Relaxation:
    """`bound` holds for every plan that beats the weight last given to `tighten`, and each such
    plan can be taken to use only `sites`. Weights are measured as shares of the heaviest."""

    def __init__(self, network: Indexed, clock: Clock) -> None:
        self._network, self._geometry = network, _Geometry(network, clock)
        self._unit = max(network.weights) or 1
        self._weights = np.array([weight / self._unit for weight in network.weights], float)
        reach = np.isfinite(self._geometry.at_best) & np.isfinite(self._geometry.as_built)
        reach &= self._weights > 0
        self.sites = sorted(network.hosts)
        self._reach = sparse.csr_matrix(reach, dtype=float)
        self._programs: dict[int, _Site] = {}
        self._with_model: dict[int, None] = {}
        self.bound = network.total
        self._prices, self._per_spend = 0.7 * self._weights, 0.0
        self._step = 1.0
        self._lowest = np.inf

    def reach(self, site: int) -> list[int]:
        """The nodes that the site could cover, each with the whole budget to itself."""
        first, last = self._reach.indptr[site : site + 2]
        return [int(v) for v in self._reach.indices[first:last]]

    def tighten(self, known: Callable[[list[int]], int], clock: Clock, rounds: int) -> None:
        """`known` is shown each promising set of new sites, and gives the best weight so far."""
        prices, per_spend, stale = self._prices, self._per_spend, 0
        heading = None
        for _ in range(rounds):
            value, chosen, gains = self._evaluate(prices, per_spend, clock)
            new = [site for site in chosen if site not in self._network.existing]
            stale += 1
            if value < self._lowest:
                stale *= value > self._lowest - 1e-4 * value
                self._lowest, self._prices, self._per_spend = value, prices, per_spend
                self.bound = min(self.bound, self._weight(value))
            weight = known(new)
            if new:  # To open any other site costs the weakest of the chosen ones.
                floor = gains[new[-1]] - value + float(Fraction(weight + 1, self._unit))
                self.sites = [
                    v for v in self.sites if v in chosen or gains[v] >= floor - self._slack(value)
                ]
            if stale >= _PATIENCE:
                self._step, stale = self._step / 2, 0
            if clock.settles(weight, self.bound) or self._step < _SMALLEST_STEP:
                return

            slope = self._slope(chosen, prices, per_spend)
            heading = slope if heading is None else 0.7 * heading + 0.3 * slope
            scale = np.append(self._weights, 0.05 * self._lowest)
            stride = self._step * (value - weight / self._unit) / max(heading**2 @ scale, 1e-9)
            move = min(stride, 0.5) * scale * heading
            prices = np.clip(prices - move[:-1], 0, self._weights)
            per_spend = max(0.0, per_spend - float(move[-1]))

    def _slack(self, value: float) -> float:
        return 1e-9 * (1 + value)

    def _weight(self, value: float) -> int:
        return int(Fraction(value + self._slack(value)) * self._unit)

    def _slope(self, chosen: list[int], prices: Vector, per_spend: float) -> Vector:
        """The bound's derivative in each price, and last in the price of spending."""
        served = np.full(len(prices), -1.0)
        unspent = 1.0
        for site in map(self._programs.__getitem__, chosen):
            served[site.free] += 1
            served[site.paid] += site.served
            unspent -= site.spend
        served[((served < 0) & (prices >= self._weights)) | ((served > 0) & (prices <= 0))] = 0
        return np.append(served, 0 if unspent > 0 >= per_spend else unspent)

    def _evaluate(
        self, prices: Vector, per_spend: float, clock: Clock
    ) -> tuple[float, list[int], Vector]:
        """The bound, the sites that attain it, and a bound on every site's gain.

        A site's bound is sharpened, first by its old multipliers and then by new ones, only
        while it stands among the best.
        """
        gains, existing = self._reach @ prices, self._network.existing
        heap = [(v not in existing, -gains[v], 0, v) for v in self.sites]
        heapq.heapify(heap)
        chosen: list[int] = []
        while heap and len(chosen) < self._network.instance.facilities:
            optional, _, sharpened, v = heapq.heappop(heap)
            if sharpened == 2:
                chosen.append(v)
                continue
            if v not in self._programs:
                self._programs[v] = _Site(v, np.array(self.reach(v), int), self._geometry)
            if sharpened == 1:
                clock.check()
                self._programs[v].solve(prices, per_spend)
                self._keep_model(v)
            gains[v] = min(gains[v], self._programs[v].bound(prices, per_spend))
            heapq.heappush(heap, (optional, -gains[v], sharpened + 1, v))
        value = float((self._weights - prices).sum() + per_spend + gains[chosen].sum())
        return value, chosen, gains

    def _keep_model(self, site: int) -> None:
        self._with_model.pop(site, None)
        self._with_model[site] = None
        if len(self._with_model) > _MOST_KEPT_MODELS:
            oldest = next(iter(self._with_model))
            self._programs[oldest].model = self._with_model.pop(oldest)
