"""KNAPSACK to a star. The satellites stand round the centre."""

from functools import partial

from problems.diagrams.geometry import on_a_circle
from problems.errors import clipped
from problems.knapsack import Knapsack, item_name, picnic
from problems.network import Instance
from problems.views.layout import Layout, Part, row_key
from reductions.knapsack_star import CENTRE, STAR, satellite
from upmclp.explain import gadgets
from upmclp.explain.knapsack import knapsack_cases, without_heavy_nodes
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import node_layout

_CONSTRUCTION = """
An item has the weight g and the value b. Let W be one more than all the values together, and
let u be the largest item weight. The radius is R = u + 1.

The star has a heavy centre, of weight W. Each item becomes a satellite of weight b, on an edge
of length R + g. So the satellite is exactly g too far away. Every edge can be shortened by up
to u, at a cost of 1 for each unit. There is one facility. The budget is B = K, and the
threshold is T = W + U.
"""
_FORWARD = """
Put the facility on the centre. For each packed item, shorten its edge by g. That brings its
satellite to the distance R, so the satellite is covered.

The spend is the packing's weight, which is at most K = B. The covered weight is W plus the
packing's value, which is at least W + U = T.
"""
_BACKWARD = """
Pack each item whose edge was shortened by at least g. The budget paid for those upgrades, so
the packed items weigh at most B = K. It remains to show that they are worth U, wherever the
facility stands.

All the satellites together weigh less than W, and so less than T. The centre must therefore be
covered. That is what the heavy weight is for.

Now take any covered satellite. If the facility stands elsewhere, its route to the satellite
ends with the satellite's edge. If the facility stands on the satellite, its route to the centre
is that same edge. Either way, the edge has shrunk from R + g to at most R. So the satellite's
item is packed.

The covered satellites weigh at least T - W = U. Their weights are their items' values, so the
packing is worth at least U.
"""


def _layout(knapsack: Knapsack, gadget: Instance) -> Layout:
    parts = {CENTRE: Part(f"{CENTRE}, the heavy centre", text=CENTRE, at=(0, 0))}
    count = len(knapsack.items)
    for i, at in enumerate(on_a_circle(count, radius=max(170, 26 * count))):
        name = clipped(item_name(knapsack, i), 16)
        parts[satellite(i)] = Part(
            f"{satellite(i)}, the satellite of {name}", [row_key(i)], satellite(i), note=name, at=at
        )
    return node_layout(gadget, parts)


_MOVE_IT = (
    "Move the facility onto a satellite. It gets that node without paying, but loses the heavy "
    "centre. To win the centre back, it must shorten the very edge that it hoped to avoid."
)


LESSON = Lesson(
    reduction=STAR,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
    claim="thm3",
    theorem="Theorem 3",
    shape="on a star",
    cases=[*knapsack_cases(picnic(), _MOVE_IT), without_heavy_nodes(STAR)],
    worked=partial(gadgets.worked, "star"),
    promise=(
        "The network is a star of n + 1 nodes for n items. It has one facility, and all its edges "
        "have the same cost and the same bound."
    ),
)
