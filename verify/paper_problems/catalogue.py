"""The table of all the built-in problems: the textbook's, and the paper's two."""

import re

from problems.classic.catalogue import CLASSIC_PROBLEMS
from problems.problem import Problem
from verify.paper_problems.knapsack import KNAPSACK
from verify.paper_problems.up_mclp import UP_MCLP

BUILT_IN_PROBLEMS = (*CLASSIC_PROBLEMS, KNAPSACK, UP_MCLP)


def built_in(name: str) -> Problem | None:
    """By its Python name or its printed one, in any letter case.

    >>> built_in("three_sat") is built_in("3-SAT") is CLASSIC_PROBLEMS[1]
    True
    """
    named = (problem for problem in BUILT_IN_PROBLEMS if _letters(problem.name) == _letters(name))
    return next(named, None)


def _letters(name: str) -> str:
    spelt = name.casefold().replace("3", "three").replace("coloring", "colouring")
    return re.sub(r"[ _-]", "", spelt)
