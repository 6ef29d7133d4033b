"""Exercise 9: DIRECTED HAMILTONIAN CYCLE to HAMILTONIAN CYCLE. The graph is right. Fix one line."""

from upmclp import DIRECTED_HAMILTONIAN_CYCLE, HAMILTONIAN_CYCLE, Graph, Reduction

PARTS = ("in", "middle", "out")


def build(digraph):
    vertices = [(v, part) for v in range(digraph.vertices) for part in PARTS]
    edges = [((v, "middle"), (v, part)) for v, part in vertices if part != "middle"]
    edges += [((a, "out"), (b, "in")) for a, b in digraph.arcs]
    return Graph(vertices, edges)


def forward(digraph, cycle):
    return [(v, part) for v in cycle for part in PARTS]


def backward(digraph, cycle):
    runs_forward = cycle[0] == (0, "in")
    in_order = cycle if runs_forward else cycle[::-1]
    return [v for v, part in in_order if part == "middle"]


REDUCTION = Reduction(
    build,
    forward,
    backward,
    name="exercise-9",
    source=DIRECTED_HAMILTONIAN_CYCLE,
    target=HAMILTONIAN_CYCLE,
)
