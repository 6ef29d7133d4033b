"""Run HiGHS, keep only its discrete choices, and rebuild the upgrades in exact arithmetic."""

from fractions import Fraction

from problems.numbers import brief
from solvers.common.clock import Clock, Stopped, require_memory
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest, nearest_site_forest
from solvers.networks.milp.compact_model import CompactModel
from solvers.networks.milp.model import Model
from solvers.networks.milp.path_model import PathModel, Reach
from solvers.networks.plans import Plan
from solvers.networks.pricing import cheapest_for, trimmed


class Search:
    """The best exact plan so far, and the least upper bound."""

    def __init__(self, network: Indexed, clock: Clock, best: Plan, bound: int) -> None:
        self.network, self.clock, self.best, self.bound = network, clock, best, bound
        self.start_is_strong = False
        self.stopped: str | None = None

    def run(self, sites: list[int], reach: dict[int, Reach] | None) -> None:
        """Use the path model if the paths are listed, and the compact one otherwise."""
        try:
            if reach:
                self._close_gap(PathModel(self.network, reach, self.clock))
            else:
                require_memory(30_000 * len(self.network.edges))
                self._close_gap(CompactModel(self.network, sites, self.clock))
        except Stopped as stop:
            self.stopped = None if self._settled else str(stop)

    def improved(self) -> None:
        """Called whenever the plan or the bound has changed."""

    @property
    def _settled(self) -> bool:
        return self.clock.settles(self.best.weight, self.bound)

    def _lower_bound(self, model: Model, objective: float) -> None:
        # Cuts remove only what is infeasible or no better than the best plan.
        bound = model.weight_bound(objective)
        if bound is not None and max(self.best.weight, bound) < self.bound:
            self.bound = max(self.best.weight, bound)
            self.improved()

    def _close_gap(self, model: Model) -> None:
        """Solve, recheck, and cut off what fails, until the best plan meets the bound."""
        unit = self.network.weight_unit * model.grain

        def report(found: float, bound: float) -> None:
            if 0 <= found <= bound < 1e18:
                self._lower_bound(model, bound)
                self.clock.tell(
                    f"found {brief(int(found) * unit)}, bound {brief(int(bound) * unit)}"
                )

        start = model.point(self.best.forest(self.network)) if self.best.sites else None
        while True:
            run = model.program.solve(start, report, self.start_is_strong)
            start = None
            self._lower_bound(model, run.bound)  # First, since the recheck can meet the deadline.
            if run.values is not None:
                self._recheck(model, run.values)
            if self._settled:
                return
            if not run.finished:
                timed_out = self.clock.left() < float("inf")
                raise Stopped("the time limit was reached" if timed_out else "HiGHS gave up")

    def _recheck(self, model: Model, values: list[float]) -> None:
        network = self.network
        sites = [v for v, x in model.site.items() if values[x] > 0.5 or v in network.existing]
        claimed = {v for v, z in enumerate(model.counted) if values[z] > 0.5}
        choices = model.choices(values)

        hint = {
            e: model.room(e) * Fraction(min(1.0, max(0.0, t)))
            for e, t in model.upgrades(values).items()
            if t
        }
        limit = network.radius * 2 + 1
        shortest, _ = nearest_site_forest(
            network.around, sites, lambda e: e.length - hint.get(e, 0), limit
        )
        for forest in (trimmed(shortest, claimed & shortest.keys()), model.forest_of(choices)):
            covered = self._try_forest(sites, forest)
            if covered is not None and claimed <= covered:
                missed = [
                    z
                    for v, z in enumerate(model.counted)
                    if v not in covered and network.weights[v]
                ]
                if missed:  # Anything better must cover a node that this plan misses.
                    model.program.at_most([(z, -1) for z in missed], -1)
                return

        if self._settled:
            return
        # Some optimum is a forest, so choices that are none, or one too dear, can be ruled out.
        for choice in list(choices):
            self.clock.check()
            fewer = [other for other in choices if other != choice]
            if self._try_forest(sites, model.forest_of(fewer)) is None:
                choices = fewer
        model.program.at_most([(choice, 1) for choice in choices], len(choices) - 1)

    def _try_forest(self, sites: list[int], forest: Forest[int] | None) -> set[int] | None:
        """Price the forest exactly. If affordable, keep a better plan, and say what it covers."""
        upgrades = None if forest is None else cheapest_for(forest, self.network.radius)
        if upgrades is None or sum(e.cost * by for e, by in upgrades.items()) > self.network.budget:
            return None
        covered = Plan(sites, upgrades).forest(self.network)
        plan = Plan(sites, upgrades, sum(self.network.weights[v] for v in covered))
        if plan.weight > self.best.weight:
            # A model of some paths only can be beaten by the exact plan made from its answer.
            self.best, self.bound = plan, max(self.bound, plan.weight)
            self.improved()
        return set(covered)
