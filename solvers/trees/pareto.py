"""NumPy kernels on lists of outcomes: drop the beaten ones, and add two lists pairwise.

An outcome is (level, facilities used, spend, weight). Each kernel works in a dense table indexed
by spend or by weight, whichever is narrower, if that is cheap; otherwise it sorts.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from solvers.common.clock import Clock, require_memory

Column: TypeAlias = NDArray[Any]

MACHINE_LIMIT = 2**60
"""Below this, spends and weights can be added, or added to _NONE, within 64 bits."""
_NONE = -(2**62)
_PAIRS_AT_ONCE = 500_000
_MOST_CELLS = 4_000_000


class Outcomes(NamedTuple):
    level: Column
    used: Column
    spend: Column
    weight: Column

    def take(self, index: Any) -> "Outcomes":
        return Outcomes(self.level[index], self.used[index], self.spend[index], self.weight[index])


def joined(parts: list[Outcomes]) -> Outcomes:
    return parts[0] if len(parts) == 1 else Outcomes(*map(np.concatenate, zip(*parts, strict=True)))


def spread(start: Column, count: Column) -> tuple[Column, Column]:
    """Every pair (i, j) with start[i] <= j < start[i] + count[i]."""
    owner = np.arange(len(count)).repeat(count)
    return owner, np.arange(len(owner)) + (start + count - count.cumsum())[owner]


def matching(outcomes: Outcomes, levels: Column) -> tuple[Column, Column]:
    """Where the outcomes of each given level start, and how many there are."""
    start = outcomes.level.searchsorted(levels)
    return start, outcomes.level.searchsorted(levels, "right") - start


def unbeaten(outcomes: Outcomes) -> Outcomes:
    """Drop what another outcome of its level and facility count beats. Sort by level."""
    size = len(outcomes.level)
    if size <= 1:
        return outcomes
    if size > 200 and outcomes.spend.dtype != object:
        grid = _Grid.around(outcomes)
        if grid.cells <= min(8 * size, _MOST_CELLS):
            return grid.steps(grid.filled(outcomes))
    group = outcomes.level
    if np.count_nonzero(outcomes.used):
        group = group * (int(outcomes.used.max()) + 1) + outcomes.used
    spend, weight = outcomes.spend, outcomes.weight
    span = int(weight.max()) + 1
    if weight.dtype == object or span * (int(group.max()) + 1) >= 2**63:
        span = size
        spend, weight = _ranks(spend), _ranks(weight)
    # Adding this offset lets one running maximum serve all the groups.
    ranked = group * span + weight
    order = np.lexsort((-weight, spend, group))
    record = np.maximum.accumulate(ranked[order])
    keep = np.ones(size, bool)
    keep[1:] = record[1:] > record[:-1]
    return outcomes.take(order[keep])


def _ranks(column: Column) -> Column:
    """Small integers in the same order. Python sorts large ones faster than NumPy does."""
    if column.dtype != object:
        return np.unique(column, return_inverse=True)[1]
    values = column.tolist()
    rank = {value: i for i, value in enumerate(sorted(set(values)))}
    return np.fromiter(map(rank.__getitem__, values), np.int64, len(values))


def thinned(outcomes: Outcomes, grain: int) -> Outcomes:
    """Keep the cheapest of the unbeaten outcomes whose weights share a multiple of `grain`."""
    level, used, spend, weight = outcomes
    bucket = weight // grain
    order = np.lexsort((spend, used, level))
    new = np.arange(len(order)) == 0
    for column in (level[order], used[order], bucket[order]):
        new[1:] |= column[1:] != column[:-1]
    return outcomes.take(order[new])


def sums(a: Outcomes, b: Outcomes, facilities: int, budget: int, clock: Clock) -> Outcomes:
    """The unbeaten sums, within both limits, of an outcome of `a` and one of `b` on one level."""
    start, count = matching(b, a.level)
    pairs = int(count.sum())
    if pairs > 5_000 and a.spend.dtype != object:
        dense = _dense_sums(a, b, pairs, facilities, budget, clock)
        if dense is not None:
            return dense
    batches = -(-pairs * (10 if a.spend.dtype == object else 1) // _PAIRS_AT_ONCE)
    stride = max(1, len(count) // max(1, batches))
    found = a.take(slice(0))
    for first in range(0, len(count), stride):
        clock.check(pairs / max(1, batches) / 5)
        require_memory(1_000 * len(found.level))
        i, j = spread(start[first : first + stride], count[first : first + stride])
        i += first
        used, spend = a.used[i] + b.used[j], a.spend[i] + b.spend[j]
        new = Outcomes(a.level[i], used, spend, a.weight[i] + b.weight[j])
        new = new.take((used <= facilities) & (spend <= budget))
        found = unbeaten(joined([found, new]) if first else new)
    return found


def _dense_sums(
    a: Outcomes, b: Outcomes, pairs: int, facilities: int, budget: int, clock: Clock
) -> Outcomes | None:
    """Shift the larger table once for each step of the smaller. None if pairing is cheaper."""
    if len(a.level) < len(b.level):
        a, b = b, a
    levels = int(max(a.level[-1], b.level[-1])) + 1
    by_spend = min(budget, np.ptp(a.spend) + np.ptp(b.spend)) <= np.ptp(a.weight) + np.ptp(b.weight)
    large, small = (_Grid.around(side, by_spend, levels) for side in (a, b))
    counts = min(large.shape[1] + small.shape[1] - 1, facilities - large.fewest - small.fewest + 1)
    width = large.shape[2] + small.shape[2] - 1
    if by_spend:
        width = min(width, budget - large.origin - small.origin + 1)
    grid = _Grid(
        (levels, counts, width), by_spend, large.origin + small.origin, large.fewest + small.fewest
    )
    if min(counts, width) <= 0 or max(grid.cells, large.cells, small.cells) > _MOST_CELLS:
        return None
    shifts = small.filled(b)[:, :counts, :width]
    columns = np.argwhere((shifts > _NONE).any(axis=0)).tolist()
    if len(columns) * (large.cells + 4_000) > 40 * pairs:
        return None
    source = large.filled(a)
    table = np.full(grid.shape, _NONE)
    for k, i in columns:
        clock.check(5 + large.cells / 500)
        part = source[:, : counts - k, : width - i]
        target = table[:, k : k + part.shape[1], i : i + part.shape[2]]
        np.maximum(target, part + shifts[:, k, i, None, None], out=target)
    found = grid.steps(table)
    return found.take(found.spend <= budget)


class _Grid(NamedTuple):
    """A table over (level, facilities, index). A lower index is better, and so is a higher value.

    By spend, the index counts up from `origin` and the value is the weight. By weight, both
    change places and signs.
    """

    shape: tuple[int, int, int]
    by_spend: bool
    origin: int
    fewest: int

    @classmethod
    def around(cls, outcomes: Outcomes, by_spend: bool | None = None, levels: int = 0) -> "_Grid":
        if by_spend is None:
            by_spend = bool(np.ptp(outcomes.spend) <= np.ptp(outcomes.weight))
        index = outcomes.spend if by_spend else -outcomes.weight
        origin, fewest = int(index.min()), int(outcomes.used.min())
        counts, width = int(outcomes.used.max()) - fewest + 1, int(index.max()) - origin + 1
        return cls(
            (levels or int(outcomes.level.max()) + 1, counts, width), by_spend, origin, fewest
        )

    @property
    def cells(self) -> int:
        return self.shape[0] * self.shape[1] * self.shape[2]

    def filled(self, outcomes: Outcomes) -> Column:
        index, value = outcomes.spend, outcomes.weight
        if not self.by_spend:
            index, value = -value, -index
        row = outcomes.level * self.shape[1] + (outcomes.used - self.fewest)
        table = np.full(self.cells, _NONE)
        np.maximum.at(table, row * self.shape[2] + (index - self.origin), value)
        return table.reshape(self.shape)

    def steps(self, table: Column) -> Outcomes:
        """The cells that beat every cell with a lower index, or with fewer facilities."""
        record = np.maximum.accumulate(table, axis=2)
        keep = table > -2 * MACHINE_LIMIT
        keep[:, :, 1:] &= table[:, :, 1:] > record[:, :, :-1]
        if self.shape[1] > 1:
            keep[:, 1:] &= table[:, 1:] > np.maximum.accumulate(record[:, :-1], axis=1)
        cells = np.flatnonzero(keep)  # Far quicker than asking for three indices.
        row = cells // self.shape[2]
        level, index = row // self.shape[1], cells - row * self.shape[2] + self.origin
        used, value = row - level * self.shape[1], table.ravel()[cells]
        spend, weight = (index, value) if self.by_spend else (-value, -index)
        return Outcomes(level, used + self.fewest, spend, weight)
