"""Instances that are large, lopsided or numerically treacherous, each with its optimum."""

from dataclasses import replace

import pytest

from benchmarks.networks import (
    bushy_tree,
    grid,
    one_city,
    varied,
)
from tests.support import GAP, optimum
from upmclp import (
    Knapsack,
    read_knapsacks,
    reduce,
)


@pytest.mark.medium
@pytest.mark.parametrize(
    ("make", "right"),
    [
        (lambda: grid(40, 110, 0, 3), 55_602),
        (lambda: grid(78, 12, 5, 3), 2_122),
        (lambda: one_city(4), 100_000_693),
        (lambda: one_city(5), 100_000_908),
        (lambda: one_city(5, 10**30), 10**30 + 908),
        (lambda: bushy_tree(20_001), 580),
    ],
    ids=["no budget", "6,084 nodes", "one city", "more villages", "a larger city", "bushy tree"],
)
def test_large_and_lopsided_instances_are_proved(make, right):
    assert optimum(make(), time_limit=600) == right


@pytest.mark.parametrize("costs", [1, 3])
def test_of_two_cities_only_one_can_be_covered(costs):
    villages = varied(grid(5, 14, 10, 1), costs)

    def with_cities(weight):
        return replace(villages, weights={**villages.weights, 0: weight, 24: weight})

    assert optimum(with_cities(10**20)) - 10**20 == optimum(with_cities(10**4)) - 10**4 < 10**4


@pytest.mark.medium
@pytest.mark.filterwarnings("ignore:.*the value is read first:upmclp.InputNote")
def test_a_large_capacity_is_proved_through_its_star(root):
    [knapsack] = read_knapsacks(root / "tests/cases/files/large-capacity.txt")
    gadget = reduce("star", knapsack)
    assert optimum(gadget.instance) - gadget.offset == 3_924_317


TOLERANCE = Knapsack([(83604451, 26), (34285250, 23), (99560965, 27), (48121822, 24)], 217450665)


@pytest.mark.parametrize("solver", ["milp", "milp-compact", "tree"])
@pytest.mark.parametrize("shape", ["star", "path"])
@pytest.mark.parametrize(
    ("knapsack", "right"), [(GAP, 3415), (TOLERANCE, 74)], ids=["gap", "tolerance"]
)
def test_the_traps(knapsack, right, shape, solver):
    gadget = reduce(shape, knapsack)
    assert optimum(gadget.instance, solver) - gadget.offset == right
