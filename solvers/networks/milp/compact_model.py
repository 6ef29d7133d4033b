"""The compact formulation: weak, but of linear size, for when there are too many paths."""

from collections import defaultdict

from problems.network import Edge
from solvers.common.clock import Clock, require_memory
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest, fully_upgraded
from solvers.networks.milp.model import SLACK, Model, share

_BYTES_FOR_AN_EDGE = 30_000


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
        program, radius = self.program, network.radius
        distance = [program.variable(binary=False) for _ in network.weights]
        rank = [program.variable(binary=False) for _ in network.weights]
        bought = {e: program.variable(binary=False) for e in network.edges if self.room(e)}
        serving = {}
        self._arcs: dict[int, tuple[int, int, Edge]] = {}
        for node, around in network.around.items():
            clock.check(20 * len(around))
            serving[node] = ways = [self.site[node]] if node in self.site else []
            for parent, edge in around:
                if not network.is_hub(parent):
                    continue
                arc = program.variable(binary=True)
                self._arcs[arc] = (node, parent, edge)
                ways.append(arc)
                program.at_most([(arc, 1), (self.counted[parent], -1)], 0)
                if big := radius + edge.length:
                    scale = share(radius, big, up=False)
                    terms = [(arc, 1), (distance[parent], scale), (distance[node], -scale)]
                    if edge in bought:
                        terms.append((bought[edge], -share(self.room(edge), big, up=True)))
                    program.at_most(terms, float(radius / big) + SLACK)
                if fully_upgraded(edge) * 1000 <= radius:
                    program.at_most(
                        [(rank[parent], 1), (rank[node], -1), (arc, 1 + 1 / len(rank))], 1
                    )
            if ways:
                program.at_most([(way, 1) for way in ways], 1)
        self.bought, self.routes = {t: edge for edge, t in bought.items()}, list(self._arcs)
        self.finish(serving)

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
        return forest if served <= forest.keys() else None
