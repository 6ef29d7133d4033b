"""The checker of Up-MCLP, at each boundary of the definition."""

from dataclasses import replace
from fractions import Fraction

import pytest

from upmclp import Edge, Instance, Solution, check

TINY = Fraction(1, 10**12)


ROAD = Instance(
    {"a": 1, "b": 2, "c": 4, "d": 8},
    [Edge("a", "b", 3, 2, 2), Edge("b", "c", 1)],
    radius=2,
    budget=2,
    threshold=3,
)


TWINS = Instance({"a": 1, "b": 2}, [Edge("a", "b", 3, 1), Edge("b", "a", 4, 3)], radius=1, budget=9)


def test_exactly_the_radius_is_covered_and_exactly_the_budget_is_allowed():
    found = check(ROAD, Solution("a", {("b", "a"): 1}))
    assert (found.valid, found.spent, found.covered, found.covered_weight) == (
        True,
        2,
        ("a", "b"),
        3,
    )
    assert (found.meets_threshold, found.violations) == (True, ())


def test_a_hair_beyond_the_radius_is_not_covered():
    found = check(ROAD, Solution("a", {("a", "b"): 1 - TINY}))
    assert (found.covered, found.meets_threshold) == (("a",), False)


def test_no_upgrade_and_the_full_upgrade_are_within_bounds():
    rich = replace(ROAD, budget=4, threshold=None)
    found = check(rich, Solution("a", {("a", "b"): 2, ("b", "c"): 0}))
    assert (found.covered_weight, found.meets_threshold) == (7, None)


def test_decimals_are_exact():
    path = Instance({0: 1, 1: 1, 2: 1}, [Edge(0, 1, 0.1), Edge(1, 2, 0.2)], radius=0.3)
    assert check(path, Solution([0])).covered_weight == 3


def test_any_facility_can_cover_a_node():
    assert check(replace(ROAD, facilities=2), Solution("dc")).covered == ("b", "c", "d")


@pytest.mark.parametrize(("upgrades", "weight"), [({("a", "b", 0): 1}, 1), ({("a", "b", 1): 3}, 3)])
@pytest.mark.parametrize("order", [1, -1])
def test_the_shorter_of_parallel_edges_counts(upgrades, weight, order):
    assert (
        check(replace(TWINS, edges=TWINS.edges[::order]), Solution("a", upgrades)).covered_weight
        == weight
    )


@pytest.mark.parametrize(
    ("instance", "sites", "upgrades", "violation"),
    [
        (ROAD, "a", {("a", "b"): 1 + TINY / 2}, "it spends 2.000000000001, more than the budget 2"),
        (ROAD, "a", {("a", "b"): -1}, "edge 'a' - 'b' is upgraded by -1, outside 0 to 2"),
        (ROAD, "a", {("b", "c"): 0.5}, "edge 'b' - 'c' is upgraded by 0.5, outside 0 to 0"),
        (ROAD, "a", {("a", "c"): 0}, "there is no edge 'a' - 'c'"),
        (ROAD, "a", {("a", "b"): 1, ("b", "a"): 0}, "edge 'b' - 'a' is upgraded twice"),
        (ROAD, "z", {}, "facility 'z' is not a node"),
        (ROAD, "ab", {}, "it has 2 facilities, not 1"),
        (ROAD, "", {}, "it has 0 facilities, not 1"),
        (replace(ROAD, facilities=2), "aa", {}, "facility 'a' is listed 2 times"),
        (TWINS, "a", {("a", "b"): 1}, "edge 'a' - 'b' has parallels, so its upgrade needs a key"),
        (TWINS, "a", {("a", "b", 2): 1}, "there is no edge 'a' - 'b' (key 2)"),
    ],
)
def test_an_invalid_solution_has_a_reason_and_no_weight(instance, sites, upgrades, violation):
    found = check(instance, Solution(sites, upgrades))
    assert (found.valid, found.violations, found.covered_weight) == (False, (violation,), None)
    assert found.spent is not None
