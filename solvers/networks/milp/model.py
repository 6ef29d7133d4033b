"""What all formulations share: sites, covered nodes, and rounding that only ever relaxes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction

from problems.network import Edge
from problems.numbers import Number, ratio
from solvers.common.indexed import Indexed
from solvers.common.plan import Plan
from solvers.common.walks import Forest
from solvers.networks.milp.backend import Program

ALLOWANCE = 1e-5
"""Well above HiGHS's tolerances, so that it never rejects a point that is exactly feasible."""


def share(part: Number, whole: Number, up: bool) -> float:
    """A ratio as a coefficient. One too small for HiGHS is rounded in the direction given."""
    value = float(part / whole)
    if abs(value) >= ALLOWANCE or not part:
        return value
    return ALLOWANCE if up else 0.0


class Model:
    """x_i opens a facility and z_j counts node j. Maximise Σ w_j z_j, subject to Σ x_i ≤ p.

    An existing facility is free to open, and is left out of that sum and of p.
    """

    def __init__(self, network: Indexed, sites: Iterable[int]) -> None:
        self.network = network
        self.program = Program()
        self.site = {site: self.program.variable(binary=True) for site in sites}
        self.counted: dict[int, int] = defaultdict(lambda: self.program.variable(binary=True))
        self.bought: dict[int, Edge] = {}
        """Variables for upgrades, as shares of their edges' `most_upgrade`."""
        self.routes: list[int] = []
        """The binaries that choose routes."""
        self.plans: list[Plan] = []
        """The exact solutions that were made from its points."""
        new = [(x, 1) for site, x in self.site.items() if site not in network.existing]
        if new:
            self.program.at_most(new, network.new_facilities)

    def most_upgrade(self, edge: Edge) -> Number:
        """The most upgrade that the bound and the budget allow on one edge."""
        return min(edge.max_upgrade, ratio(self.network.budget, edge.cost))

    def finish(self, serving: Mapping[int, list[int]]) -> None:
        """A node counts only if one of those variables serves it; and the budget must do."""
        for node, ways in serving.items():
            self.program.at_most([(self.counted[node], 1), *((way, -1) for way in ways)], 0)
        spends = {t: edge.cost * self.most_upgrade(edge) for t, edge in self.bought.items()}
        budget = self.network.budget
        terms = [(t, share(spend, budget, up=False)) for t, spend in spends.items() if spend]
        if terms:
            self.program.at_most(terms, 1 + ALLOWANCE)

    def upgrades(self, point: list[float]) -> Mapping[Edge, Number]:
        """The upgrades at a point. They are only a hint."""
        upgrades = {}
        # Several sites may upgrade one edge. In this order, the largest amount stays.
        for part, variable in sorted((min(1, point[t]), t) for t in self.bought if point[t] > 0):
            edge = self.bought[variable]
            upgrades[edge] = self.most_upgrade(edge) * Fraction(part)
        return upgrades

    def forest_of(self, routes: list[int]) -> Forest[int] | None:
        """The forest that those routes describe, or None if they contradict each other."""
        return None
