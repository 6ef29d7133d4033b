"""A Lagrangian bound, which also rules out what cannot beat the best solution.

Each node can be served by its nearest facility, and then no two facilities need the same edge. So
let each site buy its own upgrades. A multiplier π_j on serving node j, and a multiplier λ on the
whole budget, part the sites from each other. Let g_i be the most that site i can earn: the π_j of
the nodes that it serves, less λ times the share of the budget that it spends. Then, whatever the
multipliers, no solution covers more than

    Σ (w_j − π_j)  +  λ  +  the g_i of the existing sites  +  the largest g_i of the others.

The multipliers are integers, so that sum is exact. The subgradient method, in floats, only
chooses them. Weights are those of `Distances`, and so are multiplied by its `scale`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.common.arrays import Column
from solvers.common.search import Search
from solvers.networks.distances import Distances

_PROGRESS = 1e-2
"""A round makes progress if it closes this share of the gap between the bound and the solution."""
_PATIENCE = 12
"""The pace is halved after so many rounds without progress."""
_SLOWEST = 0.004
"""At this pace the bound has stalled."""
_MOMENTUM = 0.7
"""The part of the last direction that is kept, which damps the zigzag of plain subgradients."""
_BUDGET_SHARE = 0.05
"""About what share of the bound λ comes to."""
_WORTH_DROPPING = 0.1
"""To copy the options that are left pays if this share of them goes."""


class Relaxed(NamedTuple):
    """The optimum of the relaxation at some multipliers."""

    gain: int
    """The sum of the g_i of the open sites."""
    sites: list[int]
    """The new sites that are open."""
    served: Column
    """How often each node is served."""
    spend: float
    """As a share of the budget."""
    reduced_cost: Column
    """For each option, the least by which taking it lowers the bound."""


class Relaxation(ABC):
    """A subclass finds the g_i. Its *options* are the choices that it can rule out."""

    floating_point = False
    """Whether its g_i rest on floating point."""
    sites: Column
    """Those that are not ruled out."""

    def __init__(self, distances: Distances, search: Search) -> None:
        self.distances = distances
        self.search = search
        self.network = distances.network
        self.best_multipliers = np.append(distances.weights * 0.5, 0.0)
        """The multipliers with the lowest bound so far: each π_j, and then λ."""

    @abstractmethod
    def _solve(self, per_node: Column, per_budget: int) -> Relaxed:
        """The optimum at the multipliers π and λ."""

    @abstractmethod
    def _keep(self, options: Column) -> None:
        """Drop all the options but those at these positions."""

    def _adjust(self, pace: float) -> None:  # noqa: B027
        """Move any multipliers of the subclass's own, after a round."""

    def evaluate(self, multipliers: Column) -> tuple[int, Relaxed]:
        """The bound at those multipliers, once they are rounded down, and what achieves it."""
        weights = self.distances.weights
        per_node = multipliers[:-1].astype(np.int64)
        per_budget = int(min(multipliers[-1], weights.sum()))
        relaxed = self._solve(per_node, per_budget)
        return int((weights - per_node).sum()) + per_budget + relaxed.gain, relaxed

    def option_bounds(self) -> Column:
        """Drop what the best solution rules out. For each option that is left, give the most that
        a solution with it can cover."""
        self.rule_out(*self.evaluate(self.best_multipliers))
        bound, relaxed = self.evaluate(self.best_multipliers)
        return bound - relaxed.reduced_cost

    def rule_out(self, bound: int, relaxed: Relaxed, share: float = 0) -> None:
        """Offer that bound, and drop the options that cannot win, if they are over that share."""
        search = self.search
        scale = self.distances.scale
        search.offer_bound(bound // scale, self.floating_point)
        search.check(len(relaxed.served) / 10)
        needed_to_win = (search.prune(self.floating_point) + 1) * scale
        could_win = relaxed.reduced_cost <= int(bound - needed_to_win)
        if np.count_nonzero(could_win) < (1 - share) * len(could_win):
            self._keep(np.flatnonzero(could_win))

    def tighten(
        self, suggest: Callable[[list[int]], object] = lambda _: None, pace: float = 1.0
    ) -> None:
        """Lower the bound until it stalls. `suggest` is shown the sites of each lower one."""
        highest = np.append(self.distances.weights, np.inf)  # No π_j gains by passing w_j.
        multipliers = self.best_multipliers
        direction = np.zeros(len(multipliers))
        lowest_bound = np.inf
        rounds_without_progress = 0
        while pace > _SLOWEST:
            bound, relaxed = self.evaluate(multipliers)
            self._adjust(pace)
            self.rule_out(bound, relaxed, _WORTH_DROPPING)
            gap = float(bound - self.search.weight * self.distances.scale)

            if bound < lowest_bound - _PROGRESS * gap:
                rounds_without_progress = 0
            else:
                rounds_without_progress += 1
            if rounds_without_progress == _PATIENCE:
                pace /= 2
                rounds_without_progress = 0
            if bound < lowest_bound:
                lowest_bound = bound
                self.best_multipliers = multipliers
                suggest(relaxed.sites)

            subgradient = _subgradient(relaxed, multipliers, highest)
            direction = _MOMENTUM * direction + (1 - _MOMENTUM) * subgradient
            move = self._move(direction, relaxed, gap, pace)
            multipliers = np.clip(multipliers - move, 0, highest)

    def _move(self, direction: Column, relaxed: Relaxed, gap: float, pace: float) -> Column:
        """Polyak's rule: go as far as would close `pace` times the gap, if the bound were linear.

        Each multiplier moves in proportion to its likely size.
        """
        # Uncapped, a very heavy node would take the whole of each move.
        node_sizes = np.minimum(self.distances.weights, gap)
        served_weight = node_sizes @ np.minimum(relaxed.served, 1)
        sizes = np.append(node_sizes, _BUDGET_SHARE * (served_weight + gap))
        length = min(0.5, pace * gap / max((direction**2 * sizes).sum(), 1))
        move: Column = length * sizes * direction
        return move


def _subgradient(relaxed: Relaxed, multipliers: Column, highest: Column) -> Column:
    """How the bound grows with each multiplier; or 0 where that one cannot move to lower it."""
    slope = np.append(relaxed.served - 1.0, 1 - relaxed.spend)
    stuck_at_the_top = (slope < 0) & (multipliers >= highest)
    stuck_at_zero = (slope > 0) & (multipliers <= 0)
    slope[stuck_at_the_top | stuck_at_zero] = 0
    return slope
