"""The gadgets are the paper's, number for number; the claims test that they work."""

from fractions import Fraction

import pytest

from upmclp import PATH, STAR, Edge, InputError, Instance, Knapsack, Solution, check, reduce, solve

KNAPSACK = Knapsack([(2, 3), (5, 4)], capacity=6, target=4)


def test_the_star_of_theorem_3():
    edges = [Edge("v0", "v1", 8, 5, 1), Edge("v0", "v2", 11, 5, 1)]
    assert STAR.build(KNAPSACK) == Instance({"v0": 8, "v1": 3, "v2": 4}, edges, 6, 6, 1, 12)


def test_the_path_of_theorem_5():
    edges = [Edge("v1", "v2", 8, 5, 1), Edge("v2", "v3", 12, 5, 1), Edge("v3", "v4", 11, 5, 1)]
    assert PATH.build(KNAPSACK) == Instance(
        {"v1": 8, "v2": 3, "v3": 8, "v4": 4}, edges, 6, 6, 2, 20
    )


@pytest.mark.parametrize(
    ("shape", "sites", "upgrades"),
    [
        ("star", ["v2"], {("v2", "v0"): 5, ("v0", "v1"): Fraction(2, 3)}),
        ("path", ["v1", "v4"], {("v4", "v3"): 5, ("v2", "v3"): Fraction(1, 2)}),
    ],
)
def test_backward_takes_a_displaced_facility_and_waste(shape, sites, upgrades):
    gadget = reduce(shape, KNAPSACK)
    assert check(gadget.instance, Solution(sites, upgrades)).meets_threshold
    assert gadget.backward(Solution(sites, upgrades)) == [1]


@pytest.mark.parametrize(
    ("shape", "offset"), [("star", Fraction(8, 20)), ("path", Fraction(16, 20))]
)
def test_decimals_are_scaled_exactly(shape, offset):
    gadget = reduce(shape, Knapsack([(0.1, 0.1), (0.2, 0.25)], capacity=0.3, target=0.31))
    assert (gadget.weight_scale, gadget.value_scale, gadget.offset) == (10, 20, offset)
    assert gadget.instance.threshold == offset * 20 + 7
    assert gadget.backward(solve(gadget.instance).solution) == [0, 1]


def test_forward_takes_any_packing_that_fits():
    gadget = reduce("star", KNAPSACK)
    assert gadget.forward([0]) == Solution(["v0"], {("v0", "v1"): 2})


def test_bad_arguments_are_refused():
    gadget = reduce("star", KNAPSACK)
    with pytest.raises(InputError, match="weighs 7, more than the capacity 6"):
        gadget.forward([0, 1])
    with pytest.raises(InputError, match="not a set of item positions"):
        gadget.forward([2])
    with pytest.raises(InputError, match="spends 10"):
        gadget.backward(Solution(["v0"], {("v0", "v1"): 5, ("v0", "v2"): 5}))
    with pytest.raises(InputError, match="'ring' is not one of star, path, triangles"):
        reduce("ring", KNAPSACK)


@pytest.mark.parametrize("reduction", [STAR, PATH])
def test_no_target_means_no_threshold(reduction):
    assert reduction.build(KNAPSACK.with_target(None)).threshold is None
