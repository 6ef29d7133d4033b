"""Any network: find a solution, bound it, rule out what cannot win, and let HiGHS close the gap."""

from solvers.common.search import Search
from solvers.networks.by_steps import branch_on_sites, solve_by_models
from solvers.networks.heuristic import Heuristic
from solvers.networks.listing import list_steps
from solvers.networks.milp.closing import close_gap
from solvers.networks.milp.compact_model import CompactModel
from solvers.networks.milp.path_model import PathModel
from solvers.networks.pair_relaxation import PairRelaxation
from solvers.networks.relaxation import Relaxation
from solvers.networks.routes import Reach, likely_reach, list_reach
from solvers.networks.site_relaxation import SiteRelaxation
from solvers.networks.step_relaxation import StepRelaxation

_PROMISING = 0.85
"""A relaxation's sites are worth trying once the best solution is this share of the bound."""
_MOST_SUGGESTIONS = 12
"""So many of its sets of sites are tried at most, since later ones differ little."""
_CLOSE = 0.95
"""If the best solution is a smaller share of their bound, the steps count too many nodes twice.
That happens under an ample budget, and in a table of distances."""
_MOST_PATHS = 400_000
"""If it takes more work than this to list the paths, they are too many for a model."""
_POLISHING = 1.5e6
"""The most work for the upgrades of one set of sites."""
_LONGEST_STAGE = 1e8
"""The most work for a stage that may never end."""
_WAIT_FOR_A_SITE = 1_000
"""A costly method shows nothing for long, so the heuristic first gets a part of its likely work:
this much for each site's linear program."""
_WAIT_FOR_PATHS = 1 / 30
"""Before a model, it gets this much times the square of the number of paths."""
_PATHS_FOR_AN_EDGE = 50
"""The compact model is about as hard as a model with so many."""


def solve_network(search: Search, compact: bool = False) -> None:
    """Any network, any p. The solution is exact; the bound may rest on floats.

    >>> from problems.network import example_one
    >>> Search(example_one()).run(solve_network).weight
    7
    """
    stages = _Stages(search)
    while stages.heuristic.survey():
        search.tell("finding distances")
    paths = None if compact else stages.narrow_down()
    if paths:
        close_gap(PathModel(search.network, paths, search), search)
    else:
        close_gap(CompactModel(search.network, stages.sites, search), search)


class _Stages:
    """Each stage may settle the question. The search then ends the solver, by raising Stopped.

    Invariant: if any solution beats the best one so far, then one does that uses only the `sites`.
    """

    def __init__(self, search: Search) -> None:
        self._search = search
        self._network = search.network
        self.heuristic = Heuristic(search)
        self.sites = sorted(search.network.hosts)
        self._distances = self.heuristic.distances
        self._polished: set[frozenset[int]] = set()

    def narrow_down(self) -> dict[int, Reach] | None:
        """Rule out sites. Gives the paths from those that are left, unless they are too many."""
        uniform_costs = self._distances.uniform
        steps = self._bound_by_steps()
        paths = None
        if steps is not None and uniform_costs and self._share_of_bound() <= _CLOSE:
            self._solve_by_pairs(steps)

        # With uniform costs the steps are exact, so a solution near their bound needs no other.
        close = steps is not None and uniform_costs and self._share_of_bound() > _CLOSE
        if not close and self._distances.complete:
            sites_before = len(self.sites)
            paths = self._list_paths(self._search.tuning.few_paths)
            if paths is None:
                self._bound_by_sites()
            # Fewer sites have fewer steps. That helps if they are exact, or were too many to list.
            if len(self.sites) < sites_before and (uniform_costs or steps is None):
                steps = self._bound_by_steps()

        if steps is not None and uniform_costs:
            with self._search.stage():
                solve_by_models(steps, self._search)

        paths = paths or self._list_paths(_MOST_PATHS)
        self._look_further(_WAIT_FOR_PATHS * self._model_size(paths) ** 2)
        return paths

    def _share_of_bound(self) -> float:
        return self._search.weight / self._search.bound

    def _model_size(self, paths: dict[int, Reach] | None) -> int:
        if paths:
            return sum(len(reach.paths) for reach in paths.values())
        return _PATHS_FOR_AN_EDGE * len(self._network.edges)

    def _bound_by_steps(self) -> StepRelaxation | None:
        """The steps that could be part of a better solution, unless there are too many to list."""
        self._search.tell("listing steps")
        with self._search.stage():
            if self._distances.complete:
                steps = list_steps(self._distances, self.sites, self._search)
                relaxation = StepRelaxation(self._distances, self._search, steps)
                self._rule_out_sites(relaxation)
                return relaxation
        return None

    def _solve_by_pairs(self, steps: StepRelaxation) -> None:
        """This settles the question, unless the lengths were rounded or a model is too large."""
        with self._search.stage():
            pairs = PairRelaxation(steps, self._search)
            self._rule_out_sites(pairs)
            branch_on_sites(pairs, self._search)

    def _bound_by_sites(self) -> None:
        self._look_further(_WAIT_FOR_A_SITE * len(self.sites))
        with self._search.stage(_LONGEST_STAGE):
            self._rule_out_sites(SiteRelaxation(self._distances, self._search, self.sites))

    def _rule_out_sites(self, relaxation: Relaxation) -> None:
        suggested: set[frozenset[int]] = set()

        def suggest(sites: list[int]) -> None:
            if self._share_of_bound() > _PROMISING and len(suggested) < _MOST_SUGGESTIONS:
                suggested.add(frozenset(sites))
                self.heuristic.attempt(sites)

        relaxation.tighten(suggest)
        if not self._distances.uniform:
            self._polish()  # A better solution rules out more.
        relaxation.option_bounds()
        self.sites = sorted(relaxation.sites.tolist())

    def _list_paths(self, work: float) -> dict[int, Reach] | None:
        """None if they take more than that work."""
        self._search.tell("listing paths")
        with self._search.stage(work):
            return list_reach(self._network, self.sites, self._search)
        return None

    def _look_further(self, work: float) -> None:
        """Spend that work on better solutions."""
        with self._search.stage(min(work, _LONGEST_STAGE)):
            while True:
                self.heuristic.wander()
                self._polish()

    def _polish(self) -> None:
        """Choose the upgrades for the best sites that have not had this, by a small model."""
        search = self._search
        leaders = self.heuristic.leaders()
        rough = next(
            (plan for plan in leaders if frozenset(plan.sites) not in self._polished), None
        )
        if rough is None or not self._network.budget:
            return
        self._polished.add(frozenset(rough.sites))
        model = PathModel(self._network, likely_reach(self._network, rough, search), search)
        with search.stage(_POLISHING):
            # This model lacks most solutions, so it must not lower the bound.
            close_gap(model, search, bound_outside=search.bound)
        for plan in model.plans:
            self.heuristic.remember(plan)
