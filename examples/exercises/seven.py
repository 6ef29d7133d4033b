"""Exercise 7: CLIQUE to VERTEX COVER. Fix one line."""

from itertools import combinations

from upmclp import CLIQUE, VERTEX_COVER, Reduction, VertexCover


def build(graph):
    """The vertices outside a clique touch every pair that is not an edge."""
    edges = set(graph.edges)
    missing = [pair for pair in combinations(range(graph.vertices), 2) if pair not in edges]
    return VertexCover(graph.vertices, missing, graph.vertices - graph.size)


def the_others(graph, chosen):
    return [v for v in range(graph.vertices) if v not in chosen]


REDUCTION = Reduction(
    build, the_others, the_others, name="exercise-7", source=CLIQUE, target=VERTEX_COVER
)
