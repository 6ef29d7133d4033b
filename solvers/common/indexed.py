"""An instance as the tuned solvers want it: nodes numbered, and hopeless edges left out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from problems.network import Edge, Instance
from problems.numbers import Number, common_unit, ratio
from solvers.common.answer import Answer, solution_of
from solvers.common.walks import Around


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

    @cached_property
    def around(self) -> Around[int]:
        around: dict[int, list[tuple[int, Edge]]] = {v: [] for v in range(len(self.weights))}
        for edge in self.edges:
            a, b = ends(edge)
            around[a].append((b, edge))
            around[b].append((a, edge))
        return around

    def is_hub(self, node: int) -> bool:
        """Whether a facility here ever needs to cover more than its own node.

        A facility on a leaf that covers its neighbour does at least as well on the neighbour.
        Of two leaves that face each other, the first counts as the hub.
        """
        if len(self.around[node]) != 1:
            return True
        other = self.around[node][0][0]
        return len(self.around[other]) == 1 and node < other

    def answer(
        self,
        sites: Iterable[int],
        upgrades: Mapping[Edge, Number],
        bound: int,
        stopped: str | None = None,
    ) -> Answer:
        """Translate back to the instance's own labels and units."""
        nodes, edges = list(self.instance.weights), self.instance.edges
        original = {
            edges[place(edge)]: upgrades[edge] * self.length_unit
            for edge in sorted(upgrades, key=place)
        }
        solution = solution_of(self.instance, (nodes[site] for site in sorted(sites)), original)
        return Answer(solution, bound * self.weight_unit, stopped)


def ends(edge: Edge) -> tuple[int, int]:
    return edge.source, edge.target  # type: ignore[return-value]


def place(edge: Edge) -> int:
    return edge.key  # type: ignore[return-value]


def indexed(instance: Instance, *, integer_upgrades: bool) -> Indexed:
    """Rescale exactly, so that lengths, bounds, the radius, costs and weights are whole.

    With `integer_upgrades`, the budget and what it can buy on an edge are rounded down too,
    which Theorem 7 allows. The MILP does without, so that it can test that theorem.
    """
    usable = {
        i: e
        for i, e in enumerate(instance.edges)
        if (excess := e.length - instance.radius) <= e.max_upgrade
        and excess * e.cost <= instance.budget
    }
    length_unit = common_unit(
        [instance.radius, *(x for e in usable.values() for x in (e.length, e.max_upgrade))]
    )
    cost_unit = common_unit(e.cost for e in usable.values())
    weight_unit = common_unit(instance.weights.values())

    budget: Number = instance.budget // (cost_unit * length_unit)
    if not integer_upgrades:
        budget = ratio(instance.budget, cost_unit * length_unit)
    number = {node: i for i, node in enumerate(instance.weights)}
    edges = []
    for i, e in usable.items():
        cost, bound = e.cost // cost_unit, e.max_upgrade // length_unit
        if integer_upgrades:
            bound = min(bound, budget // cost)
        edges.append(
            Edge(number[e.source], number[e.target], e.length // length_unit, bound, cost, i)
        )
    return Indexed(
        instance,
        [weight // weight_unit for weight in instance.weights.values()],
        edges,
        instance.radius // length_unit,
        min(budget, sum(e.cost * e.max_upgrade for e in edges)),
        length_unit,
        weight_unit,
    )
