"""3-SAT reduces to EXACT 3-SAT.

Three new variables p, q and r get seven of their eight clauses: all but (p or q or r). Those hold
only if all three are false. Each short clause is then filled up with p, q and r, which changes
nothing, as they are false. A clause that has a variable and its negation is always true, and is
dropped. Every clause that is left has three different variables.

>>> build(Formula(2, [(1, -2), (2,), (1, -1)])).clauses[:3]
((1, -2, 3), (2, 3, 4), (-3, 4, 5))
"""

from collections.abc import Collection, Sequence

from problems.classic.exact_three_sat import EXACT_THREE_SAT
from problems.classic.formulas import Formula
from problems.classic.three_sat import THREE_SAT
from reductions.reduction import Reduction, with_input_handling


def is_always_true(clause: Sequence[int]) -> bool:
    return any(-literal in clause for literal in clause)


def filled_up(clause: Sequence[int], p: int) -> list[int]:
    return [*clause, *[p + i for i in range(3 - len(clause))]]


def all_false(p: int, q: int, r: int) -> list[list[int]]:
    """Each clause rules out one way of making some of the three true."""
    one_true = [[-p, q, r], [p, -q, r], [p, q, -r]]
    two_true = [[-p, -q, r], [-p, q, -r], [p, -q, -r]]
    return [*one_true, *two_true, [-p, -q, -r]]


def build(formula: Formula) -> Formula:
    p = formula.variables + 1
    clauses = [filled_up(clause, p) for clause in formula.clauses if not is_always_true(clause)]
    return Formula(formula.variables + 3, [*clauses, *all_false(p, p + 1, p + 2)])


def forward(_: Formula, true: Collection[int]) -> list[int]:
    """The new variables are false, so they are not listed."""
    return list(true)


def backward(_: Formula, true: Collection[int]) -> list[int]:
    """No witness lists a new variable."""
    return list(true)


THREE_SAT_TO_EXACT = with_input_handling(
    Formula,
    Reduction(
        build, forward, backward, name="three-sat-exact", source=THREE_SAT, target=EXACT_THREE_SAT
    ),
)
