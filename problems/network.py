"""Up-MCLP instances and solutions, as Section 2 of the paper defines them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, TypeAlias

from problems import limits
from problems.errors import InputError, quoted
from problems.numbers import Number, exact, non_negative, show, whole

Node: TypeAlias = Hashable
EdgeId: TypeAlias = tuple[Hashable, ...]
"""(source, target) in either order, or (source, target, key) for one of several parallel edges."""


@dataclass(frozen=True, slots=True)
class Edge:
    """An undirected edge that can be shortened by up to `max_upgrade`, at `cost` a unit."""

    source: Node
    target: Node
    length: Number
    max_upgrade: Number = 0
    cost: Number = 1
    key: Hashable = None

    def __post_init__(self) -> None:
        for name in ("length", "max_upgrade", "cost"):
            given = getattr(self, name)
            if (number := non_negative(given, name)) is not given:
                object.__setattr__(self, name, number)
        if self.max_upgrade > self.length:
            raise InputError(
                f"max_upgrade {show(self.max_upgrade)} is more than length {show(self.length)}"
            )
        if self.cost == 0:
            raise InputError("cost 0 is not allowed; it must be more than 0")

    @property
    def id(self) -> EdgeId:
        ends = (self.source, self.target)
        return ends if self.key is None else (*ends, self.key)


def edge_name(edge: EdgeId) -> str:
    key = f" (key {quoted(edge[2])})" if len(edge) > 2 else ""
    return f"{quoted(edge[0])} - {quoted(edge[1])}{key}"


@dataclass(frozen=True)
class Instance:
    """Place `facilities` facilities and spend `budget` to bring the most weight within `radius`.

    `weights` lists every node. A `threshold` asks the decision question. Parallel edges
    without keys are given 0, 1, ... in order. `positions` serves pictures only.

    >>> Instance({"a": 1, "b": 2}, [Edge("a", "b", 3, 1)], radius=2, budget=0.5).budget
    Fraction(1, 2)
    """

    weights: Mapping[Node, Number]
    edges: Sequence[Edge]
    radius: Number
    budget: Number = 0
    facilities: int = 1
    threshold: Number | None = None
    positions: Mapping[Node, tuple[float, float]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        put = object.__setattr__
        limits.at_most(len(self.weights), limits.NODES, "nodes")
        put(self, "weights", {v: _weight(v, w) for v, w in self.weights.items()})
        put(self, "edges", _keyed(list(self.edges), self.weights))
        put(self, "radius", non_negative(self.radius, "radius"))
        put(self, "budget", non_negative(self.budget, "budget"))
        put(self, "facilities", whole(self.facilities, "facilities"))
        if self.threshold is not None:
            put(self, "threshold", non_negative(self.threshold, "threshold"))
        if not self.weights:
            raise InputError("a network needs at least one node")
        if not 1 <= self.facilities <= len(self.weights):
            raise InputError(
                f"facilities {self.facilities} is out of range; it must be from 1 to "
                f"{len(self.weights)}, the number of nodes"
            )


def _weight(node: Node, weight: object) -> Number:
    if node is None:
        raise InputError("None cannot be a node")
    try:
        return non_negative(weight, "weight")
    except InputError as error:
        raise InputError(f"node {quoted(node)}: {error}") from None


def _keyed(edges: list[Edge], nodes: Mapping[Node, Number]) -> tuple[Edge, ...]:
    """Check the ends of every edge, and make the keys of parallel edges tell them apart."""
    limits.at_most(len(edges), limits.EDGES, "edges")
    parallel: dict[frozenset[Node], list[int]] = defaultdict(list)
    for position, edge in enumerate(edges):
        if not isinstance(edge, Edge):
            raise InputError(f"edge {position + 1}: {quoted(edge)} is not an Edge")
        for end in (edge.source, edge.target):
            if end not in nodes:
                raise InputError(f"edge {edge_name(edge.id)}: unknown node {quoted(end)}")
        if edge.source == edge.target:
            raise InputError(f"edge {edge_name(edge.id)} joins a node to itself")
        parallel[frozenset((edge.source, edge.target))].append(position)
    for group in parallel.values():
        if len(group) > 1:
            given = {edges[position].key for position in group}
            fresh = (key for key in count() if key not in given)
            taken: set[Hashable] = {None}
            for position in group:
                if edges[position].key in taken:
                    edges[position] = replace(edges[position], key=next(fresh))
                taken.add(edges[position].key)
    return tuple(edges)


@dataclass(frozen=True, init=False)
class Solution:
    """Where the facilities stand, and by how much each edge is shortened. `check` judges it.

    >>> Solution(["a"], {("a", "b"): 1}).upgrade("b", "a")
    1
    """

    facilities: tuple[Node, ...]
    upgrades: Mapping[EdgeId, Number]

    def __init__(
        self, facilities: Iterable[Node], upgrades: Mapping[Any, Any] | None = None
    ) -> None:
        amounts = {}
        for edge, amount in (upgrades or {}).items():
            if not isinstance(edge, tuple) or len(edge) not in (2, 3):
                raise InputError(
                    f"upgrade {quoted(edge)}: name an edge as (source, target), "
                    "or as (source, target, key)"
                )
            amounts[edge] = exact(amount, "amount")
        object.__setattr__(self, "facilities", tuple(facilities))
        object.__setattr__(self, "upgrades", amounts)

    def upgrade(self, source: Node, target: Node, key: Hashable = None) -> Number:
        """The amount on an edge, whichever way round it was named; 0 if there is none."""
        rest = () if key is None else (key,)
        backwards = self.upgrades.get((target, source, *rest), 0)
        return self.upgrades.get((source, target, *rest), backwards)
