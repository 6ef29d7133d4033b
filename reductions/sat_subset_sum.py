"""3-SAT reduces to SUBSET SUM.

Write numbers in decimal, with one digit for each variable and one for each clause. Each literal
gets a number with a 1 for its variable, and a 1 for each clause that it is in. The target has a 1
for each variable, so exactly one of its two literals is chosen. It has a 4 for each clause. Two
spare numbers can add 1, 2 or 3 there, so a chosen literal must be in the clause. No column can
sum to more than 6, so nothing is ever carried.

>>> build(Formula(2, [(1, -2)]))
SubsetSum(numbers=(101, 100, 10, 11, 1, 2), target=114)
"""

from collections.abc import Collection

from problems.classic.formulas import Formula
from problems.classic.subset_sum import SUBSET_SUM, SubsetSum
from problems.classic.three_sat import THREE_SAT
from reductions.reduction import Reduction, with_input_handling


def build(formula: Formula) -> SubsetSum:
    """The numbers are those of x1, not x1, x2, not x2, ..., and then two spares for each clause."""
    clauses = len(formula.clauses)
    of_variable = [10 ** (clauses + place) for place in reversed(range(formula.variables))]
    of_clause = [10**place for place in reversed(range(clauses))]
    pairs = list(zip(of_clause, formula.clauses, strict=True))
    numbers = []
    for variable, own_digit in enumerate(of_variable, 1):
        for literal in (variable, -variable):
            numbers.append(own_digit + sum(digit for digit, clause in pairs if literal in clause))
    for digit in of_clause:
        numbers += [digit, 2 * digit]
    return SubsetSum(numbers, sum(of_variable) + 4 * sum(of_clause))


def forward(formula: Formula, true: Collection[int]) -> list[int]:
    """Choose the true literals, and the spares that fill each clause's digit up to 4."""
    chosen = [2 * i + (i + 1 not in true) for i in range(formula.variables)]
    for j, clause in enumerate(formula.clauses):
        missing = 4 - sum((abs(literal) in true) == (literal > 0) for literal in clause)
        one = 2 * (formula.variables + j)
        chosen += {1: [one], 2: [one + 1], 3: [one, one + 1]}[missing]
    return chosen


def backward(formula: Formula, chosen: Collection[int]) -> list[int]:
    """A variable is true if its own number was chosen, and not that of its negation."""
    return [i + 1 for i in range(formula.variables) if 2 * i in chosen]


SAT_TO_SUBSET_SUM = with_input_handling(
    Formula,
    Reduction(build, forward, backward, name="sat-subset-sum", source=THREE_SAT, target=SUBSET_SUM),
)
