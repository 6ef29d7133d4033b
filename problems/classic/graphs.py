"""The graphs that the textbook problems ask about.

`vertices` is a count, which stands for the vertices 0, 1, ..., or else a list of labels. Edges and
witnesses use those labels. An edge has two different ends, and may be listed more than once.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self, TypeAlias

from problems.choices import is_among, none_of, subset_fault
from problems.errors import InputError, listed, located, quoted, require
from problems.frozen import Immutable, set_fields
from problems.in_full import in_full
from problems.numbers import whole
from problems.showing import ShortRepr

if TYPE_CHECKING:
    import networkx as nx

Vertex: TypeAlias = Any
"""A number from 0 on, or any hashable label."""
Vertices: TypeAlias = Any
"""A count, or a list of labels. The solvers and the reductions see only counts."""
Pair: TypeAlias = tuple[Vertex, Vertex]


class HasVertices(ShortRepr):
    """What the classes below share. The `links` are their edges, or their arcs."""

    vertices: Vertices
    links_field = "edges"
    directed = False

    @property
    def links(self) -> Sequence[Pair]:
        return getattr(self, self.links_field)  # type: ignore[no-any-return]

    @property
    def has_labels(self) -> bool:
        return type(self.vertices) is not int

    @property
    def labels(self) -> Sequence[Vertex]:
        """The vertices, in order."""
        return self.vertices if self.has_labels else range(self.vertices)

    def known(self) -> Collection[Vertex]:
        """The same, in a form that is quick to search."""
        return dict.fromkeys(self.vertices) if self.has_labels else range(self.vertices)

    def numbers(self) -> dict[Vertex, int]:
        """The place of each vertex in their order."""
        return {label: number for number, label in enumerate(self.labels)}

    def numbered(self) -> Self:
        """The same instance, with each vertex replaced by its number."""
        if not self.has_labels:
            return self
        number = self.numbers()
        links = [(number[a], number[b]) for a, b in self.links]
        return replace(self, vertices=len(number), **{self.links_field: links})  # type: ignore[type-var]

    def link_in_words(self, a: Vertex, b: Vertex) -> str:
        return f"{in_full(a)}{'->' if self.directed else '-'}{in_full(b)}"

    def in_words(self) -> str:
        vertices = self.vertices
        if self.has_labels:
            vertices = "{" + ", ".join(map(in_full, vertices)) + "}"
        links = ", ".join(self.link_in_words(a, b) for a, b in self.links)
        return f"vertices: {vertices}; {self.links_field}: {links or 'none'}"

    def to_networkx(self) -> nx.Graph[Any]:
        """A networkx Graph, or a DiGraph if the links are arcs."""
        import networkx as nx

        if self.has_labels and None in self.vertices:
            raise InputError("networkx does not allow None as a label")
        graph: nx.Graph[Any] = nx.DiGraph() if self.directed else nx.Graph()
        graph.add_nodes_from(self.labels)
        graph.add_edges_from(self.links)
        return graph

    @classmethod
    def _parts_of(cls, graph: nx.Graph[Any]) -> tuple[Vertices, list[Pair]]:
        """The vertices and the links of a networkx graph. The nodes 0, 1, ... become a count."""
        import networkx as nx

        require(graph, nx.Graph, "graph", "a networkx graph")
        if graph.is_directed() != cls.directed:
            wanted = "directed" if cls.directed else "undirected"
            raise InputError(f"{cls.__name__} needs a graph that is {wanted}; use to_{wanted}()")
        nodes = list(graph)
        counted = all(is_among(node, range(len(nodes))) for node in nodes)
        return len(nodes) if counted else nodes, list(graph.edges())


def checked_vertices(given: Vertices) -> Vertices:
    """A label that is listed twice is one vertex."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return whole(given, "vertices")
    return _different_labels(listed(given, "vertices"))


def _different_labels(labels: list[Any]) -> tuple[Hashable, ...]:
    for label in labels:
        try:
            hash(label)
        except TypeError:
            raise InputError(f"{quoted(label)} cannot be a label, as it is not hashable") from None
    return tuple(dict.fromkeys(labels))


