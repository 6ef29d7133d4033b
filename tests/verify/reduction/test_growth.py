"""A map that is not polynomial does not pass."""

import re
from dataclasses import replace

import pytest

import upmclp as u
from tests.support import needs_fork


def solving(reduction, way):
    def solves(instance, *witness):
        (reduction.source or u.KNAPSACK).solve(instance)
        return getattr(reduction, way)(instance, *witness)

    return replace(reduction, **{way: solves})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reduction", "way"),
    [
        ("SOLVES_THE_FORMULA", "build"),
        (solving(u.VERTEX_COVER_TO_SET_COVER, "build"), "build"),
        (solving(u.SUBSET_SUM_TO_KNAPSACK, "forward"), "forward"),
        (solving(u.STAR, "backward"), "backward"),
        ("SEARCHES_AGAIN", "backward"),
    ],
)
def test_a_map_that_solves_its_input_does_not_pass(outcome, reduction, way):
    found = outcome(reduction, "growth")
    assert (found.verdict != "holds", f"{way}'s work" in str(found)) == (True, True)


@pytest.mark.slow
@needs_fork
def test_work_in_compiled_code_is_noticed(outcome, monkeypatch):
    def build(formula):
        for _ in range(formula.variables * 400):  # Enough steps to end the counting early.
            pass
        re.fullmatch("(a+)+b", "a" * (formula.variables - 60))
        return u.SAT_TO_VERTEX_COVER.build(formula)

    monkeypatch.setattr("verify.reduction.users.CALL_SECONDS", 0.5)
    found = outcome(replace(u.SAT_TO_VERTEX_COVER, build=build), "growth")
    assert (found.verdict, "build did not end" in found.notes[0]) == ("undecided", True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "family", "degree"), [("CUBIC", 0, 3), ("QUADRATIC_IN_DIGITS", 1, 2)]
)
def test_the_degree_of_a_polynomial_is_shown(outcome, name, family, degree):
    found = outcome(name, "growth")
    assert found.verdict == "holds"
    fitted = float(found.strength.split(", ")[family].partition("^")[2])
    assert fitted == pytest.approx(degree, abs=0.4)
