"""3-SAT to EXACT 3-SAT. Each clause is labelled with where it comes from."""

from problems.classic.formulas import Formula
from problems.views.formulas import clause_name
from problems.views.layout import Layout, Part, clause_key, literal_key, variable_key
from reductions.three_sat_exact import THREE_SAT_TO_EXACT, is_always_true
from upmclp.explain.lesson import Lesson, yes_and_no

_CONSTRUCTION = """
Drop each clause that holds both a variable and its negation, as it is always true. Fill each
short clause up with the new variables p, q and r. Add seven of the eight clauses of those
three: all but (p or q or r).
"""
_FORWARD = """
Make the new variables false. Each of the seven clauses negates one of them, and so is true.
"""
_BACKWARD = """
If some new variables were true, the clause that negates exactly those would be false. So all
three are false. Each filled clause then has a true literal of its own.
"""


def _layout(formula: Formula, gadget: Formula) -> Layout:
    parts = {
        variable_key(x): Part(stands_for=[variable_key(x)]) for x in range(1, formula.variables + 1)
    }
    for x, letter in enumerate("pqr", formula.variables + 1):
        parts[variable_key(x)] = Part(f"x{x}, the new variable {letter}", note=f"new: {letter}")
    kept = [j for j, clause in enumerate(formula.clauses) if not is_always_true(clause)]
    for place, j in enumerate(kept):
        clause = formula.clauses[j]
        words = f"{clause_name(j)}, {'unchanged' if len(clause) == 3 else 'filled up'}"
        parts[clause_key(place)] = Part(words, [clause_key(j)], note=words)
        parts |= {literal_key(place, x): Part(stands_for=[literal_key(j, x)]) for x in clause}
    for place in range(len(kept), len(gadget.clauses)):
        parts[clause_key(place)] = Part(
            f"{clause_name(place)}, one of the seven", note="keeps p, q, r false"
        )
    return Layout(parts)


LESSON = Lesson(
    reduction=THREE_SAT_TO_EXACT,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
    cases=yes_and_no(Formula(3, [(1, -2), (2,), (-1, 2, 3)]), Formula(1, [(1,), (-1,)])),
)
