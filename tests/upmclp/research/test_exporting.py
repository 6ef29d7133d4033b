"""The model for other solvers. The claim `exported-model` compares its optimum with `solve`."""

import warnings
from dataclasses import replace
from fractions import Fraction

import highspy
import pulp
import pytest

from problems.network import example_one
from upmclp import Edge, InputError, InputNote, Instance, Knapsack, export, reduce, solve, to_pulp

pytestmark = pytest.mark.medium


def solved(file):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(file)) == highspy.HighsStatus.kOk
    highs.run()
    model = highs.getLp()
    values = dict(zip(model.col_names_, highs.getSolution().col_value, strict=True))
    return round(highs.getInfo().objective_function_value, 4), values, set(model.row_names_)


def test_pulp_solves_it_and_its_variables_name_the_solution():
    model = to_pulp(example_one())
    model.solve(pulp.HiGHS(msg=False))
    values = {variable.name: variable.value() for variable in model.variables()}
    assert round(pulp.value(model.objective)) == 7
    assert sum(round(values[f"open_v{i}"]) for i in range(1, 8)) == 1
    assert round(sum(value for name, value in values.items() if name.startswith("upgrade_"))) == 3


@pytest.mark.parametrize("kind", ["lp", "mps"])
def test_any_labels_give_names_that_a_file_allows(tmp_path, kind):
    labels = [
        1,
        "1",
        "a b",
        "a_b",
        "a-b",
        "北",
        "東",
        (0, 1),
        "x" * 300,
        "x" * 301,
        "End\nST",
        "E1",
    ]
    edges = [Edge(labels[0], label, 2, 1) for label in labels[1:]]
    edges.append(Edge(labels[0], labels[1], 3, 2))
    star = Instance(dict.fromkeys(labels, 1), edges, radius=1, budget=6)
    export(star, tmp_path / f"m.{kind}")
    optimum, values, _ = solved(tmp_path / f"m.{kind}")
    assert optimum == 7
    assert len([name for name in values if name.startswith("covered_")]) == len(labels)


@pytest.mark.parametrize("kind", ["lp", "mps"])
def test_given_sites_are_in_the_model(run, root, kind):
    flags = ["--nodes", root / "examples/sites.csv", "--radius", 5, "--facilities", 2]
    assert run("export", root / "examples/distances.csv", *flags, "-o", f"m.{kind}").code == 0
    optimum, values, rows = solved(f"m.{kind}")
    assert (optimum, values["open_centre"]) == (320, 1)
    assert {"facilities", "budget", "existing_centre", "served_south"} <= rows
    assert len([name for name in values if name.startswith("open_")]) < 6


@pytest.mark.parametrize("kind", ["lp", "mps"])
@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        (Instance({0: 0}, [], radius=0), 0),
        (Instance({0: Fraction(1, 4), 1: 2}, [], radius=1, facilities=2), 2.25),
        # The two ends of the short edge must not pass for covered by each other.
        (Instance({0: 5, 1: 2, 2: 2}, [Edge(0, 1, 3, 2), Edge(1, 2, 0)], radius=1, budget=1), 5),
    ],
)
def test_corners(tmp_path, kind, instance, optimum):
    export(instance, tmp_path / f"m.{kind}")
    assert solved(tmp_path / f"m.{kind}")[0] == optimum == solve(instance).covered_weight


def test_an_mps_file_starts_with_its_name_and_says_to_maximise(tmp_path):
    export(example_one(), tmp_path / "m.mps")
    assert (tmp_path / "m.mps").read_text().split()[:4] == ["NAME", "UpMCLP", "OBJSENSE", "MAX"]


def test_numbers_too_fine_for_a_solver_get_a_note():
    with warnings.catch_warnings(action="error", category=InputNote):
        to_pulp(example_one())
    with pytest.warns(InputNote, match="the lengths and the spends need more than five digits"):
        to_pulp(reduce("star", Knapsack([(10**7 + 1, 3), (10**7, 4)], 2 * 10**7)).instance)
    with pytest.warns(InputNote, match="the weights need"):
        to_pulp(Instance({0: 10**9, 1: 1}, [], radius=1))


def test_bad_input_writes_nothing(run, root, tmp_path):
    ran = run("export", root / "examples/network.json", "-o", "m.txt")
    assert (ran.code, ran.err) == (2, "error: m.txt: a model's name must end in .lp or .mps\n")
    with pytest.raises(InputError, match="too large for a model in floating point"):
        export(replace(example_one(), budget=10**350), "m.lp")
    assert not list(tmp_path.iterdir())
