"""SUBSET SUM to KNAPSACK. Each item is named after its number."""

from problems.classic.subset_sum import SubsetSum
from problems.knapsack import Knapsack
from problems.views.layout import Layout, Part, row_key
from reductions.subset_sum_knapsack import SUBSET_SUM_TO_KNAPSACK
from upmclp.explain.lesson import Lesson

_CONSTRUCTION = """
Each number becomes an item with that weight and that value. The target is both the capacity and
the value to reach.
"""
_FORWARD = """
Pack the chosen numbers. Their weight and their value both equal the target.
"""
_BACKWARD = """
Choose the packed numbers. They add up to at most the target, and to at least the target.
"""


def _layout(problem: SubsetSum, _: Knapsack) -> Layout:
    positions = range(len(problem.numbers))
    return Layout({row_key(i): Part(f"number {i}", [row_key(i)]) for i in positions})


LESSON = Lesson(
    reduction=SUBSET_SUM_TO_KNAPSACK,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
)
