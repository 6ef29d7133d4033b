"""Any network: find a plan, bound it, rule out what cannot win, and let HiGHS close the gap."""

import math

import numpy as np

from solvers.common.search import Search
from solvers.networks.heuristic import Heuristic
from solvers.networks.milp.closing import close_gap
from solvers.networks.milp.compact_model import CompactModel
from solvers.networks.milp.path_model import PathModel, Reach, likely_reach, list_reach
from solvers.networks.milp.step_model import StepModel
from solvers.networks.relaxation import Relaxation, StepRelaxation
from solvers.networks.site_relaxation import SiteRelaxation
from solvers.networks.steps import list_steps

_PROMISING, _MOST_SUGGESTIONS = 0.85, 12
"""The prices' sites are worth trying once the plan is at least this share of the bound."""
_CLOSE = 0.95
"""With less, the steps count too many nodes twice, as under an ample budget."""
_FIRST_STEPS, _GROWTH = 300, 3
"""The first models get the most hopeful steps only. They are quick, and often hold the optimum."""
_FEW_PATHS, _MOST_PATHS = 2_000, 400_000
"""The work of listing paths: too little for more bounds to pay, and too much for a model."""
_POLISHING, _LONGEST_STAGE = 1.5e6, 1e8
"""The most work for the upgrades of one set of sites; and for a stage that may never end."""
_WAIT_FOR_A_SITE, _WAIT_FOR_PATHS = 1_000, 1 / 30
"""A costly method shows nothing for long, so plans first get a part of its likely work: this much
for each site's linear program, and this much times the square of the number of paths."""
_PATHS_FOR_AN_EDGE = 50
"""The compact model is about as hard as a model with so many."""


def solve_network(search: Search, compact: bool = False) -> None:
    """Any network, any p. The solution is exact; the bound may rest on floats.

    >>> from problems.network import example_one
    >>> Search(example_one()).run(solve_network).weight
    7
    """
    stages, network = _Stages(search), search.network
    while stages.plans.survey():
        search.tell("finding distances")
    if not compact and (reach := stages.narrow_down()):
        close_gap(PathModel(network, reach, search), search)
    else:
        close_gap(CompactModel(network, stages.sites, search), search)


class _Stages:
    """If any plan beats the best one, then one does that uses only the `sites`."""

    def __init__(self, search: Search) -> None:
        self._search, self._network = search, search.network
        self.plans, self.sites = Heuristic(search), sorted(search.network.hosts)
        self._distances, self._polished = self.plans.distances, set[frozenset[int]]()

    def narrow_down(self) -> dict[int, Reach] | None:
        """Gives the paths from the sites that are left, unless they are too many."""
        search, distances, reach = self._search, self._distances, None
        steps, sites = self._by_steps(), len(self.sites)
        if not (steps and distances.uniform and search.weight / search.bound > _CLOSE):
            if distances.complete and not (reach := self._paths(_FEW_PATHS)):
                self._look_further(_WAIT_FOR_A_SITE * len(self.sites))
                with search.stage(_LONGEST_STAGE):
                    self._relax(SiteRelaxation(distances, search, self.sites))
            if len(self.sites) < sites and (distances.uniform or not steps):
                steps = self._by_steps()
        if steps and distances.uniform:
            with search.stage():
                self._solve_steps(steps)
        reach = reach or self._paths(_MOST_PATHS)
        paths = sum(len(r.paths) for r in (reach or {}).values())
        size = paths if reach else _PATHS_FOR_AN_EDGE * len(self._network.edges)
        self._look_further(_WAIT_FOR_PATHS * size**2)
        return reach

    def _look_further(self, work: float) -> None:
        with self._search.stage(min(work, _LONGEST_STAGE)):
            while True:
                self.plans.wander()
                self._polish()

    def _polish(self) -> None:
        """Choose the upgrades for the best sites that have not had this, by a small model."""
        search, network = self._search, self._network
        rough = [p for p in self.plans.leaders() if frozenset(p.sites) not in self._polished]
        if rough and network.budget:
            self._polished.add(frozenset(rough[0].sites))
            model = PathModel(network, likely_reach(network, rough[0], search), search)
            with search.stage(_POLISHING):
                close_gap(model, search, search.bound)
            for plan in model.plans:
                self.plans.remember(plan)

    def _by_steps(self) -> StepRelaxation | None:
        """The steps that could be part of a better plan, unless there are too many to list."""
        search, distances = self._search, self._distances
        search.tell("listing steps")
        with search.stage():
            if distances.complete:
                steps = StepRelaxation(distances, search, list_steps(distances, self.sites, search))
                self._relax(steps)
                return steps
        return None

    def _solve_steps(self, relaxation: StepRelaxation) -> None:
        """Give HiGHS more and more of the most hopeful steps, until the others cannot win."""
        search, scale, hopes = self._search, self._distances.scale, relaxation.hopes()
        ranked, outside, size = np.sort(hopes)[::-1], search.bound, _FIRST_STEPS
        while outside > search.enough():
            least = math.ceil((search.forgo() + 1) * scale)
            kept = hopes >= (ranked[size] if 2 * size < (hopes >= least).sum() else least)
            outside, size = int(hopes[~kept].max(initial=0)) // scale, _GROWTH * kept.sum()
            steps = relaxation.steps.take(np.flatnonzero(kept))
            close_gap(StepModel(self._distances, steps, search), search, outside)

    def _relax(self, relaxation: Relaxation) -> None:
        search, suggested = self._search, set[frozenset[int]]()

        def suggest(sites: list[int]) -> None:
            if search.weight / search.bound > _PROMISING and len(suggested) < _MOST_SUGGESTIONS:
                suggested.add(frozenset(sites))
                self.plans.attempt(sites)

        relaxation.tighten(suggest)
        if not self._distances.uniform:
            self._polish()
        relaxation.hopes()
        self.sites = sorted(relaxation.sites.tolist())

    def _paths(self, work: int) -> dict[int, Reach] | None:
        self._search.tell("listing paths")
        with self._search.stage(work):
            return list_reach(self._network, self.sites, self._search)
        return None
