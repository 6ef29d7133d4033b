"""Any number of facilities on a path. docs/path-theorem.md states the theorem and proves it."""

from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import TABLE_BYTES, Clock, require_memory
from solvers.common.indexed import Indexed
from solvers.common.search import Search
from solvers.common.walks import hang_each
from solvers.paper.reach import cheapest_upgrades, costs_both_ways
from solvers.paths.estimates import WIDEST
from solvers.paths.priced import Interval, by_prices
from solvers.trees.aims import coarse_to_fine


def path_intervals(search: Search) -> None:
    """Choose at most p disjoint intervals whose prices fit the budget.

    This takes O(n³ + p n² Q) steps, where Q is the smaller of the total weight and the budget,
    both in whole units. With uniform weights Q is at most n, so the time is polynomial.

    >>> from problems.network import Instance
    >>> edges = [Edge(i, i + 1, 3, 1) for i in range(5)]
    >>> path = Instance(dict.fromkeys(range(6), 1), edges, 2, budget=3, facilities=2)
    >>> Search(path).run(path_intervals).bound
    5
    """
    network = search.network
    nodes: list[int] = []
    edges: list[Edge | None] = []
    ending: list[list[Interval]] = []
    ends = (node for node, around in network.around.items() if len(around) <= 1)
    for piece in hang_each(network.around, ends):  # Hopeless edges cut the path into pieces.
        links = [link[1] for link in piece.values() if link]
        ending += _intervals(network, list(piece), links, len(nodes), search)
        nodes += piece
        edges += [*links, None]

    def offer(chosen: list[Interval], weight: int) -> None:
        upgrades: dict[Edge, Number] = {}
        for first, site, last, *_ in chosen:
            for side in (edges[first:site], edges[site:last]):
                upgrades |= cheapest_upgrades([edge for edge in side if edge], network.radius)
        search.offer(weight, partial(network.solution, [nodes[i.site] for i in chosen], upgrades))

    if best := _by_table(ending, network, search):
        offer(*best)
        search.limit(best[1])
    else:
        coarse_to_fine(search, lambda tables: by_prices(ending, tables, offer))


def _intervals(
    network: Indexed, nodes: list[int], edges: list[Edge], start: int, clock: Clock
) -> list[list[Interval]]:
    """For each node of one piece, the affordable intervals that end there."""
    before = [0, *accumulate(network.weights[node] for node in nodes)]
    cheapest: list[dict[int, tuple[Number, int]]] = [{} for _ in nodes]
    stored = 0
    for site in range(len(nodes)):
        left, right = costs_both_ways(edges, site, network.radius, network.budget, clock)
        for k, right_cost in enumerate(right):
            clock.check(len(left) / 2)
            known = cheapest[site + k]
            stored -= len(known)
            for q, left_cost in enumerate(left):
                price = left_cost + right_cost
                if price > network.budget:
                    break
                if site - q not in known or price < known[site - q][0]:
                    known[site - q] = (price, site)
            stored += len(known)
        require_memory(500 * stored)
    return [
        [
            Interval(
                start + first,
                start + site,
                start + last,
                int(price),
                before[last + 1] - before[first],
            )
            for first, (price, site) in known.items()
        ]
        for last, known in enumerate(cheapest)
    ]


def _by_table(
    ending: list[list[Interval]], network: Indexed, clock: Clock
) -> tuple[list[Interval], int] | None:
    """tables[j][k, i] is the best score on the first j nodes with at most k intervals.

    Indexed by weight, i is the weight covered and the score is minus the spend. Indexed by
    budget, i is the spend and the score is the weight. One recurrence serves both. None comes back
    if both tables would be too wide.
    """
    facilities, budget = network.instance.facilities, int(network.budget)
    total = sum(network.weights)
    most = min(total, facilities * max(i.weight for group in ending for i in group))
    by_weight = most <= budget
    width = min(most, budget) + 1

    def step(interval: Interval) -> tuple[int, int]:
        return (
            (interval.weight, -interval.price) if by_weight else (interval.price, interval.weight)
        )

    impossible = -budget - 1 if by_weight else -total - 1
    small = -2 * impossible < 2**63
    cell_bytes = 8 if small else 48 + impossible.bit_length() // 7
    too_large = cell_bytes * len(ending) * (facilities + 1) * width > TABLE_BYTES
    if too_large or width > max(len(ending) + 1, min(WIDEST, 4 ** min(len(ending), 32))):
        return None
    tables: list[NDArray[Any]] = [
        np.full((facilities + 1, width), impossible, np.int64 if small else object)
    ]
    tables[0][:, 0] = 0
    for intervals in ending:
        table = tables[-1].copy()
        for interval in intervals:
            clock.check(5 + table.size / 500)
            shift, gain = step(interval)
            longer = tables[interval.first][:-1, : width - shift] + gain
            np.maximum(table[1:, shift:], longer, out=table[1:, shift:])
        tables.append(table)

    scores = tables[-1][facilities]
    i = int(np.flatnonzero(scores > impossible)[-1] if by_weight else np.argmax(scores))
    weight = i if by_weight else int(scores[i])
    chosen, j, k = [], len(ending), facilities
    while j:
        if tables[j][k, i] == tables[j - 1][k, i]:
            j -= 1
            continue
        for interval in ending[j - 1]:
            shift, gain = step(interval)
            if shift <= i and tables[interval.first][k - 1, i - shift] + gain == tables[j][k, i]:
                break
        chosen.append(interval)
        j, k, i = interval.first, k - 1, i - shift
    return chosen, weight
