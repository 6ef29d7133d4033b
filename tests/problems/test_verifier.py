"""The verifier at its edges. The claim `np-membership` compares it with the checker."""

import sys
from dataclasses import replace

import pytest

from problems.labels import label
from problems.network import Edge, Instance
from problems.verifier import verify

ROAD = Instance(
    {"a": 1, "b": 2, "c": 4},
    [Edge("a", "b", 3, 1, cost=2), Edge("c", "b", 1, 1)],
    radius=2,
    budget=3,
    threshold=7,
)
ARRIVALS = [("a", 0), ("b", 2), ("c", 2)]


def test_the_radius_the_budget_and_the_threshold_may_be_met_exactly():
    assert verify(ROAD, ((["a"], [1, 1]), ARRIVALS))


@pytest.mark.parametrize("change", [{"radius": 1}, {"budget": 2}, {"threshold": 8}])
def test_one_unit_beyond_any_of_them_is_refused(change):
    assert not verify(replace(ROAD, **change), ((["a"], [1, 1]), ARRIVALS))


@pytest.mark.parametrize(
    ("sites", "upgrades", "arrivals"),
    [
        (["a"], [1], ARRIVALS),
        (["a"], [1, 1, 0], ARRIVALS),
        (["a", "b"], [1, 1], ARRIVALS),
        (["a"], [1, 0], ARRIVALS),
        (["a"], [1, 1], ARRIVALS[::-1]),
        (["a"], [0, 1], ARRIVALS),  # b and c vouch only for each other.
        (["a"], [1, 1], [("a", 0), *[("b", 2)] * 3]),  # A node counts once.
    ],
)
def test_a_false_certificate_is_refused(sites, upgrades, arrivals):
    assert not verify(ROAD, ((sites, upgrades), arrivals))


def test_there_is_no_certificate_without_a_question():
    assert not verify(replace(ROAD, threshold=None), ((["a"], [1, 1]), ARRIVALS))


def test_a_label_can_hold_a_number_that_python_refuses_to_print():
    usual = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(4300)
    try:
        assert label("v", -(10**5000)) == "v-1" + "0" * 5000
    finally:
        sys.set_int_max_str_digits(usual)
