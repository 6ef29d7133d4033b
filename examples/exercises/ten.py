"""Exercise 10: DOMINATING SET to SET COVER. Each vertex becomes a set. Fix one line."""

from upmclp import DOMINATING_SET, SET_COVER, Reduction, SetCover


def build(graph):
    sets = [[] for v in range(graph.vertices)]
    for a, b in graph.edges:
        sets[a].append(b)
        sets[b].append(a)
    return SetCover(graph.vertices, sets, graph.size)


def same(graph, chosen):
    return chosen


REDUCTION = Reduction(
    build, same, same, name="exercise-10", source=DOMINATING_SET, target=SET_COVER
)
