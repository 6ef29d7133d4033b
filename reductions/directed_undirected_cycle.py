"""DIRECTED HAMILTONIAN CYCLE reduces to HAMILTONIAN CYCLE.

Each vertex becomes a path of three: an *entry*, a *middle* and an *exit*. An arc from a to b
becomes an edge between the exit of a and the entry of b. A directed cycle then gives an undirected
one, which crosses each path from entry to exit.

Conversely, a cycle must cross each path whole, since a middle has only two neighbours. Turn the
cycle so that it crosses one path from entry to exit. From that exit it can go only to an entry, so
it crosses the next path in the same direction, and so on. Its middles then follow the arcs.

>>> build(Digraph(2, [(0, 1)]))
Graph(vertices=6, edges=((2, 0), (0, 4), (3, 1), (1, 5), (4, 3)))
"""

from collections.abc import Sequence

from problems.classic.directed_hamiltonian_cycle import DIRECTED_HAMILTONIAN_CYCLE
from problems.classic.graphs import Digraph, Graph
from problems.classic.hamiltonian_cycle import HAMILTONIAN_CYCLE
from reductions.numbering import steps
from reductions.reduction import Reduction, with_input_handling


def entry_of(n: int, vertex: int) -> int:
    """The n middles keep the numbers of their vertices. The entries follow, and then the exits."""
    return n + vertex


def exit_of(n: int, vertex: int) -> int:
    return 2 * n + vertex


def build(digraph: Digraph) -> Graph:
    n = digraph.vertices
    edges = []
    for v in range(n):
        edges += [(entry_of(n, v), v), (v, exit_of(n, v))]
    edges += [(exit_of(n, a), entry_of(n, b)) for a, b in digraph.arcs]
    return Graph(3 * n, edges)


def forward(digraph: Digraph, cycle: Sequence[int]) -> list[int]:
    n = digraph.vertices
    longer = []
    for v in cycle:
        longer += [entry_of(n, v), v, exit_of(n, v)]
    return longer


def backward(digraph: Digraph, cycle: Sequence[int]) -> list[int]:
    """The cycle may run either way. The path of vertex 0 shows which."""
    n = digraph.vertices
    if (0, exit_of(n, 0)) in steps(cycle):
        return [v for v in cycle if v < n]
    return [v for v in reversed(cycle) if v < n]


DIRECTED_TO_UNDIRECTED_CYCLE = with_input_handling(
    Digraph,
    Reduction(
        build,
        forward,
        backward,
        name="directed-undirected-cycle",
        source=DIRECTED_HAMILTONIAN_CYCLE,
        target=HAMILTONIAN_CYCLE,
    ),
)
