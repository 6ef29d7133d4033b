"""Lists of outcomes, held as columns.

An outcome is what a part of a solution achieves: (level, facilities used, spend, weight covered).
The level tells apart outcomes that the rest of the network cannot treat alike. On one level, an
outcome dominates another if it uses no more, spends no more and covers no less.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from solvers.common.arrays import Column


class Entry(NamedTuple):
    """One outcome. Its level is a position in a node's list of levels."""

    level: int
    used: int
    spend: int
    weight: int


class Outcomes(NamedTuple):
    """Entry i is made of the i-th number of each column. A finished list is sorted by level."""

    level: Column
    used: Column
    spend: Column
    weight: Column

    def take(self, index: Any) -> "Outcomes":
        """The outcomes that a mask, a slice or an array of positions selects."""
        return Outcomes(self.level[index], self.used[index], self.spend[index], self.weight[index])

    def entry(self, i: int) -> Entry:
        return Entry(int(self.level[i]), int(self.used[i]), int(self.spend[i]), int(self.weight[i]))

    def entries(self) -> Iterator[Entry]:
        return map(Entry, *(column.tolist() for column in self))

    def heaviest(self) -> Entry:
        return self.entry(int(self.weight.argmax()))

    def on_level(self, level: int) -> "Outcomes":
        first, last = self.level.searchsorted([level, level + 1])
        return self.take(slice(first, last))

    def holds(self, entry: Entry) -> bool:
        _, used, spend, weight = self.on_level(entry.level)
        same = (weight == entry.weight) & (spend == entry.spend) & (used == entry.used)
        return bool(same.any())


def joined(parts: list[Outcomes]) -> Outcomes:
    """The lists, one after another."""
    if len(parts) == 1:
        return parts[0]
    return Outcomes(*map(np.concatenate, zip(*parts, strict=True)))


def matching(outcomes: Outcomes, levels: Column) -> tuple[Column, Column]:
    """Where the outcomes of each given level start, and how many there are."""
    start = outcomes.level.searchsorted(levels)
    return start, outcomes.level.searchsorted(levels, "right") - start
