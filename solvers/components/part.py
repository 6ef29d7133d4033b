"""Some components of a network, and what is known of their optimum for each share of the means."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from problems.network import Edge, Instance, Node
from problems.numbers import Number, divide_up, ratio
from solvers.common.indexed import Indexed, position_of
from solvers.common.search import Search
from solvers.common.subsearch import Subsearch


class Share(NamedTuple):
    """New facilities, and a budget in the whole units of the `Indexed` network."""

    facilities: int
    budget: int

    def within(self, other: "Share") -> bool:
        return self.facilities <= other.facilities and self.budget <= other.budget

    def less(self, other: "Share") -> "Share":
        return Share(self.facilities - other.facilities, self.budget - other.budget)


class Found(NamedTuple):
    """A solution of one part. Its weight is in the whole search's unit."""

    weight: int
    needs: Share
    sites: tuple[Node, ...]
    upgrades: dict[Edge, Number]


class Part:
    """A larger share never covers less, so each solve says something about other shares too."""

    def __init__(
        self, search: Search, nodes: Collection[int], method: Callable[[Search], None]
    ) -> None:
        network = search.network
        instance = search.instance
        self._search = search
        self._method = method
        self._weights = {v: w for i, (v, w) in enumerate(instance.weights.items()) if i in nodes}
        self._edges = [instance.edges[position_of(e)] for e in network.edges if e.source in nodes]
        self._existing = [node for node in self._weights if node in instance.existing]
        self._hosts = [node for node in self._weights if instance.may_host(node)]
        self._spend_unit = _spend_unit(network)
        self._total = sum(network.weights[node] for node in nodes)

        self.free_sites = len(self._hosts) - len(self._existing)
        self.floating_point = False
        """Whether any of its bounds rests on floating point."""
        self._bounds: list[tuple[Share, int]] = []
        self.solutions = [Found(0, Share(0, 0), (), {})]

    def _facilities_in_all(self, share: Share) -> int:
        return min(share.facilities + len(self._existing), len(self._hosts))

    def bound(self, share: Share) -> int:
        """The lowest that is known."""
        if not self._facilities_in_all(share):
            return 0
        return min([self._total, *(bound for other, bound in self._bounds if share.within(other))])

    def best(self, share: Share) -> Found:
        """The best solution that is known."""
        affordable = (found for found in self.solutions if found.needs.within(share))
        return max(affordable, key=lambda found: found.weight)

    def is_solved(self, share: Share) -> bool:
        return self.bound(share) <= self.best(share).weight // (1 - self._search.gap)

    def solve(self, share: Share, worth_above: int) -> None:
        """Learn the optimum for that share; or else that it is no more than `worth_above`."""
        search = self._search
        instance = Instance(
            self._weights,
            self._edges,
            radius=search.instance.radius,
            budget=share.budget * self._spend_unit,
            facilities=self._facilities_in_all(share),
            candidates=self._hosts,
            existing=self._existing,
        )
        inner = Subsearch(search, instance)
        to_beat = max(worth_above, self.best(share).weight) * search.unit // inner.unit
        inner.want_more_than(to_beat)
        try:
            inner.finish(self._method)
        finally:  # At a limit too, what it has found is worth keeping.
            self._bounds.append((share, inner.bound * inner.unit // search.unit))
            self.floating_point |= inner.floating_point
            if inner.weight > to_beat:
                self.solutions.append(self._found(inner, share))

    def _found(self, inner: Search, share: Share) -> Found:
        solution = inner.best_solution()
        upgrades = {edge: by for edge in self._edges if (by := solution.upgrade(*edge.id))}
        spent = sum(edge.cost * by for edge, by in upgrades.items())
        needs = Share(share.facilities, divide_up(spent, self._spend_unit))
        weight = inner.weight * inner.unit // self._search.unit
        return Found(weight, needs, solution.facilities, upgrades)


def _spend_unit(network: Indexed) -> Number:
    """By Theorem 7, some optimum spends a whole multiple of this on every edge."""
    if not network.edges:
        return 1
    edge = network.edges[0]
    cost_unit = ratio(network.instance.edges[position_of(edge)].cost, edge.cost)
    return network.length_unit * cost_unit
