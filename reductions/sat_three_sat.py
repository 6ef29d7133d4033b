"""SAT reduces to 3-SAT.

A clause of k > 3 literals is cut into k - 2 pieces, which k - 3 new variables link together:

    (a or b or y1) and (not y1 or c or y2) and (not y2 or d or e)

Think of a link as saying "a later literal is true". If the clause has a true literal, make the
links before it true and the others false. That satisfies every piece. If it has none, the first
piece makes the first link true. Each middle piece then makes the next link true. So the last piece
is false.

>>> build(Cnf(5, [(1, 2, 3, 4, -5)]))
Formula(variables=7, clauses=((1, 2, 6), (-6, 3, 7), (-7, 4, -5)))
"""

from collections.abc import Collection, Sequence

from problems.classic.formulas import Cnf, Formula
from problems.classic.sat import SAT
from problems.classic.three_sat import THREE_SAT
from reductions.literals import holds
from reductions.numbering import starts
from reductions.reduction import Reduction, with_input_handling


def link_counts(formula: Cnf) -> list[int]:
    return [max(0, len(clause) - 3) for clause in formula.clauses]


def pieces(clause: Sequence[int], first_link: int) -> list[list[int]]:
    length = len(clause)
    if length <= 3:
        return [list(clause)]
    opening = [clause[0], clause[1], first_link]
    middle = [[-(first_link + i), clause[i + 2], first_link + i + 1] for i in range(length - 4)]
    closing = [-(first_link + length - 4), clause[length - 2], clause[length - 1]]
    return [opening, *middle, closing]


def build(formula: Cnf) -> Formula:
    counts = link_counts(formula)
    first_links = starts(formula.variables + 1, counts)
    clauses = []
    for clause, first_link in zip(formula.clauses, first_links, strict=True):
        clauses += pieces(clause, first_link)
    return Formula(formula.variables + sum(counts), clauses)


def forward(formula: Cnf, true: Collection[int]) -> list[int]:
    """In each clause, make the links true that come before its first true literal."""
    first_links = starts(formula.variables + 1, link_counts(formula))
    links: list[int] = []
    for clause, first_link in zip(formula.clauses, first_links, strict=True):
        place = next(i for i in range(len(clause)) if holds(clause[i], true))
        links += [first_link + i for i in range(len(clause) - 3) if i + 2 <= place]
    return [*true, *links]


def backward(formula: Cnf, true: Collection[int]) -> list[int]:
    """Forget the links."""
    return [x for x in true if x <= formula.variables]


SAT_TO_THREE_SAT = with_input_handling(
    Cnf, Reduction(build, forward, backward, name="sat-three-sat", source=SAT, target=THREE_SAT)
)
