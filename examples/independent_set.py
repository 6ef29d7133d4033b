"""3-SAT reduces to INDEPENDENT SET. A vertex's label is a clause's position, and a literal."""

from itertools import combinations

from upmclp import INDEPENDENT_SET, THREE_SAT, IndependentSet, Reduction


def build(formula):
    vertices = [(j, literal) for j, clause in enumerate(formula.clauses) for literal in clause]
    edges = [(a, b) for a, b in combinations(vertices, 2) if a[0] == b[0] or a[1] == -b[1]]
    return IndependentSet(vertices, edges, len(formula.clauses))


def forward(formula, true):
    def holds(literal):
        return (abs(literal) in true) == (literal > 0)

    return {(j, next(filter(holds, clause))) for j, clause in enumerate(formula.clauses)}


def backward(formula, chosen):
    return {literal for _, literal in chosen if literal > 0}


REDUCTION = Reduction(
    build, forward, backward, name="independent-set", source=THREE_SAT, target=INDEPENDENT_SET
)
