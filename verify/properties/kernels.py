"""The knapsack DP and the tree solver's kernels, each against a few lines of plain Python."""

from collections.abc import Callable, Iterable
from itertools import combinations

import numpy as np

from problems.knapsack import Knapsack, Packing, packing_fault
from problems.network import Instance
from problems.numbers import Number
from solvers.common.clock import UNLIMITED, Clock
from solvers.common.indexed import indexed
from solvers.knapsack_dp import dense, knapsack_dp, sparse
from solvers.trees.combine import combine
from solvers.trees.pareto import MACHINE_LIMIT, Outcomes, sums, unbeaten
from solvers.trees.tables import Entry, Table, Tables
from verify.engine.claim import Cases, Failure, Property

CAPACITY_BINDS = "the capacity binds"
BOTH_BIND = "the facilities and the budget both run out"


def packs_the_most(pack: Callable[[Knapsack], Packing]) -> Property:
    def holds(knapsack: Knapsack) -> Cases:
        every = range(len(knapsack.items))
        subsets = (s for size in range(len(every) + 1) for s in combinations(every, size))
        best = max(
            knapsack.value_of(s) for s in subsets if knapsack.weight_of(s) <= knapsack.capacity
        )
        yield _require_packing(knapsack, pack(knapsack), best)

    return holds


def _require_packing(knapsack: Knapsack, packing: Packing, worth: Number) -> set[str]:
    if fault := packing_fault(knapsack.with_target(worth), packing):
        raise Failure("wrong packing", fault, knapsack=knapsack, packing=packing)
    return (
        {CAPACITY_BINDS}
        if sum(item.weight for item in knapsack.items) > knapsack.capacity
        else set()
    )


def every_knapsack_method(knapsack: Knapsack) -> Cases:
    yield from packs_the_most(lambda k: knapsack_dp(k).items)(knapsack)
    weights = [int(item.weight) for item in knapsack.items]
    values = [int(item.value) for item in knapsack.items]
    yield from packs_the_most(lambda k: sparse(weights, values, int(k.capacity))[1])(knapsack)
    if max(weights) <= knapsack.capacity < 1000 and sum(values) < 2**63:
        yield from packs_the_most(lambda k: dense(weights, values, int(k.capacity))[1])(knapsack)


def matches_a_plain_list(knapsack: Knapsack) -> Cases:
    """The DP must be optimal. Stopped at once, it must still give a packing and a true bound."""
    totals: list[tuple[Number, Number]] = [(0, 0)]
    for item in knapsack.items:
        more = [(load + item.weight, worth + item.value) for load, worth in totals]
        both, totals = sorted(totals + more, key=lambda total: (total[0], -total[1])), []
        for load, worth in both:
            if load <= knapsack.capacity and (not totals or worth > totals[-1][1]):
                totals.append((load, worth))
    best = totals[-1][1]
    found, stopped = knapsack_dp(knapsack), knapsack_dp(knapsack, Clock(deadline=0))
    if found.upper_bound != best or stopped.upper_bound < best:
        message = (
            f"the bounds are {found.upper_bound} and, stopped, {stopped.upper_bound}; the optimum "
            f"is {best}"
        )
        raise Failure("wrong bound", message, knapsack=knapsack)
    # With so few items, the search at a limit is exact as well.
    _require_packing(knapsack, stopped.items, best if len(knapsack.items) <= 30 else 0)
    yield _require_packing(knapsack, found.items, best)


def _steps(entries: Iterable[Entry]) -> list[Entry]:
    """The outcomes that none on their level beats or equals on all three counts."""
    kept: list[Entry] = []
    heaviest: dict[tuple[int, int], int] = {}
    for level, used, spend, weight in sorted(entries, key=lambda e: (e[0], e[2], e[1], -e[3])):
        if all(heaviest.get((level, fewer), -1) < weight for fewer in range(used + 1)):
            heaviest[level, used] = weight
            kept.append((level, used, spend, weight))
    return kept


def _plain_sums(a: list[Entry], b: list[Entry], facilities: int, budget: int) -> list[Entry]:
    pairs = ((x[0], x[1] + y[1], x[2] + y[2], x[3] + y[3]) for x in a for y in b if x[0] == y[0])
    return _steps(e for e in pairs if e[1] <= facilities and e[2] <= budget)


def _outcomes(entries: list[Entry], kind: type) -> Outcomes:
    columns = zip(*sorted(entries), strict=True)
    return Outcomes(
        *(np.array(c, t) for c, t in zip(columns, (np.int64, np.int64, kind, kind), strict=True))
    )


def sums_are_right(case: tuple[list[Entry], list[Entry], int, int]) -> Cases:
    a, b, facilities, budget = case
    kind = np.int64 if max(budget, *(2 * max(e) for e in a + b)) < MACHINE_LIMIT else object
    for name, found, expected in (
        ("unbeaten", unbeaten(_outcomes(a, kind)), _steps(a)),
        (
            "sums",
            sums(_outcomes(a, kind), _outcomes(b, kind), facilities, budget, UNLIMITED),
            _plain_sums(*case),
        ),
    ):
        if _steps(zip(*(column.tolist() for column in found), strict=True)) != expected:
            raise Failure("wrong outcomes", f"`{name}` differs from the plain one", lists=case)
    yield set()


def combines_best(case: tuple[list[list[Entry]], int, int]) -> Cases:
    groups, facilities, budget = case
    best: list[Entry] = [(0, 0, 0, 0)]
    for group in groups:
        best = _plain_sums(best, group, facilities, budget)
    optimum = max(best, key=lambda entry: entry[3])

    tables = Tables(indexed(Instance({0: 1}, (), 1), integer_upgrades=True), UNLIMITED)
    tables.facilities, tables.budget = facilities, budget
    tables.total = sum(max(entry[3] for entry in group) for group in groups)
    tables.dtype = np.int64 if max(budget, tables.total) < MACHINE_LIMIT else object
    choice = combine([Table(_outcomes(group, tables.dtype)) for group in groups], tables)
    _, used, spend, weight = (
        sum(column) for column in zip(*(e for _, e in choice.picks), strict=True)
    )
    if (
        used > facilities
        or spend > budget
        or not weight == choice.weight == choice.bound == optimum[3]
    ):
        message = f"it picks weight {weight} and bounds {choice.bound}; the optimum is {optimum[3]}"
        raise Failure("wrong combination", message, groups_facilities_budget=case)
    yield {BOTH_BIND} if used == facilities and 4 * spend > 3 * budget else set()
