"""VERTEX COVER to DOMINATING SET. Each ear stands beside its edge."""

from problems.classic.dominating_set import DominatingSet
from problems.classic.vertex_cover import VertexCover
from problems.diagrams.diagram import Point
from problems.views.layout import Layout, Part, edge_key, vertex_key
from reductions.vertex_cover_dominating_set import VERTEX_COVER_TO_DOMINATING_SET
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import points_of, same_vertices

_CONSTRUCTION = """
Each edge gets a new vertex, its ear, which is joined to both of its ends. A vertex with no edge
is isolated. The size grows by one for each of those.
"""
_FORWARD = """
Add the isolated vertices to the cover. Each edge has an end in the cover, which dominates both
ends and the ear.
"""
_BACKWARD = """
Every isolated vertex is chosen, as nothing else dominates it. Drop those. An ear is dominated
only by itself or by an end of its edge. Replace each chosen ear by an end. Each edge then has a
chosen end.
"""

_EAR_HEIGHT = 62
_SCALE = 1.6


def _layout(graph: VertexCover, _: DominatingSet) -> Layout:
    parts = same_vertices(graph, _SCALE)
    points = points_of(graph, _SCALE)
    for i, (a, b) in enumerate(graph.numbered().edges):
        at = _beside(points[a], points[b])
        parts[vertex_key(len(points) + i)] = Part(
            f"ear of {a}-{b}", [edge_key(i)], f"ear {a}-{b}", at=at
        )
        parts |= {edge_key(3 * i + side): Part(stands_for=[edge_key(i)]) for side in range(3)}
    return Layout(parts)


def _beside(one: Point, other: Point) -> Point:
    """Off the middle of an edge, outwards. The ear of a long chord goes inwards."""
    middle = complex(one[0] + other[0], one[1] + other[1]) / 2
    along = complex(other[0] - one[0], other[1] - one[1])
    is_a_chord = abs(middle) < abs(complex(*one)) / 2
    aside = _EAR_HEIGHT * 1j * along / abs(along)
    nearer, farther = sorted([middle + aside, middle - aside], key=abs)
    ear = nearer if is_a_chord else farther
    return ear.real, ear.imag


LESSON = Lesson(
    reduction=VERTEX_COVER_TO_DOMINATING_SET,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
)
