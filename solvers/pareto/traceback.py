"""From an outcome back to its sites and upgrades, by undoing the tables that made it."""

from functools import partial
from typing import TypeAlias

import numpy as np

from problems.clock import Clock
from problems.network import Edge
from problems.numbers import Number
from solvers.common.search import Search
from solvers.pareto.outcomes import Entry
from solvers.pareto.tables import WORK_FOR_A_TABLE, Move, Table, Traced

Picks: TypeAlias = list[tuple[Table, Entry]]
"""One outcome from each of some tables."""
_WORTH_FILTERING = 16
"""A longer list is first cut down to the weights that have a partner."""


def offer_traced(search: Search, placed: list[int], picks: Picks, weight: int) -> None:
    """Offer the solution behind some outcomes, with the facilities that are `placed` already."""
    if weight > search.weight or (weight == search.weight and search.finder):
        sites, upgrades = trace(picks, search)
        search.offer(weight, partial(search.network.solution, placed + sites, upgrades))


def trace(picks: Picks, clock: Clock) -> Traced:
    """What lies behind some outcomes. A stack stands in for recursion, since trees can be deep."""
    sites = []
    upgrades: dict[Edge, Number] = {}
    pending = list(picks)
    while pending:
        table, entry = pending.pop()
        if entry.used == 0 and entry.spend == 0:
            continue  # Nothing is built or bought from here down.
        clock.check(WORK_FOR_A_TABLE)
        if table.terms:
            pending += split(*table.terms, entry, clock)
        elif table.tracer:
            more_sites, more_upgrades = table.tracer(entry.used, entry.weight)
            sites += more_sites
            upgrades |= more_upgrades
        else:
            move, spent, earlier = _undo_move(table, entry)
            if move.site is not None:
                sites.append(move.site)
            if move.edge and spent:
                upgrades[move.edge] = spent // move.edge.cost
            pending.append((move.table, earlier))
    return sites, upgrades


def split(a: Table, b: Table, entry: Entry, clock: Clock) -> Picks:
    """Two outcomes that add up to the given one. Those of the shorter table are tried in turn."""
    level, used, spend, weight = entry
    short, long = sorted((a, b), key=lambda table: len(table.outcomes.level))
    candidates = short.outcomes.on_level(level)
    partners = long.outcomes.on_level(level)
    if len(candidates.level) > _WORTH_FILTERING:
        present = set(partners.weight.tolist())  # `np.isin` would try all pairs of large integers.
        has_partner = [weight - part in present for part in candidates.weight.tolist()]
        candidates = candidates.take(np.array(has_partner))
    for first in candidates.entries():
        clock.check(10 + len(partners.level) / 300)
        second = Entry(level, used - first.used, spend - first.spend, weight - first.weight)
        if partners.holds(second):
            return [(short, first), (long, second)]
    raise AssertionError("an outcome is not the sum of its terms")


def _undo_move(table: Table, entry: Entry) -> tuple[Move, int, Entry]:
    """A move that gives this outcome, what it spends, and the outcome that it starts from."""
    for move in table.moves:
        used = entry.used if move.site is None else entry.used - 1
        for i in np.flatnonzero(move.target == entry.level):
            spent = 0 if move.spend is None else int(move.spend[i])
            earlier = Entry(int(move.source[i]), used, entry.spend - spent, entry.weight)
            if move.table.outcomes.holds(earlier):
                return move, spent, earlier
    raise AssertionError("an outcome comes from none of its moves")
