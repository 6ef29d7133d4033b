"""KNAPSACK to a path with shorter spacers. It is drawn like the paper's path."""

from problems.knapsack import Knapsack, picnic
from reductions.knapsack_path_normalised import NORMALISED_PATH
from upmclp.explain.knapsack import knapsack_cases
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons import knapsack_path

_CONSTRUCTION = """
An item has the weight g and the value b. Let W be one more than all the values together, and
let u be the largest item weight. The radius is R = u + 1.

Each of the n items becomes a pair: a heavy node of weight W, and an item node of weight b. The
edge between them has length R + g. Edges of length 2R - 1, the spacers, join the pairs into a
path. Every edge can be shortened by up to u, at a cost of 1 for each unit. There are p = n
facilities. The budget is B = K, and the threshold is T = nW + U.

The paper's spacers are 1 longer. With these, a full upgrade brings every edge within R, as the
paper assumes elsewhere.
"""
_FORWARD = """
Put a facility on each heavy node. For each packed item, shorten the edge in its pair by g. That
brings the item node to the distance R.

The spend is the packing's weight, which is at most B. The covered weight is nW plus the
packing's value, which is at least T.
"""
_BACKWARD = """
Pack each item whose item node is covered. A heavy node weighs more than all the item nodes
together, so all the heavy nodes must be covered. The packing is therefore worth at least T - nW
= U.

It remains to show that it fits. Two edges in a row are longer than R, so a facility covers only
its neighbours. Each covered node without a facility therefore has an edge of its own, which was
brought within R. That cost g for the edge in a pair, and u for a spacer. No item weighs more
than u.

Now charge each packed item to a different one of those edges. If its item node has no facility,
take that node's edge. If its item node has a facility and its heavy node has none, take the
heavy node's edge. Either is the pair's edge or a spacer, and so cost at least g.

Otherwise both nodes of the pair have a facility. There are only n facilities, so for each such
pair another has none. That pair's heavy node is covered over a spacer, which cost u, and which
no item has taken.

The budget paid for all these edges, so the packed items weigh at most K.
"""

_REACH_ACROSS = (
    "A fully shortened spacer lets a facility reach into the next pair. That is never a bargain."
)
_THREE_ITEMS = Knapsack(picnic().items[:3], capacity=6, target=8)


LESSON = Lesson(
    reduction=NORMALISED_PATH,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=knapsack_path.LESSON.layout,
    shape="on a path with shorter spacers",
    cases=knapsack_cases(_THREE_ITEMS, _REACH_ACROSS),
    promise=(
        "The network is a path of 2n nodes for n items, with n facilities, and with the same cost "
        "and bound on all edges. A full upgrade brings every edge within R."
    ),
)
