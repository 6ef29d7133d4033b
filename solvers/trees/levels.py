"""The values of spare radius that a node's tables need.

A covered node's level is R minus its distance from its facility. Fix what each facility covers;
the cheapest upgrades then solve a linear program, and at a vertex of it every node is joined,
by edges that are upgraded fully or not at all, to its facility (level R) or to a node at level
0. With uniform bounds that leaves polynomially many levels, however large the numbers are, and
with uniform costs 2n are enough. docs/tree-theorem.md has the proofs.
"""

from typing import TypeAlias

import numpy as np

from problems.network import Edge
from solvers.common.clock import Clock, require_memory
from solvers.common.indexed import Indexed, place
from solvers.common.walks import fully_upgraded, nearest_site_forest
from solvers.trees.pareto import Column, spread
from solvers.trees.tables import Tables

Windows: TypeAlias = dict[int, tuple[int, int]]
NARROW = 128
_WORTH_LISTING = 256
"""Levels at a node, as a root mean square. With unit weights, a table of pieces was quicker beyond
about this many. It suffers more from larger weights than a list does, so they raise the limit."""


class TooManyLevels(Exception):
    """A table of pieces would be quicker."""


def levels_for(network: Indexed, sites: list[int], tables: Tables) -> dict[int, Column]:
    """Sorted levels for each node that one of the sites could cover. Raises TooManyLevels."""
    windows = _windows(network, sites, tables.search)
    widest = max(high - low for low, high in windows.values())
    if widest < NARROW:
        require_memory(8 * sum(high - low for low, high in windows.values()))
        return {
            v: np.arange(high - low + 1).astype(tables.dtype) + low
            for v, (low, high) in windows.items()
        }
    costs = {edge.cost for v in windows for _, edge in network.around[v] if edge.max_upgrade}
    search = _inward_levels if len(costs) <= 1 else _vertex_levels
    found = search(network, sites, windows, tables)
    return {v: np.array(sorted(levels), tables.dtype) for v, levels in found.items()}


def _windows(network: Indexed, sites: list[int], clock: Clock) -> Windows:
    """The lowest and highest level worth telling apart, at each node within reach."""
    radius = int(network.radius)
    tree, nearest = nearest_site_forest(network.around, sites, fully_upgraded, radius, clock=clock)
    if len(sites) > 1:
        return {v: (0, radius - int(far) if network.is_hub(v) else 0) for v, far in nearest.items()}
    # With one site, spare radius beyond the height of a node's subtree is of no use.
    depth, height = dict.fromkeys(tree, 0), dict.fromkeys(tree, 0)
    for node, link in tree.items():
        if link:
            depth[node] = depth[link[0]] + int(link[1].length)
    for node, link in reversed(tree.items()):
        if link:
            height[link[0]] = max(height[link[0]], height[node] + int(link[1].length))
    return {
        v: (min(max(0, radius - depth[v]), height[v]), min(radius - int(nearest[v]), height[v]))
        for v in tree
    }


def _inward_levels(
    network: Indexed, sites: list[int], windows: Windows, tables: Tables
) -> dict[int, set[int]]:
    """With uniform costs, upgrades can move inward. Then a node either has a fully upgraded
    route to its site, or needs only its plain distance to the furthest node that it serves."""
    radius, sources = int(network.radius), set(sites)
    found, stored = {}, 0
    for node, (low, high) in windows.items():
        levels = {0}
        pending = [(node, -1, 0, 0)] if low < high else []
        for near, came_from, plain, shortest in pending:
            levels.update((plain, radius - shortest) if near in sources else (plain,))
            for other, edge in network.around[near]:
                length = int(edge.length)
                further = shortest + length - int(edge.max_upgrade)
                if other != came_from and further <= radius:
                    pending.append((other, near, plain + length, further))
        tables.search.check(1 + len(pending))
        found[node] = {low, high, *(level for level in levels if low < level < high)}
        stored += len(found[node])
        require_memory(150 * stored)
    return found


def _vertex_levels(
    network: Indexed, sites: list[int], windows: Windows, tables: Tables
) -> dict[int, set[int]]:
    """Walk over edges at their bounds: down from a site, or up from level 0 and then down."""
    # The linear program has the true bounds, and no solution reaches one that it cannot pay for.
    lengths = {
        place(e): {int(e.length), int(e.length if network.is_capped(e) else fully_upgraded(e))}
        for v in windows
        for _, e in network.around[v]
    }
    pending = [(site, windows[site][1], False, -1) for site in sites]
    pending += [(v, 0, True, -1) for v, (low, _) in windows.items() if low == 0]
    found = {v: set(window) for v, window in windows.items()}
    # A walk never turns back, so a state needs expanding from two directions at most.
    arrivals: dict[tuple[int, int, bool], list[int]] = {}
    weight = sum(network.weights[v] for v in windows) // (tables.grain * len(windows))
    room = _WORTH_LISTING**2 * len(windows) * max(1, weight)  # An edge costs the pairs of levels.
    while pending:
        node, level, rising, came_from = pending.pop()
        earlier = arrivals.setdefault((node, level, rising), [])
        if len(earlier) == 2 or came_from in earlier:
            continue
        tables.search.check()
        require_memory(1_000 * len(arrivals) + 200 * len(pending))
        earlier.append(came_from)
        room -= 2 * len(found[node]) * (level not in found[node])
        if room < 0:
            raise TooManyLevels
        found[node].add(level)
        for other, edge in network.around[node]:
            if other != came_from and other in windows:
                low, high = windows[other]
                for length in lengths[place(edge)]:
                    if low <= level - length <= high:
                        pending.append((other, level - length, False, node))
                    if rising and low <= level + length <= high:
                        pending.append((other, level + length, True, node))
    return found


def crossings(giver: Column, taker: Column, edge: Edge) -> tuple[Column, Column, Column]:
    """Pairs of levels at the two ends of an edge that an upgrade can join, and its price.

    Of the taker's levels that need no upgrade, only the highest is listed.
    """
    arrives = giver - int(edge.length)
    first = np.maximum(taker.searchsorted(arrives, "right") - 1, 0)
    count = taker.searchsorted(arrives + int(edge.max_upgrade), "right") - first
    if len(giver) * len(taker) > 10**6:
        require_memory(200 * int(count.sum()))
    i, j = spread(first, count)
    return i, j, np.maximum(taker[j] - arrives[i], 0) * int(edge.cost)
