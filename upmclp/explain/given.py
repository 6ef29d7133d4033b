"""A shipped lesson on an instance that the user gives."""

from dataclasses import replace

from problems.classic.formulas import Formula
from problems.errors import InputError
from problems.knapsack import Knapsack
from upmclp.explain.knapsack import cases_to_play_with
from upmclp.explain.lesson import Case, Lesson

MOST_IN_A_FORMULA = 100
"""Some gadgets grow with the square of it, and each is solved."""


def on_a_knapsack(lesson: Lesson, knapsack: Knapsack) -> Lesson:
    """A worked example takes the whole knapsack, however large. The cases have its first items."""
    cases = cases_to_play_with(knapsack, lesson.cases[0].remark)
    altered = [case for case in lesson.cases if case.altered]
    worked = lesson.worked
    on_the_whole = worked and (lambda out, _: worked(out, knapsack))
    return replace(lesson, cases=[*cases, *altered], worked=on_the_whole)


def on_a_formula(lesson: Lesson, formula: Formula) -> Lesson:
    if max(formula.variables, len(formula.clauses)) > MOST_IN_A_FORMULA:
        raise InputError(
            f"this walkthrough takes a formula of up to {MOST_IN_A_FORMULA} variables and as many "
            "clauses; 'explain chain' takes a larger one"
        )
    return replace(lesson, cases=[Case("Your formula", formula), *lesson.all_cases])
