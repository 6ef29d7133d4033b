"""The cheapest exact upgrades that keep a forest of routes within the radius."""

from collections.abc import Iterable

from problems.network import Edge
from problems.numbers import Number
from solvers.common.walks import Forest, route_to_root


def spend_of(upgrades: dict[Edge, Number]) -> Number:
    return sum(edge.cost * amount for edge, amount in upgrades.items())


def trimmed(forest: Forest[int], wanted: Iterable[int]) -> Forest[int]:
    """The roots, and the routes to the wanted nodes."""
    keep: set[int] = set()
    for node in wanted:
        for step, _ in route_to_root(forest, node):
            if step in keep:
                break
            keep.add(step)
    return {node: link for node, link in forest.items() if link is None or node in keep}


def cheapest_for(forest: Forest[int], radius: Number) -> dict[Edge, Number] | None:
    """Real upgrades of least cost that cover every node, or None if the bounds forbid it.

    A subtree's cost is convex in the spare radius s at its top. It is held as `least`, the
    smallest feasible s, and kinks (x, m): each unit of s below x costs m more. An edge is worth
    upgrading while the kinks above s add up to more than its own cost.
    """
    least: dict[int, Number] = dict.fromkeys(forest, 0)
    kinks: dict[int, list[tuple[Number, Number]]] = {node: [] for node in forest}
    wanted: dict[int, Number] = {}
    for node, link in reversed(forest.items()):
        if link is None:
            if least[node] > radius:
                return None
            continue
        parent, edge = link
        shortest = edge.length - edge.max_upgrade
        wanted[node], room = least[node], edge.cost
        for x, slope in sorted(kinks.pop(node), reverse=True):
            if x <= least[node]:
                break
            cheap = min(slope, room)
            room -= cheap
            if cheap:
                kinks[parent].append((x + edge.length, cheap))
                if not room:
                    wanted[node] = x
            if slope > cheap:
                kinks[parent].append((x + shortest, slope - cheap))
        if room:
            kinks[parent].append((least[node] + edge.length, room))
        least[parent] = max(least[parent], least[node] + shortest)

    spare: dict[int, Number] = {}
    upgrades = {}
    for node, link in forest.items():
        spare[node] = radius
        if link:
            parent, edge = link
            arrives = spare[parent] - edge.length
            upgrades[edge] = max(0, min(edge.max_upgrade, wanted[node] - arrives))
            spare[node] = arrives + upgrades[edge]
    return upgrades
