"""KNAPSACK by its definition alone: a checker, and every packing to try.

A reduction's file can name this as its target. The checks put `KNAPSACK` in its place, which has
the knapsack DP. That one lies in verify/paper_problems, since no reduction may import a solver.
"""

from collections.abc import Iterator

from problems.knapsack import Knapsack, Packing, packing_fault
from problems.problem import Problem
from problems.witnesses import subsets


def is_witness(knapsack: Knapsack, packing: Packing) -> bool:
    return packing_fault(knapsack, packing) is None


def every_packing(knapsack: Knapsack) -> Iterator[list[int]]:
    return subsets(range(len(knapsack.items)))


PLAIN_KNAPSACK = Problem(name="KNAPSACK", check=is_witness, guesses=every_packing)
