"""Reprs, and the pictures that `plot` and a notebook show."""

import base64
import pickle
import re
import runpy
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import upmclp as u
from reductions.catalogue import REDUCTIONS
from verify.paper_problems.catalogue import BUILT_IN_PROBLEMS

each_problem = pytest.mark.parametrize("problem", BUILT_IN_PROBLEMS, ids=lambda one: one.name)


def pictures(value):
    """The texts in each picture that a notebook would show."""
    found = re.findall(r"base64,([^\"]+)", value._repr_html_())
    trees = [ElementTree.fromstring(base64.b64decode(one)) for one in found]
    return [[text.text for text in tree.findall(".//{*}text") if text.text] for tree in trees]


def texts(axes):
    return [text.get_text() for text in axes.texts]


@pytest.mark.medium
@each_problem
def test_each_problem_shows_itself_with_and_without_a_witness(problem):
    yes, no = problem.presentation.examples()
    witness = problem.solve(yes)
    assert (problem.check(yes, witness), problem.solve(no)) == (True, None)
    assert repr(problem) == f"<Problem {problem.name}>"
    assert len(pictures(problem)) == len(pictures(yes)) == 1
    bare, marked = (u.plot(yes, given).axes[0] for given in (None, witness))
    assert texts(bare) != texts(marked)


@pytest.mark.medium
@pytest.mark.parametrize("reduction", REDUCTIONS, ids=lambda one: one.name)
def test_each_reduction_shows_both_of_its_ends(reduction):
    source, target = reduction.ends
    assert repr(reduction) == f"<Reduction {reduction.name}: {source} to {target}>"
    assert len(pictures(reduction)) == 2


@pytest.mark.medium
def test_a_shipped_gadget_is_labelled_by_what_it_stands_for_and_a_users_by_its_labels(root):
    formula = u.Formula(2, [(1, -2)])
    _, ours = u.plot(formula, [1], reduction=u.SAT_TO_VERTEX_COVER).axes
    assert {"¬x2", "clause c1", "variable x2"} <= set(texts(ours))
    users = runpy.run_path(str(root / "examples" / "independent_set.py"))["REDUCTION"]
    assert texts(u.plot(formula, [1], reduction=users).axes[1]) == ["0, 1", "✓", "0, -2"]
    assert "1, -2" in pictures(users)[1]


@pytest.mark.medium
def test_to_look_at_a_broken_reduction_raises_nothing():
    assert pictures(replace(u.STAR, build=lambda _: 1 / 0)) == []


@pytest.mark.medium
def test_a_wrong_witness_is_drawn_with_its_reason():
    title = u.plot(u.Clique(3, [(0, 1)], 2), [0, 2]).axes[0].get_title()
    assert "no witness: the edge 0-2 is missing" in " ".join(title.split())


@pytest.mark.medium
def test_labels_stay_text():
    labels = ["</text><b>", r"$\frac$", "\x1b"]
    graph = u.Graph(labels, [labels[:2]])
    assert pictures(graph) == [["</text><b>", r"$\frac$", r"\x1b"]]
    assert u.plot(graph)._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("instance", "summary"),
    [
        (
            u.Clique(99, [(0, v) for v in range(1, 99)], 2),
            "<Clique: vertices=99, 98 edges, size=2>",
        ),
        (u.Formula(3, [(1, 2, 3)] * 2_000), "<Formula: variables=3, 2,000 clauses>"),
        (u.Knapsack([(1, 2)] * 9, 3), "<Knapsack: 9 items, capacity=3>"),
    ],
    ids=["graph", "formula", "knapsack"],
)
def test_a_long_repr_is_a_summary_but_str_is_whole(instance, summary):
    assert repr(instance) == summary
    assert eval(str(instance), vars(u)) == instance


@pytest.mark.medium
def test_a_picture_of_a_large_instance_says_that_it_is_cut():
    numbers = u.SubsetSum([10**5_000] * 50, 1)
    assert repr(numbers) == "<SubsetSum: 50 numbers, target=1>"
    assert "only a corner of 50 rows" in numbers._repr_html_()


@pytest.mark.slow
def test_the_error_of_a_check_shows_its_counterexample(root):
    broken = runpy.run_path(str(root / "examples" / "exercises" / "ten.py"))["REDUCTION"]
    with pytest.raises(AssertionError) as raised:
        u.check_reduction(broken, effort="quick")
    error = pickle.loads(pickle.dumps(raised.value))
    assert repr(error).startswith("<Counterexample: YES became NO, on vertices: 1;")
    assert pictures(error) == [["0", "✓"], ["0", "set 0"]]
