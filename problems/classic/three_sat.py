"""3-SAT: SAT in which a clause has at most three literals. An instance is a `Formula`."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import combinations, product
from random import Random
from typing import TYPE_CHECKING

from problems.classic import formulas
from problems.classic.formulas import Formula
from problems.clock import Clock
from problems.problem import Family, Generators, Problem
from problems.views.formulas import FormulaView
from problems.views.view import Presentation
from problems.witnesses import TRUE_VARIABLES

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def _solve(formula: Formula, clock: Clock) -> Collection[int] | None:
    """Try both values for a literal of the shortest clause that is not yet true."""
    # Each branch has its true literals, and what is left of the clauses that they do not satisfy.
    pending: list[tuple[list[int], Sequence[Sequence[int]]]] = [([], formula.clauses)]
    while pending:
        clock.check()
        true, clauses = pending.pop()
        if not clauses:
            return sorted(literal for literal in true if literal > 0)
        shortest = min(clauses, key=len)
        if shortest:  # An empty clause ends the branch.
            for literal in (-shortest[0], shortest[0]):
                unsatisfied = (clause for clause in clauses if literal not in clause)
                rest = [[x for x in clause if x != -literal] for clause in unsatisfied]
                pending.append(([*true, literal], rest))
    return None


@cache
def _strategy() -> SearchStrategy[Formula]:
    """Few variables and some short clauses make both answers common."""
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> Formula:
        variables = draw(st.integers(1, 4))
        literal = st.sampled_from([sign * x for x in range(1, variables + 1) for sign in (1, -1)])
        widths = draw(st.lists(st.sampled_from([1, 2, 3, 1, 3]), min_size=2, max_size=7))
        clauses = [[draw(literal) for _ in range(width)] for width in widths]
        if draw(st.integers(0, 3)) == 2:  # Deny all of one clause, which no assignment survives.
            denials = [[-x] for x in clauses[0]]
            clauses[1:] = [*denials, *clauses[1:]][:6]
        return Formula(variables, clauses)

    return instances()


def _small() -> Iterator[Formula]:
    """Up to three clauses over two variables, and up to two of full width over three."""
    short = [clause for width in (1, 2) for clause in combinations((1, -1, 2, -2), width)]
    full = list(product((1, -1), (2, -2), (3, -3)))
    for variables, clauses, most in ((2, short, 3), (3, full, 2)):
        for count in range(most + 1):
            for chosen in combinations(clauses, count):
                yield Formula(variables, chosen)


def _rare() -> Iterator[Formula]:
    return formulas.contradictions(Formula, widths=[2] * 8 + [3] * 16)


def _parities(size: int) -> Iterator[tuple[Formula, Collection[int] | None]]:
    for clauses, true in formulas.parities(size):
        yield Formula(size, clauses), true


def _planted(draw: Random, size: int, rules: int, _: int) -> tuple[Formula, Collection[int]]:
    clauses, true = formulas.planted_clauses(draw, size, rules, widths=(3, 3, 3, 2, 1))
    return Formula(size, clauses), true


def _examples() -> tuple[Formula, Formula]:
    return Formula(3, [(1, 2, -3), (-1, -2, 3)]), Formula(2, [(1, 2), (-1,), (-2,)])


THREE_SAT = Problem.define(
    name="3-SAT",
    instance_type=Formula,
    witness_kind=TRUE_VARIABLES,
    check=Formula.accepts,
    why_rejected=Formula.fault,
    solve=_solve,
    guesses=formulas.every_assignment,
    size_of=formulas.size_of,
    presentation=Presentation(
        asks=(
            "A literal is a variable or its negation, and a clause is a list of at most three "
            "literals. Can each variable be made true or false, so that every clause has a true "
            "literal?"
        ),
        witness="such an assignment of truth values",
        view=FormulaView,
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=_small,
        offered=formulas.has_nothing_empty,
        families=(Family(_parities),),
        planted=_planted,
        tightened=formulas.with_a_literal_denied,
        smaller=formulas.smaller_formulas,
        rare=_rare,
    ),
)
