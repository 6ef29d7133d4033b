"""Pisinger's expanding core (1997), which finds a best packing among few states.

Put the items in falling order of value for weight. The *break item* is the first that does not
fit after all those before it, and those make the *break packing*. To *flip* an item is to take it
out of that packing, or to put it in. A good packing flips few items, mostly near the break item.
"""

import math

import numpy as np

from problems.clock import TABLE_BYTES, Clock, require_memory
from solvers.common.arrays import Column
from solvers.knapsack.states import States
from solvers.knapsack.table import pack_by_table
from solvers.knapsack.tuning import KnapsackTuning


class Core:
    """Items are known here by their rank in that order. `value` is that of the best packing so
    far, and no packing is worth more than `bound`."""

    def __init__(
        self, weights: list[int], values: list[int], capacity: int, tuning: KnapsackTuning
    ) -> None:
        self._tuning = tuning

        # Sums go in the first type. Products of a weight and a value need the second.
        product = max(sum(weights) * max(values), sum(values) * max(weights))
        self._sum_type: type = np.int64 if max(sum(weights), sum(values)) < 2**63 else object
        self._product_type: type = np.int64 if product < 2**62 else object
        self._state_bytes = 150 if product < 2**62 else 500 + product.bit_length()

        w: Column = np.array(weights, self._product_type)
        v: Column = np.array(values, self._product_type)
        shift = 2 * max(weights).bit_length()  # With so many more bits, different ratios differ.
        shifted = v.astype(np.int64 if max(values) << shift < 2**63 else object) << shift
        self._order = (-(shifted // w)).argsort(kind="stable")
        self._weights = w = w[self._order]
        self._values = v = v[self._order]

        self._break_item = b = int(w.cumsum().searchsorted(capacity, "right"))
        self._slack = capacity - int(w[:b].sum())
        self._break_value = int(v[:b].sum())
        self.value = self._break_value
        self._flipped: list[int] = []

        # Dantzig's bound fills the slack with a part of the break item.
        self.bound = self._break_value + self._slack * int(v[b]) // int(w[b])
        # To flip an item lowers that bound by its distance from the break item's ratio.
        loss = abs(v * w[b] - w * v[b])
        self._bound_if_flipped = self._break_value + (self._slack * v[b] - loss) // w[b]

    def packing(self) -> list[int]:
        """The best packing so far, by the items' own positions."""
        ranks = set(range(self._break_item)) ^ set(self._flipped)
        return list(self._order[list(ranks)].tolist())

    def _change(self, item: int) -> tuple[int, int]:
        """What a flip of the item adds to the weight, and to the value."""
        sign = -1 if item < self._break_item else 1
        return sign * int(self._weights[item]), sign * int(self._values[item])

    def _offer(self, flipped: list[int]) -> None:
        """The packing with those flips must fit."""
        value = self._break_value + sum(self._change(item)[1] for item in flipped)
        if value > self.value:
            self.value = value
            self._flipped = flipped

    def expand(self, most_states: float, clock: Clock) -> bool:
        """Flip ever further items, and drop the states that cannot beat the best packing.

        Says if that came to its end within about `most_states`. The packing is then optimal.
        """
        states = States(-self._slack, self._break_value, self._sum_type)
        # The items still to be flipped on each side, the nearest to the break item first.
        packed = np.arange(self._break_item)[::-1]
        unpacked = np.arange(self._break_item, len(self._weights))
        states_made = 0
        has_paired = False
        for turn in range(len(self._weights)):
            clock.check()
            states_made += len(states)
            items_left = len(packed) + len(unpacked)
            if self._should_give_up(most_states, states_made, len(states), turn, items_left):
                return False

            # The two sides take turns, while both have items.
            if len(packed) and (turn % 2 == 0 or not len(unpacked)):
                item = int(packed[0])
                packed = packed[1:]
            else:
                item = int(unpacked[0])
                unpacked = unpacked[1:]
            states.flip(item, *self._change(item))

            value_before = self.value
            fitting = int(states.excess.searchsorted(0, "right"))
            if fitting and states.value[fitting - 1] > self.value:
                self._offer(states.flipped(fitting - 1))
            if not has_paired and len(states) >= 2**self._tuning.paired:
                has_paired = True
                self.pair_up()  # Where all ratios are alike, that often meets the bound.
            if self.value > value_before:
                packed = self._worth_flipping(packed)
                unpacked = self._worth_flipping(unpacked)

            states.keep(self._could_improve(states, fitting, packed, unpacked))
            if not len(states):
                break
        return True

    def _should_give_up(
        self, most_states: float, made: int, length: int, items_done: int, items_left: int
    ) -> bool:
        """Whether the table should take over. Raises Stopped if neither fits in memory."""
        overhead = self._tuning.states_for_an_item
        used = made + items_done * overhead
        ahead = items_left * (length + overhead)
        too_slow = used > most_states and used + ahead > self._tuning.end_in_sight * most_states
        size = 4 * made + self._state_bytes * length
        if too_slow or (size > TABLE_BYTES and most_states < math.inf):
            return True
        require_memory(size)
        return False

    def _worth_flipping(self, items: Column) -> Column:
        kept: Column = items[self._bound_if_flipped[items] > self.value]
        return kept

    def _could_improve(
        self, states: States, fitting: int, packed: Column, unpacked: Column
    ) -> Column:
        """A mask of the states that further flips could turn into a better packing.

        The first `fitting` states have slack, which gains at most the next unpacked item's ratio.
        The others have an excess, and to shed it costs at least the next packed item's ratio.
        """
        excess: Column = states.excess.astype(self._product_type)
        lacking: Column = self.value + 1 - states.value.astype(self._product_type)
        promising = np.zeros(len(lacking), bool)
        for part, items in ((slice(fitting), unpacked), (slice(fitting, None), packed)):
            if len(items):
                weight = self._weights[items[0]]
                value = self._values[items[0]]
                promising[part] = lacking[part] * weight <= -excess[part] * value
        can_be_shed: Column = excess <= self._weights[packed].sum()
        return promising & can_be_shed

    def fill_table(self, clock: Clock) -> None:
        """Finish by the table, over the items that a better packing could flip."""
        doubtful = self._bound_if_flipped > self.value
        taken_out = np.flatnonzero(doubtful[: self._break_item])
        capacity = self._slack + int(self._weights[taken_out].sum())
        items = np.flatnonzero(doubtful & (self._weights <= capacity))
        weights = self._weights[items].tolist()
        values = self._values[items].tolist()
        capacity = min(capacity, sum(weights))
        put_in = items[pack_by_table(weights, values, capacity, clock, self._tuning.block)]
        self._offer(list(set(taken_out.tolist()) ^ set(put_in.tolist())))

    def pair_up(self) -> None:
        """Pack the items nearest the break item exactly, and then whatever else still fits."""
        count = len(self._weights)
        width = 2 * self._tuning.paired
        first = max(0, min(self._break_item - self._tuning.paired, count - width))

        # Meet in the middle: one list for the even items, and one for the odd ones.
        even = States(-self._slack, self._break_value, self._sum_type)
        odd = States(0, 0, self._sum_type)
        for item in range(first, min(first + width, count)):
            half = odd if item % 2 else even
            half.flip(item, *self._change(item))
        # The best partner of a state is the last one that still fits with it, or -1 if none does.
        partner = odd.excess.searchsorted(-even.excess, "right") - 1
        best = int(np.where(partner >= 0, even.value + odd.value[partner], -1).argmax())
        flipped = even.flipped(best) + odd.flipped(int(partner[best]))

        slack = self._slack - sum(self._change(item)[0] for item in flipped)
        for item, weight in enumerate(self._weights[first + width :].tolist(), first + width):
            if weight <= slack:
                flipped.append(item)
                slack -= weight
        self._offer(flipped)
