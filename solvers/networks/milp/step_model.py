"""The strongest formulation, for uniform costs: one binary for each step."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from problems.network import Edge
from problems.numbers import Number
from solvers.common.clock import Clock
from solvers.networks.distances import Distances
from solvers.networks.milp.model import SLACK, Model, share
from solvers.networks.steps import Steps


class StepModel(Model):
    """x_s takes the step s, which shortens an edge by a_s. y_ij serves node j from site i.

    z_j ≤ Σ y_ij,    y_ij ≤ x_i,    y_ij ≤ Σ x_s over the steps of site i that gain j
    x_s ≤ x_parent(s),    Σ a_s x_s ≤ B,    Σ a_s x_s ≤ B x_i over the steps of site i
    """

    def __init__(self, distances: Distances, steps: Steps, clock: Clock) -> None:
        sites, parents, gains = steps.site.tolist(), steps.parent.tolist(), steps.gains.tolil().rows
        super().__init__(distances.network, sites[steps.layers[0]])
        program, self._steps, self._grain = self.program, steps, distances.grain
        program.hunt = distances.budget > 0
        spends: dict[int, list[tuple[int, float]]] = defaultdict(list)
        gaining: dict[tuple[int, int], list[int]] = defaultdict(list)
        for step, (site, amount) in enumerate(zip(sites, steps.amount.tolist(), strict=True)):
            clock.check(3 + len(gains[step]))
            if parents[step] != step:  # The variables have the numbers of their steps.
                program.at_most([(program.variable(binary=True), 1), (parents[step], -1)], 0)
                spends[site].append((step, share(amount, distances.budget or 1, up=False)))
            for node in gains[step]:
                gaining[site, node].append(step)
        for site, terms in spends.items():
            program.at_most([*terms, (self.site[site], -1)], SLACK)
        if spends:
            program.at_most([term for terms in spends.values() for term in terms], 1 + SLACK)
        serving: dict[int, list[int]] = defaultdict(list)
        for (site, node), ways in gaining.items():
            clock.check()
            serving[node].append(y := program.variable(binary=False) if ways[1:] else ways[0])
            for limits in (ways, [self.site[site]]) if ways[1:] else ():
                program.at_most([(y, 1), *((x, -1) for x in limits)], 0)
        self.finish(serving)

    def upgrades(self, values: list[float]) -> Mapping[Edge, Number]:
        steps, amounts = self._steps, Counter[Edge]()
        for step in range(len(self.site), len(steps.parent)):
            if values[step] > 0.5:
                amounts[self.network.edges[steps.edge[step]]] += int(steps.amount[step])
        return {edge: min(edge.max_upgrade, by * self._grain) for edge, by in amounts.items()}
