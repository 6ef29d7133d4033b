"""What the reductions from SAT and 3-SAT share. The literal 2 is x2, and -2 is "not x2"."""

from collections.abc import Collection

from problems.classic.formulas import Formula


def holds(literal: int, true: Collection[int]) -> bool:
    """Whether the literal is true, given the true variables."""
    return literal in true if literal > 0 else -literal not in true


def place_of(literal: int) -> int:
    """Its place in the list x1, not x1, x2, not x2, ..., counted from 0."""
    return 2 * (abs(literal) - 1) + (literal < 0)


def occurrences(formula: Formula) -> list[tuple[int, int]]:
    """Each literal of each clause, as a pair: the clause's position, and the literal."""
    found = []
    for position, clause in enumerate(formula.clauses):
        found += [(position, literal) for literal in clause]
    return found


def true_occurrences(formula: Formula, true: Collection[int]) -> list[tuple[int, int]]:
    """One occurrence from each clause: that of its first true literal."""
    return [
        (position, next(literal for literal in clause if holds(literal, true)))
        for position, clause in enumerate(formula.clauses)
    ]
