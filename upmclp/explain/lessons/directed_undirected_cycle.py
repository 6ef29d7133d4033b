"""DIRECTED HAMILTONIAN CYCLE to HAMILTONIAN CYCLE. Each path of three lies where its vertex was."""

from problems.classic.graphs import Digraph, Graph
from problems.diagrams.diagram import Frame
from problems.views.layout import Layout, Part, edge_key, vertex_key
from reductions.directed_undirected_cycle import DIRECTED_TO_UNDIRECTED_CYCLE, entry_of, exit_of
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import centred, points_of

_CONSTRUCTION = """
Each vertex becomes a path of three: an entry, a middle and an exit. An arc from a to b becomes
an edge between the exit of a and the entry of b.
"""
_FORWARD = """
Follow the cycle, and cross each path from its entry to its exit.
"""
_BACKWARD = """
A middle has only two neighbours, so the cycle crosses each path whole. Turn the cycle so that
it crosses one path from entry to exit. From an exit it can go on only to an entry. So it
crosses every path in that direction, and its middles follow the arcs.
"""


def _layout(digraph: Digraph, _: Graph) -> Layout:
    n = len(digraph.labels)
    parts = {}
    frames = []
    for v, (x, y) in enumerate(points_of(digraph, scale=1.7)):
        path = {"entry": entry_of(n, v), "middle": v, "exit": exit_of(n, v)}
        # The source's vertices go round clockwise, and so does each path.
        direction = 1 if y < 0 else -1
        for place, (role, vertex) in enumerate(path.items()):
            at = (x + direction * centred(place, 3, 78), y)
            parts[vertex_key(vertex)] = Part(f"{role} of {v}", [vertex_key(v)], role, at=at)
        frames.append(Frame(f"vertex {v}", list(map(vertex_key, path.values()))))
    for i in range(len(digraph.arcs)):
        parts[edge_key(2 * n + i)] = Part(stands_for=[edge_key(i)])
    return Layout(parts, frames)


LESSON = Lesson(
    reduction=DIRECTED_TO_UNDIRECTED_CYCLE,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
)
