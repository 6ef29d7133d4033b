"""Given the sites, spend the budget greedily."""

import heapq
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from random import Random

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import Clock, Stopped
from solvers.common.indexed import Indexed, place
from solvers.common.walks import Forest, fully_upgraded, nearest_site_forest, route_to_root
from solvers.networks.pricing import cheapest_for, trimmed

_MOST_STEPS = 1_000_000


@dataclass(frozen=True)
class Plan:
    """A feasible solution on an indexed network, and a weight that it surely covers."""

    sites: list[int]
    upgrades: dict[Edge, Number] = field(default_factory=dict)
    weight: int = 0

    def forest(self, network: Indexed) -> Forest[int]:
        """The covered nodes, each on a shortest path to its nearest facility."""
        by_place = {place(edge): amount for edge, amount in self.upgrades.items()}
        return nearest_site_forest(
            network.around,
            self.sites,
            lambda e: e.length - by_place.get(place(e), 0),
            network.radius,
        )[0]

    @classmethod
    def weighed(cls, network: Indexed, sites: list[int], upgrades: dict[Edge, Number]) -> "Plan":
        covered = cls(sites, upgrades).forest(network)
        return cls(sites, upgrades, sum(network.weights[v] for v in covered))


def with_upgrades(
    network: Indexed,
    sites: list[int],
    clock: Clock,
    start: Mapping[Edge, Number] | None = None,
    noise: Random | None = None,
) -> Plan:
    """From the upgrades in `start`, buy what brings the most weight for its price.

    Later purchases often make earlier ones needless. So the covered nodes are priced afresh, and
    what that saves is spent again. With `noise`, the offers are misjudged a little, for variety.
    """
    buyer = _Buyer(network, sites, clock, noise)
    buyer.restart(start or {})
    with suppress(Stopped):
        while buyer.budget and (buyer.buy_edges() or buyer.save() or buyer.buy_routes()):
            pass
    upgrades = {buyer.edges[i]: amount for i, amount in buyer.bought.items() if amount}
    return Plan.weighed(network, sites, upgrades)


