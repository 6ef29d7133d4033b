"""INDEPENDENT SET reduces to CLIQUE.

Take the *complement* of the graph, in which two vertices are joined exactly if they were not
before. Keep the size. No two vertices of a set are joined in the graph exactly if every two are
joined in the complement. So the two instances have the same witnesses.

>>> build(IndependentSet(3, [(1, 0)], size=2))
Clique(vertices=3, edges=((0, 2), (1, 2)), size=2)
"""

from collections.abc import Collection

from problems.classic.clique import CLIQUE, Clique
from problems.classic.independent_set import INDEPENDENT_SET, IndependentSet
from reductions.numbering import neighbours
from reductions.reduction import Reduction, with_input_handling


def build(graph: IndependentSet) -> Clique:
    edges = []
    for b in range(graph.vertices):
        joined = neighbours(graph.edges, b)
        edges += [(a, b) for a in range(b) if a not in joined]
    return Clique(graph.vertices, edges, graph.size)


def forward(_: IndependentSet, independent: Collection[int]) -> list[int]:
    return list(independent)


def backward(_: IndependentSet, clique: Collection[int]) -> list[int]:
    return list(clique)


INDEPENDENT_SET_TO_CLIQUE = with_input_handling(
    IndependentSet,
    Reduction(
        build,
        forward,
        backward,
        name="independent-set-clique",
        source=INDEPENDENT_SET,
        target=CLIQUE,
    ),
)
