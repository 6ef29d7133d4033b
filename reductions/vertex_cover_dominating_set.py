"""VERTEX COVER reduces to DOMINATING SET.

Each edge gets a new vertex, its *ear*, which is joined to both of its ends. A vertex with no edge
is *isolated*. A cover does not need it, but a dominating set does, so the size grows by one for
each.

A cover has an end of each edge, and that end dominates the other end and the ear. So a cover and
the isolated vertices dominate everything. Conversely, an ear is dominated only by itself or by an
end of its edge. Replace each chosen ear by an end, and drop the isolated vertices. What is left
touches every edge.

>>> build(VertexCover(3, [(0, 1)], size=1))
DominatingSet(vertices=4, edges=((0, 1), (3, 0), (3, 1)), size=2)
"""

from collections.abc import Collection

from problems.classic.dominating_set import DOMINATING_SET, DominatingSet
from problems.classic.vertex_cover import VERTEX_COVER, VertexCover
from reductions.numbering import neighbours
from reductions.reduction import Reduction, with_input_handling


def isolated(graph: VertexCover) -> list[int]:
    return [v for v in range(graph.vertices) if len(neighbours(graph.edges, v)) == 0]


def build(graph: VertexCover) -> DominatingSet:
    edges = []
    for ear, (a, b) in enumerate(graph.edges, graph.vertices):
        edges += [(a, b), (ear, a), (ear, b)]
    vertices = graph.vertices + len(graph.edges)
    return DominatingSet(vertices, edges, graph.size + len(isolated(graph)))


def forward(graph: VertexCover, cover: Collection[int]) -> list[int]:
    return [*cover, *[v for v in isolated(graph) if v not in cover]]


def backward(graph: VertexCover, chosen: Collection[int]) -> list[int]:
    ends = [a for ear, (a, _) in enumerate(graph.edges, graph.vertices) if ear in chosen]
    useless = isolated(graph)
    return [v for v in range(graph.vertices) if (v in chosen or v in ends) and v not in useless]


VERTEX_COVER_TO_DOMINATING_SET = with_input_handling(
    VertexCover,
    Reduction(
        build,
        forward,
        backward,
        name="vertex-cover-dominating-set",
        source=VERTEX_COVER,
        target=DOMINATING_SET,
    ),
)
