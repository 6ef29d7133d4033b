"""The compact formulation: weak, but of linear size, for when there are too many paths."""

from collections import defaultdict

from problems.clock import Clock, require_memory
from problems.network import Edge
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest, fully_upgraded
from solvers.networks.milp.model import ALLOWANCE, Model, share

_BYTES_FOR_AN_EDGE = 30_000
"""Its rows in PuLP and in HiGHS together."""
_ALMOST_NOTHING = 1000
"""An edge that can shrink to this part of R is too short for the distances to order its ends."""


class CompactModel(Model):
    """a_ij serves j through its neighbour i, and d_j in [0, R] bounds j's distance from below.

        z_j ≤ x_j + Σ a_ij,    x_j + Σ a_ij ≤ 1,    a_ij ≤ z_i
        d_j ≥ d_i + ℓ_e − δ_e − (R + ℓ_e)(1 − a_ij)
        Σ c_e δ_e ≤ B

    Edges that can shrink to almost nothing could serve each other in a ring, so they also
    order their ends.
    """

    def __init__(self, network: Indexed, sites: list[int], clock: Clock) -> None:
        require_memory(_BYTES_FOR_AN_EDGE * len(network.edges))
        super().__init__(network, sites)
        program = self.program
        self._distance = [program.variable(binary=False) for _ in network.weights]
        """d_j, as a share of R."""
        self._rank = [program.variable(binary=False) for _ in network.weights]
        self._upgrade = {
            edge: program.variable(binary=False)
            for edge in network.edges
            if self.most_upgrade(edge)
        }
        self._arcs: dict[int, tuple[int, int, Edge]] = {}
        """For each a_ij: the node j, its parent i, and the edge."""

        serving = {}
        for node, around in network.around.items():
            clock.check(20 * len(around))
            ways = [self.site[node]] if node in self.site else []
            for parent, edge in around:
                if network.is_hub(parent):
                    ways.append(self._add_arc(node, parent, edge))
            if ways:
                program.at_most([(way, 1) for way in ways], 1)
            serving[node] = ways
        self.bought = {variable: edge for edge, variable in self._upgrade.items()}
        self.routes = list(self._arcs)
        self.finish(serving)

    def _add_arc(self, node: int, parent: int, edge: Edge) -> int:
        program = self.program
        radius = self.network.radius
        arc = program.variable(binary=True)
        self._arcs[arc] = (node, parent, edge)
        program.at_most([(arc, 1), (self.counted[parent], -1)], 0)

        # The row of distances is divided by its big M, so that its numbers stay within 1.
        big_m = radius + edge.length
        if big_m:
            scale = share(radius, big_m, up=False)
            terms = [(arc, 1), (self._distance[parent], scale), (self._distance[node], -scale)]
            if edge in self._upgrade:
                terms.append((self._upgrade[edge], -share(self.most_upgrade(edge), big_m, up=True)))
            program.at_most(terms, float(radius / big_m) + ALLOWANCE)

        if fully_upgraded(edge) * _ALMOST_NOTHING <= radius:
            rise = 1 / len(self._rank)
            program.at_most([(self._rank[parent], 1), (self._rank[node], -1), (arc, 1 + rise)], 1)
        return arc

    def forest_of(self, routes: list[int]) -> Forest[int] | None:
        below = defaultdict(list)
        for arc in routes:
            node, parent, edge = self._arcs[arc]
            below[parent].append((node, edge))
        served = {self._arcs[arc][0] for arc in routes}
        queue = [node for node in below if node not in served]
        forest: Forest[int] = dict.fromkeys(queue)
        for parent in queue:
            for node, edge in below[parent]:
                forest[node] = (parent, edge)
                queue.append(node)
        # A served node that no root reaches lies on a ring.
        return forest if served <= forest.keys() else None
