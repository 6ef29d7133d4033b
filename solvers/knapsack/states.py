"""A list of the Pareto-optimal ways to change a packing."""

from typing import NamedTuple

import numpy as np

from solvers.common.arrays import Column


class _Layer(NamedTuple):
    """How the list was made when one item was added. Entry i came from the position `origin[i]`
    of the old list if that is below `old_length`. If not, it also flipped the item."""

    item: int
    old_length: int
    origin: Column


class States:
    """A state is a packing, known by its `excess` weight over the capacity and by its `value`.

    Invariant: both increase strictly along the list, so no state dominates another. A state with
    an excess above 0 is kept, since a later flip may take an item out again.
    """

    def __init__(self, excess: int, value: int, dtype: type) -> None:
        self.excess: Column = np.array([excess], dtype)
        self.value: Column = np.array([value], dtype)
        self._layers: list[_Layer] = []

    def __len__(self) -> int:
        return len(self.value)

    def flip(self, item: int, weight: int, value: int) -> None:
        """Add the choice to pack that item; or to take it out, if its numbers are negative."""
        excesses = np.concatenate([self.excess, self.excess + weight])
        values = np.concatenate([self.value, self.value + value])

        # In order of excess, keep each state that is worth more than all before it.
        order = excesses.argsort(kind="stable")
        record = np.maximum.accumulate(values[order])
        order = order[np.concatenate([[True], record[1:] > record[:-1]])]
        self._layers.append(_Layer(item, len(self.excess), order.astype(np.int32)))
        self.excess = excesses[order]
        self.value = values[order]

        # Of two with the same excess, the later one is now the better.
        self.keep(np.concatenate([self.excess[:-1] < self.excess[1:], [True]]))

    def keep(self, mask: Column) -> None:
        item, old_length, origin = self._layers.pop()
        self._layers.append(_Layer(item, old_length, origin[mask]))
        self.excess = self.excess[mask]
        self.value = self.value[mask]

    def flipped(self, position: int) -> list[int]:
        """The items that the state at that position has flipped."""
        items = []
        for item, old_length, origin in reversed(self._layers):
            was_flipped, position = divmod(int(origin[position]), old_length)
            if was_flipped:
                items.append(item)
        return items
