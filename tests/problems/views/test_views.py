from itertools import islice

import pytest

from problems.views.layout import Layout
from upmclp import Solution
from verify.paper_problems.catalogue import BUILT_IN_PROBLEMS

each_problem = pytest.mark.parametrize("problem", BUILT_IN_PROBLEMS, ids=lambda one: one.name)


def view_of(problem):
    yes, _ = problem.presentation.examples()
    return problem.presentation.view(yes, Layout(), [])


@each_problem
def test_a_pick_and_its_witness_stand_for_each_other(problem):
    view = view_of(problem)
    whole = [pick for pick in islice(view.picks(), 500) if view.is_whole(pick)]
    assert len(whole) > 1
    assert [view.pick_of(view.witness(pick)) for pick in whole] == whole


@each_problem
def test_what_has_the_wrong_form_is_no_pick(problem):
    view = view_of(problem)
    strangers = ["ab", 7, [99], [1, 1, 1], [[0]], {99: 9}, Solution(["nowhere"])]
    strangers.append(Solution(["b"], {("a", "c"): 1}))
    assert [view.pick_of(stranger) for stranger in strangers] == [None] * len(strangers)


@each_problem
def test_no_mark_on_a_box_is_a_colour_alone(problem):
    view = view_of(problem)
    boxes = {box.key for box in view.diagram.boxes}
    whole = filter(view.is_whole, view.picks())
    marks = {mark for pick in whole for key, mark in view.marks(pick).items() if key in boxes}
    styled = {(mark.style, mark.badge) for mark in marks if mark.style}
    assert styled
    assert all(badge for _, badge in styled)
