"""Good solutions quickly, at any size: a start for the exact methods, and all there is at a limit.

Sets of sites are ranked by plain coverage at a few radii above R, which stand in for the
upgrades. The promising ones get real upgrades, and the best are improved by a random walk.
"""

from functools import partial
from random import Random

import numpy as np
from scipy import sparse

from problems.clock import Stopped
from solvers.common.arrays import Column
from solvers.common.plan import Plan
from solvers.common.search import Search
from solvers.networks.buying import improved
from solvers.networks.covering import best_covers
from solvers.networks.distances import Distances

_STRETCHES = (7 / 24, 1 / 2, 1 / 12, 1 / 6)
"""The radii above R, as shares of what one facility's budget buys. The last is the usual best."""
_FIRST_PAIRS = 500_000
"""The sites are first ranked once so many distances are known, so as to have an early solution."""
_GROWTH = 6
"""They are ranked again each time that number has grown by this factor."""
_TURNS = 40
"""The length of a walk. Every other turn swaps a site, and the rest may move one nearby."""
_POOL = 2_000
"""A swap brings in one of so many sites: those with the best plain coverage."""
_NEWCOMERS = 20
"""It tries so many of the old sites, and so many replacements for each."""
_MOVE_CHANCE = 0.4
"""How often a turn without a swap moves a site."""
_LEAST_KEPT = 0.7
"""A turn keeps at least about this share of the upgrades."""
_MEAN_LOSS = 0.002
"""A worse plan is accepted if it loses less than a random share of the weight, with this mean."""
_IDLE_WALKS = 8
"""Alone, it ends after so many walks in a row that found nothing better."""


def run_alone(search: Search) -> None:
    """The solver `heuristic`. It ends by raising Stopped, even if it has met its own bound."""
    heuristic = Heuristic(search)
    while heuristic.survey():
        search.tell("finding distances")
    with search.stage(search.tuning.last_resort):
        idle_walks = 0
        while idle_walks < _IDLE_WALKS:
            weight_before = search.weight
            heuristic.wander()
            idle_walks = 0 if search.weight > weight_before else idle_walks + 1
    raise Stopped("it does not try to prove the optimum")


