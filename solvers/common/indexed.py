"""An instance as the tuned solvers want it: nodes numbered, and hopeless edges left out."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median_low

from problems.network import Edge, Instance, Solution
from problems.numbers import Number, common_unit, ratio
from solvers.common.answer import solution_of
from solvers.common.walks import Around, fully_upgraded, nearest_site_forest


@dataclass(frozen=True)
class Indexed:
    """Weights are whole multiples of `weight_unit`. An edge's key is its place in the instance."""

    instance: Instance
    weights: list[int]
    edges: list[Edge]
    radius: Number
    budget: Number
    length_unit: Number
    weight_unit: Number
    hosts: Collection[int]
    """Where a facility can stand."""
    existing: Collection[int]
    new_facilities: int

    @cached_property
    def around(self) -> Around[int]:
        around: dict[int, list[tuple[int, Edge]]] = {v: [] for v in range(len(self.weights))}
        for edge in self.edges:
            a, b = ends(edge)
            around[a].append((b, edge))
            around[b].append((a, edge))
        return around

    @cached_property
    def total(self) -> int:
        return sum(self.weights)

    @cached_property
    def usual_cost(self) -> int:
        return median_low([int(edge.cost) for edge in self.edges if edge.max_upgrade] or [1])

    def is_hub(self, node: int) -> bool:
        """Whether a route ever needs to start here or pass through, to cover another node.

        A new facility on a leaf that covers its neighbour does at least as well on the neighbour,
        if it may stand there. Of two leaves that face each other, the first counts as a hub.
        """
        if len(self.around[node]) != 1 or node in self.existing:
            return True
        other = self.around[node][0][0]
        if node in self.hosts and other not in self.hosts:
            return True
        return len(self.around[other]) == 1 and node < other

    def is_source(self, node: int) -> bool:
        """Whether a facility here ever needs to cover more than its own node."""
        return node in self.hosts and self.is_hub(node)

    def is_capped(self, edge: Edge) -> bool:
        """Whether the edge's bound was lowered to what the budget can buy."""
        return edge.max_upgrade * self.length_unit < self.instance.edges[place(edge)].max_upgrade

    def solution(self, sites: Iterable[int], upgrades: Mapping[Edge, Number]) -> Solution:
        """Translate back to the instance's own labels and units."""
        nodes, edges = list(self.instance.weights), self.instance.edges
        original = {
            edges[place(edge)]: upgrades[edge] * self.length_unit
            for edge in sorted(upgrades, key=place)
        }
        return solution_of(self.instance, (nodes[site] for site in sorted(sites)), original)


def ends(edge: Edge) -> tuple[int, int]:
    return edge.source, edge.target  # type: ignore[return-value]


def place(edge: Edge) -> int:
    return edge.key  # type: ignore[return-value]


def indexed(instance: Instance, *, integer_upgrades: bool) -> Indexed:
    """Rescale exactly, so that lengths, bounds, the radius, costs and weights are whole.

    With `integer_upgrades`, the budget and what it can buy on an edge are rounded down too,
    which Theorem 7 allows. The MILP does without, so that it can test that theorem.
    """
    roads = instance.edges
    lengths = [instance.radius, *(x for e in roads for x in (e.length, e.max_upgrade))]
    scale, cost_scale = (
        math.lcm(*{x.denominator for x in xs}) for xs in (lengths, [e.cost for e in roads])
    )
    whole, price = _times(scale), _times(cost_scale)
    radius, budget = whole(instance.radius), instance.budget * scale * cost_scale
    number = {node: i for i, node in enumerate(instance.weights)}
    rows = [(whole(e.length), whole(e.max_upgrade), price(e.cost), i) for i, e in enumerate(roads)]
    floor = math.floor(budget)
    rows = [r for r in rows if r[0] - radius <= r[1] and (r[0] - radius) * r[2] <= floor]

    step = math.gcd(radius, *(x for row in rows for x in row[:2])) or 1
    cost_step = math.gcd(*(row[2] for row in rows)) or 1
    budget = budget // (step * cost_step) if integer_upgrades else ratio(budget, step * cost_step)
    edges = []
    for length, bound, cost, i in rows:
        bound, cost = bound // step, cost // cost_step
        if integer_upgrades:
            bound = min(bound, budget // cost)
        edges.append(
            Edge(number[roads[i].source], number[roads[i].target], length // step, bound, cost, i)
        )

    weight_unit = common_unit(instance.weights.values())
    existing = frozenset(number[node] for node in instance.existing)
    new = instance.facilities - len(existing)
    hosts = (
        range(len(number)) if instance.candidates is None else {number[v] for v in instance.sites}
    )
    network = Indexed(
        instance,
        [weight // weight_unit for weight in instance.weights.values()],
        edges,
        radius // step,
        min(budget, sum(e.cost * e.max_upgrade for e in edges)),
        ratio(step, scale),
        weight_unit,
        hosts if new else existing,
        existing,
        new,
    )
    return network if len(network.hosts) == len(number) else _within_reach(network)


def _times(scale: int) -> Callable[[Number], int]:
    """Multiply by a multiple of the denominator, without the cost of arithmetic on fractions."""
    return lambda x: x.numerator * (scale // x.denominator)


def _within_reach(network: Indexed) -> Indexed:
    """Cut off the nodes that no facility could cover, and take their weight away."""
    near, _ = nearest_site_forest(network.around, network.hosts, fully_upgraded, network.radius)
    return replace(
        network,
        weights=[weight if v in near else 0 for v, weight in enumerate(network.weights)],
        edges=[edge for edge in network.edges if edge.source in near and edge.target in near],
    )
