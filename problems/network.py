"""Up-MCLP instances and solutions, as Section 2 of the paper defines them."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, TypeAlias

from problems import limits
from problems.errors import InputError, quoted
from problems.numbers import Number, exact, is_exact, non_negative, show, whole

Node: TypeAlias = Hashable
EdgeId: TypeAlias = tuple[Hashable, ...]
"""(source, target) in either order, or (source, target, key) for one of several parallel edges."""
_NONE: frozenset[Node] = frozenset()


@dataclass(frozen=True, slots=True)
class Edge:
    """An undirected edge that can be shortened by up to `max_upgrade`, at `cost` a unit."""

    source: Node
    target: Node
    length: Number
    max_upgrade: Number = 0
    cost: Number = 1
    key: Hashable = None
    merged_keys: tuple[Hashable, ...] = field(default=(), compare=False, repr=False)
    """The keys of a file's listings that were merged into this edge. A solution may use them."""

    def __post_init__(self) -> None:
        length, bound, cost = self.length, self.max_upgrade, self.cost
        if is_exact(length) and is_exact(bound) and is_exact(cost):
            (a, b), (c, d) = bound.as_integer_ratio(), length.as_integer_ratio()
            too_much = a * d > c * b  # Far quicker than comparing two fractions.
        else:
            for name in ("length", "max_upgrade", "cost"):
                object.__setattr__(self, name, non_negative(getattr(self, name), name))
            too_much = self.max_upgrade > self.length
        if too_much:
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

    A new facility may stand on any of the `candidates`; None means on any node. The `existing`
    facilities stay where they are. `facilities` counts those too, and defaults to their number,
    or to 1 if there are none.

    >>> Instance({"a": 1, "b": 2}, [Edge("a", "b", 3, 1)], radius=2, budget=0.5).budget
    Fraction(1, 2)
    """

    weights: Mapping[Node, Number]
    edges: Sequence[Edge]
    radius: Number
    budget: Number = 0
    facilities: int = None  # type: ignore[assignment]
    threshold: Number | None = None
    positions: Mapping[Node, tuple[float, float]] = field(default_factory=dict)
    candidates: Collection[Node] | None = None
    existing: Collection[Node] = _NONE

    def __post_init__(self) -> None:
        put = object.__setattr__
        limits.at_most(len(self.weights), limits.NODES, "nodes")
        put(
            self,
            "weights",
            {
                v: w if is_exact(w) and v is not None else _weight(v, w)
                for v, w in self.weights.items()
            },
        )
        put(self, "edges", keyed(list(self.edges), self.weights))
        put(self, "radius", non_negative(self.radius, "radius"))
        put(self, "budget", non_negative(self.budget, "budget"))
        if self.existing is not _NONE:
            put(self, "existing", self._nodes(self.existing, "existing facility"))
        if self.candidates is not None:
            candidates = self._nodes(self.candidates, "candidate")
            put(self, "candidates", None if len(candidates) == len(self.weights) else candidates)
        given = self.facilities
        put(
            self,
            "facilities",
            len(self.existing) or 1 if given is None else whole(given, "facilities"),
        )
        if self.threshold is not None:
            put(self, "threshold", non_negative(self.threshold, "threshold"))
        if not self.weights:
            raise InputError("a network needs at least one node")
        if not 1 <= self.facilities <= len(self.weights):
            raise InputError(
                f"facilities {self.facilities} is out of range; it must be from 1 to "
                f"{len(self.weights)}, the number of nodes"
            )
        if self.facilities < len(self.existing):
            raise InputError(
                f"facilities {self.facilities} is too few: it counts the {len(self.existing)} "
                "existing ones too"
            )
        if self.candidates is not None and self.facilities > len(self.sites):
            raise InputError(
                f"facilities {self.facilities} is too many: only {len(self.sites)} nodes are "
                "candidates or hold an existing facility"
            )

    @property
    def sites(self) -> list[Node]:
        """The nodes on which a facility may stand, in order."""
        return [node for node in self.weights if self.may_host(node)]

    @property
    def restricted(self) -> bool:
        """Whether this goes beyond the paper's model, in which all sites are free to choose."""
        return self.candidates is not None or bool(self.existing)

    def may_host(self, node: Node) -> bool:
        return self.candidates is None or node in self.candidates or node in self.existing

    def _nodes(self, given: Iterable[Node], role: str) -> frozenset[Node]:
        if isinstance(given, str) or not isinstance(given, Iterable):
            raise InputError(f"{role}: expected a collection of nodes, not {quoted(given)}")
        nodes = list(given)
        for node in nodes:
            if not isinstance(node, Hashable) or node not in self.weights:
                raise InputError(f"{role} {quoted(node)} is not a node")
        return frozenset(nodes)


def _weight(node: Node, weight: object) -> Number:
    if node is None:
        raise InputError("None cannot be a node")
    try:
        return non_negative(weight, "weight")
    except InputError as error:
        raise InputError(f"node {quoted(node)}: {error}") from None


def keyed(edges: list[Edge], nodes: Mapping[Node, Number]) -> tuple[Edge, ...]:
    """Check the ends of every edge, and make the keys of parallel edges tell them apart."""
    limits.at_most(len(edges), limits.EDGES, "edges")
    first: dict[tuple[Node, Node], int] = {}
    parallel: dict[int, list[int]] = {}
    for position, edge in enumerate(edges):
        if not isinstance(edge, Edge):
            raise InputError(f"edge {position + 1}: {quoted(edge)} is not an Edge")
        a, b = edge.source, edge.target
        if a not in nodes or b not in nodes:
            raise InputError(
                f"edge {edge_name(edge.id)}: unknown node {quoted(b if a in nodes else a)}"
            )
        if a == b:
            raise InputError(f"edge {edge_name(edge.id)} joins a node to itself")
        earlier = first.setdefault((b, a) if (b, a) in first else (a, b), position)
        if earlier != position:
            parallel.setdefault(earlier, [earlier]).append(position)
    for group in parallel.values():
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

    def without_merged_keys(self, instance: Instance) -> "Solution":
        """The same solution, with each edge under its present key."""
        present: dict[EdgeId, EdgeId] = {
            (*ends, key): edge.id
            for edge in instance.edges
            for key in edge.merged_keys
            for ends in ((edge.source, edge.target), (edge.target, edge.source))
        }
        return Solution(self.facilities, {present.get(e, e): by for e, by in self.upgrades.items()})
