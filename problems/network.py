"""Up-MCLP instances and solutions, as Section 2 of the paper defines them."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, Protocol, TypeAlias

from problems import limits
from problems.errors import InputError, as_dict, listed, located, quoted, require, unexpected
from problems.numbers import Number, exact, is_exact, non_negative, show, whole
from problems.showing import ShortRepr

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
        # Edges are made by the million, so the usual case comes first and converts nothing.
        length = self.length
        most = self.max_upgrade
        cost = self.cost
        if type(length) is type(most) is type(cost) is int and 0 <= most <= length and cost > 0:
            return
        self._convert_and_check(length, most, cost)

    def _convert_and_check(self, length: Number, most: Number, cost: Number) -> None:
        if is_exact(length) and is_exact(most) and is_exact(cost):
            a, b = most.as_integer_ratio()
            c, d = length.as_integer_ratio()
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


@dataclass(frozen=True, repr=False)
class Instance(ShortRepr):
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
        put = object.__setattr__  # The class is frozen.
        put(self, "weights", _weights(self.weights))
        put(self, "edges", keyed(listed(self.edges, "edges", "a list of Edges"), self.weights))
        if type(self.positions) is not dict or self.positions:
            put(self, "positions", _positions(self.positions))
        put(self, "radius", non_negative(self.radius, "radius"))
        put(self, "budget", non_negative(self.budget, "budget"))
        if self.existing is not _NONE or self.candidates is not None:
            self._convert_sites()
        facilities = max(1, len(self.existing)) if self.facilities is None else self.facilities
        put(self, "facilities", whole(facilities, "facilities"))
        if self.threshold is not None:
            put(self, "threshold", non_negative(self.threshold, "threshold"))
        if self.restricted or not 1 <= self.facilities <= len(self.weights):
            self._require_a_possible_count()

    def _convert_sites(self) -> None:
        put = object.__setattr__
        if self.existing is not _NONE:
            put(self, "existing", self._nodes(self.existing, "existing facility"))
        if self.candidates is not None:
            candidates = self._nodes(self.candidates, "candidate")
            put(self, "candidates", None if len(candidates) == len(self.weights) else candidates)

    def _require_a_possible_count(self) -> None:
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
        nodes = listed(given, role, "a collection of nodes")
        for node in nodes:
            if not _can_be_a_label(node) or node not in self.weights:
                raise InputError(f"{role} {quoted(node)} is not a node")
        return frozenset(nodes)


def _can_be_a_label(label: object) -> bool:
    """It must be hashable, and equal to itself, which NaN is not."""
    try:
        hash(label)
        return bool(label == label)
    except (TypeError, ArithmeticError):
        return False


def _weights(given: Any) -> dict[Node, Number]:
    weights = as_dict(given, "weights", "a dict from nodes to weights")
    limits.at_most(len(weights), limits.NODES, "nodes")
    for node, weight in weights.items():
        if type(node) in (int, str) and type(weight) is int and weight >= 0:
            continue
        if node is None or not _can_be_a_label(node):
            raise InputError(f"{quoted(node)} cannot be a node")
        if not is_exact(weight):
            with located(f"node {quoted(node)}"):
                weights[node] = non_negative(weight, "weight")
    return weights


def _positions(given: Any) -> dict[Node, tuple[float, float]]:
    try:
        points = as_dict(given, "positions").items()
        return {node: (x + 0, y + 0) for node, (x, y, *_) in points}
    except (TypeError, ValueError):
        raise unexpected(given, "positions", "a dict from nodes to (x, y)") from None


def keyed(edges: list[Edge], nodes: Mapping[Node, Number]) -> tuple[Edge, ...]:
    """Check the ends of every edge, and make the keys of parallel edges tell them apart."""
    limits.at_most(len(edges), limits.EDGES, "edges")
    first: dict[tuple[Node, Node], int] = {}  # The position of the first edge between two nodes.
    parallel: dict[int, list[int]] = {}  # For such a position, all those between the same nodes.
    for position, edge in enumerate(edges):
        if not isinstance(edge, Edge):
            raise InputError(f"edge {position + 1}: {quoted(edge)} is not an Edge")
        a, b = edge.source, edge.target
        try:
            known = a in nodes and b in nodes
            hash(edge.key)
        except TypeError:
            raise unexpected(edge.id, f"edge {position + 1}", "hashable ends and key") from None
        if not known:
            unknown = b if a in nodes else a
            raise InputError(f"edge {edge_name(edge.id)}: unknown node {quoted(unknown)}")
        if a == b:
            raise InputError(f"edge {edge_name(edge.id)} joins a node to itself")
        earlier = first.setdefault((b, a) if (b, a) in first else (a, b), position)
        if earlier != position:
            parallel.setdefault(earlier, [earlier]).append(position)
    for group in parallel.values():
        _tell_apart(edges, group)
    return tuple(edges)


def _tell_apart(edges: list[Edge], group: list[int]) -> None:
    """Give a fresh key to each of these parallel edges that has none, or an earlier one's."""
    given = {edges[position].key for position in group}
    fresh = (key for key in count() if key not in given)
    taken: set[Hashable] = {None}
    for position in group:
        if edges[position].key in taken:
            edges[position] = replace(edges[position], key=next(fresh))
        taken.add(edges[position].key)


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
        try:
            sites = tuple(facilities)
            hash(sites)
        except TypeError:
            raise unexpected(facilities, "facilities", "a list of nodes") from None
        amounts = {}
        for edge, amount in as_dict(upgrades, "upgrades", "a dict from edges to amounts").items():
            if not isinstance(edge, tuple) or len(edge) not in (2, 3):
                raise InputError(
                    f"upgrade {quoted(edge)}: name an edge as (source, target), "
                    "or as (source, target, key)"
                )
            amounts[edge] = exact(amount, "amount")
        object.__setattr__(self, "facilities", sites)
        object.__setattr__(self, "upgrades", amounts)

    def copy(self) -> "Solution":
        """The same solution, with a dict of upgrades of its own."""
        return Solution(self.facilities, self.upgrades)

    def upgrade(self, source: Node, target: Node, key: Hashable = None) -> Number:
        """The amount on an edge, whichever way round it was named; 0 if there is none."""
        rest = () if key is None else (key,)
        try:
            backwards = self.upgrades.get((target, source, *rest), 0)
        except TypeError:
            raise unexpected((source, target, *rest), "edge", "hashable ends and key") from None
        return self.upgrades.get((source, target, *rest), backwards)

    def without_merged_keys(self, instance: Instance) -> "Solution":
        """The same solution, with each edge under its `id`, by whichever name `check` knows it.

        An edge without parallels needs no key. Of merged listings, the largest upgrade counts.
        """
        require(instance, Instance, "instance")
        ids: dict[EdgeId, EdgeId] = {}
        for edge in instance.edges:
            for ends in ((edge.source, edge.target), (edge.target, edge.source)):
                ids[ends] = ends if ends in ids else edge.id
                ids |= {(*ends, key): edge.id for key in (edge.key, *edge.merged_keys)}
        amounts: dict[EdgeId, Number] = {}
        for name, amount in self.upgrades.items():
            name = ids.get(name, name)
            amounts[name] = max(amount, amounts.get(name, amount))
        return Solution(self.facilities, amounts)


class HoldsSolution(Protocol):
    """A solver's `Result`."""

    @property
    def solution(self) -> Solution: ...


def as_solution(given: object, name: str = "solution", others: str = "") -> Solution:
    solution = getattr(given, "solution", given)
    if not isinstance(solution, Solution):
        raise unexpected(given, name, f"{others}a Solution or a Result")
    return solution


def example_one() -> Instance:
    """The seven-node tree of the paper's Example 1."""
    weights: dict[Node, int] = {f"v{i}": w for i, w in enumerate([1, 1, 2, 1, 2, 1, 2], 1)}
    edges = tuple(Edge(f"v{i // 2}", f"v{i}", 2, 1, 1) for i in range(2, 8))
    return Instance(weights, edges, radius=2, budget=3)
