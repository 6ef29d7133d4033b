"""`check` holds a file's figures against its solution, and says what it leaves unchecked."""

import pytest


@pytest.fixture
def checked(run, write, root):
    """Solve the example for a threshold, change some figures, and check the result."""
    network = root / "examples" / "network.json"

    def check(threshold, changes, *flags):
        solved = run("solve", network, "--threshold", threshold, "--json").json
        assert (solved["covered_weight"], solved["upper_bound"]) == (9, 9)
        return run("check", network, write("s", solved | changes), "--threshold", threshold, *flags)

    return check


@pytest.mark.parametrize(
    ("threshold", "changes", "figure"),
    [
        (9, {"upper_bound": 8}, "upper_bound as 8"),
        (9, {"upper_bound": "17/2"}, "upper_bound as 8.5"),
        (9, {"decision": "no"}, "decision as no"),
        (9, {"decision": "undecided"}, "decision as undecided"),
        (10, {"decision": "YES"}, "decision as yes"),
        (10, {"upper_bound": 10, "status": "feasible", "gap": 0.1}, "decision as no"),
        (9, {"upper_bound": 10, "gap": 0.1}, "status as optimal"),
        (9, {"upper_bound": 10, "status": "feasible"}, "gap as 0"),
        (9, {"gap": 0.5}, "gap as 0.5"),
    ],
)
def test_a_figure_that_is_plainly_false_is_named(checked, threshold, changes, figure):
    ran = checked(threshold, changes, "--json")
    [violation] = ran.json["violations"]
    assert (ran.code, figure in violation) == (1, True)


@pytest.mark.parametrize(
    ("threshold", "changes"),
    [
        (9, {}),
        (10, {}),
        (10, {"upper_bound": 11, "status": "feasible", "gap": 0.182, "decision": "undecided"}),
        (9, {"upper_bound": None, "gap": "unknown", "status": 3, "decision": None}),
    ],
)
def test_what_it_cannot_refute_passes_but_is_not_called_optimal(checked, threshold, changes):
    ran = checked(threshold, changes)
    assert (ran.code, "Optimality was not checked" in ran.out) == (0, True)
    assert checked(threshold, changes, "--json").json["optimality_checked"] is False
