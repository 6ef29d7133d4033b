"""Good plans quickly, at any size: a start for the exact methods, and all there is at a limit.

Sets of sites are ranked by plain coverage at a few radii above R, which stand in for the
upgrades. The promising ones get real upgrades, and the best are improved at random.
"""

from functools import partial
from random import Random

import numpy as np

from solvers.common.search import Search
from solvers.networks.covering import best_covers
from solvers.networks.distances import Distances
from solvers.networks.plans import Plan, improved
from solvers.trees.pareto import Column

_STRETCHES = (7 / 24, 1 / 2, 1 / 12, 1 / 6)
"""The radii above R, as shares of what one facility's budget buys. The last is the usual best."""
_FIRST_PAIRS, _GROWTH = 500_000, 6
"""The sites are ranked once so many distances are known, and at each growth by this factor."""
_TURNS, _POOL, _NEWCOMERS = 40, 2_000, 20
"""The length of a walk. Every other turn swaps in one of the best few sites of a pool."""
_MOVES, _KEPT, _TOLERATED = 0.4, 0.7, 0.002
"""How often the others move a site nearby; the fewest upgrades kept; the mean loss accepted."""


class Heuristic:
    """Each method can be stopped at any moment, and taken up again."""

    def __init__(self, search: Search) -> None:
        network = self._network = search.network
        self._search, self.distances, self._draw = search, Distances(network), Random(0)
        self._fixed, self._pairs = sorted(network.existing), _FIRST_PAIRS
        self._free = np.array([v for v in sorted(network.hosts) if v not in network.existing], int)
        self._pool, self._cover = self._free[:0], self.distances.as_built
        self._tried: dict[frozenset[int], Plan] = {}

    def go_on(self) -> None:
        """Until it is stopped."""
        while True:
            self.survey()
            self.wander()

    def leaders(self) -> list[Plan]:
        return sorted(self._tried.values(), key=lambda plan: -plan.weight)

    def attempt(self, new_sites: list[int]) -> None:
        if frozenset(sites := sorted({*self._fixed, *new_sites})) not in self._tried:
            self.remember(self._buy(Plan(sites, {}), sites))

    def remember(self, plan: Plan) -> None:
        sites = frozenset(plan.sites)
        self._tried[sites] = max(self._tried.get(sites, plan), plan, key=lambda p: p.weight)

    def _buy(self, start: Plan, buyers: list[int]) -> Plan:
        plan = improved(self._network, start, buyers, self._search, self._draw)
        solution = partial(self._network.solution, plan.sites, plan.upgrades)
        self._search.offer(plan.weight, solution, "heuristic")
        self._search.check(50)  # A plan that was cut short is tried again.
        return plan

    def survey(self) -> bool:
        """Find more distances, and try the sites that then look best. Says if more would fit."""
        d, network, search, free = self.distances, self._network, self._search, self._free
        if not self._tried:
            heaviest = _top(free, d.weights[free], network.new_facilities)
            self.remember(self._buy(Plan(self._fixed + heaviest, {}), []))
        if self._pairs:
            more = d.extend(self._pairs, search)
            search.limit(self._bound() if d.complete else network.total)
            bought = network.budget // (network.instance.facilities * network.usual_cost * d.grain)
            slack = min(d.radius, d.budget, bought)
            for stretch in _STRETCHES[0 if d.budget and not more else -1 :]:
                search.check(200 + len(d.weights) + d.as_built.nnz / 30)
                cover = d.as_built >= d.far - d.radius - int(stretch * slack)
                left = d.missed(cover, self._fixed)
                for sites in best_covers(cover, left, free, network.new_facilities, search):
                    self.attempt(sites)
            self._pool = np.array(_top(free, (cover @ d.weights)[free], _POOL), int)
            self._cover, self._pairs = cover, more * _GROWTH * self._pairs
        return self._pairs > 0

    def _bound(self) -> int:
        """No site gains more than all that it could reach."""
        d, reach = self.distances, self.distances.at_best > 0
        left = d.missed(reach, self._fixed)
        gains = np.sort((reach @ left)[self._free])[::-1][: self._network.new_facilities]
        return int((sum(gains.tolist()) + int((d.weights - left).sum())) // d.scale)

    def wander(self) -> None:
        """Move a site, drop some upgrades, buy again, and sometimes accept a worse plan."""
        draw, around, leaders = self._draw, self._network.around, self.leaders()
        current = leaders[min(len(leaders) - 1, int(draw.expovariate(1)))]
        for turn in range(_TURNS):
            site, *others = draw.sample(current.sites, len(current.sites))
            if turn % 2 == 0:
                site, *others = self._swapped(current.sites) or [site, *others]
            elif site not in self._network.existing and around[site] and draw.random() < _MOVES:
                near = draw.choice(around[draw.choice([site, draw.choice(around[site])[0]])])[0]
                site = near if near in self._network.hosts and near not in others else site
            kept = draw.uniform(_KEPT, 1)
            start = {edge: by for edge, by in current.upgrades.items() if draw.random() < kept}
            buyers = [site, *draw.sample(others, min(1, len(others)))]
            self.remember(plan := self._buy(Plan([site, *others], start), buyers))
            loss = max(0, current.weight - plan.weight) / (current.weight or 1)
            current = plan if loss <= draw.expovariate(1 / _TOLERATED) else current

    def _swapped(self, sites: list[int]) -> list[int] | None:
        """Of the untried swaps of one site, that which is best by plain coverage."""
        swaps, theirs = [], self._cover[self._pool]
        movable = [site for site in sites if site not in self._network.existing]
        for old in self._draw.sample(movable, min(len(movable), _NEWCOMERS)):
            self._search.check(300 + (theirs.nnz + len(self._free)) / 100)
            left = self.distances.missed(self._cover, others := [v for v in sites if v != old])
            gains = theirs @ left - left.sum()
            for i in _top(np.arange(len(gains)), gains, _NEWCOMERS):
                swaps.append((gains[i], [int(self._pool[i]), *others]))
        fresh = [x for x in swaps if x[1][0] not in sites and frozenset(x[1]) not in self._tried]
        return max(fresh)[1] if fresh else None


def _top(sites: Column, scores: Column, count: int) -> list[int]:
    return list(sites[np.argsort(-scores, kind="stable")[:count]].tolist())
