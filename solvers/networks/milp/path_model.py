"""The strong formulation: one binary for each path that an upgrade could bring within R."""

from collections import defaultdict

from problems.clock import Clock
from problems.network import Edge
from problems.numbers import Number
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest
from solvers.networks.milp.model import ALLOWANCE, Model, share
from solvers.networks.routes import Reach, Route

_LARGEST_FACTOR = 10**6
"""A row that needs a larger one is beyond what HiGHS's tolerances can express."""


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
        self._paths: dict[int, Route] = {}
        serving: dict[int, list[int]] = defaultdict(list)
        for site in reach:
            clock.check(len(reach[site].free))
            for node in reach[site].free:
                serving[node].append(self.site[site])
            for y in self._add_paths(site, reach[site].paths, clock):
                serving[self._paths[y].nodes[-1]].append(y)
        self.finish(serving)
        self.routes = list(self._paths)

    def _add_paths(self, site: int, paths: list[Route], clock: Clock) -> list[int]:
        """Add a site's own variables and rows. Gives each y_P."""
        program = self.program
        x = self.site[site]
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
        least_excess: dict[Edge, Number] = {}
        # In this order, an edge ends up with the least excess of any path over it.
        for path in sorted((self._paths[y] for y in ways), key=lambda path: -path.excess):
            least_excess |= {edge: path.excess for edge in path.edges if edge.max_upgrade}
        terms = [(y, 1 - ALLOWANCE) for y in ways]
        for edge, excess in least_excess.items():
            if self.most_upgrade(edge) > _LARGEST_FACTOR * excess:
                return  # To leave out a row only relaxes the model, and the recheck covers it.
            terms.append((bought[edge], -share(self.most_upgrade(edge), excess, up=True)))
        self.program.at_most(terms, 0)

    def forest_of(self, routes: list[int]) -> Forest[int] | None:
        forest: Forest[int] = {}
        for y in routes:
            path = self._paths[y]
            links = [None, *zip(path.nodes, path.edges, strict=False)]
            for node, link in zip(path.nodes, links, strict=True):
                if forest.setdefault(node, link) != link:
                    return None
        return forest
