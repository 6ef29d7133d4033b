"""Theorem 5: KNAPSACK reduces to n facilities on a path.

Item k becomes a pair of nodes: a heavy odd one, and an even one that lies g_k beyond its radius.
Spacers too long to cross keep the pairs apart, so all that the pairs share is the budget.

>>> from problems.checker import check
>>> knapsack = Knapsack([(2, 3), (3, 4)], capacity=3, target=4)
>>> check(build(knapsack), forward(knapsack, [1])).covered
('v1', 'v3', 'v4')
"""

from problems.knapsack import Knapsack, Packing
from problems.labels import label
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number
from reductions.reduction import Reduction, with_input_handling


def odd(position: int) -> str:
    return label("v", 2 * position + 1)


def even(position: int) -> str:
    return label("v", 2 * position + 2)


def heavy_weight(knapsack: Knapsack) -> Number:
    """W: more than all the items are worth, so no solution can afford to miss an odd node."""
    return sum(item.value for item in knapsack.items) + 1


def offset(knapsack: Knapsack) -> Number:
    """pW, the weight of all the odd nodes."""
    return len(knapsack.items) * heavy_weight(knapsack)


def build(knapsack: Knapsack) -> Instance:
    heavy = heavy_weight(knapsack)
    max_upgrade = max(item.weight for item in knapsack.items)
    radius = max_upgrade + 1

    weights: dict[Node, Number] = {}
    edges = []
    for k, item in enumerate(knapsack.items):
        weights[odd(k)] = heavy
        weights[even(k)] = item.value
        if k > 0:
            edges.append(Edge(even(k - 1), odd(k), 2 * radius, max_upgrade, cost=1))
        edges.append(Edge(odd(k), even(k), radius + item.weight, max_upgrade, cost=1))

    facilities = len(knapsack.items)
    threshold = None if knapsack.target is None else offset(knapsack) + knapsack.target
    return Instance(weights, tuple(edges), radius, knapsack.capacity, facilities, threshold)


def forward(knapsack: Knapsack, packing: Packing) -> Solution:
    """Put a facility on every odd node, and pull each packed item's even node in to the radius."""
    sites = [odd(k) for k in range(len(knapsack.items))]
    return Solution(sites, {(odd(k), even(k)): knapsack.items[k].weight for k in packing})


def backward(knapsack: Knapsack, solution: Solution) -> Packing:
    """Pack each item whose edge was shortened by at least its weight.

    The budget paid for those upgrades, so the items fit. Covering all odd nodes takes one
    facility in each pair, and at either end it covers both nodes only over such an edge.
    """
    return [
        k
        for k, item in enumerate(knapsack.items)
        if solution.upgrade(odd(k), even(k)) >= item.weight
    ]


PATH = with_input_handling(
    Knapsack, Reduction(build, forward, backward, name="path", offset=offset)
)
