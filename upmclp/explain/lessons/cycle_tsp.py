"""HAMILTONIAN CYCLE to TSP. Each city is a vertex, and each distance of 1 is an edge."""

from itertools import combinations

from problems.classic.graphs import Graph
from problems.views.layout import Layout, Part, edge_key, vertex_key
from reductions.cycle_tsp import CYCLE_TO_TSP
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import edges_between

_CONSTRUCTION = """
The n vertices become the cities. Two cities are at distance 1 if an edge joins them, and else
at distance 2. The limit is n. A graph with fewer than three vertices gets a fixed NO.
"""
_FORWARD = """
Keep the order. Each of its n steps is an edge, and has length 1.
"""
_BACKWARD = """
Keep the order. None of its n steps is shorter than 1, so each has length 1, and is an edge.
"""


def _layout(graph: Graph, _: object) -> Layout:
    vertices = range(len(graph.labels))
    parts = {vertex_key(v): Part(stands_for=[vertex_key(v)]) for v in vertices}
    for i, (a, b) in enumerate(combinations(vertices, 2)):
        parts[edge_key(i)] = Part(stands_for=edges_between(graph, a, b))
    return Layout(parts)


LESSON = Lesson(
    reduction=CYCLE_TO_TSP,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
)
