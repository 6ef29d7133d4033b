"""The optimum of a forest with small integer lengths, by a table over every distance and spend.

It tries integer upgrades only, which Theorem 7 allows. It prunes nothing, rescales nothing and
gives no solution, so it can be read at a glance, and it reaches a few hundred nodes.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from problems.network import Edge, Instance, Node
from solvers.common.walks import hang_each, neighbours

Table = NDArray[Any]
"""[d, k, b] is the most weight with k facilities and a spend of b, if the top node is d from its
facility. An existing facility counts for none."""
_NEVER = -(2**60)


def forest_optimum(instance: Instance) -> int:
    """All data but the budget must be integers, and the total weight below 2^59.

    >>> from problems.network import example_one
    >>> forest_optimum(example_one())
    7
    """
    around = neighbours(instance)
    new = instance.facilities - len(instance.existing)
    shape = (int(instance.radius) + 1, new + 1, math.floor(instance.budget) + 1)
    nothing = np.zeros((1, *shape[1:]), np.int64)
    forest = nothing
    done: dict[Node, tuple[Table, Table, Table]] = {}
    for tree in hang_each(around, around):
        for node, above in reversed(tree.items()):
            # The node is uncovered; or covered from above; or from a facility in its own subtree.
            uncovered = nothing
            from_above = np.full(shape, instance.weights[node], np.int64)
            from_inside = np.full(shape, _NEVER, np.int64)
            if instance.may_host(node):
                needed = 0 if node in instance.existing else 1
                from_inside[0, needed:] = instance.weights[node]
            for child, edge in around[node]:
                if not above or child != above[0]:
                    alone, served, serving = done.pop(child)
                    branch = np.maximum(alone, _across(served, edge, downwards=True))
                    from_inside = np.maximum(
                        _together(from_inside, branch),
                        _together(from_above, _across(serving, edge, downwards=False)),
                    )
                    from_above = _together(from_above, branch)
                    uncovered = _together(uncovered, alone)
            done[node] = (np.maximum(uncovered, from_inside.max(axis=0)), from_above, from_inside)
        root = next(iter(tree))
        whole_tree, _, _ = done.pop(root)
        forest = _together(forest, whole_tree)
    return int(forest.max())


def _across(child: Table, edge: Edge, downwards: bool) -> Table:
    """The child's table, seen from its parent's end of the edge, with each possible upgrade."""
    distances, _, spends = child.shape
    seen = np.full(child.shape, _NEVER, np.int64)
    for upgrade in range(int(edge.max_upgrade) + 1):
        length = int(edge.length) - upgrade
        cost = int(edge.cost) * upgrade
        if length < distances and cost < spends:
            near = slice(distances - length)
            far = slice(length, None)
            parent, own = (near, far) if downwards else (far, near)
            seen[parent, :, cost:] = np.maximum(
                seen[parent, :, cost:], child[own, :, : spends - cost]
            )
    return seen


def _together(a: Table, b: Table) -> Table:
    """Every way to share the facilities and the spend between two parts."""
    _, counts, spends = a.shape
    both = np.full(a.shape, _NEVER, np.int64)
    shares_of_a = _shares(a)
    shares_of_b = _shares(b)
    if len(shares_of_a) < len(shares_of_b):  # Loop over the part with fewer.
        a, b = b, a
        shares_of_b = shares_of_a
    for k, spend in shares_of_b:
        rest = a[:, : counts - k, : spends - spend] + b[:, k, spend, None, None]
        np.maximum(both[:, k:, spend:], rest, out=both[:, k:, spend:])
    return np.where(both >= 0, both, _NEVER)


def _shares(table: Table) -> list[list[int]]:
    """The facilities and spends worth giving to a part: those where any less would cover less."""
    gains = table >= 0
    gains[:, 1:] &= table[:, 1:] > table[:, :-1]
    gains[:, :, 1:] &= table[:, :, 1:] > table[:, :, :-1]
    shares: list[list[int]] = np.argwhere(gains.any(axis=0)).tolist()
    return shares
