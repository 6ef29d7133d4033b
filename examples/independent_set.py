"""3-SAT reduces to INDEPENDENT SET, which is a problem of our own here.

An instance is (nodes, edges, k). It asks for k nodes of which no two are joined.
"""

from itertools import combinations

from upmclp import THREE_SAT, Problem, Reduction


def sets_of_k(graph):
    nodes, _, k = graph
    return (set(chosen) for chosen in combinations(nodes, k))


def is_independent(graph, chosen):
    nodes, edges, k = graph
    apart = not any(a in chosen and b in chosen for a, b in edges)
    return apart and len(chosen) == k and chosen <= set(nodes)


INDEPENDENT_SET = Problem(name="INDEPENDENT SET", check=is_independent, guesses=sets_of_k)


def build(formula):
    nodes = [(j, literal) for j, clause in enumerate(formula.clauses) for literal in clause]
    edges = [(a, b) for a, b in combinations(nodes, 2) if a[0] == b[0] or a[1] == -b[1]]
    return nodes, edges, len(formula.clauses)


def forward(formula, true):
    def holds(literal):
        return (abs(literal) in true) == (literal > 0)

    return {(j, next(filter(holds, clause))) for j, clause in enumerate(formula.clauses)}


def backward(formula, chosen):
    return sorted({literal for _, literal in chosen if literal > 0})


REDUCTION = Reduction(
    build, forward, backward, name="independent-set", source=THREE_SAT, target=INDEPENDENT_SET
)
