"""3-COLOURING: can each vertex get one of three colours, so that no edge has two ends alike?

An instance is a `Graph`. A witness is a dict from each vertex to 0, 1 or 2.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import combinations
from random import Random
from typing import TYPE_CHECKING, Any, TypeAlias

from problems.choices import is_among, subset_fault
from problems.classic.graphs import Graph, Vertex, neighbour_sets
from problems.classic.z3_search import at_least_one, search
from problems.clock import Clock
from problems.errors import quoted
from problems.generators.graphs import (
    drawn_edges,
    every_edge_set,
    induced,
    random_pairs,
    scrambled,
    simple,
)
from problems.generators.shrinking import parts
from problems.in_full import in_full
from problems.problem import Family, Generators, Problem, Size
from problems.views.colourings import ColouringView
from problems.views.view import Presentation
from problems.witnesses import PALETTE

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Colouring: TypeAlias = dict[Vertex, int]
_COLOURS = range(3)


def _fault(graph: Graph, colours: Any) -> str | None:
    if not isinstance(colours, Mapping):
        return f"it must be a dict from each vertex to 0, 1 or 2, not {quoted(colours)}"
    if fault := subset_fault(list(colours), graph.known(), "vertices"):
        return fault
    for vertex in graph.labels:
        if vertex not in colours:
            return f"the vertex {in_full(vertex)} has no colour"
        colour = colours[vertex]
        if not (type(colour) is int and 0 <= colour <= 2) and not is_among(colour, _COLOURS):
            return f"the vertex {in_full(vertex)} has the colour {quoted(colour)}, not 0, 1 or 2"
    for a, b in graph.edges:
        if colours[a] == colours[b]:
            return f"both ends of the edge {graph.link_in_words(a, b)} have the colour {colours[a]}"
    return None


def _accepts(graph: Graph, colours: Any) -> bool:
    # Most guesses are stuck early, and need no words.
    is_short = type(colours) is dict and len(colours) < len(graph.labels)
    return not is_short and _fault(graph, colours) is None


def _solve(graph: Graph, clock: Clock) -> Colouring | None:
    """A switch for each vertex and colour says that the vertex may take that colour."""

    def switch(vertex: int, colour: int) -> int:
        return 3 * vertex + colour + 1

    vertices = range(len(graph.labels))
    edges = graph.numbered().edges
    with search(3 * len(vertices), clock) as values:
        values.require(at_least_one(switch(v, c) for c in _COLOURS) for v in vertices)
        for c in _COLOURS:
            values.require(at_least_one([-switch(a, c), -switch(b, c)]) for a, b in edges)
        true = values.true_switches()
    if true is None:
        return None
    return {
        label: next(c for c in _COLOURS if switch(v, c) in true)
        for v, label in enumerate(graph.labels)
    }


def _guesses(graph: Graph) -> Iterator[Colouring]:
    """Colour the vertices in order, each unlike its earlier neighbours, as far as that goes.

    A gadget has far too many colourings to list the wrong ones whole. So a guess that gets stuck
    is given as it stands, with some vertices not coloured.
    """
    labels = graph.labels
    around = neighbour_sets(len(labels), graph.numbered().edges)
    earlier = [[w for w in near if w < v] for v, near in enumerate(around)]
    pending: list[list[int]] = [[]]
    while pending:
        colours = pending.pop()
        free = []
        if len(colours) < len(labels):
            taken = [colours[w] for w in earlier[len(colours)]]
            free = [[*colours, c] for c in (2, 1, 0) if c not in taken]
        if free:
            pending += free
        else:
            yield dict(zip(labels, colours, strict=False))


def _size_of(graph: Graph) -> Size:
    return Size({"vertices": len(graph.labels), "edges": len(graph.edges)}, len(graph.labels))


@cache
def _strategy() -> SearchStrategy[Graph]:
    """Half of the graphs hold a wheel: a hub that is joined to each vertex of a cycle. A wheel can
    be coloured only if its cycle is even."""
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> Graph:
        vertices = draw(st.integers(2, 7))
        if vertices < 4 or not draw(st.booleans()):
            return Graph(vertices, drawn_edges(draw, vertices))
        hub, *rim = draw(st.permutations(range(vertices)))[: draw(st.integers(4, vertices))]
        spokes = [(hub, v) for v in rim]
        return Graph(vertices, spokes + [(rim[i - 1], v) for i, v in enumerate(rim)])

    return instances()


def _small() -> Iterator[Graph]:
    """Every graph on up to four vertices, and those on five that lack at most two edges."""
    for vertices in range(6):
        for edges in every_edge_set(vertices):
            if vertices < 5 or len(edges) >= 8:
                yield Graph(vertices, edges)


def _has_a_vertex(graph: Graph) -> bool:
    return bool(graph.vertices >= 1)


def _planted(draw: Random, size: int, rules: int, _: int) -> tuple[Graph, Colouring]:
    size = max(4, size)  # A smaller graph could not be made a NO.
    colours = {v: draw.randrange(3) for v in range(size)}
    pairs = random_pairs(draw, size, rules + rules // 2)  # A third of them will be dropped.
    edges = [(a, b) for a, b in pairs if colours[a] != colours[b]]
    return Graph(size, scrambled(draw, edges)), colours


def _hidden_colours(size: int) -> Iterator[tuple[Graph, Colouring | None]]:
    """With about 2.3 edges for each vertex, a random graph is on the border of YES and NO."""
    graph, colours = _planted(Random(size), 4 * size, 9 * size, 0)
    yield graph, colours
    if stricter := _tightened(graph, colours):
        yield stricter, None


def _tightened(graph: Graph, colours: Colouring) -> Graph | None:
    """Join four vertices to each other. They have as many different colours as can be."""
    if graph.vertices < 4:
        return None
    one_of_each = list({colour: v for v, colour in colours.items()}.values())
    four = [*one_of_each, *(v for v in range(graph.vertices) if v not in one_of_each)][:4]
    return Graph(graph.vertices, simple([*graph.edges, *combinations(four, 2)]))


def _smaller(graph: Graph, colours: Colouring) -> Iterator[tuple[Graph, Colouring]]:
    for fewer_edges in parts(graph.edges):
        yield Graph(graph.vertices, fewer_edges), colours
    for kept in parts(range(graph.vertices)):
        part = {i: colours[v] for i, v in enumerate(kept)}
        yield Graph(len(kept), induced(graph.edges, kept)), part


def _examples() -> tuple[Graph, Graph]:
    edges = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]
    return Graph(4, edges), Graph(4, [*edges, (1, 3)])


THREE_COLOURING = Problem.define(
    name="3-COLOURING",
    instance_type=Graph,
    witness_kind=PALETTE,
    check=_accepts,
    why_rejected=_fault,
    solve=_solve,
    guesses=_guesses,
    size_of=_size_of,
    presentation=Presentation(
        asks=(
            "Can each vertex of a graph get one of three colours, so that the two ends of every "
            "edge differ?"
        ),
        witness="such a colouring",
        view=ColouringView,
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=_small,
        offered=_has_a_vertex,
        families=(Family(_hidden_colours),),
        planted=_planted,
        tightened=_tightened,
        smaller=_smaller,
    ),
)
