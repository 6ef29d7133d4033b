"""A good solution quickly: the MILP's start, and the answer of last resort at a time limit."""

import heapq
from contextlib import suppress
from dataclasses import dataclass, field

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import Clock, Stopped
from solvers.common.indexed import Indexed
from solvers.common.walks import (
    Forest,
    as_built,
    fully_upgraded,
    nearest_site_forest,
    route_to_root,
)


@dataclass(frozen=True)
class Plan:
    """A feasible solution on an indexed network, and a weight that it surely covers."""

    sites: list[int]
    upgrades: dict[Edge, Number] = field(default_factory=dict)
    weight: int = 0

    def forest(self, network: Indexed) -> Forest[int]:
        """The covered nodes, each on a shortest path to its nearest facility."""
        return nearest_site_forest(
            network.around, self.sites, lambda e: e.length - self.upgrades.get(e, 0), network.radius
        )[0]


def good_plan(network: Indexed, clock: Clock, swaps: int) -> tuple[Plan, int]:
    """Greedy sites and upgrades, improved by up to `swaps` trial moves; and an upper bound.

    It never raises Stopped: when time runs out, the best plan so far comes back.
    """
    count, weights = network.instance.facilities, network.weights
    heaviest = heapq.nlargest(count, network.around, key=weights.__getitem__)
    best, bound = Plan(heaviest, {}, sum(weights[v] for v in heaviest)), sum(weights)
    with suppress(Stopped):
        best = _with_upgrades(network, heaviest, clock.share(0.3))
    with suppress(Stopped):
        free, hoped = _coverage(network, clock)
        bound = min(bound, sum(heapq.nlargest(count, (sum(weights[v] for v in c) for c in hoped))))
        for cover in (free, hoped):
            plan = _with_upgrades(network, _greedy_sites(network, cover, clock), clock)
            best = max(best, plan, key=lambda p: p.weight)
        improved = True
        while improved and swaps > 0 and best.weight < bound:
            improved = False
            for slot in range(count):
                clock.check()
                for sites in _promising_swaps(network, best.sites, slot, free, hoped)[:swaps]:
                    swaps -= 1
                    if (plan := _with_upgrades(network, sites, clock)).weight > best.weight:
                        best, improved = plan, True
                if swaps <= 0:
                    break
    return best, bound


def _coverage(network: Indexed, clock: Clock) -> tuple[list[set[int]], list[set[int]]]:
    """What each site covers as things stand, and with every upgrade made."""
    free, hoped, size = [], [], 0
    for site in network.around:
        clock.check()
        if size > 3_000_000:
            raise Stopped("too many pairs of nodes are within reach")
        reach = network.radius if network.is_hub(site) else 0
        free.append(set(nearest_site_forest(network.around, [site], as_built, reach)[0]))
        if network.budget:
            hoped.append(set(nearest_site_forest(network.around, [site], fully_upgraded, reach)[0]))
        else:
            hoped.append(free[-1])
        size += len(hoped[-1])
    return free, hoped


def _greedy_sites(network: Indexed, cover: list[set[int]], clock: Clock) -> list[int]:
    """Gains only fall as sites are added, so a stale gain that is still the largest is right."""
    heap = [(-sum(network.weights[v] for v in nodes), site) for site, nodes in enumerate(cover)]
    heapq.heapify(heap)
    sites: list[int] = []
    covered: set[int] = set()
    while len(sites) < network.instance.facilities:
        clock.check()
        _, site = heapq.heappop(heap)
        loss = -sum(network.weights[v] for v in cover[site] - covered)
        if heap and loss > heap[0][0]:
            heapq.heappush(heap, (loss, site))
        else:
            sites.append(site)
            covered |= cover[site]
    return sites


def _promising_swaps(
    network: Indexed, sites: list[int], slot: int, free: list[set[int]], hoped: list[set[int]]
) -> list[list[int]]:
    kept = sites[:slot] + sites[slot + 1 :]
    covered = set().union(*(free[site] for site in kept))

    def promise(site: int) -> int:
        return sum(
            network.weights[v] * (3 if v in free[site] else 1) for v in hoped[site] - covered
        )

    newcomers = heapq.nlargest(12, set(network.around) - set(sites), key=promise)
    return [[*sites[:slot], site, *sites[slot + 1 :]] for site in newcomers]


def _with_upgrades(network: Indexed, sites: list[int], clock: Clock) -> Plan:
    """Buy the routes that bring the most weight for their price, while the budget lasts."""
    clock.check()
    covered = set(Plan(sites).forest(network))
    upgrades: dict[Edge, Number] = {}
    budget, total = network.budget, max(1, sum(network.weights))

    def quote(route: list[tuple[int, Edge]]) -> tuple[float, Number, dict[Edge, Number]]:
        """The price for each unit of weight gained (infinite if out of reach), and the purchase."""
        clock.check()
        missing = sum(e.length - upgrades.get(e, 0) for _, e in route) - network.radius
        extra = {}
        for _, edge in sorted(route, key=lambda step: step[1].cost):
            extra[edge] = max(0, min(missing, edge.max_upgrade - upgrades.get(edge, 0)))
            missing -= extra[edge]
        price = sum(edge.cost * amount for edge, amount in extra.items())
        gain = sum(network.weights[v] for v, _ in route if v not in covered) / total
        if missing > 0 or price > budget or not gain:
            return float("inf"), price, extra
        return float(price / network.budget) / gain, price, extra

    with suppress(Stopped):
        routes = _routes(network, sites, covered, clock) if budget else []
        heap = sorted((quote(route)[0], i) for i, route in enumerate(routes))
        while heap and heap[0][0] < float("inf"):
            old_rate, i = heapq.heappop(heap)
            rate, price, extra = quote(routes[i])
            if rate > old_rate:
                heapq.heappush(heap, (rate, i))
                continue
            budget -= price
            covered.update(node for node, _ in routes[i])
            upgrades.update({edge: upgrades.get(edge, 0) + more for edge, more in extra.items()})
    return Plan(
        sites, upgrades, sum(network.weights[v] for v in Plan(sites, upgrades).forest(network))
    )


def _routes(
    network: Indexed, sites: list[int], covered: set[int], clock: Clock
) -> list[list[tuple[int, Edge]]]:
    """To each uncovered node within reach: its shortest route now, and after every upgrade."""
    best_case, _ = nearest_site_forest(network.around, sites, fully_upgraded, network.radius)
    now, _ = nearest_site_forest(network.around, sites, as_built, 2 * network.radius)
    routes, size = [], 0
    for node in best_case:
        for forest in (now, best_case):
            if node not in covered and node in forest and size < 1_000_000:
                clock.check()
                routes.append(list(route_to_root(forest, node)))
                size += len(routes[-1])
    return routes
