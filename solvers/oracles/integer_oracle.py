"""The best that integer upgrades can do, by trying every one. For tiny instances only."""

import math
from collections.abc import Iterator, Sequence

from problems.network import Edge, Instance
from problems.numbers import Number, ratio
from solvers.common.answer import Answer, placements, solution_of


def integer_upgrades(edges: Sequence[Edge], budget: Number) -> Iterator[tuple[int, ...]]:
    """Every vector of integer upgrades within the bounds and the budget."""
    if not edges:
        yield ()
        return
    for amount in range(min(math.floor(edges[0].max_upgrade), budget // edges[0].cost) + 1):
        for rest in integer_upgrades(edges[1:], budget - amount * edges[0].cost):
            yield amount, *rest


def best_integer_solution(instance: Instance, *, spending: bool = False) -> Answer:
    """With `spending`, it is the money spent on each edge that is whole, not the upgrade.

    The bound that comes back holds for such solutions only.
    """
    nodes = list(instance.weights)
    edges = instance.edges
    per_unit = [ratio(1, edge.cost) if spending else 1 for edge in edges]
    if spending:  # A unit is then one of money, which is as if each edge had the cost 1.
        edges = tuple(Edge(0, 1, e.cost * e.max_upgrade, e.cost * e.max_upgrade) for e in edges)
    choices = [[nodes.index(site) for site in sites] for sites in placements(instance)]
    best: Number = -1
    for units in integer_upgrades(edges, instance.budget):
        bought = list(zip(units, edges, strict=True))
        left = instance.budget - sum(count * edge.cost for count, edge in bought)
        if any(count + 1 <= edge.max_upgrade and edge.cost <= left for count, edge in bought):
            continue  # One more unit is affordable, and a shorter edge never uncovers a node.
        amounts = [count * amount for count, amount in zip(units, per_unit, strict=True)]
        near = _within_radius(instance, amounts)
        for sites in choices:
            covered = set().union(*(near[site] for site in sites))
            weight = sum(instance.weights[nodes[v]] for v in covered)
            if weight > best:
                best = weight
                best_sites = [nodes[site] for site in sites]
                best_upgrades = dict(zip(instance.edges, amounts, strict=True))
    return Answer(solution_of(instance, best_sites, best_upgrades), best)


def _within_radius(instance: Instance, amounts: Sequence[Number]) -> list[set[int]]:
    """For each node, the nodes that it would cover, by Floyd and Warshall's method."""
    index = {node: i for i, node in enumerate(instance.weights)}
    every = range(len(index))
    far = [[0 if i == j else instance.radius + 1 for j in every] for i in every]
    for edge, amount in zip(instance.edges, amounts, strict=True):
        i, j = index[edge.source], index[edge.target]
        far[i][j] = far[j][i] = min(far[i][j], edge.length - amount)
    for via in every:
        for row in far:
            if row[via] <= instance.radius:
                row[:] = map(min, row, [row[via] + onward for onward in far[via]])
    return [{j for j in every if row[j] <= instance.radius} for row in far]
