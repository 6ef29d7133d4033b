"""SUBSET SUM reduces to PARTITION.

Let S be the total of the numbers, and t the target. Add two new numbers, 2S and S + 2t. Both are
positive, even if t is more than S. The total is now 4S + 2t, so each half must have 2S + t.

Numbers that add up to t make a half together with 2S. Conversely, take the half that holds 2S. It
has room for just t more, so it does not hold S + 2t. Its other numbers add up to t.

>>> build(SubsetSum([3, 5, 6], target=9))
Partition(numbers=(3, 5, 6, 28, 32))
"""

from collections.abc import Collection

from problems.classic.partition import PARTITION, Partition
from problems.classic.subset_sum import SUBSET_SUM, SubsetSum
from reductions.reduction import Reduction, with_input_handling


def build(problem: SubsetSum) -> Partition:
    total = sum(problem.numbers)
    return Partition([*problem.numbers, 2 * total, total + 2 * problem.target])


def forward(problem: SubsetSum, chosen: Collection[int]) -> list[int]:
    return [*chosen, len(problem.numbers)]


def backward(problem: SubsetSum, half: Collection[int]) -> list[int]:
    """The witness may be either half. Take the numbers that are on the same side as 2S."""
    first_new = len(problem.numbers)
    return [i for i in range(first_new) if (i in half) == (first_new in half)]


SUBSET_SUM_TO_PARTITION = with_input_handling(
    SubsetSum,
    Reduction(
        build, forward, backward, name="subset-sum-partition", source=SUBSET_SUM, target=PARTITION
    ),
)
