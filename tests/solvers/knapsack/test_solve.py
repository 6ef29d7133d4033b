"""The knapsack DP at a limit, and on odd items."""

import random

from problems.clock import Clock
from solvers.knapsack.solve import knapsack_dp
from tests.support import GAP
from upmclp import Knapsack, solve_knapsack


def test_a_stopped_knapsack_dp_gives_a_packing_and_a_valid_bound():
    result = knapsack_dp(GAP, Clock(deadline=0))
    assert result.status == "feasible"
    assert result.value <= 3415 <= result.upper_bound


def test_the_knapsack_dp_takes_zeros_decimals_and_items_too_heavy():
    assert solve_knapsack(Knapsack([(0, 0.5), (1, 0), (9, 9), (0.25, 2)], 0.25)).items == (0, 3)
    assert solve_knapsack(Knapsack([(2, 1)], 1)).value == 0


def test_a_stopped_subset_sum_is_nearly_full():
    draw = random.Random(0)
    sizes = [2 * draw.randrange(10**8, 5 * 10**8) for _ in range(60)]
    knapsack = Knapsack([(x, x) for x in sizes], sum(sizes) // 2 | 1)
    assert knapsack_dp(knapsack, Clock(deadline=0)).value > knapsack.capacity - 10**4
