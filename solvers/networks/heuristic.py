"""A good plan quickly, at any size: the MILP's start, and the last resort at a time limit.

Sets of sites are ranked by plain coverage at a few radii above R, which stand in for the
upgrades. The promising ones get real upgrades, and the best is improved by swaps.
"""

import heapq
import random
from collections.abc import Iterable, Iterator
from contextlib import suppress

from solvers.common.clock import Clock, Stopped
from solvers.common.indexed import Indexed
from solvers.common.walks import as_built, fully_upgraded, nearest_site_forest
from solvers.networks.plans import Plan, with_upgrades

_MOST_PAIRS = 3_000_000
_STRETCHES = (2, 4, 7, 12)
"""The radii above R, in 24ths of what one facility's share of the budget can buy."""
_NEWCOMERS = 12
_TURNS_FROM_ONE_START = 120

Cover = dict[int, frozenset[int]]


class SiteSearch:
    """No method raises Stopped: when time runs out, `best` is the best plan so far."""

    def __init__(self, network: Indexed) -> None:
        self._network, self._fixed = network, sorted(network.existing)
        self.tried: dict[frozenset[int], Plan] = {}
        self.best, self.bound = Plan([]), network.total
        self._covers: list[Cover] = [
            {} for _ in range(len(_STRETCHES) + 2 if network.budget else 1)
        ]
        """What each site covers: as things stand, at each larger radius, and at the very best."""

    def run(self, clock: Clock, swaps: int) -> None:
        network = self._network
        free = [v for v in sorted(network.hosts) if v not in network.existing]
        heaviest = heapq.nlargest(network.new_facilities, free, key=network.weights.__getitem__)
        self.attempt(heaviest, clock.share(0.1))
        with suppress(Stopped):
            self._survey(free, clock.share(0.45))
            for cover in (
                self._covers[len(self._covers) // 3 :] + self._covers[: len(self._covers) // 3]
            ):
                self.attempt(self._greedy(cover, clock), clock)
                if clock.settles(self.best.weight, self.bound):
                    return
            self.improve(clock, swaps)

    def attempt(self, new_sites: Iterable[int], clock: Clock) -> Plan:
        sites = frozenset([*self._fixed, *new_sites])
        if sites not in self.tried:
            self.offer(with_upgrades(self._network, sorted(sites), clock))
        return self.tried[sites]

    def offer(self, plan: Plan) -> None:
        sites = frozenset(plan.sites)
        if sites not in self.tried or plan.weight > self.tried[sites].weight:
            self.tried[sites] = plan
        if plan.weight > self.best.weight or not self.best.sites:
            self.best = plan

    def leaders(self) -> list[Plan]:
        return sorted(self.tried.values(), key=lambda plan: -plan.weight)

    def improve(self, clock: Clock, swaps: int) -> None:
        """Swap one site at a time, from each of the best plans in turn, until none gains."""
        done: set[frozenset[int]] = set()
        limit = len(self.tried) + swaps
        with suppress(Stopped):
            while start := next(
                (p for p in self.leaders()[:3] if frozenset(p.sites) not in done), None
            ):
                done.add(frozenset(start.sites))
                for sites in self._swaps([v for v in start.sites if v not in self._fixed], clock):
                    if len(self.tried) >= limit or clock.settles(self.best.weight, self.bound):
                        return
                    if self.attempt(sites, clock).weight > start.weight:
                        break

    def wander(self, clock: Clock, rounds: int) -> None:
        """Move a site or drop some upgrades, buy again, and sometimes accept a worse plan."""
        network, draw = self._network, random.Random(len(self.tried))
        current = self.best
        for turn in range(rounds):
            if clock.left() <= 0 or clock.settles(self.best.weight, self.bound):
                return
            if turn % _TURNS_FROM_ONE_START == 0:
                current = draw.choice(self.leaders()[: 1 + turn // 20])
            sites = list(current.sites)
            if (movable := [v for v in sites if v not in network.existing]) and draw.random() < 0.6:
                old = new = draw.choice(movable)
                for _ in range(draw.randint(1, 3)):
                    new = draw.choice(network.around[new])[0] if network.around[new] else new
                if draw.random() < 0.15:
                    new = draw.choice(draw.choice(self.leaders()).sites)
                if new in network.hosts and new not in sites:
                    sites[sites.index(old)] = new
            kept = draw.uniform(0.4, 0.9)
            start = {edge: by for edge, by in current.upgrades.items() if draw.random() < kept}
            plan = with_upgrades(network, sorted(sites), clock, start, draw)
            self.offer(plan)
            if 1000 * plan.weight >= (1000 - int(draw.expovariate(1 / 4))) * current.weight:
                current = plan

    def _weigh(self, nodes: Iterable[int]) -> int:
        return sum(map(self._network.weights.__getitem__, nodes))

    def _survey(self, free: list[int], clock: Clock) -> None:
        """Look at the sites at random, and at the neighbours of the best ones, while time lasts."""
        network, best_case = self._network, self._covers[-1]
        unseen, pairs = [*free], 0
        random.Random(0).shuffle(unseen)
        unseen += self._fixed
        nearby: list[tuple[int, int]] = []
        while unseen and pairs < _MOST_PAIRS and (clock.left() > 0 or len(best_case) < 2):
            climb = nearby and len(best_case) % 2 and len(best_case) > len(self._fixed)
            site = heapq.heappop(nearby)[1] if climb else unseen.pop()
            if site not in best_case and site in network.hosts:
                self._look_from(site)
                pairs += len(best_case[site])
                score = self._weigh(self._covers[len(self._covers) // 3][site])
                for other, _ in network.around[site]:
                    heapq.heappush(nearby, (-score, other))
        if not unseen:
            theirs = frozenset().union(*(best_case[site] for site in self._fixed))
            gains = (self._weigh(best_case[site] - theirs) for site in free)
            most = self._weigh(theirs) + sum(heapq.nlargest(network.new_facilities, gains))
            self.bound = min(most, self._weigh(frozenset().union(*best_case.values())))

    def _look_from(self, site: int) -> None:
        network = self._network
        radius = network.radius if network.is_hub(site) else 0
        length = fully_upgraded if network.budget else as_built
        reach = nearest_site_forest(network.around, [site], length, radius)[0]
        self._covers[-1][site] = frozenset(reach)
        if network.budget:
            slack = min(
                radius, int(network.budget // network.instance.facilities) // network.usual_cost
            )
            far = nearest_site_forest(network.around, [site], as_built, radius + slack // 2, reach)[
                1
            ]
            for cover, stretch in zip(self._covers, (0, *_STRETCHES), strict=False):
                limit = radius + slack * stretch // 24
                cover[site] = frozenset(v for v, d in far.items() if d <= limit)

    def _greedy(self, cover: Cover, clock: Clock) -> list[int]:
        """Gains only fall as sites are added, so a stale gain that is still largest is right."""
        heap = [
            (-self._weigh(nodes), v)
            for v, nodes in cover.items()
            if v not in self._network.existing
        ]
        heapq.heapify(heap)
        sites: list[int] = []
        covered = set().union(*(cover.get(site, ()) for site in self._fixed))
        while heap and len(sites) < self._network.new_facilities:
            if self.best.weight and len(self.tried) > 1:
                clock.check()
            _, site = heapq.heappop(heap)
            loss = -self._weigh(cover[site] - covered)
            if heap and loss > heap[0][0]:
                heapq.heappush(heap, (loss, site))
            else:
                sites.append(site)
                covered |= cover[site]
        return sites

    def _swaps(self, sites: list[int], clock: Clock) -> Iterator[list[int]]:
        near, far = self._covers[len(self._covers) // 4], self._covers[2 * len(self._covers) // 3]
        for slot in range(len(sites)):
            kept = sites[:slot] + sites[slot + 1 :]
            others = [*kept, *self._fixed]
            covered = frozenset().union(*(near.get(site, ()) for site in others))
            promise = {}
            for site in near.keys() - {*others, sites[slot]}:
                clock.check()
                promise[site] = self._weigh(near[site] - covered) + self._weigh(far[site] - covered)
            for site in heapq.nlargest(_NEWCOMERS, promise, key=promise.__getitem__):
                clock.check()
                yield [*kept, site]
