"""Rough running times in seconds, to rank the solvers that fit. No answer depends on them."""

import math
from functools import cached_property

from problems.network import Instance
from problems.numbers import Number, common_unit
from solvers.common.clock import TABLE_BYTES
from solvers.common.walks import fully_upgraded, line_up, neighbours

_HUGE = 10**12
WIDEST = 2**16
"""Beyond this many columns, the path solver keeps lists of outcomes in place of a table."""


class Estimates:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._nodes = len(instance.weights)

    def algorithm_one(self) -> float:
        return self._nodes * (1e-5 + 2e-7 * self._reach**2)

    def path(self) -> float:
        cells = (self._instance.facilities + 1) * self._width
        if 8 * cells * self._nodes > TABLE_BYTES or self._width > max(WIDEST, self._nodes + 1):
            prices = 200 * self._instance.facilities * self._nodes
            return (
                self._nodes * (3e-3 + 1e-4 * self._reach**2) + 1e-8 * prices
                if prices < TABLE_BYTES
                else math.inf
            )
        return self._nodes * (
            3e-5 + 5e-7 * self._reach**2 + 2 * self._reach * (4e-6 + 1e-9 * cells)
        )

    def tree_on_a_path(self) -> float:
        """Hopeless edges cut a path into pieces, and the tables never span more than a piece."""
        levels = min(self._instance.radius // self._length_unit + 1, 2 ** min(2 * self._reach, 40))
        longest = max(self._pieces)
        entries = min(self._instance.facilities, longest) * min(self._width, 2 ** min(longest, 40))
        return float(self._nodes * (1e-3 + 5e-7 * levels * entries))

    @cached_property
    def _shortest(self) -> list[Number]:
        return [fully_upgraded(edge) for edge in line_up(neighbours(self._instance))[1]]

    @cached_property
    def _pieces(self) -> list[int]:
        pieces = [1]
        for length in self._shortest:
            if length > self._instance.radius:
                pieces.append(0)
            pieces[-1] += 1
        return pieces

    @cached_property
    def _reach(self) -> int:
        """How many nodes lie within reach on one side of a node, on average."""
        span: Number = 0
        first = total = 0
        for last, length in enumerate(self._shortest):
            span += length
            while span > self._instance.radius:
                span -= self._shortest[first]
                first += 1
            total += last + 1 - first
        return total // self._nodes + 1

    @cached_property
    def _length_unit(self) -> Number:
        return common_unit(
            [self._instance.radius, *self._shortest, *(e.length for e in self._instance.edges)]
        )

    @cached_property
    def _width(self) -> int:
        """The columns of a table that is indexed by weight or by budget, whichever is fewer."""
        instance = self._instance
        weights = instance.weights.values()
        most = min(sum(weights), instance.facilities * 2 * self._reach * max(weights))
        spend_unit = self._length_unit * common_unit(edge.cost for edge in instance.edges)
        return 1 + min(most // common_unit(weights), instance.budget // spend_unit, _HUGE)
