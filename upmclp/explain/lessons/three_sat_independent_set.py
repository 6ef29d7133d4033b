"""3-SAT to INDEPENDENT SET. The clauses are triangles, round a circle."""

from problems.classic.formulas import Formula
from problems.classic.independent_set import IndependentSet
from problems.views.layout import Layout
from problems.views.placing import circle
from reductions.three_sat_independent_set import THREE_SAT_TO_INDEPENDENT_SET
from upmclp.explain.lesson import Lesson, yes_and_no
from upmclp.explain.lessons.shapes import CLAUSE_WIDTH, clause_triangles

_CONSTRUCTION = """
Each literal of each clause becomes a vertex. Two vertices are joined if they are in one clause,
or if one literal is the negation of the other. The size is the number of clauses.
"""
_FORWARD = """
Choose one true literal of each clause. No two of them share a clause. No two contradict each
other, since all are true.
"""
_BACKWARD = """
The vertices of a clause are all joined, so the set has exactly one of each clause. Its literals
do not contradict each other. Make them all true, and every other variable false.
"""


def _layout(formula: Formula, _: IndependentSet) -> Layout:
    centres = circle(len(formula.clauses), spacing=1.75 * CLAUSE_WIDTH)
    return Layout(*clause_triangles(formula, centres, first_vertex=0))


LESSON = Lesson(
    reduction=THREE_SAT_TO_INDEPENDENT_SET,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
    cases=yes_and_no(
        Formula(3, [(1, 2, 3), (-1, -2, 3), (-1, 2, -3)]), Formula(2, [(1, 2), (-1,), (-2,)])
    ),
)
