"""Bellman's table over the capacity, one NumPy row at a time, in O(nK)."""

from typing import NamedTuple

import numpy as np

from problems.clock import Clock
from solvers.common.arrays import Column


class _Choices(NamedTuple):
    """For one item: a bit for each of those cells, set if its best packing took the item."""

    item: int
    cells: range
    bits: Column

    def took_it(self, cell: int) -> bool:
        if cell not in self.cells:
            return False
        byte, bit = divmod(cell - self.cells.start, 8)
        return bool(self.bits[byte] >> bit & 1)


def pack_by_table(
    weights: list[int], values: list[int], capacity: int, clock: Clock, block: int
) -> list[int]:
    """The positions of a best packing. The total value must be below 2^63.

    best[c] is the value of some packing within weight c. A best packing leaves no space for a
    further item. So only the cells from which the items to come could nearly fill the capacity are
    kept up, as far as the items so far can reach. Light items come first, while that is not far.
    """
    best = np.zeros(capacity + 1, np.int32 if sum(values) < 2**31 else np.int64)
    improved = np.zeros(capacity + 1, bool)
    most_left_out = sum(weights) + max(weights, default=0) - capacity

    choices = []
    load = 0  # The weight of all the items so far.
    for item in sorted(range(len(weights)), key=weights.__getitem__):
        clock.check()
        weight = weights[item]
        load += weight
        low = max(weight, load - most_left_out)
        high = min(load, capacity) + 1
        # From the top down, so that no cell is read after this item was put in it.
        for end in range(high, low, -block):
            start = max(low, end - block)
            with_item = best[start - weight : end - weight] + values[item]
            without = best[start:end]
            np.greater(with_item, without, out=improved[start:end])
            np.maximum(with_item, without, out=without)
        bits = np.packbits(improved[low:high], bitorder="little")
        choices.append(_Choices(item, range(low, high), bits))
    return _trace_back(choices, weights, cell=int(best.argmax()))


def _trace_back(choices: list[_Choices], weights: list[int], cell: int) -> list[int]:
    packing = []
    for row in reversed(choices):
        if row.took_it(cell):
            packing.append(row.item)
            cell -= weights[row.item]
    return packing
