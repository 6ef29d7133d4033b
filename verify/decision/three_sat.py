"""3-SAT: its solver, its guesses, and its instances. Each clause has one to three literals."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from random import Random

from hypothesis import strategies as st

from problems.clock import UNLIMITED, Clock
from problems.textbook import Formula
from verify.decision.common import parts, subsets

Case = tuple[Formula, list[int]]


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


def guesses(formula: Formula) -> Iterator[list[int]]:
    return subsets(range(1, formula.variables + 1))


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
    short = [clause for width in (1, 2) for clause in combinations((1, -1, 2, -2), width)]
    full = list(product((1, -1), (2, -2), (3, -3)))
    for variables, clauses, most in ((2, short, 3), (3, full, 2)):
        for count in range(most + 1):
            yield from (Formula(variables, chosen) for chosen in combinations(clauses, count))


def _parities(size: int) -> Iterator[tuple[Formula, list[int] | None]]:
    """Deal the variables into triples, again and again, and fix the parity of each triple.

    Branching learns little from a parity. Every deal gives the parity of all the variables, so to
    change one triple's makes a NO. That is hardest with two deals, and a YES with three.
    """
    draw, variables = Random(size), range(1, size + 1)
    true = [x for x in variables if draw.random() < 0.5]
    deals = [draw.sample(variables, size) for _ in range(3)]
    for changed, used in ((None, deals), (0, deals[:2])):
        clauses, triples = [], [deal[i : i + 3] for deal in used for i in range(0, size, 3)]
        for i, triple in enumerate(triples):
            parity = sum(x in true for x in triple) + (i == changed)
            signed = product(*((x, -x) for x in triple))
            clauses += [clause for clause in signed if (sum(x < 0 for x in clause) + parity) % 2]
        yield Formula(size, clauses), true if changed is None else None


GROWING = {"size": _parities}


def planted(draw: Random, size: int, rules: int, _: int) -> Case:
    true = [x for x in range(1, size + 1) if draw.random() < 0.5]
    clauses = []
    for number in range(rules):
        first, *others = (draw.randint(1, size) for _ in range(draw.choice((3, 3, 3, 2, 1))))
        first = first if number else size
        clause = [first if first in true else -first, *(draw.choice((x, -x)) for x in others)]
        clauses.append(draw.sample(clause, len(clause)))
    return Formula(size, clauses), true


def tightened(formula: Formula, true: list[int]) -> Formula:
    """Deny a true literal of the first clause."""
    literal = next(x for x in formula.clauses[0] if (abs(x) in true) == (x > 0))
    return Formula(formula.variables, [*formula.clauses, [-literal]])


def smaller(formula: Formula, true: list[int]) -> Iterator[Case]:
    variables, clauses = formula.variables, formula.clauses
    simplest = [1 if 1 in true else -1]
    for kept in parts(range(len(clauses))):  # The fault may need the others, to keep the count.
        yield Formula(variables, [clauses[i] for i in kept]), true
        yield (
            Formula(variables, [c if i in kept else simplest for i, c in enumerate(clauses)]),
            true,
        )
    for kept in parts(range(1, variables + 1)):
        new = {sign * x: sign * i for i, x in enumerate(kept, 1) for sign in (1, -1)}
        if left := [short for c in clauses if (short := [new[x] for x in c if x in new])]:
            yield Formula(len(kept), left), [new[x] for x in true if x in new]
    for i, clause in enumerate(clauses):
        for other in parts(clause):
            yield Formula(variables, [*clauses[:i], other, *clauses[i + 1 :]]), true
    yield from ((formula, some) for some in parts(true))
