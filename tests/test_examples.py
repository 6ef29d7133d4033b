"""The examples hold, and each exercise is broken in just one place."""

import runpy

import pytest

from verify.engine.effort import Effort
from verify.reduction.checks import (
    AWKWARD_NUMBERS,
    EVERY_WITNESS,
)
from verify.reduction.users import load_claims


@pytest.mark.slow
@pytest.mark.parametrize("name", ["partition_knapsack", "cover_by_distance", "mine"])
def test_the_other_examples_hold(outcome, root, name):
    reduction = runpy.run_path(str(root / "examples" / f"{name}.py"))["REDUCTION"]
    found = outcome(reduction, "growth", AWKWARD_NUMBERS, EVERY_WITNESS)
    assert (found.verdict, found.omissions) == ("holds", ())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "wrong", "right"),
    [
        ("one", "min(item", "max(item"),
        ("two", "= gadget.radius", "= 2 * gadget.radius"),
        ("three", "== item", ">= item"),
        ("four", "min(knapsack.capacity, 10**30)", "knapsack.capacity"),
        ("five", "if i in part]", "if (i in part) == (first_new in part)]"),
        ("six", "{edge[0]}{edge[1]}", "{edge[0]}-{edge[1]}"),
    ],
)
def test_each_exercise_is_broken_and_can_be_fixed(run, write, root, name, wrong, right):
    source = (root / "examples" / "exercises" / f"{name}.py").read_text()
    [broken] = load_claims(f"{write('broken.py', source)}:REDUCTION")
    assert any(check.run(0, 0).counterexample for check in broken.checks(Effort.QUICK))
    fixed = f"{write('fixed.py', source.replace(wrong, right))}:REDUCTION"
    ran = run("verify", "--reduction", fixed, "--effort", "quick", "--jobs", 1)
    assert ran.code == 0, ran.out
