"""What the four problems share whose witness is a set of vertices."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from random import Random
from typing import Any, TypeVar

from problems.classic.graphs import GraphWithSize, Vertex, neighbour_sets
from problems.generators.graphs import Edges, every_edge_set, induced
from problems.generators.shrinking import parts, renumbered
from problems.problem import Size
from problems.witnesses import SUBSET, Accepts, Variation, WitnessKind, subsets

GraphT = TypeVar("GraphT", bound=GraphWithSize)


def _variations(graph: GraphWithSize, chosen: Any, accepts: Accepts) -> Iterable[Variation]:
    """Those of any subset, with each label in the place of its number."""
    if not graph.has_labels:
        return SUBSET.variations(graph, chosen, accepts)
    labels = graph.labels
    number = graph.numbers()

    def named(numbers: list[int]) -> list[Vertex]:
        return [labels[i] for i in numbers]

    def accepts_numbers(numbers: list[int]) -> bool:
        return all(0 <= i < len(labels) for i in numbers) and accepts(named(numbers))

    others = SUBSET.variations(graph, [number[label] for label in chosen], accepts_numbers)
    return [Variation(named(other.witness)) for other in others]


VERTEX_SET = WitnessKind(name="vertices", variations=_variations)


def at_most_size(graph: GraphWithSize) -> Iterator[list[Vertex]]:
    """The guesses, if few vertices are wanted."""
    return subsets(graph.labels, graph.size)


def pairwise_sets(graph: GraphWithSize, *, joined: bool) -> Iterator[list[Vertex]]:
    """The guesses, if many are wanted: each set of which every two are joined, or no two are.

    A gadget has far too many subsets to list them all. But once a set has a wrong pair, so has
    every set that holds it, and those can be left out.
    """
    labels = graph.labels
    around = neighbour_sets(len(labels), graph.numbered().edges)
    # Each set comes with the later vertices that could be added to it.
    pending: list[tuple[list[int], list[int]]] = [([], list(range(len(labels))))]
    while pending:
        chosen, candidates = pending.pop()
        yield [labels[v] for v in chosen]
        if len(chosen) + len(candidates) >= graph.size:
            for place, v in reversed(list(enumerate(candidates))):
                later = [w for w in candidates[place + 1 :] if (w in around[v]) == joined]
                pending.append(([*chosen, v], later))


def with_labels(graph: GraphWithSize, chosen: Iterable[int]) -> list[Vertex]:
    """A solver's witness, from the numbers of its vertices."""
    return [graph.labels[v] for v in sorted(chosen)]


def size_of(graph: GraphWithSize) -> Size:
    return Size({"vertices": len(graph.labels), "edges": len(graph.edges)}, graph.size)


def has_a_textbook_size(graph: GraphWithSize) -> bool:
    """Textbooks ask for a positive number of vertices, and for no more than there are."""
    return bool(1 <= graph.size <= graph.vertices)


def every_small(kind: Callable[..., GraphT]) -> Iterator[GraphT]:
    """Every graph on up to four vertices, with every size up to their number."""
    for vertices in range(5):
        for edges in every_edge_set(vertices):
            for size in range(vertices + 1):
                yield kind(vertices, edges, size)


def greedy_choice(draw: Random, vertices: int, edges: Edges) -> list[int]:
    """The vertices take turns, and each is chosen unless a neighbour of it was. So no two chosen
    vertices are joined, and each other vertex is joined to a chosen one."""
    around = neighbour_sets(vertices, edges)
    chosen: list[int] = []
    for v in draw.sample(range(vertices), vertices):
        if around[v].isdisjoint(chosen):
            chosen.append(v)
    return chosen


def just_beyond(graph: GraphT, chosen: Collection[int]) -> GraphT | None:
    """The size that the witness misses by one."""
    size = len(chosen) + 1 if graph.wants_many else len(chosen) - 1
    return replace(graph, size=size) if size >= 0 else None


def smaller_graphs(
    graph: GraphT, chosen: Collection[int]
) -> Iterator[tuple[GraphT, Collection[int]]]:
    """With fewer edges, fewer chosen vertices, no slack in the size, or fewer vertices."""
    slack = graph.size - len(chosen)
    for fewer_edges in parts(graph.edges):
        yield replace(graph, edges=fewer_edges), chosen
    for part in parts(list(chosen)):
        yield replace(graph, size=len(part)), part
    if slack:
        yield replace(graph, size=len(chosen)), chosen
    for kept in parts(range(graph.vertices)):
        part = renumbered(chosen, kept)
        size = max(0, min(len(kept), len(part) + slack))
        yield type(graph)(len(kept), induced(graph.edges, kept), size), part
