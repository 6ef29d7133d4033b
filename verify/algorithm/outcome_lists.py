"""The tree solver's kernels on lists of outcomes, against plain Python that tries every pair."""

from collections.abc import Iterable
from itertools import product
from random import Random
from typing import NamedTuple

import numpy as np

from problems.clock import UNLIMITED
from problems.network import Instance, Solution
from solvers.common.arrays import MACHINE_LIMIT
from solvers.common.search import Search
from solvers.pareto.front import pareto_front
from solvers.pareto.outcomes import Entry, Outcomes
from solvers.pareto.sums import sums
from solvers.pareto.tables import Table, Tables
from solvers.pareto.traceback import Picks
from solvers.trees.combine import combine
from verify.engine.failure import Failure
from verify.engine.tally import Cases

BOTH_BIND = "the facilities and the budget both run out"
_RANGES = (
    (30, 10**9),
    (10**9, 30),
    (40, 40),
    (10**6, 10**6),
    (2**58, 20),
    (20, 2**58),
    (2**58, 2**58),
    (2**60, 2**62),
)
"""Of the spends and of the weights: on both sides of each guard and each switch of method."""
_NOTHING = Entry(level=0, used=0, spend=0, weight=0)


class _Lists(NamedTuple):
    lists: list[list[Entry]]
    facilities: int
    budget: int


def two_lists(draw: Random, turn: int) -> _Lists:
    """Narrow spends or narrow weights make a dense table; many pairs come in batches."""
    spends, weights = _RANGES[turn % len(_RANGES)]
    levels = draw.choice((1, 2, 9))
    size = (6, 40, 240)[turn % 3]
    if turn % 24 == 23:  # Numbers beyond 64 bits, and enough pairs for two batches.
        levels = 1
        size = 330

    def entries(count: int) -> list[Entry]:
        cheapest = draw.randrange(spends // 4)
        lightest = draw.randrange(weights // 4)
        fewest = draw.randrange(2)
        # Weight rises with spend, so that the fronts are long.
        shares = [draw.random() for _ in range(count)]
        made = []
        for share in shares:
            level = draw.randrange(levels)
            used = fewest + draw.randrange(3)
            spend = cheapest + int(share * 0.7 * spends)
            weight = lightest + int((share + draw.random() / 8) * 0.6 * weights)
            made.append(Entry(level, used, spend, weight + draw.randrange(2)))
        return made

    lists = [entries(size), entries(size * draw.choice((2, 3, 4)) // 4)]
    return _Lists(lists, facilities=draw.randint(2, 5), budget=spends * draw.randint(2, 6) // 4)


def many_groups(draw: Random, turn: int) -> _Lists:
    """More groups than are simply added up. No multipliers fit them well, so the bound is weak."""
    spends, weights = _RANGES[turn % len(_RANGES)]
    with_facilities = turn % 3 != 0
    groups = []
    for _ in range(draw.randint(13, 18)):
        options = [_NOTHING]
        for _ in range(draw.randint(1, 3)):
            spend = draw.randrange(spends)
            used = draw.randint(0, 2) if with_facilities else 0
            fair = weights * (used * spends + spend) // spends
            bonus = draw.randrange(weights // draw.choice((2, 10)))
            options.append(Entry(0, used, spend, fair + bonus))
        groups.append(options)
    facilities = draw.randint(2, 6) if with_facilities else 1
    return _Lists(groups, facilities, budget=spends * draw.randint(4, 9) // 4)


def _plain_front(entries: Iterable[Entry]) -> list[Entry]:
    """The outcomes that none on their level beats or equals on all three counts."""
    kept = []
    heaviest: dict[tuple[int, int], int] = {}
    for entry in sorted(entries, key=lambda e: (e.level, e.spend, e.used, -e.weight)):
        rivals = (heaviest.get((entry.level, fewer), -1) for fewer in range(entry.used + 1))
        if max(rivals) < entry.weight:
            heaviest[entry.level, entry.used] = entry.weight
            kept.append(entry)
    return kept


def _plain_sums(a: list[Entry], b: list[Entry], facilities: int, budget: int) -> list[Entry]:
    return _plain_front(
        Entry(x.level, x.used + y.used, x.spend + y.spend, x.weight + y.weight)
        for x, y in product(a, b)
        if x.level == y.level and x.used + y.used <= facilities and x.spend + y.spend <= budget
    )


def _outcomes(entries: list[Entry], dtype: type) -> Outcomes:
    columns = zip(*sorted(entries), strict=True)
    return Outcomes(*map(np.array, columns, (np.int64, np.int64, dtype, dtype)))


def sums_are_right(case: _Lists) -> Cases:
    (a, b), facilities, budget = case
    largest = max(budget, *(2 * max(entry) for entry in a + b))
    dtype = np.int64 if largest < MACHINE_LIMIT else object
    front = pareto_front(_outcomes(a, dtype))
    summed = sums(_outcomes(a, dtype), _outcomes(b, dtype), facilities, budget, UNLIMITED)
    for name, found, expected in (
        ("pareto_front", front, _plain_front(a)),
        ("sums", summed, _plain_sums(a, b, facilities, budget)),
    ):
        # The kernels may keep an outcome that one with fewer facilities dominates.
        if _plain_front(found.entries()) != expected:
            raise Failure("wrong outcomes", f"`{name}` differs from the plain one", lists=case)
    yield set()


def combines_best(case: _Lists) -> Cases:
    """Coarse tables must bracket the optimum, and exact ones must reach it."""
    groups, facilities, budget = case
    front = [_NOTHING]
    for group in groups:
        front = _plain_sums(front, group, facilities, budget)
    optimum = max(entry.weight for entry in front)

    for coarse in (True, False):
        picks, bound = _combined(case, coarse)
        _, used, spend, weight = map(sum, zip(*picks, strict=True))
        feasible = used <= facilities and spend <= budget
        if not (feasible and weight <= optimum <= bound and (coarse or weight == bound)):
            message = f"it picks weight {weight} and bounds {bound}; the optimum is {optimum}"
            raise Failure("wrong combination", message, groups_facilities_budget=case)
    yield {BOTH_BIND} if used == facilities and 4 * spend > 3 * budget else set()


def _combined(case: _Lists, coarse: bool) -> tuple[list[Entry], int]:
    """The heaviest choice that `combine` offers, and its bound."""
    total = sum(max(entry.weight for entry in group) for group in case.lists)
    search = Search(Instance({0: total, 1: 1}, (), 1))  # Only its total weight matters.
    offered = []

    def offer(picks: Picks, weight: int) -> None:
        offered.append((weight, [entry for _, entry in picks]))
        search.offer(weight, lambda: Solution([]))

    tables = Tables(search.network, search, grain=1 + total // 30 if coarse else 1)
    tables.facilities = case.facilities
    tables.budget = case.budget
    tables.dtype = np.int64 if max(case.budget, tables.total) < MACHINE_LIMIT else object
    groups = [Table(_outcomes(group, tables.dtype)) for group in case.lists]
    search.run(lambda _: combine(groups, tables, offer, search.offer_bound))
    _, picks = max(offered)
    return picks, search.bound
