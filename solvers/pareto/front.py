"""Drop the dominated outcomes of a list; or drop more, at a known loss."""

import numpy as np

from solvers.common.arrays import Column
from solvers.pareto.grid import MOST_CELLS, Grid
from solvers.pareto.outcomes import Outcomes

_SHORT_LIST = 200
"""Up to this length, sorting is quicker than setting up a grid."""
_CELLS_FOR_AN_OUTCOME = 8
"""A grid that is emptier than this is slower than sorting."""


def pareto_front(outcomes: Outcomes) -> Outcomes:
    """Drop what another outcome of its level and facility count dominates. Sort by level.

    The grid also drops what an outcome with fewer facilities dominates. Callers need neither.
    """
    size = len(outcomes.level)
    if size <= 1:
        return outcomes
    if size > _SHORT_LIST and outcomes.spend.dtype != object:
        grid = Grid.around(outcomes)
        if grid.cells <= min(_CELLS_FOR_AN_OUTCOME * size, MOST_CELLS):
            return grid.front(grid.filled(outcomes))
    return _front_by_sorting(outcomes)


def _front_by_sorting(outcomes: Outcomes) -> Outcomes:
    """Within each group, go up by spend, and keep each weight that sets a new record."""
    group = outcomes.level  # One number for each pair of a level and a count of facilities.
    if np.count_nonzero(outcomes.used):
        group = group * (int(outcomes.used.max()) + 1) + outcomes.used

    spend = outcomes.spend
    weight = outcomes.weight
    span = int(weight.max()) + 1
    if weight.dtype == object or span * (int(group.max()) + 1) >= 2**63:
        # Only the order matters, and ranks cannot overflow.
        span = len(weight)
        spend = _ranks(spend)
        weight = _ranks(weight)

    # Each group is lifted above all earlier ones, so one running maximum serves them all.
    lifted = group * span + weight
    order = np.lexsort((-weight, spend, group))
    record = np.maximum.accumulate(lifted[order])
    keep = np.ones(len(order), bool)
    keep[1:] = record[1:] > record[:-1]
    return outcomes.take(order[keep])


def _ranks(column: Column) -> Column:
    """Small integers in the same order. Python sorts large ones faster than NumPy does."""
    if column.dtype != object:
        return np.unique(column, return_inverse=True)[1]
    values = column.tolist()
    rank = {value: i for i, value in enumerate(sorted(set(values)))}
    return np.fromiter(map(rank.__getitem__, values), np.int64, len(values))


def thinned(front: Outcomes, grain: int) -> Outcomes:
    """Of the outcomes whose weights round down to one multiple of `grain`, keep the cheapest.

    Each that is dropped covers less than a grain more than one that is kept.
    """
    bucket = front.weight // grain
    order = np.lexsort((front.spend, front.used, front.level))
    starts_a_bucket = np.arange(len(order)) == 0
    for column in (front.level[order], front.used[order], bucket[order]):
        starts_a_bucket[1:] |= column[1:] != column[:-1]
    return front.take(order[starts_a_bucket])
