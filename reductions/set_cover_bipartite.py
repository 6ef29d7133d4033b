"""SET COVER reduces to one facility on a bipartite graph with uniform weights, costs and bounds.

A root is joined to each set, and each set to its elements. An element lies one unit beyond the
radius, and one unit on a set's edge to the root brings in all of that set's elements. An anchor
pins the facility to the root. docs/paper/new-hardness.md has the proof. This result is our own.

>>> from problems.checker import check
>>> family = SetCover(3, [(0, 1), (1,), (2,)], size=2)
>>> check(build(family), forward(family, [0, 2])).meets_threshold
True
"""

from collections.abc import Collection

from problems.classic.set_cover import SET_COVER, SetCover
from problems.labels import label
from problems.network import Edge, Instance, Node, Solution
from reductions.reduction import Reduction, with_input_handling

ROOT = "root"
ANCHOR = "anchor"


def set_node(position: int) -> str:
    return label("s", position)


def element_node(element: int) -> str:
    return label("x", element)


def build(family: SetCover) -> Instance:
    sets = [set_node(i) for i in range(len(family.sets))]
    nodes: list[Node] = [ROOT, ANCHOR, *sets, *map(element_node, range(family.elements))]
    edges = [Edge(ROOT, ANCHOR, 4, max_upgrade=1)]
    edges += [Edge(ROOT, node, 2, max_upgrade=1) for node in sets]
    for node, members in zip(sets, family.sets, strict=True):
        edges += [Edge(node, element_node(x), 2, max_upgrade=1) for x in members]
    weights = dict.fromkeys(nodes, 1)
    budget = min(family.size, len(sets)) + 1  # No cover needs more sets than there are.
    return Instance(weights, edges, radius=3, budget=budget, facilities=1, threshold=len(nodes))


def forward(_: SetCover, chosen: Collection[int]) -> Solution:
    """Put the facility on the root, and shorten the edges to the anchor and to the chosen sets."""
    return Solution([ROOT], {(ROOT, node): 1 for node in [ANCHOR, *map(set_node, chosen)]})


def backward(family: SetCover, solution: Solution) -> list[int]:
    """Choose each set whose edges were shortened by at least 1 in all.

    The anchor took 1 of the budget, so there are few enough. Every element is reached
    through such a set.
    """
    return [
        i
        for i, members in enumerate(family.sets)
        if sum(solution.upgrade(set_node(i), end) for end in [ROOT, *map(element_node, members)])
        >= 1
    ]


BIPARTITE = with_input_handling(
    SetCover, Reduction(build, forward, backward, name="bipartite", source=SET_COVER)
)
