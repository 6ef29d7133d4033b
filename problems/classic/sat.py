"""SAT: can every clause get a true literal? A clause may have any number of literals."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cache
from itertools import combinations, product
from random import Random
from typing import TYPE_CHECKING

from problems.classic import formulas
from problems.classic.formulas import Cnf
from problems.problem import Family, Generators, Problem
from problems.views.formulas import FormulaView
from problems.views.view import Presentation
from problems.witnesses import TRUE_VARIABLES

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@cache
def _strategy() -> SearchStrategy[Cnf]:
    """A long clause is nearly always true, and then a fault in its gadget does not show. So clauses
    of one literal often deny all of a long one's literals, or all but one."""
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> Cnf:
        variables = draw(st.sampled_from([1, 2, 3, 4, 4, 5, 5, 6]))
        signs = [draw(st.sampled_from([1, -1])) for _ in range(variables)]
        false = [sign * x for x, sign in enumerate(signs, 1)]
        clauses = []
        for _ in range(draw(st.integers(1, 3))):
            clause = list(draw(st.permutations(false)))
            del clause[: draw(st.integers(0, variables - 1))]
            for place in draw(st.lists(st.integers(0, len(clause) - 1), max_size=2)):
                clause[place] = -clause[place]
            clauses.append(clause)
        if draw(st.booleans()):
            clauses += [[-literal] for literal in false]
        return Cnf(variables, clauses)

    return instances()


def _small() -> Iterator[Cnf]:
    """Up to two clauses over two variables. Then one clause of four or five variables, beside
    clauses that fix each variable, in every way that makes at most two of them true."""
    short = [clause for width in (0, 1, 2, 4) for clause in combinations((1, -1, 2, -2), width)]
    for count in range(3):
        for chosen in combinations(short, count):
            yield Cnf(2, chosen)
    for width in (4, 5):
        long = range(1, width + 1)
        for fixed in product(*((-x, x) for x in long)):
            if sum(literal > 0 for literal in fixed) <= 2:
                yield Cnf(width, [long, *([literal] for literal in fixed)])


def _rare() -> Iterator[Cnf]:
    return formulas.contradictions(Cnf, widths=[2] * 8 + [3] * 12 + [4] * 4)


def _parities(size: int) -> Iterator[tuple[Cnf, Collection[int] | None]]:
    """Hard formulas of short clauses, with two clauses of all the variables beside them."""
    for clauses, true in formulas.parities(size):
        variables = range(1, size + 1)
        satisfied = [x if x in (true or ()) else -x for x in variables]
        one_true_literal = [*(-literal for literal in satisfied[:-1]), satisfied[-1]]
        yield Cnf(size, [*clauses, satisfied, one_true_literal]), true


def _planted(draw: Random, size: int, rules: int, _: int) -> tuple[Cnf, Collection[int]]:
    widths = (1, 2, 3, 4, 4, 5, 6, 8, 12)
    clauses, true = formulas.planted_clauses(draw, size, rules, widths)
    return Cnf(size, clauses), true


def _examples() -> tuple[Cnf, Cnf]:
    yes = Cnf(5, [(1, 2, 3, 4, 5), (-1, -2), (-3,)])
    no = Cnf(4, [(1, 2, 3, 4), (-1,), (-2,), (-3,), (-4,)])
    return yes, no


SAT = Problem.define(
    name="SAT",
    instance_type=Cnf,
    witness_kind=TRUE_VARIABLES,
    check=Cnf.accepts,
    why_rejected=Cnf.fault,
    solve=formulas.solve_with_z3,
    guesses=formulas.every_assignment,
    size_of=formulas.size_of,
    presentation=Presentation(
        asks=(
            "A literal is a variable or its negation, and a clause is a list of literals. Can "
            "each variable be made true or false, so that every clause has a true literal?"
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
