"""EXACT 3-SAT: 3-SAT in which each clause has three different variables.

Such a clause is false for only an eighth of the assignments, so a NO needs at least eight clauses.
Few random formulas are NOs, and so the generators build them on purpose.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import combinations, product
from random import Random
from typing import TYPE_CHECKING

from problems.classic import formulas
from problems.classic.formulas import Formula, clause_in_words, is_true
from problems.problem import Family, Generators, Problem
from problems.views.formulas import FormulaView
from problems.views.view import Presentation
from problems.witnesses import TRUE_VARIABLES

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def _why_illegal(formula: Formula) -> str | None:
    for number, clause in enumerate(formula.clauses, 1):
        if len(set(map(abs, clause))) != 3:
            words = clause_in_words(clause)
            return f"clause {number}, ({words}), does not have three different variables"
    return None


def _is_offered(formula: Formula) -> bool:
    return bool(formula.clauses) and _why_illegal(formula) is None


def _all_eight(variables: Sequence[int]) -> list[tuple[int, ...]]:
    """The clauses of three variables. Every assignment makes exactly one of them false."""
    return list(product(*((x, -x) for x in variables)))


@cache
def _strategy() -> SearchStrategy[Formula]:
    """Eight clauses that no assignment satisfies, or some of them."""
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> Formula:
        variables = draw(st.integers(3, 5))
        clauses = formulas.contradiction(variables, 3, lambda free: draw(st.sampled_from(free)))
        kept = 8 if draw(st.booleans()) else draw(st.sampled_from([1, 2, 3, 5, 7, 7]))
        return Formula(variables, draw(st.permutations(clauses))[:kept])

    return instances()


def _small() -> Iterator[Formula]:
    """Over three variables: every formula of at most two clauses, or of seven or eight."""
    for count in (0, 1, 2, 7, 8):
        for clauses in combinations(_all_eight((1, 2, 3)), count):
            yield Formula(3, clauses)


def _parities(size: int) -> Iterator[tuple[Formula, Collection[int] | None]]:
    """Only whole triples give clauses of three variables."""
    for clauses, true in formulas.parities(3 * size):
        yield Formula(3 * size, clauses), true


def _planted(draw: Random, size: int, rules: int, _: int) -> tuple[Formula, Collection[int]]:
    size = max(3, size)
    true = [x for x in range(1, size + 1) if draw.random() < 0.5]
    triples = [draw.sample(range(1, size + 1), 3) for _ in range(rules)]
    if size not in triples[0]:
        triples[0][0] = size  # Faults gather at the last variable.
    clauses = []
    for triple in triples:
        satisfied = [c for c in _all_eight(triple) if any(is_true(x, true) for x in c)]
        clauses.append(draw.choice(satisfied))
    return Formula(size, clauses), true


def _tightened(formula: Formula, _: Collection[int]) -> Formula:
    """Add the other seven clauses of the first one's variables. The witness fails just one."""
    first = formula.clauses[0]
    others = [clause for clause in _all_eight(first) if clause != first]
    return Formula(formula.variables, [*formula.clauses, *others])


def _examples() -> tuple[Formula, Formula]:
    yes = Formula(3, [(1, 2, -3), (-1, -2, 3)])
    no = Formula(3, list(product((1, -1), (2, -2), (3, -3))))
    return yes, no


EXACT_THREE_SAT = Problem.define(
    name="EXACT 3-SAT",
    instance_type=Formula,
    witness_kind=TRUE_VARIABLES,
    check=Formula.accepts,
    why_rejected=Formula.fault,
    why_illegal=_why_illegal,
    solve=formulas.solve_with_z3,
    guesses=formulas.every_assignment,
    size_of=formulas.size_of,
    presentation=Presentation(
        asks=(
            "A literal is a variable or its negation, and a clause is a list of three literals, "
            "of different variables. Can each variable be made true or false, so that every "
            "clause has a true literal?"
        ),
        witness="such an assignment of truth values",
        view=FormulaView,
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=_small,
        offered=_is_offered,
        families=(Family(_parities),),
        planted=_planted,
        tightened=_tightened,
        smaller=formulas.smaller_formulas,
    ),
)
