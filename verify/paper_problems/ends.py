"""The problems at a reduction's ends. The paper's own may be left out, or named without solvers."""

from problems.classic.knapsack import PLAIN_KNAPSACK
from problems.problem import Problem
from reductions.reduction import Reduction
from verify.paper_problems.knapsack import KNAPSACK
from verify.paper_problems.up_mclp import UP_MCLP


def source_of(reduction: Reduction) -> Problem:
    return _with_its_solver(reduction.source or KNAPSACK)


def target_of(reduction: Reduction) -> Problem:
    return _with_its_solver(reduction.target or UP_MCLP)


def _with_its_solver(problem: Problem) -> Problem:
    return KNAPSACK if problem.check is PLAIN_KNAPSACK.check else problem
