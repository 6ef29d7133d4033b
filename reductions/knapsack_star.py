"""Theorem 3: KNAPSACK reduces to one facility on a star.

Item i becomes a satellite that lies g_i beyond the radius. Covering it gains b_i and costs g_i
of the budget, so the budget plays the capacity.

>>> from problems.checker import check
>>> knapsack = Knapsack([(2, 3), (3, 4)], capacity=3, target=4)
>>> check(build(knapsack), forward(knapsack, [1])).meets_threshold
True
"""

from problems.knapsack import Knapsack, Packing
from problems.labels import label
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number
from reductions.reduction import Reduction, with_input_handling

CENTRE = "v0"


def satellite(position: int) -> str:
    return label("v", position + 1)


def heavy_weight(knapsack: Knapsack) -> Number:
    """W: more than all the items are worth, so no solution can afford to miss the centre."""
    return sum(item.value for item in knapsack.items) + 1


def build(knapsack: Knapsack) -> Instance:
    heavy = heavy_weight(knapsack)
    max_upgrade = max(item.weight for item in knapsack.items)
    radius = max_upgrade + 1

    weights: dict[Node, Number] = {CENTRE: heavy}
    edges = []
    for i, item in enumerate(knapsack.items):
        weights[satellite(i)] = item.value
        edges.append(Edge(CENTRE, satellite(i), radius + item.weight, max_upgrade, cost=1))

    threshold = None if knapsack.target is None else heavy + knapsack.target
    return Instance(weights, tuple(edges), radius, knapsack.capacity, 1, threshold)


def forward(knapsack: Knapsack, packing: Packing) -> Solution:
    """Put the facility on the centre, and pull each packed item's satellite in to the radius."""
    return Solution([CENTRE], {(CENTRE, satellite(i)): knapsack.items[i].weight for i in packing})


def backward(knapsack: Knapsack, solution: Solution) -> Packing:
    """Pack each item whose edge was shortened by at least its weight.

    The budget paid for those upgrades, so the items fit. If the centre is covered, each
    covered satellite has such an edge, even one that holds the facility; so no value is lost.
    """
    return [
        i
        for i, item in enumerate(knapsack.items)
        if solution.upgrade(CENTRE, satellite(i)) >= item.weight
    ]


STAR = with_input_handling(
    Knapsack, Reduction(build, forward, backward, name="star", offset=heavy_weight)
)
