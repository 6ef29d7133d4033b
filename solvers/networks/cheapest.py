"""The cheapest exact upgrades that keep a forest of routes within the radius."""

from collections.abc import Iterable

from problems.network import Edge
from problems.numbers import Number
from solvers.common.walks import Forest, N, route_to_root


def spend_of(upgrades: dict[Edge, Number]) -> Number:
    return sum(edge.cost * amount for edge, amount in upgrades.items())


def trimmed(forest: Forest[N], wanted: Iterable[N]) -> Forest[N]:
    """The roots, and the routes to the wanted nodes."""
    keep: set[N] = set()
    for end in wanted:
        for node, _ in route_to_root(forest, end):
            if node in keep:
                break
            keep.add(node)
    return {node: link for node, link in forest.items() if link is None or node in keep}


def cheapest_for(forest: Forest[N], radius: Number) -> dict[Edge, Number] | None:
    """Real upgrades of least cost that cover every node, or None if the bounds forbid it."""
    wanted = _levels_worth_buying(forest, radius)
    if wanted is None:
        return None
    # From the roots down, each edge brings its node as near to that level as its bound allows.
    level: dict[N, Number] = {}
    upgrades = {}
    for node, link in forest.items():
        if link is None:
            level[node] = radius
            continue
        parent, edge = link
        arrives = level[parent] - edge.length
        upgrades[edge] = max(0, min(edge.max_upgrade, wanted[node] - arrives))
        level[node] = arrives + upgrades[edge]
    return upgrades


def _levels_worth_buying(forest: Forest[N], radius: Number) -> dict[N, Number] | None:
    """For each node, the spare radius up to which it pays to upgrade the edge above it.

    A subtree's cost is convex in the spare radius s at its top. It is held as `least`, the
    smallest feasible s, and kinks (x, m): each unit of s below x costs m more. An edge is worth
    upgrading while the kinks above s add up to more than its own cost.
    """
    least: dict[N, Number] = dict.fromkeys(forest, 0)
    kinks: dict[N, list[tuple[Number, Number]]] = {node: [] for node in forest}
    wanted: dict[N, Number] = {}
    for node, link in reversed(forest.items()):
        if link is None:
            if least[node] > radius:
                return None
            continue
        parent, edge = link
        shortest = edge.length - edge.max_upgrade
        wanted[node] = least[node]
        # Slopes that add up to less than the edge's cost are cheaper than the edge, and are met
        # with the edge as built. The steeper rest is met only once it is fully upgraded.
        below_cost = edge.cost
        for x, slope in sorted(kinks.pop(node), reverse=True):
            if x <= least[node]:
                break
            cheap = min(slope, below_cost)
            below_cost -= cheap
            if cheap:
                kinks[parent].append((x + edge.length, cheap))
                if not below_cost:
                    wanted[node] = x
            if slope > cheap:
                kinks[parent].append((x + shortest, slope - cheap))
        if below_cost:  # Under the least feasible level, only this edge can help.
            kinks[parent].append((least[node] + edge.length, below_cost))
        least[parent] = max(least[parent], least[node] + shortest)
    return wanted
