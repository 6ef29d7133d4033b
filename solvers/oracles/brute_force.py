"""The oracle for real upgrades: try everything, and cost each try by an exact linear program.

It relies on no theorem of the paper, and shares no search or costing with another solver.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias

from problems.clock import UNLIMITED, Clock
from problems.network import Edge, Instance, Node
from problems.numbers import Number, ratio
from solvers.common.answer import Answer, placements, solution_of
from solvers.common.walks import Around, neighbours

Route: TypeAlias = tuple[tuple[Edge, ...], Number]
"""The edges of a simple path, and by how much it is longer than the radius."""
Options: TypeAlias = list[tuple[Number, list[Route]]]
"""For each node that could be covered, its weight and the routes to it."""


def brute_force(instance: Instance, clock: Clock = UNLIMITED) -> Answer:
    """Try every set of sites, every set of nodes to cover, and every route to each of them.

    >>> from problems.network import example_one
    >>> brute_force(example_one()).bound
    7
    """
    best: Number = -1
    winner: tuple[tuple[Node, ...], list[Route]] = ((), [])

    def extend(options: Options, taken: list[Route], weight: Number) -> None:
        """Decide on each further node: cover it by one of its routes, or leave it out."""
        nonlocal best, winner
        clock.check()
        if weight + sum(gain for gain, _ in options) <= best:
            return
        if not options:
            best = weight
            winner = (sites, taken)
            return
        gain, ways = options[0]
        for route in ways:
            if _cheapest(*taken, route)[0] <= instance.budget:
                extend(options[1:], [*taken, route], weight + gain)
        extend(options[1:], taken, weight)

    for sites, free_weight, paid in _choices(instance, clock):  # noqa: B007  `extend` reads it.
        extend(paid, [], free_weight)
    best_sites, best_routes = winner
    _, upgrades = _cheapest(*best_routes)
    return Answer(solution_of(instance, best_sites, upgrades), best)


def least_spend(instance: Instance, wanted: Number) -> Number:
    """The least that it costs to cover that weight. The budget must be enough for it.

    >>> from problems.network import example_one
    >>> least_spend(example_one(), 7)
    2
    """
    least = instance.budget

    def extend(options: Options, taken: list[Route], weight: Number) -> None:
        nonlocal least
        spend, _ = _cheapest(*taken)
        if spend >= least or weight + sum(gain for gain, _ in options) < wanted:
            return
        if weight >= wanted:
            least = spend
            return
        gain, ways = options[0]
        for route in ways:
            extend(options[1:], [*taken, route], weight + gain)
        extend(options[1:], taken, weight)

    for _, free_weight, paid in _choices(instance, UNLIMITED):
        extend(paid, [], free_weight)
    return least


def _choices(
    instance: Instance, clock: Clock
) -> Iterator[tuple[tuple[Node, ...], Number, Options]]:
    """Each set of sites, the weight that it covers for nothing, and what upgrades could add."""
    around = neighbours(instance)
    weights = instance.weights
    routes = {site: list(_routes(around, [site], (), instance.radius, clock)) for site in weights}
    for sites in placements(instance):
        found: dict[Node, list[Route]] = {}
        for site in sites:
            for node, route in routes[site]:
                found.setdefault(node, []).append(route)
        free = {node for node, ways in found.items() if any(excess <= 0 for _, excess in ways)}
        paid = [(weights[node], ways) for node, ways in found.items() if node not in free]
        yield sites, sum(weights[node] for node in free), paid


def _routes(
    around: Around[Node], nodes: list[Node], edges: tuple[Edge, ...], radius: Number, clock: Clock
) -> Iterator[tuple[Node, Route]]:
    """This simple path and its extensions, while upgrades could bring them within the radius."""
    clock.check()
    excess = sum(edge.length for edge in edges) - radius
    if excess <= sum(edge.max_upgrade for edge in edges):
        yield nodes[-1], (edges, excess)
        for other, edge in around[nodes[-1]]:
            if other not in nodes:
                yield from _routes(around, [*nodes, other], (*edges, edge), radius, clock)


@lru_cache(maxsize=20_000)
def _cheapest(*routes: Route) -> tuple[Number, dict[Edge, Number]]:
    """Minimise the spend that removes each route's excess, by the simplex method on the dual.

    The dual has a column for each route and each bound, and a row for each edge. Costs are
    positive, so its slack basis is feasible. Bland's rule rules out cycling.
    """
    edges = list(dict.fromkeys(edge for route, _ in routes for edge in route))
    size = len(edges)
    rows: list[list[Number]] = []
    for i, edge in enumerate(edges):
        unit = [int(i == j) for j in range(size)]
        on_route = [int(edge in route) for route, _ in routes]
        rows.append([*on_route, *(-x for x in unit), *unit, edge.cost])
    gains = [-excess for _, excess in routes] + [edge.max_upgrade for edge in edges]
    rows.append([*gains, *[0] * (size + 1)])
    basis = list(range(len(gains), len(gains) + size))

    # The last row is the objective, and the last column is the right-hand side.
    while True:
        column = next((j for j, x in enumerate(rows[-1][:-1]) if x < 0), None)
        if column is None:
            break
        *_, pivot = min(
            (_over(row[-1], row[column]), basis[i], i)
            for i, row in enumerate(rows[:-1])
            if row[column] > 0
        )
        lead = [_over(x, rows[pivot][column]) for x in rows[pivot]]
        for i, row in enumerate(rows):
            factor = row[column]
            if i != pivot and factor != 0:
                rows[i] = [x - factor * y for x, y in zip(row, lead, strict=True)]
        rows[pivot] = lead
        basis[pivot] = column
    # By duality, the upgrades stand under the slack columns.
    *upgrades, spend = rows[-1][len(gains) :]
    return spend, dict(zip(edges, upgrades, strict=True))


def _over(top: Number, bottom: Number) -> Number:
    """Exact division. Most pivots are 1, and need no fraction."""
    return top if bottom == 1 else ratio(top, bottom)
