"""SAT to 3-SAT. Each piece and each link is labelled with its clause."""

from problems.classic.formulas import Cnf, Formula
from problems.views.formulas import clause_name
from problems.views.layout import Layout, Part, clause_key, literal_key, variable_key
from reductions.sat_three_sat import SAT_TO_THREE_SAT, link_counts
from upmclp.explain.lesson import Lesson

_CONSTRUCTION = """
A clause of up to three literals stays. A clause of k > 3 literals is cut into k - 2 pieces,
with k - 3 new variables, its links. The first piece has two of its literals and the first link.
Each middle piece has the negation of one link, one literal, and the next link. The last piece
has the negation of the last link, and two literals.
"""
_FORWARD = """
Take a true literal of the clause. Make the links before it true, and the others false. Each
earlier piece then ends in a true link, and each later piece starts with the negation of a false
one.
"""
_BACKWARD = """
Forget the links. Suppose that a clause then has no true literal. Its first piece makes the
first link true. Each middle piece makes the next link true. So the last piece is false, which
cannot be.
"""


def _layout(formula: Cnf, gadget: Formula) -> Layout:
    parts = {
        variable_key(x): Part(stands_for=[variable_key(x)]) for x in range(1, formula.variables + 1)
    }
    piece = 0
    link = formula.variables + 1
    for position, (clause, links) in enumerate(
        zip(formula.clauses, link_counts(formula), strict=True)
    ):
        name = clause_name(position)
        whole = [clause_key(position)]
        for x in range(link, link + links):
            parts[variable_key(x)] = Part(f"x{x}, a link of {name}", whole, note=f"link of {name}")
        link += links
        for _ in range(links + 1):
            words = f"a piece of {name}" if links else f"{name}, unchanged"
            parts[clause_key(piece)] = Part(words, whole, note=words)
            for literal in gadget.clauses[piece]:
                origin = [literal_key(position, literal)] if literal in clause else whole
                parts[literal_key(piece, literal)] = Part(stands_for=origin)
            piece += 1
    return Layout(parts)


LESSON = Lesson(
    reduction=SAT_TO_THREE_SAT,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
)
