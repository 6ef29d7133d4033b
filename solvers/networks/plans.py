"""Given the sites, spend the budget well."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from random import Random
from typing import NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter1d

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import Clock, Stopped
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest, fully_upgraded, nearest_site_forest
from solvers.networks.pricing import cheapest_for, spend_of, trimmed
from solvers.trees.pareto import Column

_GRAINS, _NEAREST = 160, 1_000
"""Upgrades are told apart in so many steps, and bought for so many nodes at a time."""
_PRICES = np.geomspace(1, 2**-6, 40)
"""Of the budget that is left, as shares of the weight that could be gained."""
_MOST_HOPE, _NOISE = 4, 0.6
"""For variety, first routes count on some quarters of a usual upgrade, and weights are blurred."""


class Plan(NamedTuple):
    """A feasible solution on an indexed network, and a weight that it surely covers."""

    sites: list[int]
    upgrades: Mapping[Edge, Number]
    weight: int = 0

    def weighed(self, network: Indexed) -> tuple["Plan", Forest[int]]:
        """With its true weight; and the nodes that it covers, each on a shortest path."""
        around, radius, by = network.around, network.radius, self.upgrades.get
        forest, _ = nearest_site_forest(around, self.sites, lambda e: e.length - by(e, 0), radius)
        return self._replace(weight=sum(network.weights[v] for v in forest)), forest


def improved(network: Indexed, start: Plan, buyers: list[int], clock: Clock, draw: Random) -> Plan:
    """Buy more upgrades around some of the plan's sites, until none gains or the clock stops.

    Later purchases often make earlier ones needless. So the covered nodes are priced afresh, and
    what that saves is spent again.
    """
    around, radius, weights = network.around, network.radius, network.weights
    (plan, covered), hope = start.weighed(network), draw.randint(0, _MOST_HOPE)

    def length(e: Edge) -> Number:
        hoped = e.max_upgrade * hope * network.usual_cost // (4 * e.cost)
        return e.length - max(bought.get(e, 0), min(hoped, e.max_upgrade))

    with suppress(Stopped):
        reach, _ = nearest_site_forest(around, buyers, fully_upgraded, radius, clock=clock)
        while network.budget and reach:
            clock.check(100 + 8 * len(covered))
            needed = trimmed(covered, (v for v in covered if weights[v]))
            bought = cheapest_for(needed, radius) or {}
            routes, _ = nearest_site_forest(around, buyers, length, 4 * radius, reach, clock)
            wanted = [v for v in routes if weights[v] and v not in covered]
            before, more = plan.weight, _Offers(network, routes, wanted, bought).best(clock, draw)
            plan, covered = Plan(plan.sites, more).weighed(network)
            if plan.weight == before and not hope:
                break
            hope = 0
    return plan


class _Offers:
    """The further upgrades on a forest of routes, in whole grains."""

    def __init__(
        self, network: Indexed, routes: Forest[int], wanted: list[int], bought: dict[Edge, Number]
    ) -> None:
        self._bought, self._left = bought, network.budget - spend_of(bought)
        excess = dict.fromkeys(routes, -network.radius)
        self._room: dict[int, Number] = dict.fromkeys(routes, 0)
        for node, link in routes.items():
            if link:
                (parent, edge), done = link, bought.get(link[1], 0)
                excess[node] = excess[parent] + edge.length - done
                affordable = min(edge.max_upgrade - done, self._left // edge.cost)
                self._room[node] = self._room[parent] + affordable
        wanted = [v for v in wanted if 0 < excess[v] <= self._room[v]]
        wanted = sorted(wanted, key=excess.__getitem__)[:_NEAREST]
        self._links = {v: link for v, link in trimmed(routes, wanted).items() if link}
        self._grain = max((excess[v] for v in wanted), default=0) // _GRAINS + 1
        total = sum(network.weights[v] for v in wanted)
        self._wanted = {
            v: (-(-excess[v] // self._grain), network.weights[v] / total) for v in wanted
        }

    def best(self, clock: Clock, draw: Random) -> dict[Edge, Number]:
        """Add those that gain the most weight, less a price on their cost.

        gain[v][i, t] is the best for v's subtree at the i-th price, if t grains shorten its route.
        Each price then buys from the roots down while the budget lasts, and the best one counts.
        """
        ahead = np.arange(1 + max((need for need, _ in self._wanted.values()), default=0))
        grain, rows, prices = self._grain, np.arange(len(_PRICES)), _PRICES * 2 ** draw.random()
        gain: dict[int, Column] = defaultdict(lambda: np.zeros((len(rows), len(ahead)), np.float32))
        sizes, noise = {}, _NOISE * draw.random() ** 2
        for node, (parent, edge) in reversed(self._links.items()):
            clock.check(20 + len(ahead) / 2)
            need, weight = self._wanted.get(node, (0, 0))
            room = self._room[node] - self._room[parent]
            size = sizes[node] = min(room // grain + 1, len(ahead))
            charge = np.outer(prices * float(size > 1 and edge.cost * grain / self._left), ahead)
            gain[node] += (ahead >= need) * (weight * (1 + noise * draw.random())) - charge
            within = maximum_filter1d(gain[node], size, mode="nearest", origin=-(size // 2))
            gain[parent] += within + charge

        shortened: dict[int, Column] = defaultdict(lambda: 0 * rows)
        gained, left = np.zeros(len(rows)), np.full(len(rows), self._left // grain, object)
        for node, (parent, edge) in self._links.items():
            clock.check(15)
            choices = np.minimum(shortened[parent][:, None] + ahead[: sizes[node]], ahead[-1])
            if (more := gain.pop(node)[rows[:, None], choices].argmax(axis=1)).any():
                more[more > left // edge.cost] = 0
                left -= more.astype(object) * edge.cost
            shortened[node] = shortened[parent] + more
            need, weight = self._wanted.get(node, (0, 0))
            gained += (shortened[node] >= need) * weight
        upgrades, best = dict(self._bought), gained.argmax()
        for node, (parent, edge) in self._links.items():
            added = int(shortened[node][best] - shortened[parent][best])
            upgrades[edge] = upgrades.get(edge, 0) + added * grain
        return {edge: amount for edge, amount in upgrades.items() if amount}
