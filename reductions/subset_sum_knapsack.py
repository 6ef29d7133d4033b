"""SUBSET SUM reduces to KNAPSACK.

Each number becomes an item with that weight and that value. The target is both the capacity and
the value to reach. A packing then weighs at most the target and at least the target.

>>> build(SubsetSum([3, 5], 8)) == Knapsack([(3, 3), (5, 5)], capacity=8, target=8)
True
"""

from collections.abc import Collection

from problems.classic.knapsack import PLAIN_KNAPSACK
from problems.classic.subset_sum import SUBSET_SUM, SubsetSum
from problems.knapsack import Knapsack, Packing
from reductions.reduction import Reduction, with_input_handling


def build(problem: SubsetSum) -> Knapsack:
    return Knapsack([(x, x) for x in problem.numbers], problem.target, problem.target)


def forward(_: SubsetSum, chosen: Collection[int]) -> Packing:
    return list(chosen)


def backward(_: SubsetSum, packing: Packing) -> list[int]:
    return list(packing)


SUBSET_SUM_TO_KNAPSACK = with_input_handling(
    SubsetSum,
    Reduction(
        build,
        forward,
        backward,
        name="subset-sum-knapsack",
        source=SUBSET_SUM,
        target=PLAIN_KNAPSACK,
    ),
)
