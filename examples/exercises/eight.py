"""Exercise 8: 3-COLOURING to SAT. A variable says that a vertex has a colour. Fix one line."""

from upmclp import SAT, THREE_COLOURING, Cnf, Reduction


def has(vertex, colour):
    return 3 * vertex + colour + 1


def build(graph):
    clauses = [[has(v, 0), has(v, 1), has(v, 2)] for v in range(graph.vertices)]
    for a, b in graph.edges:
        clauses += [[-has(a, colour), -has(b, colour)] for colour in range(1, 3)]
    return Cnf(3 * graph.vertices, clauses)


def forward(graph, colours):
    return [has(v, colour) for v, colour in colours.items()]


def backward(graph, true):
    return {v: min(c for c in (0, 1, 2) if has(v, c) in true) for v in range(graph.vertices)}


REDUCTION = Reduction(
    build, forward, backward, name="exercise-8", source=THREE_COLOURING, target=SAT
)
