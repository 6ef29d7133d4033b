"""Our tree solver: any number of facilities on a forest, and the parts that it is made of."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from random import Random

import numpy as np

from problems.clock import UNLIMITED
from problems.network import Instance, Solution
from solvers.common.arrays import MACHINE_LIMIT
from solvers.common.indexed import indexed
from solvers.common.search import Search
from solvers.common.walks import hang_each
from solvers.pareto.sums import sums
from solvers.pareto.tables import Entry, Table, Tables
from solvers.pareto.traceback import Picks
from solvers.trees.combine import combine
from solvers.trees.site_bounds import site_bounds
from verify import WEAKLY_HARD, Cases, Check, Effort, Failure, MapRow, networks, tool
from verify.engine.methods import sample
from verify.networks import Layout, Magnified
from verify.optima import (
    BELOW_TOTAL,
    BINDS,
    finds_the_optimum,
    our_solver,
    require_bound,
    sample_mid_size,
    solvers_agree,
)

_WHOSE = "hardness: the paper, Theorem 3; algorithm: ours"
ROW = MapRow("Tree", "p", "nothing", WEAKLY_HARD, _WHOSE, "solver-tree", "thm3")
BOTH_BIND = "the facilities and the budget both run out"
_RANGES = [(30, 10**9), (10**9, 30), (40, 40), (10**6, 10**6)]
_RANGES += [(2**58, 20), (20, 2**58), (2**58, 2**58), (2**60, 2**62)]
"""Of the spends and of the weights: on both sides of each guard and each switch of method."""


@tool("solver-tree", "The tree solver is optimal for any p on a forest")
def optimal(effort: Effort) -> list[Check]:
    layouts: tuple[Layout, ...] = ("deep", "forest", "bushy", "forest", "tree", "star")
    sizes = (30, 45, 30, 70, 30, 30, 30, 45, 30, 30, 30, 30, 30, 200, 30, 30, 30)
    holds, examples = finds_the_optimum("tree"), effort.pick(12, 66, 1_000)
    merged = "the merge of two lists of outcomes, dense and sorted; against every pair"
    combined = "13 to 18 parts combined under the Lagrangian bound; against a plain table"
    along = "paths of 40 nodes with unrelated nine-digit lengths and long routes; against `path`"
    needs = {BOTH_BIND: 0.1}
    many = partial(sample_mid_size, holds, words="many facilities", facilities=(6, 9, 7))
    far = partial(sample_mid_size, holds, words="routes of about eight edges", hops=8)
    long: tuple[Layout, ...] = ("deep", "path")
    larger = [
        sample_mid_size(holds, examples, layouts, sizes, (1, 2, 1, 3, 5)),
        many(
            effort.pick(2, 6, 200),
            long,
            (45,),
            hops=2,
            most_budget=12,
            uniform="wc",
            factors=(10**9, 1, 1),
        ),
        many(effort.pick(2, 6, 200), layouts[:3], (30,), hops=1),
        sample(
            solvers_agree("tree", "path"), _long_path, effort.pick(4, 16, 400), along, {BINDS: 0.5}
        ),
        far(effort.pick(2, 6, 300), long, (24, 36), (1, 2, 3), uniform="c"),
        sample(_sums_are_right, _two_lists, effort.pick(9, 48, 1_000), merged),
        sample(_combines_best, _many_groups, effort.pick(24, 72, 2_000), combined, needs),
    ]
    return our_solver("tree", "forest", effort, *larger)


def _long_path(draw: Random, turn: int) -> Instance:
    """A magnified twin has few truly different distances, so it hides a missing level."""
    p, hops, uniform = 1 + turn % 3, draw.randint(8, 14), ("wc", "wc", "c", "w")[turn % 4]
    path = networks.network(draw, "path", 40, hops=hops, length_unit=10**9, uniform=uniform)
    return replace(path, facilities=p)


@tool("bound-tree-sites", "No site of a tree beats its Lagrangian bound, which is exact arithmetic")
def bounded_sites(effort: Effort) -> list[Check]:
    holds, examples, needs = _site_bounds_hold, effort.pick(4, 14, 300), {BELOW_TOTAL: 0.8}
    return [sample_mid_size(holds, examples, ("deep", "bushy", "tree"), (30,), needs=needs)]


def _site_bounds_hold(case: Magnified) -> Cases:
    """For the sites with the lowest and the highest bounds, and some between."""
    network = indexed(case.instance, integer_upgrades=True)
    trees = hang_each(network.around, filter(network.is_hub, network.around))
    forest = {node: link for tree in trees for node, link in tree.items()}
    bounds = site_bounds(network, forest, UNLIMITED)
    ranked = sorted(bounds, key=bounds.__getitem__, reverse=True)
    for site in ranked[:: 1 + len(ranked) // 3]:
        best = replace(case, small=replace(case.small, existing=[site])).optimum
        yield require_bound(f"the bound of site {site}", network, bounds[site], best)


def _two_lists(draw: Random, turn: int) -> tuple[list[Entry], list[Entry], int, int]:
    """Narrow spends or narrow weights make a dense table; many pairs come in batches."""
    spends, weights = _RANGES[turn % len(_RANGES)]
    levels, size = draw.choice((1, 2, 9)), (6, 40, 240)[turn % 3]
    if turn % 24 == 23:  # Numbers beyond 64 bits, and enough pairs for two batches.
        levels, size = 1, 330

    def entries(count: int) -> list[Entry]:
        first, lightest, fewest = map(draw.randrange, (spends // 4, weights // 4, 2))
        shares = [draw.random() for _ in range(count)]
        return [
            (
                draw.randrange(levels),
                fewest + draw.randrange(3),
                first + int(share * 0.7 * spends),
                lightest + int((share + draw.random() / 8) * 0.6 * weights) + draw.randrange(2),
            )
            for share in shares
        ]

    a, b = entries(size), entries(size * draw.choice((2, 3, 4)) // 4)
    return a, b, draw.randint(2, 5), spends * draw.randint(2, 6) // 4


def _many_groups(draw: Random, turn: int) -> tuple[list[list[Entry]], int, int]:
    """More groups than are simply added up. Prices fit them badly, so the bound has a gap."""
    spends, weights = _RANGES[turn % len(_RANGES)]
    groups = []
    for _ in range(draw.randint(13, 18)):
        options: list[Entry] = [(0, 0, 0, 0)]
        for _ in range(draw.randint(1, 3)):
            spend, used = draw.randrange(spends), draw.randint(0, 2) if turn % 3 else 0
            fair = weights * (used * spends + spend) // spends
            options.append((0, used, spend, fair + draw.randrange(weights // draw.choice((2, 10)))))
        groups.append(options)
    return groups, draw.randint(2, 6) if turn % 3 else 1, spends * draw.randint(4, 9) // 4


def _plain_unbeaten(entries: Iterable[Entry]) -> list[Entry]:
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
    return _plain_unbeaten(e for e in pairs if e[1] <= facilities and e[2] <= budget)


def _outcomes(entries: list[Entry], kind: type) -> Outcomes:
    columns = zip(*sorted(entries), strict=True)
    return Outcomes(*map(np.array, columns, (np.int64, np.int64, kind, kind)))


def _sums_are_right(case: tuple[list[Entry], list[Entry], int, int]) -> Cases:
    a, b, facilities, budget = case
    kind = np.int64 if max(budget, *(2 * max(e) for e in a + b)) < MACHINE_LIMIT else object
    summed = sums(_outcomes(a, kind), _outcomes(b, kind), facilities, budget, UNLIMITED)
    for name, found, expected in (
        ("unbeaten", unbeaten(_outcomes(a, kind)), _plain_unbeaten(a)),
        ("sums", summed, _plain_sums(*case)),
    ):
        if _plain_unbeaten(zip(*(column.tolist() for column in found), strict=True)) != expected:
            raise Failure("wrong outcomes", f"`{name}` differs from the plain one", lists=case)
    yield set()


def _combines_best(case: tuple[list[list[Entry]], int, int]) -> Cases:
    groups, facilities, budget = case
    best: list[Entry] = [(0, 0, 0, 0)]
    for group in groups:
        best = _plain_sums(best, group, facilities, budget)
    optimum = max(entry[3] for entry in best)

    for coarse in (True, False):
        search, picks = _combined(case, coarse)
        _, used, spend, weight = map(sum, zip(*picks, strict=True))
        exact = coarse or weight == search.bound
        if not (
            used <= facilities and spend <= budget and weight <= optimum <= search.bound and exact
        ):
            message = (
                f"it picks weight {weight} and bounds {search.bound}; the optimum is {optimum}"
            )
            raise Failure("wrong combination", message, groups_facilities_budget=case)
    yield {BOTH_BIND} if used == facilities and 4 * spend > 3 * budget else set()


def _combined(case: tuple[list[list[Entry]], int, int], coarse: bool) -> tuple[Search, list[Entry]]:
    groups, facilities, budget = case
    total = sum(max(entry[3] for entry in group) for group in groups)
    search, offered = Search(Instance({0: total, 1: 1}, (), 1)), []

    def offer(picks: Picks, weight: int) -> None:
        offered.append((weight, [entry for _, entry in picks]))
        search.offer(weight, lambda: Solution([]))

    tables = Tables(search.network, search, 1 + coarse * total // 30)
    tables.facilities, tables.budget = facilities, budget
    tables.dtype = np.int64 if max(budget, tables.total) < MACHINE_LIMIT else object
    parts = [Table(_outcomes(group, tables.dtype)) for group in groups]
    search.run(lambda _: combine(parts, tables, offer, search.limit))
    return search, max(offered)[1]
