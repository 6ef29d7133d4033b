"""Exercise 6: VERTEX COVER to SET COVER. It is right on every small graph. Fix one line."""

from upmclp import SET_COVER, VERTEX_COVER, Reduction, SetCover


def name(edge):
    return f"{edge[0]}{edge[1]}"


def build(graph):
    names = sorted({name(edge) for edge in graph.edges})
    element = {edge_name: i for i, edge_name in enumerate(names)}
    sets = [[element[name(e)] for e in graph.edges if v in e] for v in range(graph.vertices)]
    return SetCover(len(names), sets, graph.size)


def same(graph, chosen):
    return chosen


REDUCTION = Reduction(build, same, same, name="exercise-6", source=VERTEX_COVER, target=SET_COVER)
