"""A solution on node indices."""

from collections.abc import Mapping
from typing import NamedTuple

from problems.network import Edge
from problems.numbers import Number
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest, nearest_site_forest


class Plan(NamedTuple):
    """A feasible solution in an `Indexed` network's own numbers, and a weight that it surely
    covers. `Indexed.solution` turns it into a `Solution`."""

    sites: list[int]
    upgrades: Mapping[Edge, Number]
    weight: int = 0

    def weighed(self, network: Indexed) -> tuple["Plan", Forest[int]]:
        """With its true weight; and the nodes that it covers, each on a shortest path."""
        upgrades = self.upgrades

        def length(edge: Edge) -> Number:
            return edge.length - upgrades.get(edge, 0)

        covered, _ = nearest_site_forest(network.around, self.sites, length, network.radius)
        return self._replace(weight=sum(network.weights[node] for node in covered)), covered
