"""KNAPSACK to a path. Each pair has a row, and the spacers lead from one row to the next."""

from functools import partial

from problems.errors import clipped
from problems.knapsack import Knapsack, item_name, picnic
from problems.network import Instance
from problems.views.layout import Layout, Part, row_key
from reductions.knapsack_path import PATH, even, odd
from upmclp.explain import gadgets
from upmclp.explain.knapsack import knapsack_cases, without_heavy_nodes
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import node_layout

_CONSTRUCTION = """
An item has the weight g and the value b. Let W be one more than all the values together, and
let u be the largest item weight. The radius is R = u + 1.

Each of the n items becomes a pair: a heavy node of weight W, and an item node of weight b. The
edge between them has length R + g. Edges of length 2R, the spacers, join the pairs into a path.
Every edge can be shortened by up to u, at a cost of 1 for each unit. There are p = n
facilities. The budget is B = K, and the threshold is T = nW + U.
"""
_FORWARD = """
Put a facility on each heavy node. For each packed item, shorten the edge in its pair by g. That
brings the item node to the distance R.

The spend is the packing's weight, which is at most B. The covered weight is nW plus the
packing's value, which is at least T.
"""
_BACKWARD = """
Pack each item whose pair's edge was shortened by at least g. The budget paid for those
upgrades, so the packed items weigh at most K. It remains to show that they are worth U,
wherever the facilities stand.

A fully shortened spacer still measures 2R - u = R + 1. So no facility covers a node outside its
own pair.

A heavy node weighs more than all the item nodes together. So a solution that misses one heavy
node covers less than nW, and all n heavy nodes must be covered. That takes a facility in each
pair. There are only n facilities, so each pair holds exactly one. That is what the heavy weight
is for.

Take a pair whose item node is covered. The facility stands on one of its nodes, and both are
covered. So their edge has shrunk from R + g to at most R, and the item is packed.

The covered item nodes weigh at least T - nW = U, so the packing is worth at least U.
"""


def _layout(knapsack: Knapsack, gadget: Instance) -> Layout:
    parts = {}
    for k in range(len(knapsack.items)):
        name = clipped(item_name(knapsack, k), 16)
        y = 105 * k
        parts[odd(k)] = Part(
            f"{odd(k)}, the heavy node of {name}", [row_key(k)], odd(k), note="heavy", at=(0, y)
        )
        parts[even(k)] = Part(
            f"{even(k)}, the item node of {name}", [row_key(k)], even(k), note=name, at=(250, y)
        )
    return node_layout(gadget, parts)


_MOVE_IT = (
    "Move a facility onto an item node. It gets that node without paying, but its heavy node is "
    "lost. To win that back, it must shorten the very edge that it hoped to avoid."
)


LESSON = Lesson(
    reduction=PATH,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
    claim="thm5",
    theorem="Theorem 5",
    shape="on a path",
    cases=[*knapsack_cases(picnic(), _MOVE_IT), without_heavy_nodes(PATH)],
    worked=partial(gadgets.worked, "path"),
    promise=(
        "The network is a path of 2n nodes for n items. It has n facilities, and all its edges "
        "have the same cost and the same bound."
    ),
)
