"""Given the sites, spend the budget well. This is a heuristic."""

from collections import defaultdict
from contextlib import suppress
from random import Random

import numpy as np
from scipy.ndimage import maximum_filter1d

from problems.clock import Clock, Stopped
from problems.network import Edge
from problems.numbers import Number, divide_up
from solvers.common.arrays import Column
from solvers.common.indexed import Indexed
from solvers.common.plan import Plan
from solvers.common.walks import Forest, fully_upgraded, nearest_site_forest
from solvers.networks.cheapest import cheapest_for, spend_of, trimmed

_GRAINS = 160
"""Upgrades are told apart in so many grains."""
_NEAREST = 1_000
"""They are bought for so many nodes at a time: those that lack the least."""
_MULTIPLIERS = np.geomspace(1, 2**-6, 40)
"""What the rest of the budget is taken to be worth, as shares of the weight to be gained."""
_MOST_OPTIMISM = 4
"""For variety, the first routes count on up to so many quarters of a usual upgrade on each edge."""
_NOISE = 0.6
"""For variety too, each weight is raised at random by up to this share."""


def improved(network: Indexed, start: Plan, buyers: list[int], clock: Clock, draw: Random) -> Plan:
    """Buy more upgrades around some of the plan's sites, until none gains or the clock stops.

    Later purchases often make earlier ones needless. So each round first finds the cheapest
    upgrades for the nodes that are covered, and what that saves is spent again.
    """
    around = network.around
    radius = network.radius
    weights = network.weights
    plan, covered = start.weighed(network)
    optimism = draw.randint(0, _MOST_OPTIMISM)

    def expected_length(edge: Edge) -> Number:
        counted_on = edge.max_upgrade * optimism * network.usual_cost // (4 * edge.cost)
        return edge.length - max(bought.get(edge, 0), min(counted_on, edge.max_upgrade))

    with suppress(Stopped):
        reach, _ = nearest_site_forest(around, buyers, fully_upgraded, radius, clock=clock)
        while network.budget and reach:
            clock.check(100 + 8 * len(covered))
            needed = trimmed(covered, (node for node in covered if weights[node]))
            bought = cheapest_for(needed, radius) or {}
            routes, _ = nearest_site_forest(
                around, buyers, expected_length, 4 * radius, reach, clock
            )
            wanted = [node for node in routes if weights[node] and node not in covered]
            upgrades = _Purchase(network, routes, wanted, bought).best(clock, draw)

            weight_before = plan.weight
            plan, covered = Plan(plan.sites, upgrades).weighed(network)
            if plan.weight == weight_before and not optimism:
                break
            optimism = 0
    return plan


class _Purchase:
    """A choice of further upgrades on a forest of routes, in whole grains."""

    def __init__(
        self, network: Indexed, routes: Forest[int], wanted: list[int], bought: dict[Edge, Number]
    ) -> None:
        self._bought = bought
        self._unspent = network.budget - spend_of(bought)

        # For each node: by how much its route passes R, and how much more it could be shortened.
        excess = dict.fromkeys(routes, -network.radius)
        self._slack: dict[int, Number] = dict.fromkeys(routes, 0)
        for node, link in routes.items():
            if link:
                parent, edge = link
                done = bought.get(edge, 0)
                excess[node] = excess[parent] + edge.length - done
                affordable = min(edge.max_upgrade - done, self._unspent // edge.cost)
                self._slack[node] = self._slack[parent] + affordable

        within_reach = [node for node in wanted if 0 < excess[node] <= self._slack[node]]
        nearest = sorted(within_reach, key=excess.__getitem__)[:_NEAREST]
        self._links = {node: link for node, link in trimmed(routes, nearest).items() if link}
        self._grain = max((excess[node] for node in nearest), default=0) // _GRAINS + 1
        total = sum(network.weights[node] for node in nearest)
        self._wanted = {
            node: (divide_up(excess[node], self._grain), network.weights[node] / total)
            for node in nearest
        }
        """For each node: the grains that it needs, and its share of the weight to be gained."""
        most_needed = max((need for need, _ in self._wanted.values()), default=0)
        self._amounts = np.arange(most_needed + 1)

    def best(self, clock: Clock, draw: Random) -> dict[Edge, Number]:
        """The upgrades so far, and those that gain the most weight, less a charge for their cost.

        Many Lagrange multipliers set that charge, one in each row of the arrays. The row that
        gains the most within the budget counts.
        """
        multipliers = _MULTIPLIERS * 2 ** draw.random()
        profit = self._profits_from_the_leaves(multipliers, clock, draw)
        shortened, gained = self._buy_from_the_roots(profit, clock)

        row = gained.argmax()
        upgrades = dict(self._bought)
        for node, (parent, edge) in self._links.items():
            grains = int(shortened[node][row] - shortened[parent][row])
            upgrades[edge] = upgrades.get(edge, 0) + grains * self._grain
        return {edge: amount for edge, amount in upgrades.items() if amount}

    def _choices(self, node: int, parent: int) -> int:
        """How many different amounts the edge between them can get, 0 included."""
        slack = self._slack[node] - self._slack[parent]
        return min(slack // self._grain + 1, len(self._amounts))

    def _profits_from_the_leaves(
        self, multipliers: Column, clock: Clock, draw: Random
    ) -> dict[int, Column]:
        """[v][m, t] is the best profit of v's subtree under the m-th multiplier, if its route is
        t grains shorter, less the charge for t grains on v's own edge."""
        amounts = self._amounts
        shape = (len(multipliers), len(amounts))
        profit: dict[int, Column] = defaultdict(lambda: np.zeros(shape, np.float32))
        noise = _NOISE * draw.random() ** 2
        for node, (parent, edge) in reversed(self._links.items()):
            clock.check(20 + len(amounts) / 2)
            need, weight = self._wanted.get(node, (0, 0))
            choices = self._choices(node, parent)
            share_of_budget = float(edge.cost * self._grain / self._unspent) if choices > 1 else 0.0
            charge = np.outer(multipliers * share_of_budget, amounts)
            noisy_weight = weight * (1 + noise * draw.random())
            profit[node] += np.where(amounts >= need, noisy_weight, 0.0) - charge
            # From t grains at the parent, the node can have the next `choices` amounts. The charge
            # is linear, so the best is a sliding maximum, with the charge for t given back.
            best = maximum_filter1d(profit[node], choices, mode="nearest", origin=-(choices // 2))
            profit[parent] += best + charge
        return profit

    def _buy_from_the_roots(
        self, profit: dict[int, Column], clock: Clock
    ) -> tuple[dict[int, Column], Column]:
        """Each multiplier follows its profits while its budget lasts. For each of them, this gives
        the grains by which each route is shortened, and the weight that is gained."""
        rows = np.arange(len(_MULTIPLIERS))
        shortened: dict[int, Column] = defaultdict(lambda: np.zeros_like(rows))
        gained = np.zeros(len(rows))
        unspent = np.full(len(rows), self._unspent // self._grain, object)
        for node, (parent, edge) in self._links.items():
            clock.check(15)
            on_this_edge = self._amounts[: self._choices(node, parent)]
            on_the_route = np.minimum(shortened[parent][:, None] + on_this_edge, self._amounts[-1])
            grains = profit.pop(node)[rows[:, None], on_the_route].argmax(axis=1)
            if grains.any():
                grains[grains > unspent // edge.cost] = 0
                unspent -= grains.astype(object) * edge.cost
            shortened[node] = shortened[parent] + grains
            need, weight = self._wanted.get(node, (0, 0))
            gained[shortened[node] >= need] += weight
        return shortened, gained
