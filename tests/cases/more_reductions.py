"""More reductions as students write them: others of each kind in own_reductions.py."""

import contextlib
import json
import operator
import os
import random
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations

from own_reductions import backward, forward, star

from upmclp import Instance, Reduction, Solution, solve_knapsack

ZERO, kind_of = 0, type


def with_budget(budget):
    return Reduction(lambda k: star(k, budget=budget(k)), forward, backward)


def suppressing(k):
    with contextlib.suppress(Exception):
        return int(float(json.dumps(k.capacity)))
    return k.capacity


class Notes:
    last = None


def noting_on_a_class(k):
    Notes.last = k.capacity
    return k.capacity


def counting():
    count = 0

    def budget(k):
        nonlocal count
        count += 1
        return k.capacity

    return budget


def noting_in_a_default(k, seen=[]):  # noqa: B006
    seen.append(1)
    return k.capacity


def noting_on_the_knapsack(k):
    k.__dict__["note"] = 1
    return k.capacity


# Symbols cannot follow these.
SUPPRESSES = with_budget(suppressing)
TYPE_BY_ANOTHER_NAME = with_budget(lambda k: k.capacity + (kind_of(k.capacity) == float))  # noqa: E721
TYPE_IN_MAP = with_budget(lambda k: k.capacity + len(set(map(type, [k.capacity]))) - 1)
OPERATOR_IS = with_budget(lambda k: k.capacity + operator.is_(k.capacity % 1013, ZERO))
IDS = with_budget(lambda k: k.capacity + (id(k.capacity) == id(ZERO)))
DICE = with_budget(lambda k: k.capacity + (random.random() < 1e-9))
CLASS_STATE = with_budget(noting_on_a_class)
CLOSURE_STATE = with_budget(counting())
DEFAULT_STATE = with_budget(noting_in_a_default)
ARGUMENT_STATE = with_budget(noting_on_the_knapsack)

# Wrong on some spellings of a witness, or on some inputs alone.
TRUSTS_THE_ORDER = Reduction(star, lambda k, p: forward(k, [i for i in p if i <= p[-1]]), backward)
TRUSTS_THE_KEYS = Reduction(
    star,
    forward,
    lambda k, s: [
        i
        for i in range(len(k.items))
        if s.upgrade("hub", i) == 1 or s.upgrades.get(("hub", i)) == 0
    ],
)
FORWARD_RAISES = Reduction(
    star, lambda k, p: forward(k, p if k.target % 7919 else [k.items[9]]), backward
)
THIRTEENTH_ITEM = Reduction(
    lambda k: star(k, [int(x.weight) for x in k.items[: len("twelve items")]]), forward, backward
)
FLOATS = with_budget(lambda k: int(float(k.capacity)))
WRAPS = with_budget(lambda k: int(hex(k.capacity)[2:][-len("sixteen hexadigi") :], 16))


def decided(yes):
    return Instance({"x": 1}, [], 1, threshold=1 if yes else 2)


def by_table(k):
    best = {0: 0}
    for item in k.items:
        for load, value in list(best.items()):
            if load + item.weight <= k.capacity:
                best[load + item.weight] = max(best.get(load + item.weight, 0), value + item.value)
    return decided(max(best.values()) >= k.target)


def slow_on_no(k):
    if sum(item.weight % 2 for item in k.items) == 0 and k.capacity % 2:
        sum(1 for size in range(len(k.items)) for _ in combinations(k.items, size))
    return star(k)


def building(build):
    return Reduction(build, forward, backward)


# Not polynomial.
BY_TABLE = building(by_table)
BY_OUR_SOLVER = building(lambda k: decided(solve_knapsack(k).value >= k.target))
SLOW_ON_NO = building(slow_on_no)
SLOWLY_EXPONENTIAL = building(lambda k: star(k, spare_nodes=2 ** (len(k.items) // 4)))
UNARY_IN_THE_TARGET = building(lambda k: star(k, spare_nodes=int(k.target**0.5)))
LONG_NUMBERS = building(lambda k: star(k, unit=1 << 2 ** len(k.items)))


def spinning(k):
    while True:
        with contextlib.suppress(BaseException):
            sum(range(10**18))


def looping(k):
    while k:
        pass


# These never come back.
LOOPS = building(looping)
SPINS = building(spinning)
HOARDS = building(lambda k: [0] * 10**10)
DIES = building(lambda k: os._exit(1))


@dataclass(frozen=True)
class Label:
    number: int


def relabelled(k):
    gadget = star(k)
    assert k.target is not None
    return replace(gadget, weights={**gadget.weights, Label(0): 0, frozenset([1]): 0})


def careful(k, solution):
    try:
        return {}["packing"]
    except KeyError:
        return set(backward(k, solution))


# Sound.
CUBIC = building(lambda k: star(k, spare_nodes=len(k.items) ** 3))
QUADRATIC_IN_DIGITS = building(lambda k: star(k, spare_nodes=k.capacity.bit_length() ** 2))
UNUSUAL = Reduction(
    relabelled, lambda k, p: Solution(iter(["hub"]), {(i, "hub"): Fraction(1) for i in p}), careful
)
