"""The recurrence over intervals on a dense table, for when the weights or the budget are small."""

import numpy as np

from problems.clock import TABLE_BYTES, Clock
from solvers.common.arrays import Column
from solvers.common.indexed import Indexed
from solvers.paths.estimates import WIDEST
from solvers.paths.intervals import Ending, Interval


class IntervalTable:
    """tables[j][k, i] is the best score on the first j nodes with at most k intervals.

    Indexed by weight, i is the weight covered and the score is minus the spend. Indexed by
    budget, i is the spend and the score is the weight. One recurrence serves both, and the
    narrower is taken.
    """

    def __init__(self, ending: Ending, network: Indexed) -> None:
        self._ending = ending
        self._facilities = network.instance.facilities
        budget = int(network.budget)
        heaviest = max(interval.weight for group in ending for interval in group)
        most_weight = min(network.total, self._facilities * heaviest)
        self._by_weight = most_weight <= budget
        self._width = min(most_weight, budget) + 1
        self._impossible = -budget - 1 if self._by_weight else -network.total - 1
        # No score falls below twice that. The narrowest type that holds it is the quickest.
        self._dtype = np.min_scalar_type(2 * self._impossible)

    def is_narrow(self) -> bool:
        """Whether the table fits in memory, and is likely to be quicker than lists of outcomes."""
        nodes = len(self._ending)
        cell_bytes = 48 + self._impossible.bit_length() // 7 if self._dtype.hasobject else 8
        if cell_bytes * nodes * (self._facilities + 1) * self._width > TABLE_BYTES:
            return False
        # A short path has few outcomes. Uniform weights must get the table, which is polynomial.
        longest_list = 4 ** min(nodes, 32)
        return self._width <= max(nodes + 1, min(WIDEST, longest_list))

    def solve(self, clock: Clock) -> tuple[list[Interval], int]:
        """The best intervals, and their weight."""
        tables = self._fill(clock)
        scores = tables[-1][self._facilities]
        if self._by_weight:
            index = int(np.flatnonzero(scores > self._impossible)[-1])
            weight = index
        else:
            index = int(np.argmax(scores))
            weight = int(scores[index])
        return self._trace_back(tables, index), weight

    def _effect(self, interval: Interval) -> tuple[int, int]:
        """What the interval adds to the index, and to the score."""
        if self._by_weight:
            return interval.weight, -interval.spend
        return interval.spend, interval.weight

    def _fill(self, clock: Clock) -> list[Column]:
        tables: list[Column] = [
            np.full((self._facilities + 1, self._width), self._impossible, self._dtype)
        ]
        tables[0][:, 0] = 0
        for intervals in self._ending:
            table = tables[-1].copy()  # The new node may stay uncovered.
            for interval in intervals:
                clock.check(5 + table.size / 500)
                shift, gain = self._effect(interval)
                with_it = tables[interval.first][:-1, : self._width - shift] + gain
                np.maximum(table[1:, shift:], with_it, out=table[1:, shift:])
            tables.append(table)
        return tables

    def _trace_back(self, tables: list[Column], index: int) -> list[Interval]:
        chosen = []
        j = len(self._ending)
        k = self._facilities
        while j:
            score = tables[j][k, index]
            if score == tables[j - 1][k, index]:
                j -= 1
                continue
            for interval in self._ending[j - 1]:
                shift, gain = self._effect(interval)
                if shift <= index and tables[interval.first][k - 1, index - shift] + gain == score:
                    break
            chosen.append(interval)
            j = interval.first
            k -= 1
            index -= shift
        return chosen
