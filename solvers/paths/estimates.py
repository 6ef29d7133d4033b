"""Rough running times on a path, to rank the solvers that fit. No answer depends on them."""

import math
from bisect import bisect_left
from itertools import accumulate, groupby

from problems.network import Instance
from problems.numbers import common_unit
from solvers.common.clock import TABLE_BYTES
from solvers.common.walks import fully_upgraded, line_up, neighbours

WIDEST = 2**16
"""Beyond this many columns, the path solver keeps lists of outcomes in place of a table."""
_HUGE_POWER = 40
"""Counts beyond 2 to this power are all equally hopeless, and are cut off to fit a float."""


def estimated_seconds(path: Instance) -> dict[str, float]:
    """For each solver. The factors are its measured seconds for one node, route or cell."""
    nodes, weights = len(path.weights), path.weights.values()
    p, radius = path.facilities, path.radius
    shortest = [fully_upgraded(edge) for edge in line_up(neighbours(path))[1]]
    along = [0, *accumulate(shortest)]
    # How many nodes lie within reach on one side of a node, on average.
    reach = sum(i - bisect_left(along, x - radius) for i, x in enumerate(along)) // nodes + 1
    unit = common_unit([radius, *shortest, *(edge.length for edge in path.edges)])
    # A table is indexed by weight or by budget, whichever gives fewer columns.
    by_weight = min(sum(weights), p * 2 * reach * max(weights)) // common_unit(weights)
    by_budget = path.budget // (unit * common_unit(edge.cost for edge in path.edges))
    width = 1 + min(by_weight, by_budget, 2**_HUGE_POWER)

    by_path = nodes * (3e-5 + 5e-7 * reach**2 + 2 * reach * (4e-6 + 1e-9 * (p + 1) * width))
    if 8 * (p + 1) * width * nodes > TABLE_BYTES or width > max(WIDEST, nodes + 1):
        by_lists = nodes * (3e-3 + 1e-4 * reach**2 + 2e-6 * p)
        by_path = by_lists if 200 * p * nodes < TABLE_BYTES else math.inf

    # Hopeless edges cut a path into pieces, and the tree solver's tables never span more than one.
    pieces = (len([*run]) for usable, run in groupby(x <= radius for x in shortest) if usable)
    longest = 1 + max(pieces, default=0)
    levels = min(radius // unit + 1, 2 ** min(2 * reach, _HUGE_POWER))
    entries = min(p, longest) * min(width, 2 ** min(longest, _HUGE_POWER))
    seconds = {"path": by_path, "tree": nodes * (1e-3 + 5e-7 * levels * entries)}
    return seconds | ({"algorithm1": nodes * (1e-5 + 2e-7 * reach**2)} if p == 1 else {})
