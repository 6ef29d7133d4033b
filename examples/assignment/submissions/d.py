"""A made-up submission that has only a gadget."""

from itertools import combinations

from upmclp import Clique


def build(formula):
    vertices = [(j, x) for j, clause in enumerate(formula.clauses) for x in clause]
    edges = [(a, b) for a, b in combinations(vertices, 2) if a[0] != b[0] and a[1] != -b[1]]
    return Clique(vertices, edges, len(formula.clauses))
