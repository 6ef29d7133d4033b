"""The knapsack dynamic program: a dense table where it fits, and lists of its steps otherwise."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from problems.knapsack import Knapsack, packing_fault
from problems.numbers import Number, common_unit
from solvers.common.clock import TABLE_BYTES, UNLIMITED, Clock, Stopped, require_memory

_CORE = 34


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
    fitting = [i for i, item in enumerate(knapsack.items) if item.weight <= knapsack.capacity]
    weight_unit = common_unit(knapsack.items[i].weight for i in fitting)
    value_unit = common_unit(knapsack.items[i].value for i in fitting)
    weights = [knapsack.items[i].weight // weight_unit for i in fitting]
    values = [knapsack.items[i].value // value_unit for i in fitting]
    capacity = min(knapsack.capacity // weight_unit, sum(weights))

    # A list never has more steps than there are subsets, or different totals of value.
    steps = min(2 ** min(len(fitting), 64), sum(values) + 1)
    table_fits = (len(fitting) // 8 + 24) * capacity < TABLE_BYTES and sum(values) < 2**63
    method = dense if table_fits and capacity < 50 * steps else sparse
    # Where the lists could be long, a near miss often meets its own bound, and saves making them.
    quick = (
        _near_the_break(weights, values, capacity)
        if method is sparse and len(fitting) > _CORE
        else None
    )
    try:
        if quick and quick[0] == sum(values[i] for i in quick[1]):
            bound, chosen = quick
        else:
            bound, chosen = method(weights, values, capacity, clock)
    except Stopped:
        bound, chosen = quick or _near_the_break(weights, values, capacity)
    items = tuple(sorted(fitting[i] for i in chosen))
    if fault := packing_fault(knapsack.with_target(None), items):
        raise AssertionError(f"the knapsack DP's packing is wrong: {fault}")
    return KnapsackResult(items, knapsack.value_of(items), bound * value_unit)


def dense(
    weights: list[int], values: list[int], capacity: int, clock: Clock = UNLIMITED
) -> tuple[int, list[int]]:
    """best[c] is the most value within weight c. One bit for each cell remembers the choice."""
    best: NDArray[Any] = np.zeros(capacity + 1, np.int32 if sum(values) < 2**31 else np.int64)
    taken = []
    for weight, value in zip(weights, values, strict=True):
        clock.check()
        with_item = best[: capacity + 1 - weight] + value
        taken.append(np.packbits(with_item > best[weight:], bitorder="little"))
        np.maximum(best[weight:], with_item, out=best[weight:])

    chosen, room = [], capacity
    for i in reversed(range(len(weights))):
        rest = room - weights[i]
        if rest >= 0 and taken[i][rest // 8] >> rest % 8 & 1:
            chosen.append(i)
            room = rest
    return int(best[capacity]), chosen


def sparse(
    weights: list[int], values: list[int], capacity: int, clock: Clock = UNLIMITED
) -> tuple[int, list[int]]:
    """Keep only the (weight, value) totals that no other total beats on both counts."""
    small = max(2 * capacity, sum(values)) < 2**63
    entry_bytes = 100 if small else 300 + (capacity + sum(values)).bit_length()
    load = worth = np.zeros(1, np.int64 if small else object)
    origins, stored = [], 0
    for weight, value in zip(weights, values, strict=True):
        clock.check()
        before = len(load)
        require_memory(stored + entry_bytes * before)
        fit = int(np.searchsorted(load, capacity - weight, side="right"))
        load = np.concatenate([load, load[:fit] + weight])
        worth = np.concatenate([worth, worth[:fit] + value])
        order = np.argsort(load, kind="stable")
        record = np.maximum.accumulate(worth[order])
        order = order[np.append(True, record[1:] > record[:-1])]
        order = order[np.append(load[order][:-1] < load[order][1:], True)]
        load, worth = load[order], worth[order]
        origins.append((before, order.astype(np.int32)))
        stored += 4 * len(order)

    chosen, position = [], len(load) - 1
    for i, (before, order) in reversed(list(enumerate(origins))):
        position = int(order[position])
        if position >= before:
            chosen.append(i)
            position -= before
    return int(worth[-1]), chosen


def _near_the_break(weights: list[int], values: list[int], capacity: int) -> tuple[int, list[int]]:
    """Dantzig's bound, and a packing that differs from the greedy one only around its first misfit.

    Those few items are packed exactly, by matching the subsets of one half with those of the other.
    """
    order = sorted(
        range(len(weights)),
        key=lambda i: Fraction(weights[i], values[i]) if values[i] else math.inf,
    )
    loads = [0, *accumulate(weights[i] for i in order)]
    misfit = bisect_right(loads, capacity) - 1
    bound = sum(values[i] for i in order[:misfit])
    if misfit == len(order):
        return bound, order
    bound += values[order[misfit]] * (capacity - loads[misfit]) // weights[order[misfit]]

    first = max(0, min(misfit - _CORE // 2, len(order) - _CORE))
    core, room = order[first : first + _CORE], capacity - loads[first]
    kind = np.int64 if max(loads[-1], sum(values)) < 2**63 else object
    halves = (core[::2], core[1::2])
    (load, worth), (other_load, other_worth) = (
        [_subset_sums([numbers[i] for i in half], kind) for numbers in (weights, values)]
        for half in halves
    )
    by_load = other_load.argsort(kind="stable")
    best_within = np.maximum.accumulate(other_worth[by_load])
    partners = other_load[by_load].searchsorted(room - load, "right")
    mask = int(np.where(partners > 0, worth + best_within[partners - 1], -1).argmax())
    masks = (mask, int(by_load[other_worth[by_load[: partners[mask]]].argmax()]))
    chosen = order[:first]
    chosen += [
        i
        for half, bits in zip(halves, masks, strict=True)
        for b, i in enumerate(half)
        if bits >> b & 1
    ]

    room = capacity - sum(weights[i] for i in chosen)
    for i in order[first + _CORE :]:
        if weights[i] <= room:
            chosen.append(i)
            room -= weights[i]
    return bound, chosen


def _subset_sums(numbers: list[int], kind: type) -> NDArray[Any]:
    """Entry m is the sum of the numbers whose bits are set in m."""
    sums: NDArray[Any] = np.zeros(1, kind)
    for number in numbers:
        sums = np.concatenate([sums, sums + number])
    return sums