class _Buyer:
    """Edges are known by their places, which are quicker keys than the edges themselves."""

    def __init__(
        self, network: Indexed, sites: list[int], clock: Clock, noise: Random | None
    ) -> None:
        self._network, self._sites, self._clock = network, sites, clock
        self._bias: dict[int, float] = defaultdict(lambda: noise.uniform(0.6, 1.4) if noise else 1)
        self.budget, self._total = network.budget, network.total or 1
        self.bought: dict[int, Number] = {}
        self.edges: dict[int, Edge] = {}
        self._excess: dict[int, Number] | None = None
        self._best_case: Forest[int] = {}
        if self.budget:
            self._best_case = nearest_site_forest(
                network.around, sites, fully_upgraded, network.radius
            )[0]

    def restart(self, upgrades: Mapping[Edge, Number]) -> None:
        self.budget, self.bought, self._excess = self._network.budget, {}, None
        for edge, amount in upgrades.items():
            self._pay(edge, amount)

    def save(self) -> bool:
        """Cover the same nodes by the same routes, at the least price."""
        excess, before = self._look(), self.budget
        weights = self._network.weights
        forest = trimmed(self._now, (v for v in self._now if weights[v] and v not in excess))
        cheapest = cheapest_for(forest, self._network.radius) or {}
        if self._network.budget - sum(e.cost * by for e, by in cheapest.items()) > before:
            self.restart({edge: amount for edge, amount in cheapest.items() if amount})
        return self.budget > before

    def _look(self) -> dict[int, Number]:
        """The shortest paths as things stand, and how far each uncovered node is beyond R."""
        self._clock.check()
        if self._excess is not None:
            return self._excess
        bought, radius = self.bought, self._network.radius
        self._now, distance = nearest_site_forest(
            self._network.around,
            self._sites,
            lambda e: e.length - bought.get(place(e), 0),
            4 * radius,
            self._best_case,
        )
        weights = self._network.weights
        self._excess = {v: d - radius for v, d in distance.items() if d > radius and weights[v]}
        return self._excess

    def _spare(self, edge: Edge) -> Number:
        return edge.max_upgrade - self.bought.get(place(edge), 0)

    def _rate(self, price: Number, weight: int) -> float:
        return float(price / self._network.budget) / (weight / self._total or 1e-300)

    def _pay(self, edge: Edge, amount: Number) -> None:
        self.edges[place(edge)] = edge
        self.bought[place(edge)] = self.bought.get(place(edge), 0) + amount
        self.budget, self._excess = self.budget - edge.cost * amount, None

    def buy_edges(self) -> bool:
        """One upgrade near a facility brings in all the nodes behind it that are nearly covered."""
        excess, weights = self._look(), self._network.weights
        behind: dict[int, list[int]] = defaultdict(list)
        above: dict[int, Edge] = {}
        steps = 0
        for node in excess:
            self._clock.check()
            for step, edge in route_to_root(self._now, node) if steps < _MOST_STEPS else ():
                steps += 1
                if edge.max_upgrade:
                    behind[step].append(node)
                    above[step] = edge

        def offer(step: int) -> tuple[float, int, Number]:
            """The best rate on the edge above that node, and the upgrade that gets it."""
            self._clock.check()
            edge, best, gain = above[step], (float("inf"), step, 0), 0
            most = min(self._spare(edge), self.budget // edge.cost)
            for need, node in sorted((excess[v], v) for v in behind[step] if 0 < excess[v] <= most):
                gain += weights[node]
                best = min(
                    best, (self._bias[step] * self._rate(edge.cost * need, gain), step, need)
                )  # type: ignore[assignment]
            return best

        heap, before = sorted(map(offer, behind)), self.budget
        while heap and heap[0][0] < float("inf"):
            old = heapq.heappop(heap)
            rate, step, amount = new = offer(old[1])
            if rate <= old[0]:
                self._pay(above[step], amount)
                for node in behind[step]:
                    excess[node] -= amount
                if len(heap) < 500:  # Other offers have improved, and here it is cheap to look.
                    changed = set(behind[step])
                    heap = sorted(
                        o if changed.isdisjoint(behind[o[1]]) else offer(o[1]) for o in heap
                    )
                new = offer(step)
            heapq.heappush(heap, new)
        return self.budget < before

    def buy_routes(self) -> bool:
        """Bring in nodes that need several edges, by their shortest route now or at best."""
        excess, weights = self._look(), self._network.weights
        routes, steps = [], 0
        for node in self._best_case:
            for forest in (self._now, self._best_case):
                far = node in excess or (node not in self._now and weights[node])
                if far and node in forest and steps < _MOST_STEPS:
                    self._clock.check()
                    outward = [edge for _, edge in route_to_root(forest, node)][::-1]
                    routes.append((node, sorted(outward, key=lambda edge: edge.cost)))
                    steps += len(outward)

        def quote(i: int) -> tuple[float, int, list[tuple[Edge, Number]]]:
            self._clock.check()
            node, route = routes[i]
            missing = (
                sum(e.length - self.bought.get(place(e), 0) for e in route) - self._network.radius
            )
            extra = []
            for edge in route:
                if missing > 0:
                    extra.append((edge, min(missing, self._spare(edge))))
                    missing -= extra[-1][1]
            price = sum(edge.cost * amount for edge, amount in extra)
            possible = missing <= 0 < price <= self.budget
            return self._rate(price, weights[node]) if possible else float("inf"), i, extra

        # Each purchase opens cheap offers on single edges, so few are made before looking again.
        before, done = self.budget, set()
        offers = sorted(quote(i)[:2] for i in range(len(routes)))
        for _, i in offers[: 1 + len(offers) // 100]:
            rate, _, extra = quote(i)
            if rate < float("inf") and routes[i][0] not in done:
                done.add(routes[i][0])
                for edge, amount in extra:
                    self._pay(edge, amount)
        return self.budget < before