def checked_pairs(given: Any, name: str, vertices: Vertices) -> tuple[Pair, ...]:
    """Edges or arcs, each called a `name`."""
    count = vertices if type(vertices) is int else 0
    known = range(count) if type(vertices) is int else set(vertices)
    pairs = listed(given, f"{name}s")
    for place, pair in enumerate(pairs):
        # A gadget has thousands of pairs of plain numbers. This is the quick test of those.
        if type(pair) is tuple and len(pair) == 2:
            a, b = pair
            if type(a) is type(b) is int and a != b and 0 <= a < count and 0 <= b < count:
                continue
        with located(f"{name} {place + 1}"):
            pairs[place] = _checked_pair(pair, known)
    return tuple(pairs)


def _checked_pair(pair: Any, known: Collection[Vertex]) -> Pair:
    given = listed(pair, "its ends", "a pair")
    if isinstance(known, range):
        try:
            given = [whole(end, "the end") for end in given]
        except InputError as error:
            raise InputError(f"{error}; for labels, give a list of vertices, not a count") from None
    ends = _different_labels(given)
    for end in ends:
        if end not in known:
            raise InputError(none_of(end, known, "vertices"))
    if len(ends) != 2:
        raise InputError(f"it needs two different ends, and is {quoted(pair)}")
    return ends[0], ends[1]


@dataclass(frozen=True, repr=False)
class Graph(HasVertices, Immutable):
    """An instance of 3-COLOURING or of HAMILTONIAN CYCLE.

    >>> Graph("a b c".split(), [("a", "c")]).numbered()
    Graph(vertices=3, edges=((0, 2),))
    """

    vertices: Vertices
    edges: Sequence[Pair]

    def __post_init__(self) -> None:
        set_fields(self, vertices=checked_vertices(self.vertices))
        set_fields(self, edges=checked_pairs(self.edges, "edge", self.vertices))

    @classmethod
    def from_networkx(cls, graph: nx.Graph[Any]) -> Self:
        return cls(*cls._parts_of(graph))


@dataclass(frozen=True, repr=False)
class Digraph(HasVertices, Immutable):
    """An instance of DIRECTED HAMILTONIAN CYCLE. The arc (a, b) leads from a to b."""

    vertices: Vertices
    arcs: Sequence[Pair]
    links_field = "arcs"
    directed = True

    def __post_init__(self) -> None:
        set_fields(self, vertices=checked_vertices(self.vertices))
        set_fields(self, arcs=checked_pairs(self.arcs, "arc", self.vertices))

    @classmethod
    def from_networkx(cls, graph: nx.DiGraph[Any]) -> Self:
        return cls(*cls._parts_of(graph))


@dataclass(frozen=True, repr=False)
class GraphWithSize(HasVertices):
    """A graph, and how many of its vertices to choose. Four problems have a subclass each."""

    vertices: Vertices
    edges: Sequence[Pair]
    size: int
    wants_many = False
    """Whether a witness has at least `size` vertices. If not, it has at most so many."""

    def __post_init__(self) -> None:
        set_fields(self, vertices=checked_vertices(self.vertices), size=whole(self.size, "size"))
        set_fields(self, edges=checked_pairs(self.edges, "edge", self.vertices))

    def in_words(self) -> str:
        return f"{super().in_words()}; choose at {self._bound} {self.size}"

    @property
    def _bound(self) -> str:
        return "least" if self.wants_many else "most"

    def choice_fault(self, chosen: Any) -> str | None:
        """Why these are not the right number of different vertices, or None."""
        if fault := subset_fault(chosen, self.known(), "vertices"):
            return fault
        fits = len(chosen) >= self.size if self.wants_many else len(chosen) <= self.size
        if fits:
            return None
        wanted = f"at {self._bound} {self.size}"
        return f"it chooses {len(chosen)} of the vertices, and must choose {wanted}"

    def to_networkx(self) -> nx.Graph[Any]:
        """A networkx Graph, with the attribute `size`."""
        graph = super().to_networkx()
        graph.graph["size"] = self.size
        return graph

    @classmethod
    def from_networkx(cls, graph: nx.Graph[Any], size: int | None = None) -> Self:
        """By default, the size is the graph's attribute of that name."""
        vertices, edges = cls._parts_of(graph)
        if size is None and "size" not in graph.graph:
            raise InputError(f"{cls.__name__} needs a size; give one with size=")
        return cls(vertices, edges, graph.graph["size"] if size is None else size)


def neighbour_sets(count: int, edges: Iterable[Pair]) -> list[set[int]]:
    """For each of the vertices 0, 1, ..., the vertices that an edge joins it to."""
    around: list[set[int]] = [set() for _ in range(count)]
    for a, b in edges:
        around[a].add(b)
        around[b].add(a)
    return around
