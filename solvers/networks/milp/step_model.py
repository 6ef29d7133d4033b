"""The strongest formulation, for uniform costs: one binary for each step."""

from collections import defaultdict
from collections.abc import Mapping

from problems.clock import Clock
from problems.network import Edge
from problems.numbers import Number
from solvers.networks.distances import Distances
from solvers.networks.milp.model import ALLOWANCE, Model, share
from solvers.networks.steps import Steps


class StepModel(Model):
    """x_s takes the step s, which shortens an edge by a_s. y_ij serves node j from site i.

    z_j ≤ Σ y_ij,    y_ij ≤ x_i,    y_ij ≤ Σ x_s over the steps of site i that gain j
    x_s ≤ x_parent(s),    Σ a_s x_s ≤ B,    Σ a_s x_s ≤ B x_i over the steps of site i
    """

    def __init__(self, distances: Distances, steps: Steps, clock: Clock) -> None:
        super().__init__(distances.network, steps.site[steps.layers[0]].tolist())
        self._steps = steps
        self._distances = distances
        self.program.use_heuristics = distances.budget > 0
        gaining = self._add_steps(clock)
        self.finish(self._add_service(gaining, clock))

    def _add_steps(self, clock: Clock) -> dict[tuple[int, int], list[int]]:
        """Add each x_s and the rows of the budget. Gives the steps of each site that gain a node.

        The roots come first, and are the x_i. So every variable has the number of its step.
        """
        program = self.program
        steps = self._steps
        budget = self._distances.budget or 1
        spends: dict[int, list[tuple[int, float]]] = defaultdict(list)
        gaining: dict[tuple[int, int], list[int]] = defaultdict(list)
        columns = (steps.site.tolist(), steps.parent.tolist(), steps.amount.tolist())
        rows = zip(*columns, steps.gains.tolil().rows, strict=True)
        for step, (site, parent, amount, gains) in enumerate(rows):
            clock.check(3 + len(gains))
            if parent != step:
                x = program.variable(binary=True)
                program.at_most([(x, 1), (parent, -1)], 0)
                spends[site].append((x, share(amount, budget, up=False)))
            for node in gains:
                gaining[site, node].append(step)
        for site, terms in spends.items():
            program.at_most([*terms, (self.site[site], -1)], ALLOWANCE)
        if spends:
            program.at_most([term for terms in spends.values() for term in terms], 1 + ALLOWANCE)
        return gaining

    def _add_service(
        self, gaining: dict[tuple[int, int], list[int]], clock: Clock
    ) -> dict[int, list[int]]:
        """Add each y_ij. Gives the variables that serve each node."""
        serving: dict[int, list[int]] = defaultdict(list)
        for (site, node), ways in gaining.items():
            clock.check()
            if len(ways) == 1:  # That step can stand for y_ij.
                serving[node].append(ways[0])
                continue
            y = self.program.variable(binary=False)
            self.program.at_most([(y, 1), *((x, -1) for x in ways)], 0)
            self.program.at_most([(y, 1), (self.site[site], -1)], 0)
            serving[node].append(y)
        return serving

    def upgrades(self, point: list[float]) -> Mapping[Edge, Number]:
        taken = (step for step in range(len(self._steps.parent)) if point[step] > 0.5)
        return self._steps.upgrades(taken, self._distances)
