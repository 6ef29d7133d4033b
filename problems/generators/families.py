"""A family of networks: those that an algorithm or a conjecture speaks of."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from types import NoneType

from problems.errors import InputError, listed, require, require_among
from problems.frozen import set_fields
from problems.generators.layouts import Layout
from problems.network import Edge, Instance, Node
from problems.numbers import Number, whole
from problems.shape import closing_edges, shape_of

_SHAPES = ("star", "path", "tree", "any")
_CAN_BE_UNIFORM = ("weights", "costs", "bounds")


@dataclass(frozen=True)
class Networks:
    """All networks of a shape: "star", "path", "tree" or "any".

    As in the paper, each is connected, has no parallel edges, and lets a facility stand anywhere.
    `facilities` fixes p. `uniform` names any of "weights", "costs" and "bounds", which are then
    all equal. `where` is a function of an instance, and keeps only those for which it is true.

    >>> print(Networks("star", facilities=1, uniform=["weights"]))
    stars with p = 1 and uniform weights
    """

    shape: str
    facilities: int | None = None
    uniform: Collection[str] = ()
    where: Callable[[Instance], object] | None = None

    def __post_init__(self) -> None:
        require_among(self.shape, _SHAPES, "shape")
        if self.facilities is not None:
            set_fields(self, facilities=whole(self.facilities, "facilities"))
        if self.facilities == 0:
            raise InputError("facilities 0 is too few; give None for any number")
        names = [self.uniform] if isinstance(self.uniform, str) else listed(self.uniform, "uniform")
        for name in names:
            require_among(name, _CAN_BE_UNIFORM, "uniform")
        set_fields(self, uniform=tuple(name for name in _CAN_BE_UNIFORM if name in names))
        require(self.where, (Callable, NoneType), "where", "a function of an instance")

    def __str__(self) -> str:
        shape = "networks" if self.shape == "any" else f"{self.shape}s"
        words = f"{shape} with {f'p = {self.facilities}' if self.facilities else 'any p'}"
        if self.uniform:
            *others, last = self.uniform
            names = f"{', '.join(others)} and {last}" if others else last
            words += f" and uniform {names}"
        return f"{words}, if `where` is true of them" if self.where else words

    @property
    def layout(self) -> Layout:
        """The shape, as the generators call it."""
        layouts: dict[str, Layout] = {"star": "star", "path": "path", "tree": "tree"}
        return layouts.get(self.shape, "network")

    def fitted(self, instance: Instance) -> Instance | None:
        """The nearest instance with this family's p and uniform numbers, and no parallel edges.

        None if it has another shape, or too few nodes. `where` is a user's code, and is not asked.
        """
        facilities = self.facilities or instance.facilities
        if facilities > len(instance.weights):
            return None
        weights = instance.weights
        if "weights" in self.uniform:
            weights = dict.fromkeys(weights, max(weights.values()))
        edges = self.with_uniform_numbers(_without_parallels(instance.edges))
        fitted = replace(instance, weights=weights, edges=edges, facilities=facilities)
        return fitted if self._has_the_shape(fitted) else None

    def with_uniform_numbers(self, edges: list[Edge]) -> list[Edge]:
        """The first edge's cost or bound goes to all. An edge that is too short for that grows."""
        if edges and "costs" in self.uniform:
            edges = [replace(edge, cost=edges[0].cost) for edge in edges]
        if edges and "bounds" in self.uniform:
            bound = edges[0].max_upgrade
            edges = [_with_bound(edge, bound) for edge in edges]
        return edges

    def _has_the_shape(self, instance: Instance) -> bool:
        if self.shape != "any":
            return bool(getattr(shape_of(instance), self.shape))
        in_a_spanning_forest = len(instance.edges) - len(list(closing_edges(instance.edges)))
        return in_a_spanning_forest == len(instance.weights) - 1


def _with_bound(edge: Edge, bound: Number) -> Edge:
    length = edge.length if edge.length > bound else edge.length - edge.max_upgrade + bound
    return replace(edge, length=length, max_upgrade=bound)


def _without_parallels(edges: Collection[Edge]) -> list[Edge]:
    first: dict[frozenset[Node], Edge] = {}
    for edge in edges:
        first.setdefault(frozenset((edge.source, edge.target)), edge)
    return [edge if edge.key is None else replace(edge, key=None) for edge in first.values()]
