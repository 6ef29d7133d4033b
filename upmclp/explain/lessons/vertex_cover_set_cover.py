"""VERTEX COVER to SET COVER. A row is a vertex, and a column is an edge."""

from problems.classic.set_cover import SetCover
from problems.classic.vertex_cover import VertexCover
from problems.views.layout import Layout, Part, column_key, edge_key, row_key, vertex_key
from reductions.vertex_cover_set_cover import VERTEX_COVER_TO_SET_COVER
from upmclp.explain.lesson import Lesson

_CONSTRUCTION = """
The elements are the edges. Each vertex becomes the set of the edges that it touches. Keep the
size.
"""
_FORWARD = """
Choose the sets of the cover's vertices. Each edge has an end in the cover, and so is in a
chosen set.
"""
_BACKWARD = """
Choose the vertices of the chosen sets. Each edge is in one of those sets, and so has a chosen
end.
"""


def _layout(graph: VertexCover, _: SetCover) -> Layout:
    parts = {row_key(v): Part(f"vertex {v}", [vertex_key(v)]) for v in range(len(graph.labels))}
    for i, (a, b) in enumerate(graph.numbered().edges):
        parts[column_key(i)] = Part(
            f"the element {i}, for the edge {a}-{b}", [edge_key(i)], f"{i}: {a}-{b}"
        )
    return Layout(parts)


LESSON = Lesson(
    reduction=VERTEX_COVER_TO_SET_COVER,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
)
