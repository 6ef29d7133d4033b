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
@pytest.mark.parametrize(
    "name", ["partition_knapsack", "cover_by_distance", "mine", "hitting_set", "exact_cover"]
)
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
        ("seven", "set(graph.edges)", "{tuple(sorted(edge)) for edge in graph.edges}"),
        ("eight", "range(1, 3)", "range(3)"),
        ("nine", 'cycle[0] == (0, "in")', 'cycle[cycle.index((0, "middle")) - 1] == (0, "in")'),
        ("ten", "[[] for v", "[[v] for v"),
        ("eleven", "variables + 1", "variables + 1 + len(stands_for)"),
    ],
)
def test_each_exercise_is_broken_and_can_be_fixed(run, write, root, name, wrong, right):
    source = (root / "examples" / "exercises" / f"{name}.py").read_text()
    [broken] = load_claims(f"{write('broken.py', source)}:REDUCTION")
    assert any(check.run(0, 0).counterexample for check in broken.checks(Effort.QUICK))
    fixed = f"{write('fixed.py', source.replace(wrong, right))}:REDUCTION"
    ran = run("verify", "--reduction", fixed, "--effort", "quick", "--jobs", 1)
    assert ran.code == 0, ran.out


def test_the_guide_shows_its_first_example_as_it_is(root):
    code = (root / "examples" / "vertex_cover.py").read_text("utf-8").splitlines()[1:]
    guide = (root / "docs" / "learning" / "own-reduction.md").read_text("utf-8").splitlines()
    assert [line for line in code if line and f"    {line}" not in guide] == []
