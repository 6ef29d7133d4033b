"""The paths from each site that upgrades could bring within R."""

from typing import NamedTuple

from problems.clock import Clock
from problems.network import Edge
from problems.numbers import Number
from solvers.common.indexed import Indexed
from solvers.common.plan import Plan
from solvers.common.walks import as_built, fully_upgraded, nearest_site_forest
from solvers.networks.cheapest import spend_of
from solvers.paper.reach import cheapest_upgrades


class Route(NamedTuple):
    nodes: tuple[int, ...]
    """From the site outwards."""
    edges: tuple[Edge, ...]
    excess: Number
    """Its length as built, less R."""

    def extended(self, node: int, edge: Edge) -> "Route":
        return Route((*self.nodes, node), (*self.edges, edge), self.excess + edge.length)


class Reach(NamedTuple):
    """What one site covers with no upgrade, and the affordable paths that are longer than R."""

    free: list[int]
    paths: list[Route]


def list_reach(network: Indexed, sites: list[int], clock: Clock) -> dict[int, Reach]:
    """Every path that some optimum could need."""
    return {site: _reach_of(network, site, clock) for site in sites}


def _reach_of(network: Indexed, site: int, clock: Clock) -> Reach:
    if not network.is_hub(site):
        return Reach([site], [])
    _, distance = nearest_site_forest(network.around, [site], as_built, network.radius)
    clock.check(len(distance))
    paths = []
    # Each path waits with its length when fully upgraded.
    pending: list[tuple[Route, Number]] = [(Route((site,), (), -network.radius), 0)]
    while pending and network.budget:
        path, shortest = pending.pop()
        clock.check(1 + len(path.edges) / (1 if path.excess > 0 else 4))
        for node, edge in network.around[path.nodes[-1]]:
            # A path that cannot beat the present distance to some node is never a shortest one.
            at_best = shortest + edge.length - edge.max_upgrade
            if at_best > distance.get(node, network.radius) or node in path.nodes:
                continue
            longer = path.extended(node, edge)
            if longer.excess > 0:
                if spend_of(cheapest_upgrades(longer.edges, network.radius)) > network.budget:
                    continue
                if node not in distance:
                    paths.append(longer)
            pending.append((longer, at_best))
    return Reach(list(distance), paths)


def likely_reach(network: Indexed, plan: Plan, clock: Clock) -> dict[int, Reach]:
    """For the plan's sites alone, a few paths to each node: the shortest, by several measures."""
    around = network.around
    radius = network.radius
    _, covered_for_free = Plan(plan.sites, {}).weighed(network)

    def halfway(edge: Edge) -> Number:
        return edge.length - edge.max_upgrade // 2

    def as_planned(edge: Edge) -> Number:
        return edge.length - plan.upgrades.get(edge, 0)

    found = {}
    for site in plan.sites:
        within_reach, _ = nearest_site_forest(around, [site], fully_upgraded, radius)
        paths: dict[Route, None] = {}  # A set that keeps its order.
        for measure in (as_built, halfway, fully_upgraded, as_planned):
            tree, _ = nearest_site_forest(around, [site], measure, 4 * radius, within_reach)
            path_to = {site: Route((site,), (), -radius)}
            for node, link in tree.items():
                if link is None:
                    continue
                parent, edge = link
                path = path_to[node] = path_to[parent].extended(node, edge)
                clock.check(5 + len(path.edges))
                if node not in covered_for_free and _can_be_shortened_to_r(path):
                    paths[path] = None
        free, _ = nearest_site_forest(around, [site], as_built, radius)
        found[site] = Reach(list(free), list(paths))
    return found


def _can_be_shortened_to_r(path: Route) -> bool:
    return path.excess <= sum(edge.max_upgrade for edge in path.edges)
