"""3-SAT to SUBSET SUM. A column is a variable or a clause, and a row is a literal or a spare."""

from problems.classic.formulas import Formula
from problems.classic.subset_sum import SubsetSum
from problems.views.formulas import clause_name, literal_in_words, literal_sign
from problems.views.layout import Layout, Part, clause_key, column_key, row_key, variable_key
from reductions.sat_subset_sum import SAT_TO_SUBSET_SUM
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import occurrences_of

_CONSTRUCTION = """
Write numbers in decimal, with one digit for each variable and one for each clause. Each literal
gets a number with a 1 for its variable, and a 1 for each clause that holds the literal. Each
clause also gets two spare numbers, with a 1 and a 2 in its digit. The target has a 1 for each
variable and a 4 for each clause.
"""
_FORWARD = """
Choose the numbers of the true literals. They give each clause 1, 2 or 3, and the spares make up
the rest.
"""
_BACKWARD = """
No column adds up to more than 6, so nothing is carried. The target's 1s force exactly one
literal of each variable, which is an assignment. The spares add at most 3, so each 4 needs a
chosen literal in that clause.
"""


def _layout(formula: Formula, _: SubsetSum) -> Layout:
    columns = []
    rows = []
    for x in range(1, formula.variables + 1):
        columns.append(Part(f"the digit of x{x}", [variable_key(x)], f"x{x}"))
        for literal in (x, -x):
            rows.append(
                Part(
                    literal_in_words(literal),
                    occurrences_of(formula, literal),
                    literal_sign(literal),
                )
            )
    for position in range(len(formula.clauses)):
        name = clause_name(position)
        columns.append(Part(f"the digit of {name}", [clause_key(position)], name))
        for spare in (f"spare 1 of {name}", f"spare 2 of {name}"):
            rows.append(Part(spare, [clause_key(position)], spare))
    parts = {column_key(i): part for i, part in enumerate(columns)}
    return Layout(parts | {row_key(i): part for i, part in enumerate(rows)})


LESSON = Lesson(
    reduction=SAT_TO_SUBSET_SUM,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
)
