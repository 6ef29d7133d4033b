"""INDEPENDENT SET reduces to VERTEX COVER: the vertices outside an independent set are a cover."""

from upmclp import INDEPENDENT_SET, VERTEX_COVER, Reduction, VertexCover


def build(graph):
    return VertexCover(graph.vertices, graph.edges, graph.vertices - graph.size)


def the_others(graph, chosen):
    return [v for v in range(graph.vertices) if v not in chosen]


REDUCTION = Reduction(build, the_others, the_others, source=INDEPENDENT_SET, target=VERTEX_COVER)
