"""The knapsack dynamic program: lists of states that a bound keeps short, or else a dense table."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from problems.knapsack import Knapsack, packing_fault
from problems.numbers import Number, common_unit
from solvers.common.clock import TABLE_BYTES, UNLIMITED, Clock, Stopped, require_memory

_CELLS_FOR_A_STATE, _STATES_IN_A_STEP = 2_000, 800
"""The lists get one state for so many cells of the table, a small part of the table's time. A
step's calls of NumPy take as long as so many states."""
_CACHED, _OUT_OF_CACHE = 2**22, 16
"""A longer row than that is slow to fill, so the lists then get so many times more."""
_END_IN_SIGHT = 4
"""Lists that would end within so many times their share, at their present length, may go on."""
_BLOCK = 2**18
"""The table is filled in blocks of so many cells, which stay in the processor's cache."""
_PAIRED = 17
"""Twice so many items can be packed exactly in a moment, by pairing two lists."""


@dataclass(frozen=True)
class KnapsackResult:
    """A checked packing, as positions counted from 0. It is optimal unless a limit was met."""

    items: tuple[int, ...]
    value: Number
    upper_bound: Number

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return "optimal" if self.value == self.upper_bound else "feasible"


def knapsack_dp(knapsack: Knapsack, clock: Clock = UNLIMITED) -> KnapsackResult:
    """Pack the most value, in O(nK) time or better. At a limit, the packing is nearly optimal.

    >>> knapsack_dp(Knapsack([(2, 3), (3, 4), (4, 5)], capacity=5))
    KnapsackResult(items=(0, 1), value=7, upper_bound=7)
    """
    items, capacity = knapsack.items, knapsack.capacity
    useful = [i for i, item in enumerate(items) if item.value and 0 < item.weight <= capacity]
    weights, weight_unit = _whole([items[i].weight for i in useful])
    values, value_unit = _whole([items[i].value for i in useful])
    chosen, missed = _best(weights, values, capacity // weight_unit, clock)
    free = [i for i, item in enumerate(items) if not item.weight and item.value]
    packing = tuple(sorted(free + [useful[i] for i in chosen]))
    if fault := packing_fault(knapsack.with_target(None), packing):
        raise AssertionError(f"the knapsack DP's packing is wrong: {fault}")
    value = knapsack.value_of(packing)
    return KnapsackResult(packing, value, value + missed * value_unit)


def _whole(numbers: list[Number]) -> tuple[list[int], Number]:
    unit = common_unit(numbers)
    return [number // unit for number in numbers], unit


def _best(weights: list[int], values: list[int], capacity: int, clock: Clock) -> tuple[Any, int]:
    """The chosen items, and how much more a packing could be worth. Each item fits by itself."""
    if sum(weights) <= capacity:
        return range(len(weights)), 0
    fits = (len(weights) // 8 + 10) * capacity < TABLE_BYTES and sum(values) < 2**63
    states = len(weights) * capacity // _CELLS_FOR_A_STATE if fits else math.inf
    states *= _OUT_OF_CACHE if capacity > _CACHED else 1
    if states < _STATES_IN_A_STEP and clock.left() > 0:
        return _by_table(weights, values, capacity, UNLIMITED), 0
    core = _Core(weights, values, capacity)
    try:
        if not core.expand(states, clock):
            core.fill_table(clock)
        return core.packing(), 0
    except Stopped:
        core.pair_up()
        return core.packing(), core.bound - core.value


def _by_table(weights: list[int], values: list[int], capacity: int, clock: Clock) -> list[int]:
    """best[c] is the value of a packing within weight c. A bit for each cell remembers the choice.

    A best packing has no room for a further item. So only the cells from which the items to come
    could nearly fill the capacity are kept up, as far as the items so far can reach. The light
    items come first, while that is not far.
    """
    best = np.zeros(capacity + 1, np.int32 if sum(values) < 2**31 else np.int64)
    better, taken = np.zeros(capacity + 1, bool), []
    load, spare = 0, sum(weights) + max(weights, default=0) - capacity
    for i in sorted(range(len(weights)), key=weights.__getitem__):
        clock.check()
        weight, value, load = weights[i], values[i], load + weights[i]
        low, high = max(weight, load - spare), min(load, capacity) + 1
        for end in range(high, low, -_BLOCK):
            start = max(low, end - _BLOCK)
            with_item, without = best[start - weight : end - weight] + value, best[start:end]
            np.greater(with_item, without, out=better[start:end])
            np.maximum(with_item, without, out=without)
        taken.append((i, range(low, high), np.packbits(better[low:high], bitorder="little")))
    chosen, cell = [], int(best.argmax())
    for i, cells, bits in reversed(taken):
        if cell in cells and bits[(cell - cells.start) // 8] >> (cell - cells.start) % 8 & 1:
            chosen.append(i)
            cell -= weights[i]
    return chosen


class _States:
    """Ways to change a packing, of which none beats another in both its excess weight and its
    worth. Both increase along the list. An excess above 0 must be taken out again."""

    def __init__(self, excess: int, worth: int, kind: type) -> None:
        self.excess: Any = np.array([excess], kind)
        self.worth: Any = np.array([worth], kind)
        self._steps: list[tuple[int, int, Any]] = []

    def flip(self, item: int, weight: int, value: int) -> None:
        """Add the choice to pack that item; or to take it out, if its numbers are negative."""
        excess = np.concatenate([self.excess, self.excess + weight])
        worth = np.concatenate([self.worth, self.worth + value])
        order = excess.argsort(kind="stable")
        record = np.maximum.accumulate(worth[order])
        order = order[np.concatenate([[True], record[1:] > record[:-1]])]
        self._steps.append((item, len(self.excess), order.astype(np.int32)))
        self.excess, self.worth = excess[order], worth[order]
        self.keep(np.concatenate([self.excess[:-1] < self.excess[1:], [True]]))

    def keep(self, kept: Any) -> None:
        item, before, order = self._steps.pop()
        self._steps.append((item, before, order[kept]))
        self.excess, self.worth = self.excess[kept], self.worth[kept]

    def flipped(self, position: int) -> list[int]:
        items = []
        for item, before, order in reversed(self._steps):
            changed, position = divmod(int(order[position]), before)
            items += [item] * changed
        return items


class _Core:
    """Pisinger's expanding core (1997). With the items in falling order of value for weight, start
    from those before the first misfit. Good packings differ from that mostly near the misfit."""

    def __init__(self, weights: list[int], values: list[int], capacity: int) -> None:
        shift = 2 * max(weights).bit_length()  # With so many more bits, different ratios differ.
        product = max(sum(weights) * max(values), sum(values) * max(weights))
        self._narrow: type = np.int64 if max(sum(weights), sum(values)) < 2**63 else object
        self._wide: type = np.int64 if product < 2**62 else object
        self._state_bytes = 150 if product < 2**62 else 500 + product.bit_length()
        w, v = np.array(weights, self._wide), np.array(values, self._wide)
        ratios = (v.astype(np.int64 if max(values) << shift < 2**63 else object) << shift) // w
        self._order = (-ratios).argsort(kind="stable")
        self._w, self._v = w, v = w[self._order], v[self._order]
        self._misfit = misfit = int(w.cumsum().searchsorted(capacity, "right"))
        self._room, self._start = capacity - int(w[:misfit].sum()), int(v[:misfit].sum())
        self.value, self._flipped = self._start, list[int]()
        self.bound = self._start + self._room * int(v[misfit]) // int(w[misfit])  # Dantzig's.
        # The most that can be had, to the unit, by a packing in which that item is flipped.
        loss = abs(v * w[misfit] - w * v[misfit])
        self._hope = self._start + (self._room * v[misfit] - loss) // w[misfit]

    def packing(self) -> list[int]:
        return list(self._order[[*set(range(self._misfit)) ^ set(self._flipped)]].tolist())

    def _offer(self, flipped: list[int]) -> None:
        value = self._start + sum(self._change(i)[2] for i in flipped)
        if value > self.value:
            self.value, self._flipped = value, flipped

    def _change(self, item: int) -> tuple[int, int, int]:
        sign = -1 if item < self._misfit else 1
        return item, sign * int(self._w[item]), sign * int(self._v[item])

    def expand(self, most: float, clock: Clock) -> bool:
        """Flip ever further items, and drop the states that cannot beat the best packing. Says if
        that came to its end within about the `most` states."""
        states, made, paired = _States(-self._room, self._start, self._narrow), 0, False
        sides = [np.arange(self._misfit)[::-1], np.arange(self._misfit, len(self._w))]
        for turn in range(len(self._w)):
            clock.check()
            made += len(states.worth)
            size = 4 * made + self._state_bytes * len(states.worth)
            used = made + turn * _STATES_IN_A_STEP
            ahead = sum(map(len, sides)) * (len(states.worth) + _STATES_IN_A_STEP)
            too_long = used > most and used + ahead > _END_IN_SIGHT * most
            if too_long or (size > TABLE_BYTES and most < math.inf):
                return False
            require_memory(size)
            side = turn % 2 if len(sides[turn % 2]) else 1 - turn % 2
            states.flip(*self._change(int(sides[side][0])))
            sides[side], known = sides[side][1:], self.value
            fitting = int(states.excess.searchsorted(0, "right"))
            if fitting and states.worth[fitting - 1] > self.value:
                self._offer(states.flipped(fitting - 1))
            if not paired and (paired := len(states.worth) >= 2**_PAIRED):
                self.pair_up()  # Where all ratios are alike, that often meets the bound.
            if self.value > known:
                sides = [items[self._hope[items] > self.value] for items in sides]
            states.keep(self._hopeful(states, fitting, *sides))
            if not len(states.worth):
                break
        return True

    def _hopeful(self, states: _States, fitting: int, packed: Any, unpacked: Any) -> Any:
        """Room is worth at most the next item's ratio; an excess costs at least the last one's."""
        excess = states.excess.astype(self._wide)
        lack = self.value + 1 - states.worth.astype(self._wide)
        hopeful = np.zeros(len(lack), bool)
        for part, items in ((slice(fitting), unpacked), (slice(fitting, None), packed)):
            if len(items):
                hopeful[part] = lack[part] * self._w[items[0]] <= -excess[part] * self._v[items[0]]
        return hopeful & (excess <= self._w[packed].sum())

    def fill_table(self, clock: Clock) -> None:
        """For the items that a better packing could flip. The others stay as they are."""
        doubtful = self._hope > self.value
        packed = np.flatnonzero(doubtful[: self._misfit])
        room = self._room + int(self._w[packed].sum())
        items = np.flatnonzero(doubtful & (self._w <= room))
        weights, values = self._w[items].tolist(), self._v[items].tolist()
        chosen = items[_by_table(weights, values, min(room, sum(weights)), clock)]
        self._offer([*set(packed.tolist()) ^ set(chosen.tolist())])

    def pair_up(self) -> None:
        """Pack the items nearest the misfit exactly, and then whatever else still fits."""
        first = max(0, min(self._misfit - _PAIRED, len(self._w) - 2 * _PAIRED))
        one, other = _States(-self._room, self._start, self._narrow), _States(0, 0, self._narrow)
        for item in range(len(self._w))[first : first + 2 * _PAIRED]:
            (one, other)[item % 2].flip(*self._change(item))
        partner = other.excess.searchsorted(-one.excess, "right") - 1
        best = int(np.where(partner >= 0, one.worth + other.worth[partner], -1).argmax())
        flipped = one.flipped(best) + other.flipped(int(partner[best]))
        room = self._room - sum(self._change(i)[1] for i in flipped)
        for item, weight in list(enumerate(self._w.tolist()))[first + 2 * _PAIRED :]:
            if weight <= room:
                flipped.append(item)
                room -= weight
        self._offer(flipped)
