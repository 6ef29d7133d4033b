"""DOMINATING SET to Up-MCLP. The network looks like the graph, with the further node beside it."""

from problems.classic.dominating_set import DominatingSet
from problems.network import Instance, Node
from problems.views.layout import Layout, Part, edge_key, vertex_key
from reductions.dominating_set_up_mclp import DOMINATING_SET_TO_UP_MCLP, node
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import edges_between, points_of

_CONSTRUCTION = """
The graph becomes the network. Every weight and length is 1, and so is the radius. No edge can
be upgraded. One further node has no edge, so that there is always a facility to place. There is
one facility more than the size, or than the number of vertices if that is less. The threshold
asks for every node.
"""
_FORWARD = """
Put a facility on the further node, and one on each chosen vertex. Put any that are left on
other vertices. A facility covers the nodes that its vertex dominates.
"""
_BACKWARD = """
The further node needs a facility of its own. The other facilities are few enough, and dominate
every vertex.
"""


def _layout(graph: DominatingSet, gadget: Instance) -> Layout:
    points = points_of(graph, scale=1.4)
    parts = {
        vertex_key(v): Part(f"{node(v)}, for the vertex {v}", [vertex_key(v)], node(v), at=at)
        for v, at in enumerate(points)
    }
    further = node(len(points))
    at = (max((x for x, _ in points), default=0) + 90, -90)
    parts[vertex_key(len(points))] = Part(
        f"{further}, the further node", text=further, note="further node", at=at
    )
    vertex_of: dict[Node, int] = {node(v): v for v in range(len(points))}
    for i, edge in enumerate(gadget.edges):
        parts[edge_key(i)] = Part(
            stands_for=edges_between(graph, vertex_of[edge.source], vertex_of[edge.target])
        )
    return Layout(parts)


LESSON = Lesson(
    reduction=DOMINATING_SET_TO_UP_MCLP,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
    shape="with no upgrades",
    promise="No edge can be upgraded. Every weight and every length is 1, and so is the radius.",
)
