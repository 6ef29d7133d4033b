"""KNAPSACK reduces to one facility on a chain of triangles, with uniform weights and costs.

Item i becomes a triangle with a direct edge and a detour. The detour starts to pay once g_i is
spent on it, and then saves up to b_i. A far node is covered only if the detours save U in all.
docs/paper/new-hardness.md has the proof. This result is our own.

>>> from problems.checker import check
>>> knapsack = Knapsack([(2, 3), (3, 4)], capacity=3, target=4)
>>> check(build(knapsack), forward(knapsack, [1])).meets_threshold
True
"""

from problems.errors import InputError, option
from problems.knapsack import Knapsack, Packing
from problems.labels import label
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number
from reductions.reduction import Reduction, with_input_handling

ANCHOR = "a"
FAR = "z"


def joint(position: int) -> str:
    """The node before that item's triangle, and after the previous one's."""
    return label("v", position)


def tip(position: int) -> str:
    return label("t", position + 1)


def target_of(knapsack: Knapsack) -> Number:
    if knapsack.target is None:
        raise InputError(f"the triangles are built for a target; give one with {option('target')}")
    return knapsack.target


def build(knapsack: Knapsack) -> Instance:
    target, last = target_of(knapsack), joint(len(knapsack.items))
    nodes: list[Node] = [ANCHOR, joint(0)]
    edges = []
    for i, item in enumerate(knapsack.items):
        nodes += [tip(i), joint(i + 1)]
        most = item.weight + item.value
        edges.append(Edge(joint(i), joint(i + 1), item.value + 2))
        edges.append(Edge(joint(i), tip(i), 1))
        edges.append(Edge(tip(i), joint(i + 1), most + 1, max_upgrade=most))

    radius = sum(item.value + 2 for item in knapsack.items) + 1
    edges.append(Edge(joint(0), ANCHOR, radius))
    edges.append(Edge(last, FAR, target + 1))
    weights = dict.fromkeys([*nodes, FAR], 1)
    return Instance(weights, edges, radius, knapsack.capacity + target, 1, threshold=len(weights))


def forward(knapsack: Knapsack, packing: Packing) -> Solution:
    """Open each packed item's detour, and save its value there, until U has been saved."""
    missing = target_of(knapsack)
    upgrades = {}
    for i in sorted(packing):
        saving = min(knapsack.items[i].value, missing)
        upgrades[tip(i), joint(i + 1)] = knapsack.items[i].weight + saving
        missing -= saving
    return Solution([joint(0)], upgrades)


def backward(knapsack: Knapsack, solution: Solution) -> Packing:
    """Pack each item whose detour was shortened by at least its weight.

    Those detours save U, which takes U of the budget beyond their weights. So the weights fit in K.
    """
    return [
        i
        for i, item in enumerate(knapsack.items)
        if solution.upgrade(tip(i), joint(i + 1)) >= item.weight
    ]


TRIANGLES = with_input_handling(Knapsack, Reduction(build, forward, backward, name="triangles"))
