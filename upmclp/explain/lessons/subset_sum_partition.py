"""SUBSET SUM to PARTITION. The two new numbers come last."""

from problems.classic.subset_sum import SubsetSum
from problems.views.layout import Layout, Part, row_key
from reductions.subset_sum_partition import SUBSET_SUM_TO_PARTITION
from upmclp.explain.lesson import Lesson

_CONSTRUCTION = """
Let S be the total of the numbers, and t the target. Add the numbers 2S and S + 2t. The total is
now 4S + 2t, so a half has 2S + t.
"""
_FORWARD = """
The chosen numbers add up to t. Together with 2S, they are a half.
"""
_BACKWARD = """
Take the half that holds 2S. It has room for only t more, so it does not hold S + 2t. Its other
numbers add up to t.
"""


def _layout(problem: SubsetSum, _: object) -> Layout:
    count = len(problem.numbers)
    parts = {row_key(i): Part(stands_for=[row_key(i)]) for i in range(count)}
    parts[row_key(count)] = Part("the new number 2S", text="2S")
    parts[row_key(count + 1)] = Part("the new number S + 2t", text="S + 2t")
    return Layout(parts)


LESSON = Lesson(
    reduction=SUBSET_SUM_TO_PARTITION,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
)
