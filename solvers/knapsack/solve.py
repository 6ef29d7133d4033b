"""The knapsack dynamic program: lists of states that a bound keeps short, or else a dense table."""

import math
from collections.abc import Sequence

from problems.clock import TABLE_BYTES, UNLIMITED, Clock, Stopped
from problems.knapsack import Knapsack, packing_fault
from problems.numbers import Number, common_unit
from solvers.knapsack.core import Core
from solvers.knapsack.result import KnapsackResult
from solvers.knapsack.table import pack_by_table
from solvers.knapsack.tuning import DEFAULT_KNAPSACK_TUNING, KnapsackTuning


def knapsack_dp(
    knapsack: Knapsack, clock: Clock = UNLIMITED, tuning: KnapsackTuning = DEFAULT_KNAPSACK_TUNING
) -> KnapsackResult:
    """Pack the most value, in O(nK) time or better. At a limit, the packing is nearly optimal.

    >>> knapsack_dp(Knapsack([(2, 3), (3, 4), (4, 5)], capacity=5))
    KnapsackResult(items=(0, 1), value=7, upper_bound=7)
    """
    items = knapsack.items
    capacity = knapsack.capacity
    weightless = [i for i, item in enumerate(items) if item.value and not item.weight]
    useful = [i for i, item in enumerate(items) if item.value and 0 < item.weight <= capacity]

    weights, weight_unit = _in_whole_units([items[i].weight for i in useful])
    values, value_unit = _in_whole_units([items[i].value for i in useful])
    chosen, missed = _best_packing(weights, values, capacity // weight_unit, clock, tuning)

    packing = tuple(sorted(weightless + [useful[i] for i in chosen]))
    fault = packing_fault(knapsack.with_target(None), packing)
    if fault:
        raise AssertionError(f"the knapsack DP's packing is wrong: {fault}")
    value = knapsack.value_of(packing)
    return KnapsackResult(packing, value, upper_bound=value + missed * value_unit)


def _in_whole_units(numbers: list[Number]) -> tuple[list[int], Number]:
    unit = common_unit(numbers)
    return [number // unit for number in numbers], unit


def _best_packing(
    weights: list[int], values: list[int], capacity: int, clock: Clock, tuning: KnapsackTuning
) -> tuple[Sequence[int], int]:
    """The chosen items, and how much more a packing could be worth. Each item fits by itself."""
    if sum(weights) <= capacity:
        return range(len(weights)), 0

    most_states = _states_worth_trying(weights, values, capacity, tuning)
    if most_states < tuning.states_for_an_item and clock.left() > 0:
        # The whole table takes less time than the lists would for their first item.
        return pack_by_table(weights, values, capacity, UNLIMITED, tuning.block), 0

    core = Core(weights, values, capacity, tuning)
    try:
        if not core.expand(most_states, clock):
            core.fill_table(clock)
        return core.packing(), 0
    except Stopped:
        core.pair_up()
        return core.packing(), core.bound - core.value


def _states_worth_trying(
    weights: list[int], values: list[int], capacity: int, tuning: KnapsackTuning
) -> float:
    """How many states the lists may make before the table takes over; endless if it cannot."""
    bytes_for_a_column = len(weights) // 8 + 10  # A bit for each item, and the working rows.
    table_fits = bytes_for_a_column * capacity < TABLE_BYTES and sum(values) < 2**63
    if not table_fits:
        return math.inf
    states = len(weights) * capacity // tuning.cells_for_a_state
    if capacity > tuning.cached_row:
        states *= tuning.out_of_cache
    return states
