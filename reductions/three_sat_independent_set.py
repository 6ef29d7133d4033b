"""3-SAT reduces to INDEPENDENT SET.

Each literal of each clause becomes a vertex. Two vertices are joined if they are in one clause, or
if one literal is the negation of the other. The size is the number of clauses.

A satisfying assignment gives each clause a true literal, and no two of those are joined.
Conversely, an independent set has at most one vertex of each clause, and so has exactly one. Its
literals do not contradict each other, so all of them can be made true.

>>> build(Formula(2, [(1, 2), (-1,)]))
IndependentSet(vertices=3, edges=((0, 1), (0, 2)), size=2)
"""

from collections.abc import Collection
from itertools import combinations

from problems.classic.formulas import Formula
from problems.classic.independent_set import INDEPENDENT_SET, IndependentSet
from problems.classic.three_sat import THREE_SAT
from reductions.literals import occurrences, true_occurrences
from reductions.reduction import Reduction, with_input_handling


def build(formula: Formula) -> IndependentSet:
    vertices = list(enumerate(occurrences(formula)))
    edges = [
        (a, b)
        for (a, (a_clause, a_literal)), (b, (b_clause, b_literal)) in combinations(vertices, 2)
        if a_clause == b_clause or a_literal == -b_literal
    ]
    return IndependentSet(len(vertices), edges, len(formula.clauses))


def forward(formula: Formula, true: Collection[int]) -> list[int]:
    """Choose the first true literal of each clause."""
    chosen = true_occurrences(formula, true)
    return [v for v, occurrence in enumerate(occurrences(formula)) if occurrence in chosen]


def backward(formula: Formula, chosen: Collection[int]) -> list[int]:
    """A variable is true if it is itself the literal of a chosen vertex."""
    literals = [literal for v, (_, literal) in enumerate(occurrences(formula)) if v in chosen]
    return [x for x in range(1, formula.variables + 1) if x in literals]


THREE_SAT_TO_INDEPENDENT_SET = with_input_handling(
    Formula,
    Reduction(
        build,
        forward,
        backward,
        name="three-sat-independent-set",
        source=THREE_SAT,
        target=INDEPENDENT_SET,
    ),
)
