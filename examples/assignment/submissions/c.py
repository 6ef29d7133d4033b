"""A made-up submission that has a right gadget, but its `backward` ignores the signs."""

from itertools import combinations

from upmclp import Clique


def build(formula):
    vertices = [(j, x) for j, clause in enumerate(formula.clauses) for x in clause]
    edges = [(a, b) for a, b in combinations(vertices, 2) if a[0] != b[0] and a[1] != -b[1]]
    return Clique(vertices, edges, len(formula.clauses))


def forward(formula, true):
    def holds(literal):
        return (abs(literal) in true) == (literal > 0)

    return [(j, next(filter(holds, clause))) for j, clause in enumerate(formula.clauses)]


def backward(formula, clique):
    return {abs(literal) for _, literal in clique}