class Heuristic:
    """Each method can be stopped at any moment, and taken up again."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._network = network = search.network
        self.distances = Distances(network)
        self._draw = Random(0)
        self._fixed = sorted(network.existing)
        self._free = np.array([v for v in sorted(network.hosts) if v not in network.existing], int)
        self._pairs_wanted = _FIRST_PAIRS
        """The distances to have for the next ranking; 0 once no more will come."""
        self._cover = self.distances.as_built
        """Which nodes each site covered in the last ranking."""
        self._pool = self._free[:0]
        self._tried: dict[frozenset[int], Plan] = {}
        """The best plan that is known for each set of sites."""

    def go_on(self) -> None:
        """Until it is stopped."""
        while True:
            self.survey()
            self.wander()

    def leaders(self) -> list[Plan]:
        """The known plans, the best first."""
        return sorted(self._tried.values(), key=lambda plan: -plan.weight)

    def attempt(self, new_sites: list[int]) -> None:
        """Buy upgrades for those sites and the existing ones, unless that was done before."""
        sites = sorted({*self._fixed, *new_sites})
        if frozenset(sites) not in self._tried:
            self.remember(self._buy(Plan(sites, {}), buyers=sites))

    def remember(self, plan: Plan) -> None:
        sites = frozenset(plan.sites)
        if sites not in self._tried or plan.weight > self._tried[sites].weight:
            self._tried[sites] = plan

    def _buy(self, start: Plan, buyers: list[int]) -> Plan:
        plan = improved(self._network, start, buyers, self._search, self._draw)
        solution = partial(self._network.solution, plan.sites, plan.upgrades)
        self._search.offer(plan.weight, solution, by="heuristic")
        self._search.check(50)  # A plan that was cut short is not remembered, and is tried again.
        return plan

    def survey(self) -> bool:
        """Find more distances, and try the sites that then look best. Says if more would fit."""
        if not self._tried:  # So that there is a plan before any distance is known.
            weights = self.distances.weights[self._free]
            heaviest = _top(self._free, weights, self._network.new_facilities)
            self.remember(self._buy(Plan(self._fixed + heaviest, {}), buyers=[]))
        if not self._pairs_wanted:
            return False

        more_to_come = self.distances.extend(self._pairs_wanted, self._search)
        bound = self._covering_bound() if self.distances.complete else self._network.total
        self._search.offer_bound(bound)
        worth_all_radii = self.distances.budget and not more_to_come
        for stretch in _STRETCHES if worth_all_radii else _STRETCHES[-1:]:
            cover = self._try_plain_covering(stretch)
        coverage = cover @ self.distances.weights
        self._pool = np.array(_top(self._free, coverage[self._free], _POOL), int)
        self._cover = cover
        self._pairs_wanted = _GROWTH * self._pairs_wanted if more_to_come else 0
        return more_to_come

    def _try_plain_covering(self, stretch: float) -> sparse.csr_array:
        """Attempt the sites that cover most at a larger radius. Gives what each covers there."""
        distances = self.distances
        network = self._network
        self._search.check(200 + len(distances.weights) + distances.as_built.nnz / 30)
        cost_of_a_grain = network.usual_cost * distances.grain
        for_each_site = network.budget // (network.instance.facilities * cost_of_a_grain)
        extra = int(stretch * min(distances.radius, distances.budget, for_each_site))
        cover = distances.as_built >= distances.far - distances.radius - extra
        left = distances.missed(cover, self._fixed)
        for sites in best_covers(cover, left, self._free, network.new_facilities, self._search):
            self.attempt(sites)
        return cover

    def _covering_bound(self) -> int:
        """No site gains more than all that it could reach."""
        distances = self.distances
        reach = distances.at_best > 0
        left = distances.missed(reach, self._fixed)
        by_existing = int((distances.weights - left).sum())
        gains = np.sort((reach @ left)[self._free])[::-1]
        by_new = sum(gains[: self._network.new_facilities].tolist())
        return int((by_existing + by_new) // distances.scale)

    def wander(self) -> None:
        """Move a site, drop some upgrades, buy again, and sometimes accept a worse plan."""
        draw = self._draw
        leaders = self.leaders()
        current = leaders[min(len(leaders) - 1, int(draw.expovariate(1)))]
        for turn in range(_TURNS):
            site, *others = draw.sample(current.sites, len(current.sites))
            if turn % 2:
                site = self._perhaps_moved(site, others)
            elif swapped := self._swapped(current.sites):
                site, *others = swapped

            share_kept = draw.uniform(_LEAST_KEPT, 1)
            kept = {edge: by for edge, by in current.upgrades.items() if draw.random() < share_kept}
            buyers = [site, *draw.sample(others, min(1, len(others)))]
            plan = self._buy(Plan([site, *others], kept), buyers)
            self.remember(plan)

            loss = max(0, current.weight - plan.weight) / (current.weight or 1)
            if loss <= draw.expovariate(1 / _MEAN_LOSS):
                current = plan

    def _perhaps_moved(self, site: int, others: list[int]) -> int:
        """The site, or now and then a free host that is one or two edges away."""
        draw = self._draw
        around = self._network.around
        if site in self._network.existing or not around[site] or draw.random() >= _MOVE_CHANCE:
            return site
        neighbour, _ = draw.choice(around[site])
        near, _ = draw.choice(around[draw.choice([site, neighbour])])
        return near if near in self._network.hosts and near not in others else site

    def _swapped(self, sites: list[int]) -> list[int] | None:
        """Of the untried swaps of one site, the best by plain coverage. Its new site is first."""
        pool_covers = self._cover[self._pool]
        movable = [site for site in sites if site not in self._network.existing]
        swaps = []
        for old in self._draw.sample(movable, min(len(movable), _NEWCOMERS)):
            self._search.check(300 + (pool_covers.nnz + len(self._free)) / 100)
            others = [site for site in sites if site != old]
            left = self.distances.missed(self._cover, others)
            scores = pool_covers @ left - left.sum()  # Minus the weight that stays uncovered.
            for i in _top(np.arange(len(scores)), scores, _NEWCOMERS):
                new = int(self._pool[i])
                if new not in sites and frozenset([new, *others]) not in self._tried:
                    swaps.append((scores[i], [new, *others]))
        return max(swaps)[1] if swaps else None


def _top(sites: Column, scores: Column, count: int) -> list[int]:
    """So many of the sites, those with the highest scores first."""
    return list(sites[np.argsort(-scores, kind="stable")[:count]].tolist())
