"""Outcomes as a dense table. That beats sorting where the spends or the weights span few values."""

from typing import NamedTuple

import numpy as np

from solvers.common.arrays import MACHINE_LIMIT, Column
from solvers.pareto.outcomes import Outcomes

EMPTY_CELL = -(2**62)
"""It stays far below 0, and within 64 bits, when a number below MACHINE_LIMIT is added to it."""
MOST_CELLS = 4_000_000
"""A larger table is never made, so that its few copies stay well within the memory limit."""


class Grid(NamedTuple):
    """The layout of a table over (level, facilities used, index), whose cells hold a value.

    By spend, the index is the spend and the value is the weight. By weight, the index is minus the
    weight and the value is minus the spend. Either way a lower index is better, and so is a higher
    value, so one kernel serves both.
    """

    shape: tuple[int, int, int]
    by_spend: bool
    first_index: int
    fewest_used: int

    @classmethod
    def around(cls, outcomes: Outcomes, by_spend: bool | None = None, levels: int = 0) -> "Grid":
        """The smallest grid that holds them. By default its index is the narrower of the two."""
        if by_spend is None:
            by_spend = bool(np.ptp(outcomes.spend) <= np.ptp(outcomes.weight))
        index = outcomes.spend if by_spend else -outcomes.weight
        first_index = int(index.min())
        fewest_used = int(outcomes.used.min())
        levels = levels or int(outcomes.level.max()) + 1
        counts = int(outcomes.used.max()) - fewest_used + 1
        width = int(index.max()) - first_index + 1
        return cls((levels, counts, width), by_spend, first_index, fewest_used)

    @property
    def cells(self) -> int:
        return self.shape[0] * self.shape[1] * self.shape[2]

    def filled(self, outcomes: Outcomes) -> Column:
        """The table, with the best value in each cell that an outcome falls in."""
        if self.by_spend:
            index = outcomes.spend
            value = outcomes.weight
        else:
            index = -outcomes.weight
            value = -outcomes.spend
        _, counts, width = self.shape
        row = outcomes.level * counts + (outcomes.used - self.fewest_used)
        table = np.full(self.cells, EMPTY_CELL)
        np.maximum.at(table, row * width + (index - self.first_index), value)
        return table.reshape(self.shape)

    def front(self, table: Column) -> Outcomes:
        """The cells that beat every cell with a lower index, or with fewer facilities."""
        _, counts, width = self.shape
        record = np.maximum.accumulate(table, axis=2)
        keep = table > -2 * MACHINE_LIMIT  # A sum with an empty cell is empty too.
        keep[:, :, 1:] &= table[:, :, 1:] > record[:, :, :-1]
        if counts > 1:
            keep[:, 1:] &= table[:, 1:] > np.maximum.accumulate(record[:, :-1], axis=1)

        cells = np.flatnonzero(keep)  # Far quicker than asking for three indices.
        row = cells // width
        level = row // counts
        used = row - level * counts + self.fewest_used
        index = cells - row * width + self.first_index
        value = table.ravel()[cells]
        if self.by_spend:
            return Outcomes(level, used, spend=index, weight=value)
        return Outcomes(level, used, spend=-value, weight=-index)
