"""Rough running times on a path, to rank the solvers that fit. No answer depends on them."""

import math
from bisect import bisect_left
from collections import Counter
from itertools import accumulate, groupby
from typing import NamedTuple

from problems.clock import TABLE_BYTES
from problems.network import Instance
from problems.numbers import Number, common_unit
from solvers.common.walks import fully_upgraded, hang_each, neighbours

WIDEST = 2**16
"""Beyond this many columns, the path solver keeps lists of outcomes in place of a table."""
_HUGE_POWER = 40
"""Counts beyond 2 to this power are all equally hopeless, and are cut off to fit a float."""


class _Sizes(NamedTuple):
    """What the running times on a path depend on."""

    nodes: int
    facilities: int
    reach: int
    """How many nodes lie within reach on one side of a node, on average."""
    width: int
    """The columns of a table, which is indexed by weight or by budget, whichever gives fewer."""
    radius: int
    """In the largest unit that makes all lengths whole."""
    longest_piece: int
    """The most nodes in a row between two edges that can never be crossed."""


def is_made_of_paths(forest: Instance) -> bool:
    """Whether the path solver can take it: no node has three edges, and all sites are free."""
    degrees = Counter(end for edge in forest.edges for end in (edge.source, edge.target))
    return max(degrees.values(), default=0) <= 2 and not forest.restricted


def estimated_seconds(path: Instance) -> dict[str, float]:
    """For each solver that fits one path, or several.

    The factors are its measured seconds for one node, route or cell.
    """
    sizes = _sizes(path)
    seconds = {"path": _path_solver_seconds(sizes), "tree": _tree_solver_seconds(sizes)}
    is_connected = len(path.edges) == len(path.weights) - 1
    if path.facilities == 1 and is_connected:
        seconds["algorithm1"] = sizes.nodes * (1e-5 + 2e-7 * sizes.reach**2)
    return seconds


def _sizes(path: Instance) -> _Sizes:
    nodes = len(path.weights)
    weights = path.weights.values()
    edges = path.edges
    shortest = _end_to_end(path)
    along = [0, *accumulate(shortest)]
    within_reach = sum(i - bisect_left(along, x - path.radius) for i, x in enumerate(along))
    reach = within_reach // nodes + 1

    unit = common_unit([path.radius, *shortest, *(edge.length for edge in edges)])
    most_weight = min(sum(weights), path.facilities * 2 * reach * max(weights))
    by_weight = most_weight // common_unit(weights)
    by_budget = path.budget // (unit * common_unit(edge.cost for edge in edges))

    runs = groupby(length <= path.radius for length in shortest)
    longest_run = max((len(list(run)) for usable, run in runs if usable), default=0)
    return _Sizes(
        nodes=nodes,
        facilities=path.facilities,
        reach=reach,
        width=1 + min(by_weight, by_budget, 2**_HUGE_POWER),
        radius=path.radius // unit,
        longest_piece=1 + longest_run,
    )


def _end_to_end(paths: Instance) -> list[Number]:
    """The least length of each edge in order, with more than R between one path and the next."""
    around = neighbours(paths)
    ends = (node for node in around if len(around[node]) <= 1)
    too_far = 2 * paths.radius or 1
    links = (link for path in hang_each(around, ends) for link in path.values())
    return [fully_upgraded(link[1]) if link else too_far for link in links][1:]


def _path_solver_seconds(sizes: _Sizes) -> float:
    nodes, p, reach, width, *_ = sizes
    table_fits = 8 * (p + 1) * width * nodes <= TABLE_BYTES
    if table_fits and width <= max(WIDEST, nodes + 1):
        for_an_interval = 4e-6 + 1e-9 * (p + 1) * width
        return nodes * (3e-5 + 5e-7 * reach**2 + 2 * reach * for_an_interval)
    lists_fit = 200 * p * nodes < TABLE_BYTES
    return nodes * (3e-3 + 1e-4 * reach**2 + 2e-6 * p) if lists_fit else math.inf


def _tree_solver_seconds(sizes: _Sizes) -> float:
    """Its tables never span more than one piece of the path."""
    levels: int = min(sizes.radius + 1, 2 ** min(2 * sizes.reach, _HUGE_POWER))
    spends: int = min(sizes.width, 2 ** min(sizes.longest_piece, _HUGE_POWER))
    entries = min(sizes.facilities, sizes.longest_piece) * spends
    return sizes.nodes * (1e-3 + 5e-7 * levels * entries)
