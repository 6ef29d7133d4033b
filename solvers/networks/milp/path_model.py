"""The strong formulation: one binary for each path that an upgrade could bring within R."""

from collections import defaultdict
from typing import NamedTuple

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import Clock
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest, as_built, fully_upgraded, nearest_site_forest
from solvers.networks.milp.model import SLACK, Model, share
from solvers.networks.plans import Plan
from solvers.networks.pricing import spend_of
from solvers.paper.reach import cheapest_upgrades


class Path(NamedTuple):
    nodes: tuple[int, ...]
    edges: tuple[Edge, ...]
    excess: Number

    def extended(self, node: int, edge: Edge) -> "Path":
        return Path((*self.nodes, node), (*self.edges, edge), self.excess + edge.length)


class Reach(NamedTuple):
    """What one site covers with no upgrade, and the affordable paths that are longer than R."""

    free: list[int]
    paths: list[Path]


def list_reach(network: Indexed, sites: list[int], clock: Clock) -> dict[int, Reach]:
    found = {}
    for site in sites:
        if not network.is_hub(site):
            found[site] = Reach([site], [])
            continue
        _, distance = nearest_site_forest(network.around, [site], as_built, network.radius)
        found[site] = Reach(list(distance), [])
        clock.check(len(distance))
        pending: list[tuple[Path, Number]] = [(Path((site,), (), -network.radius), 0)]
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
                    upgrades = cheapest_upgrades(longer.edges, network.radius)
                    if spend_of(upgrades) > network.budget:
                        continue
                    if node not in distance:
                        found[site].paths.append(longer)
                pending.append((longer, at_best))
    return found


def likely_reach(network: Indexed, plan: Plan, clock: Clock) -> dict[int, Reach]:
    """For the plan's sites alone, a few paths to each node: the shortest, by several measures."""
    around, radius, found, bought = network.around, network.radius, {}, plan.upgrades.get
    _, covered = Plan(plan.sites, {}).weighed(network)
    for site in plan.sites:
        within, _ = nearest_site_forest(around, [site], fully_upgraded, radius)
        paths: dict[Path, None] = {}
        for measure in (as_built, _halfway, fully_upgraded, lambda e: e.length - bought(e, 0)):
            to = {site: Path((site,), (), -radius)}
            tree, _ = nearest_site_forest(around, [site], measure, 4 * radius, within)
            for node, (parent, edge) in ((v, link) for v, link in tree.items() if link):
                to[node] = path = to[parent].extended(node, edge)
                clock.check(5 + len(path.edges))
                if node not in covered and path.excess <= sum(e.max_upgrade for e in path.edges):
                    paths[path] = None
        found[site] = Reach([*nearest_site_forest(around, [site], as_built, radius)[0]], [*paths])
    return found


def _halfway(edge: Edge) -> Number:
    return edge.length - edge.max_upgrade // 2


class PathModel(Model):
    """y_P serves the far end of path P from its first node; δ^i_e is what site i buys on edge e.

        z_j ≤ Σ x_i over the sites i within R of j  +  Σ y_P over the paths P that end at j
        Σ y_P ≤ x_i                    over the paths from i to j
        Σ δ^i_e ≥ (ℓ(P) − R) y_P       over the edges of P, which starts at i
        Σ y_P ≤ Σ δ^i_e / (d_e − R)    over the paths from i to j; d_e is the shortest over e
        δ^i_e ≤ u_e x_i,    Σ c_e δ^i_e ≤ B

    Each node can be served by its nearest facility, and then no two facilities need the same
    edge. So each site can pay for its own upgrades, which tightens the relaxation a great deal.
    """

    def __init__(self, network: Indexed, reach: dict[int, Reach], clock: Clock) -> None:
        super().__init__(network, reach)
        self._paths: dict[int, Path] = {}
        serving: dict[int, list[int]] = defaultdict(list)
        for site in reach:
            clock.check(len(reach[site].free))
            for node in reach[site].free:
                serving[node].append(self.site[site])
            for y in self._add_paths(site, reach[site].paths, clock):
                serving[self._paths[y].nodes[-1]].append(y)
        self.finish(serving)
        self.routes = list(self._paths)

    def _add_paths(self, site: int, paths: list[Path], clock: Clock) -> list[int]:
        program, x = self.program, self.site[site]
        bought = {}
        for edge in dict.fromkeys(e for path in paths for e in path.edges if e.max_upgrade):
            bought[edge] = program.variable(binary=False)
            self.bought[bought[edge]] = edge
            program.at_most([(bought[edge], 1), (x, -1)], 0)
        by_end: dict[int, list[int]] = defaultdict(list)
        for path in paths:
            clock.check(10 * len(path.edges))
            y = program.variable(binary=True)
            self._paths[y] = path
            by_end[path.nodes[-1]].append(y)
            self._require_upgrades([y], bought)
        for ways in by_end.values():
            program.at_most([(x, -1), *((y, 1) for y in ways)], 0)
            if len(ways) > 1:  # Or each of the paths could count the same upgrade.
                self._require_upgrades(ways, bought)
        return [y for ways in by_end.values() for y in ways]

    def _require_upgrades(self, ways: list[int], bought: dict[Edge, int]) -> None:
        """The row for paths of which at most one is taken."""
        least: dict[Edge, Number] = {}
        for path in sorted(map(self._paths.__getitem__, ways), key=lambda p: -p.excess):
            least |= {edge: path.excess for edge in path.edges if edge.max_upgrade}
        # Leaving out a row that floats cannot express relaxes the model; the recheck covers it.
        if all(self.room(edge) <= 10**6 * excess for edge, excess in least.items()):
            terms = [
                (bought[e], -share(self.room(e), excess, up=True)) for e, excess in least.items()
            ]
            self.program.at_most([*((y, 1 - SLACK) for y in ways), *terms], 0)

    def forest_of(self, routes: list[int]) -> Forest[int] | None:
        forest: Forest[int] = {}
        for y in routes:
            path = self._paths[y]
            links = [None, *zip(path.nodes, path.edges, strict=False)]
            for node, link in zip(path.nodes, links, strict=True):
                if forest.setdefault(node, link) != link:
                    return None
        return forest
