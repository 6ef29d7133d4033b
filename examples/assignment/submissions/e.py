"""A made-up submission that cannot be run."""

from itertools import combinations

from upmclp import Clause, Clique


def build(formula):
    vertices = [(j, x) for j, clause in enumerate(formula.clauses) for x in Clause(clause)]
    edges = [(a, b) for a, b in combinations(vertices, 2) if a[0] != b[0] and a[1] != -b[1]]
    return Clique(vertices, edges, len(formula.clauses))
