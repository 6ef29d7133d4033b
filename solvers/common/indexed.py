"""An instance as the tuned solvers want it: nodes numbered, and hopeless edges left out."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median_low

from problems.network import Edge, Instance, Node, Solution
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
        """The median cost of the edges that can be upgraded."""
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
        original = self.instance.edges[position_of(edge)]
        return edge.max_upgrade * self.length_unit < original.max_upgrade

    def solution(self, sites: Iterable[int], upgrades: Mapping[Edge, Number]) -> Solution:
        """Translate back to the instance's own labels and units."""
        labels = list(self.instance.weights)
        original = {
            self.instance.edges[position_of(edge)]: upgrades[edge] * self.length_unit
            for edge in sorted(upgrades, key=position_of)
        }
        return solution_of(self.instance, (labels[site] for site in sorted(sites)), original)


def ends(edge: Edge) -> tuple[int, int]:
    """Of an edge of an `Indexed` network."""
    return edge.source, edge.target  # type: ignore[return-value]


def position_of(edge: Edge) -> int:
    """Where an edge of an `Indexed` network stands in the instance's list."""
    return edge.key  # type: ignore[return-value]


def indexed(instance: Instance, *, integer_upgrades: bool) -> Indexed:
    """Rescale exactly, so that lengths, bounds, the radius, costs and weights are whole.

    With `integer_upgrades`, the budget and what it can buy on an edge are rounded down too,
    which Theorem 7 allows. The MILP does without, so that it can test that theorem.
    """
    index = {node: i for i, node in enumerate(instance.weights)}
    edges, radius, budget, length_unit = _in_whole_units(instance, index, integer_upgrades)
    weight_unit = common_unit(instance.weights.values())

    existing = frozenset(index[node] for node in instance.existing)
    new_facilities = instance.facilities - len(existing)
    hosts: Collection[int]
    if not new_facilities:
        hosts = existing
    elif instance.candidates is None:
        hosts = range(len(index))
    else:
        hosts = {index[node] for node in instance.sites}

    network = Indexed(
        instance=instance,
        weights=[weight // weight_unit for weight in instance.weights.values()],
        edges=edges,
        radius=radius,
        budget=min(budget, sum(edge.cost * edge.max_upgrade for edge in edges)),
        length_unit=length_unit,
        weight_unit=weight_unit,
        hosts=hosts,
        existing=existing,
        new_facilities=new_facilities,
    )
    if len(hosts) == len(index):
        return network
    return _within_reach(network)


def _in_whole_units(
    instance: Instance, index: Mapping[Node, int], integer_upgrades: bool
) -> tuple[list[Edge], int, Number, Number]:
    """The edges that a route could cross, the radius and the budget; and the unit of length."""
    given = instance.edges

    # Multiply by the common denominators.
    denominators = {x.denominator for edge in given for x in (edge.length, edge.max_upgrade)}
    length_scale = math.lcm(instance.radius.denominator, *denominators)
    cost_scale = math.lcm(*{edge.cost.denominator for edge in given})
    radius = _scaled(instance.radius, length_scale)
    budget = instance.budget * length_scale * cost_scale

    # An edge is of use only if it can be shortened to R, within its bound and the budget.
    whole_budget = math.floor(budget)
    rows = []
    for position, edge in enumerate(given):
        length = _scaled(edge.length, length_scale)
        max_upgrade = _scaled(edge.max_upgrade, length_scale)
        cost = _scaled(edge.cost, cost_scale)
        excess = length - radius
        if excess <= max_upgrade and excess * cost <= whole_budget:
            rows.append((length, max_upgrade, cost, position))

    # Divide by the common factors of what is left, which keeps the tables narrow.
    length_factor = math.gcd(radius, *(x for row in rows for x in row[:2])) or 1
    cost_factor = math.gcd(*(cost for _, _, cost, _ in rows)) or 1
    if integer_upgrades:
        budget = budget // (length_factor * cost_factor)
    else:
        budget = ratio(budget, length_factor * cost_factor)
    edges = []
    for length, max_upgrade, cost, position in rows:
        length //= length_factor
        max_upgrade //= length_factor
        cost //= cost_factor
        if integer_upgrades:
            max_upgrade = min(max_upgrade, budget // cost)
        source, target = index[given[position].source], index[given[position].target]
        edges.append(Edge(source, target, length, max_upgrade, cost, key=position))
    return edges, radius // length_factor, budget, ratio(length_factor, length_scale)


def _scaled(number: Number, scale: int) -> int:
    """Multiply by a multiple of the denominator, without the cost of arithmetic on fractions."""
    return number.numerator * (scale // number.denominator)


def _within_reach(network: Indexed) -> Indexed:
    """Cut off the nodes that no facility could cover, and take their weight away."""
    near, _ = nearest_site_forest(network.around, network.hosts, fully_upgraded, network.radius)
    return replace(
        network,
        weights=[weight if v in near else 0 for v, weight in enumerate(network.weights)],
        edges=[edge for edge in network.edges if edge.source in near and edge.target in near],
    )
