"""The oracle that solves a gadget once for all its labellings."""

from itertools import permutations

import pytest

from problems.knapsack import Knapsack
from reductions.gadget import reduce
from verify.algorithm.answers import optimum
from verify.paper_problems import relabelling
from verify.paper_problems.relabelling import oracle_up_to_labels


@pytest.mark.parametrize("shape", ["star", "path"])
def test_a_gadget_is_solved_once_for_all_orders_of_its_items(shape):
    relabelling._solve_ranked.cache_clear()
    for capacity in (3, 4):
        for items in permutations([(1, 2), (2, 2), (3, 5)]):
            gadget = reduce(shape, Knapsack(items, capacity)).instance
            assert oracle_up_to_labels(gadget).bound == optimum(gadget)
    assert relabelling._solve_ranked.cache_info().misses == 2
