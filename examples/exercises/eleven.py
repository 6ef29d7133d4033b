"""Exercise 11: SAT to 3-SAT. A new variable stands for the first two literals. Fix one line."""

from upmclp import SAT, THREE_SAT, Formula, Reduction


def shortened(formula):
    """The short clauses; and for each new variable, the two literals that it stands for."""
    clauses = []
    stands_for = {}
    for clause in formula.clauses:
        while len(clause) > 3:
            new = formula.variables + 1
            stands_for[new] = clause[:2]
            clause = (new, *clause[2:])
        clauses.append(clause)
    return clauses, stands_for


def build(formula):
    clauses, stands_for = shortened(formula)
    clauses += [(-new, a, b) for new, (a, b) in stands_for.items()]
    return Formula(formula.variables + len(stands_for), clauses)


def forward(formula, true):
    true = set(true)
    _, stands_for = shortened(formula)
    for new, literals in stands_for.items():
        if any((abs(literal) in true) == (literal > 0) for literal in literals):
            true.add(new)
    return true


def backward(formula, true):
    return [x for x in true if x <= formula.variables]


REDUCTION = Reduction(build, forward, backward, name="exercise-11", source=SAT, target=THREE_SAT)
