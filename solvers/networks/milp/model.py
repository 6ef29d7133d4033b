"""What both formulations share: sites, covered nodes, and rounding that only ever relaxes."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping

from problems.network import Edge
from problems.numbers import Number, ratio
from solvers.common.clock import Clock
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest
from solvers.networks.milp.backend import Program

SLACK = 1e-5
"""Well above HiGHS's tolerances, so that it never rejects a point that is exactly feasible."""
_FINEST_WEIGHT = 10**6


def share(part: Number, whole: Number, up: bool) -> float:
    """A ratio as a coefficient. One too small for HiGHS is rounded in the direction given."""
    value = float(part / whole)
    return value if abs(value) >= SLACK or not part else (SLACK if up else 0.0)


class Model(ABC):
    """x_i opens a facility and z_j counts node j. Maximise Σ w_j z_j, subject to Σ x_i ≤ p.

    An existing facility is free to open, and is left out of that sum and of p.
    Weights too fine for floats are rounded up to multiples of `grain`, so the model's optimum
    is always an upper bound.
    """

    def __init__(self, network: Indexed, sites: Iterable[int], clock: Clock) -> None:
        self.network = network
        self.program = Program(clock)
        self.grain = max(network.weights) // _FINEST_WEIGHT + 1
        self.site = {site: self.program.variable(binary=True) for site in sites}
        gains = [-(-weight // self.grain) for weight in network.weights]
        self.counted = [self.program.variable(binary=True, gain=gain) for gain in gains]
        if new := [(x, 1) for v, x in self.site.items() if v not in network.existing]:
            self.program.at_most(new, network.new_facilities)

    def weight_bound(self, objective: float) -> int | None:
        """The most weight that an objective value of the model allows, if it is finite."""
        if objective == math.inf:
            return None
        return 0 if objective < 0 else math.floor(objective + 0.25) * self.grain

    def room(self, edge: Edge) -> Number:
        """The most upgrade that the bound and the budget allow on one edge."""
        if edge.cost * edge.max_upgrade <= self.network.budget:
            return edge.max_upgrade
        return ratio(self.network.budget, edge.cost)

    def budget_share(self, edge: Edge) -> float:
        return share(edge.cost * self.room(edge), self.network.budget, up=False)

    def point(self, forest: Forest[int]) -> dict[int, float]:
        """The binaries that are 1 for a forest of shortest paths to the nearest facility."""
        roots = [
            self.site[node] for node, link in forest.items() if link is None and node in self.site
        ]
        return dict.fromkeys([*roots, *(self.counted[v] for v in forest), *self.links(forest)], 1.0)

    @abstractmethod
    def links(self, forest: Forest[int]) -> list[int]:
        """The formulation's own binaries that are 1 for that forest."""

    @abstractmethod
    def choices(self, values: list[float]) -> list[int]:
        """The formulation's own binaries that are 1 at a point."""

    @abstractmethod
    def forest_of(self, choices: list[int]) -> Forest[int] | None:
        """The forest that those choices describe, or None if they contradict each other."""

    @abstractmethod
    def upgrades(self, values: list[float]) -> Mapping[Edge, float]:
        """The upgrades at a point, as shares of each edge's `room`. They are only a hint."""
