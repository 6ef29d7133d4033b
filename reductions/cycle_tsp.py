"""HAMILTONIAN CYCLE reduces to TSP.

The n vertices become the cities. Two cities are at distance 1 if an edge joins them, and else at
distance 2. The limit is n. A tour has n steps, so it keeps the limit exactly if each step is an
edge. So the two instances have the same witnesses.

A graph with fewer than three vertices has no cycle, though two cities have a tour. Such a graph
gets a fixed NO.

>>> build(Graph(3, [(0, 1), (1, 2)]))
Tsp(distances=((0, 1, 2), (1, 0, 1), (2, 1, 0)), limit=3)
"""

from collections.abc import Sequence

from problems.classic.graphs import Graph
from problems.classic.hamiltonian_cycle import HAMILTONIAN_CYCLE
from problems.classic.tsp import TSP, Tsp
from reductions.numbering import neighbours
from reductions.reduction import Reduction, with_input_handling


def distances_from(graph: Graph, a: int) -> list[int]:
    joined = neighbours(graph.edges, a)
    return [0 if b == a else 1 if b in joined else 2 for b in range(graph.vertices)]


def build(graph: Graph) -> Tsp:
    if graph.vertices < 3:
        return Tsp([[0, 1], [1, 0]], limit=1)
    distances = [distances_from(graph, a) for a in range(graph.vertices)]
    return Tsp(distances, limit=graph.vertices)


def forward(_: Graph, cycle: Sequence[int]) -> list[int]:
    return list(cycle)


def backward(_: Graph, tour: Sequence[int]) -> list[int]:
    return list(tour)


CYCLE_TO_TSP = with_input_handling(
    Graph,
    Reduction(build, forward, backward, name="cycle-tsp", source=HAMILTONIAN_CYCLE, target=TSP),
)
