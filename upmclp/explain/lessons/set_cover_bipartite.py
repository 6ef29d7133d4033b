"""SET COVER to a bipartite graph. From the top: the root, the sets and the elements."""

from problems.classic.set_cover import SetCover
from problems.network import Instance
from problems.views.layout import Layout, Part, column_key, row_key
from reductions.set_cover_bipartite import ANCHOR, BIPARTITE, ROOT, element_node, set_node
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import centred, node_layout

_CONSTRUCTION = """
Make a root, a node for each set and a node for each element. Join the root to each set, and
each set to each of its elements, by edges of length 2. Hang an anchor on the root, by an edge
of length 4. Every edge can be shortened by up to 1, at a cost of 1.

The radius is 3, so each element is 1 too far from the root. The budget is k + 1, where a k
above the number of sets is first lowered to that. There is one facility, and every node must be
covered. This result is this project's own.

The nodes of the sets are named s0, s1, ..., and those of the elements x0, x1, ...
"""
_FORWARD = """
Put the facility on the root. Shorten the anchor's edge by 1, and the edge from the root to each
chosen set by 1. That spends at most k + 1.

The anchor is now at the distance 3, and every set is within 2. Each element lies in a chosen
set, and so is within 1 + 2 = 3.
"""
_BACKWARD = """
With no elements, the empty choice is a cover. So assume that there is one.

The anchor's edge is at least 3 long, and every other edge at least 1. The anchor is covered, so
the facility stands on the anchor or on the root. From the anchor it would reach no element, so
it stands on the root. Then the anchor's edge was shortened by 1, which leaves k for the others.

Choose each set whose edges were shortened by at least 1 in all. Each of the other edges touches
exactly one set, so at most k sets are chosen.

Take any element. A route to it from the root has an even number of edges. Four would be at
least 4 long, so it has two: from the root to a set, and from that set to the element. Those two
have shrunk from 4 to at most 3. So that set is chosen, and it holds the element.
"""

_PITCH = 150


def _layout(family: SetCover, gadget: Instance) -> Layout:
    parts = {
        ROOT: Part("the root", text=ROOT, at=(0, 0)),
        ANCHOR: Part("the anchor", text=ANCHOR, at=(170, 0)),
    }
    for i in range(len(family.sets)):
        at = (centred(i, len(family.sets), _PITCH), 140)
        parts[set_node(i)] = Part(f"{set_node(i)}, for set {i}", [row_key(i)], f"set {i}", at=at)
    for x in range(family.elements):
        at = (centred(x, family.elements, _PITCH), 300)
        parts[element_node(x)] = Part(
            f"{element_node(x)}, for the element {x}", [column_key(x)], f"element {x}", at=at
        )
    return node_layout(gadget, parts)


LESSON = Lesson(
    reduction=BIPARTITE,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
    shape="on a bipartite graph",
    promise=(
        "The network is bipartite, and has one facility. Its weights, its costs and its bounds "
        "are each all the same. No number is above the count of nodes plus 2, so the hardness is "
        "strong."
    ),
)
