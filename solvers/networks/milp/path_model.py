"""The strong formulation: one binary for each path that an upgrade could bring within R."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import Clock
from solvers.common.indexed import Indexed
from solvers.common.walks import (
    Forest,
    as_built,
    fully_upgraded,
    nearest_site_forest,
    route_to_root,
)
from solvers.networks.milp.model import SLACK, Model, share
from solvers.networks.plans import Plan
from solvers.paper.reach import cheapest_upgrades

_MOST_ENTRIES = 400_000


@dataclass(frozen=True)
class Path:
    nodes: tuple[int, ...]
    edges: tuple[Edge, ...]
    excess: Number


@dataclass(frozen=True)
class Reach:
    """What one site covers with no upgrade, and the affordable paths that are longer than R."""

    free: list[int]
    paths: list[Path]


def list_reach(
    network: Indexed, sites: list[int], clock: Clock, part: float = 1
) -> dict[int, Reach] | None:
    """None if the list would be too long for the model, or longer than that part of it."""
    found, entries, most = {}, 0, part * _MOST_ENTRIES
    for site in sites:
        clock.check()
        if not network.is_hub(site):
            found[site] = Reach([site], [])
            continue
        _, distance = nearest_site_forest(network.around, [site], as_built, network.radius)
        found[site] = Reach(list(distance), [])
        entries += len(distance)
        pending: list[tuple[Path, Number]] = (
            [(Path((site,), (), -network.radius), 0)] if network.budget else []
        )
        while pending and entries <= most:
            clock.check()
            path, shortest = pending.pop()
            entries += 1
            for node, edge in network.around[path.nodes[-1]]:
                # A path that cannot beat the present distance to some node is never a shortest one.
                at_best = shortest + edge.length - edge.max_upgrade
                if at_best > distance.get(node, network.radius) or node in path.nodes:
                    continue
                longer = Path((*path.nodes, node), (*path.edges, edge), path.excess + edge.length)
                if longer.excess > 0:
                    upgrades = cheapest_upgrades(longer.edges, network.radius)
                    if sum(e.cost * amount for e, amount in upgrades.items()) > network.budget:
                        continue
                    if node not in distance:
                        found[site].paths.append(longer)
                pending.append((longer, at_best))
                entries += len(longer.edges) // (1 if longer.excess > 0 else 4)
        if entries > most:
            return None
    return found


def likely_reach(network: Indexed, plan: Plan) -> dict[int, Reach]:
    """For the plan's sites alone, a few paths to each node: the shortest, by several measures."""
    measures: list[Callable[[Edge], Number]] = [
        as_built,
        lambda e: e.length - e.max_upgrade // 2,
        fully_upgraded,
        lambda e: e.length - plan.upgrades.get(e, 0),
    ]
    around, radius, found = network.around, network.radius, {}
    covered = Plan(plan.sites).forest(network)
    for site in plan.sites:
        within = nearest_site_forest(around, [site], fully_upgraded, radius)[0]
        paths = {}
        for measure in measures:
            tree = nearest_site_forest(around, [site], measure, 4 * radius, within)[0]
            for node in tree.keys() - covered.keys():
                nodes, edges = zip(*reversed(list(route_to_root(tree, node))), strict=True)
                excess = sum(edge.length for edge in edges) - radius
                if excess <= sum(edge.max_upgrade for edge in edges):
                    paths[nodes] = Path((site, *nodes), edges, excess)
        free = nearest_site_forest(around, [site], as_built, radius)[0]
        found[site] = Reach(list(free), list(paths.values()))
    return found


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
        super().__init__(network, reach, clock)
        self._paths: dict[int, Path] = {}
        self._bought: dict[int, Edge] = {}
        serving: dict[int, list[int]] = defaultdict(list)
        for site in reach:
            for node in reach[site].free:
                serving[node].append(self.site[site])
            for y in self._add_paths(site, reach[site].paths):
                serving[self._paths[y].nodes[-1]].append(y)
        for node, z in enumerate(self.counted):
            self.program.at_most([(z, 1), *((way, -1) for way in serving[node])], 0)
        if self._bought:
            self.program.at_most(
                [(t, self.budget_share(e)) for t, e in self._bought.items()], 1 + SLACK
            )

    def _add_paths(self, site: int, paths: list[Path]) -> list[int]:
        program, x = self.program, self.site[site]
        bought = {}
        for edge in dict.fromkeys(e for path in paths for e in path.edges if e.max_upgrade):
            bought[edge] = program.variable(binary=False)
            self._bought[bought[edge]] = edge
            program.at_most([(bought[edge], 1), (x, -1)], 0)
        by_end: dict[int, list[int]] = defaultdict(list)
        for path in paths:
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

    def links(self, forest: Forest[int]) -> list[int]:
        routes = {v: tuple(edge for _, edge in route_to_root(forest, v))[::-1] for v in forest}
        return [y for y, path in self._paths.items() if routes.get(path.nodes[-1]) == path.edges]

    def choices(self, values: list[float]) -> list[int]:
        return [y for y in self._paths if values[y] > 0.5]

    def forest_of(self, choices: list[int]) -> Forest[int] | None:
        forest: Forest[int] = {}
        for y in choices:
            path = self._paths[y]
            links = [None, *zip(path.nodes, path.edges, strict=False)]
            for node, link in zip(path.nodes, links, strict=True):
                if forest.setdefault(node, link) != link:
                    return None
        return forest

    def upgrades(self, values: list[float]) -> Mapping[Edge, float]:
        shares: dict[Edge, float] = defaultdict(float)
        for t, edge in self._bought.items():
            shares[edge] = max(shares[edge], values[t])
        return shares


def covering_bound(
    network: Indexed, reach: dict[int, list[int]], clock: Clock
) -> tuple[int, list[int]]:
    """The most that the sites cover if each reaches those nodes for nothing; and the best sites."""
    model = PathModel(network, {site: Reach(nodes, []) for site, nodes in reach.items()}, clock)
    run = model.program.solve(None, lambda *_: None, only_prove=False)
    bound = model.weight_bound(run.bound)
    sites = [site for site, x in model.site.items() if run.values and run.values[x] > 0.5]
    return network.total if bound is None else bound, sites
