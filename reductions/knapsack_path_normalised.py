"""Theorem 5's path, within Section 2's assumption that a full upgrade brings every edge within R.

The paper's spacers stay 1 longer than R. Here they are 1 shorter, so a facility can reach into the
next pair, at a cost of u. No item weighs more than u, so that is never a bargain; but `backward`
must now ask which nodes are covered. docs/learning/path.md has the proof. This variant is our own.

>>> knapsack = Knapsack([(2, 3), (3, 4)], capacity=3, target=3)
>>> backward(knapsack, Solution(["v1", "v3"], {("v2", "v3"): 3}))
[0]
"""

from problems.knapsack import Knapsack, Packing
from problems.network import Edge, Instance, Solution
from problems.numbers import Number
from reductions.knapsack_path import build as papers_path
from reductions.knapsack_path import even, forward, odd, offset
from reductions.reduction import Reduction, with_input_handling


def within_reach(edge: Edge, radius: Number) -> Edge:
    length = min(edge.length, radius + edge.max_upgrade)
    return Edge(edge.source, edge.target, length, edge.max_upgrade, edge.cost)


def normalised(path: Instance) -> Instance:
    edges = [within_reach(edge, path.radius) for edge in path.edges]
    return Instance(path.weights, edges, path.radius, path.budget, path.facilities, path.threshold)


def build(knapsack: Knapsack) -> Instance:
    return normalised(papers_path(knapsack))


def backward(knapsack: Knapsack, solution: Solution) -> Packing:
    """Pack each item whose even node is covered: from itself, from the left or from the right."""
    sites, max_upgrade = solution.facilities, max(item.weight for item in knapsack.items)
    return [
        k
        for k, item in enumerate(knapsack.items)
        if (even(k) in sites)
        + (odd(k) in sites) * (solution.upgrade(odd(k), even(k)) >= item.weight)
        + (odd(k + 1) in sites) * (solution.upgrade(even(k), odd(k + 1)) >= max_upgrade)
        > 0
    ]


NORMALISED_PATH = with_input_handling(
    Knapsack, Reduction(build, forward, backward, name="path-normalised", offset=offset)
)
