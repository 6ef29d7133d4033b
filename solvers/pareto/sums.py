"""The outcomes of two independent parts, taken together."""

import numpy as np

from problems.clock import Clock, require_memory
from problems.numbers import divide_up
from solvers.common.arrays import spread
from solvers.pareto.front import pareto_front
from solvers.pareto.grid import EMPTY_CELL, MOST_CELLS, Grid
from solvers.pareto.outcomes import Outcomes, joined, matching

_FEW_PAIRS = 5_000
"""Up to this many, it is quicker to list the pairs than to set up a grid."""
_PAIRS_AT_ONCE = 500_000
"""Pairs are listed in batches of this size, which bounds the memory."""
_LARGE_INTEGER_FACTOR = 10
"""A Python integer takes about so many times the memory of a machine one."""
_CELLS_FOR_A_PAIR = 40
"""To list and sort one pair takes as long as to shift so many cells of a grid."""
_CELLS_FOR_A_SHIFT = 4_000
"""The calls of NumPy for one shift take as long as so many cells."""


def sums(a: Outcomes, b: Outcomes, facilities: int, budget: int, clock: Clock) -> Outcomes:
    """The Pareto front, within both limits, of the sums of one outcome of each on one level."""
    start, count = matching(b, a.level)  # For each outcome of a, its partners in b.
    pairs = int(count.sum())
    large_integers = a.spend.dtype == object
    if pairs > _FEW_PAIRS and not large_integers:
        dense = _dense_sums(a, b, pairs, facilities, budget, clock)
        if dense is not None:
            return dense

    size = pairs * _LARGE_INTEGER_FACTOR if large_integers else pairs
    batches = max(1, divide_up(size, _PAIRS_AT_ONCE))
    stride = max(1, len(count) // batches)
    front = a.take(slice(0))
    for first in range(0, len(count), stride):
        clock.check(pairs / batches / 5)
        require_memory(1_000 * len(front.level))
        i, j = spread(start[first : first + stride], count[first : first + stride])
        i += first
        used = a.used[i] + b.used[j]
        spend = a.spend[i] + b.spend[j]
        batch = Outcomes(a.level[i], used, spend, a.weight[i] + b.weight[j])
        batch = batch.take((used <= facilities) & (spend <= budget))
        front = pareto_front(joined([front, batch]) if first else batch)
    return front


def _dense_sums(
    a: Outcomes, b: Outcomes, pairs: int, facilities: int, budget: int, clock: Clock
) -> Outcomes | None:
    """Shift the larger table once for each cell that the smaller uses on some level.

    None comes back if listing the pairs is cheaper.
    """
    if len(a.level) < len(b.level):
        a, b = b, a
    levels = int(max(a.level[-1], b.level[-1])) + 1
    span_of_spends = min(budget, np.ptp(a.spend) + np.ptp(b.spend))
    by_spend = span_of_spends <= np.ptp(a.weight) + np.ptp(b.weight)
    large = Grid.around(a, by_spend, levels)
    small = Grid.around(b, by_spend, levels)
    grid = _grid_of_sums(large, small, facilities, budget)
    _, counts, width = grid.shape
    if min(counts, width) <= 0 or max(grid.cells, large.cells, small.cells) > MOST_CELLS:
        return None

    addends = small.filled(b)[:, :counts, :width]
    shifts = np.argwhere((addends > EMPTY_CELL).any(axis=0)).tolist()
    if len(shifts) * (large.cells + _CELLS_FOR_A_SHIFT) > _CELLS_FOR_A_PAIR * pairs:
        return None

    source = large.filled(a)
    table = np.full(grid.shape, EMPTY_CELL)
    for used, index in shifts:
        clock.check(5 + large.cells / 500)
        part = source[:, : counts - used, : width - index]
        target = table[:, used : used + part.shape[1], index : index + part.shape[2]]
        np.maximum(target, part + addends[:, used, index, None, None], out=target)
    front = grid.front(table)
    return front.take(front.spend <= budget)  # A grid by weight has not kept the budget.


def _grid_of_sums(a: Grid, b: Grid, facilities: int, budget: int) -> Grid:
    """A cell for the sum of any two cells, but for those that pass a limit."""
    fewest_used = a.fewest_used + b.fewest_used
    first_index = a.first_index + b.first_index
    counts = min(a.shape[1] + b.shape[1] - 1, facilities - fewest_used + 1)
    width = a.shape[2] + b.shape[2] - 1
    if a.by_spend:
        width = min(width, budget - first_index + 1)
    return Grid((a.shape[0], counts, width), a.by_spend, first_index, fewest_used)
