"""3-SAT: its solver, and its instances at random, in full and ever larger."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from random import Random

from hypothesis import strategies as st

from problems.textbook import Formula
from solvers.common.clock import UNLIMITED, Clock


def solve(formula: Formula, clock: Clock = UNLIMITED) -> list[int] | None:
    """Try both values for a literal of the shortest clause that is not yet true."""
    pending: list[tuple[list[int], Sequence[Sequence[int]]]] = [([], formula.clauses)]
    while pending:
        clock.check()
        true, clauses = pending.pop()
        if not clauses:
            return sorted(literal for literal in true if literal > 0)
        if shortest := min(clauses, key=len):
            for literal in (-shortest[0], shortest[0]):
                untrue = (clause for clause in clauses if literal not in clause)
                rest = [[x for x in clause if x != -literal] for clause in untrue]
                pending.append(([*true, literal], rest))
    return None


@st.composite
def instances(draw: st.DrawFn) -> Formula:
    """Few variables and some short clauses make both answers common."""
    variables = draw(st.integers(1, 4))
    literal = st.sampled_from([sign * x for x in range(1, variables + 1) for sign in (1, -1)])
    widths = draw(st.lists(st.sampled_from([1, 2, 3, 1, 3]), min_size=2, max_size=7))
    clauses = [[draw(literal) for _ in range(width)] for width in widths]
    if draw(st.integers(0, 3)) == 2:  # Deny all of one clause, which no assignment can survive.
        clauses[1:] = [*([-x] for x in clauses[0]), *clauses[1:]][:6]
    return Formula(variables, clauses)


def small_instances() -> Iterator[Formula]:
    """Up to three clauses over two variables, and up to two of full width over three."""
    short = [clause for width in range(3) for clause in combinations((1, -1, 2, -2), width)]
    full = list(product((1, -1), (2, -2), (3, -3)))
    for variables, clauses, most in ((2, short, 3), (3, full, 2)):
        for count in range(most + 1):
            yield from (Formula(variables, chosen) for chosen in combinations(clauses, count))


def of_size(size: int) -> Iterator[Formula]:
    draw = Random(size)
    clauses = [[sign * draw.randint(1, size) for sign in (1, -1, 1)] for _ in range(size)]
    yield Formula(size, clauses)  # YES: make every variable true.
    yield Formula(size, [*clauses[2:], [1], [-1]])
