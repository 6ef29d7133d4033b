"""KNAPSACK to a chain of triangles. The chain runs downwards, with the detours to its right."""

from problems.errors import clipped
from problems.knapsack import Knapsack, item_name, picnic
from problems.network import Instance
from problems.views.layout import Layout, Part, edge_key, row_key
from reductions.knapsack_triangles import ANCHOR, FAR, TRIANGLES, joint, tip
from upmclp.explain import triangles
from upmclp.explain.knapsack import knapsack_cases
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import node_layout

_CONSTRUCTION = """
The paper's gadgets hide an item's value in a node's weight. Here every node weighs 1 and every
unit of upgrade costs 1, which on a tree would be easy. Triangles bring the hardness back, since
they offer a choice of routes. This result is this project's own.

An item has the weight g and the value b. It joins two neighbouring nodes, its joints, in two
ways. The direct edge has length b + 2, and cannot be shortened. The detour is g longer, and can
be shortened by up to g + b. So the first g of upgrade on it gains nothing, and each further
unit saves one unit, up to b.

Let D be the length of all the direct edges together, and let R = D + 1. An anchor hangs on the
first joint, by an edge of length R. A far node hangs on the last, by an edge of length U + 1.
There is one facility, the budget is K + U, and every node must be covered.
"""
_FORWARD = """
Put the facility on the first joint. On the detour of each packed item, spend g and then up to b
more, until U has been saved in all. The packing is worth at least U, so that point is reached.
The spend is at most K + U.

The far node is now at the distance (D - U) + (U + 1) = R, and so is the anchor. Every joint is
within D of the facility, and the middle of each detour is 1 beyond a joint. So all nodes are
covered.
"""
_BACKWARD = """
The anchor is covered, so the facility stands on the anchor or on the first joint. From the
anchor it would reach nothing beyond that joint. So it stands on the first joint.

The far node is covered, so the last joint is within D - U of the first. Any route between them
passes every triangle. The detours therefore save at least U in all.

Pack each item whose detour was shortened by at least g. Only those items save anything, and
each saves at most b. So the packing is worth at least U.

A packed item's upgrade is g plus its saving. The upgrades add up to at most K + U, and the
savings to at least U. So the packing weighs at most K.
"""

_TRIANGLE_HEIGHT = 125


def _layout(knapsack: Knapsack, gadget: Instance) -> Layout:
    count = len(knapsack.items)
    parts = {
        ANCHOR: Part(f"{ANCHOR}, the anchor", text=ANCHOR, note="anchor", at=(-130, 0)),
        FAR: Part(
            f"{FAR}, the far node", text=FAR, note="far node", at=(-130, count * _TRIANGLE_HEIGHT)
        ),
    }
    for i in range(count + 1):
        on_either_side = [row_key(k) for k in (i - 1, i) if 0 <= k < count]
        parts[joint(i)] = Part(
            f"{joint(i)}, a joint", on_either_side, joint(i), at=(0, i * _TRIANGLE_HEIGHT)
        )
    for i in range(count):
        name = clipped(item_name(knapsack, i), 16)
        at = (190, (i + 0.4) * _TRIANGLE_HEIGHT)
        parts[tip(i)] = Part(
            f"{tip(i)}, on the detour of {name}", [row_key(i)], tip(i), note=name, at=at
        )
    layout = node_layout(gadget, parts)
    # The last two edges hold the anchor and the far node, which belong to no item.
    of_no_item = {edge_key(len(gadget.edges) - back): Part() for back in (1, 2)}
    return Layout({**layout.parts, **of_no_item})


LESSON = Lesson(
    reduction=TRIANGLES,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
    shape="on a chain of triangles",
    cases=knapsack_cases(picnic()),
    worked=triangles.worked,
    promise=(
        "The network is a chain of triangles. It has one facility, all its nodes weigh the same, "
        "and all its edges have the same cost."
    ),
)
