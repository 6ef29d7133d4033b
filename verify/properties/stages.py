"""The stages that only a large network takes before HiGHS, run where an oracle can check them."""

from problems.numbers import show
from solvers.common.clock import UNLIMITED
from solvers.common.indexed import indexed
from solvers.networks.heuristic import SiteSearch
from solvers.networks.milp.path_model import Reach
from solvers.networks.plans import Plan
from solvers.networks.solve import Stages
from verify.cases.mid_size import Known
from verify.engine.claim import Cases, Failure
from verify.properties.optimality import checked, require_equal, tags_of


class _NeverBest(SiteSearch):
    """On a small network the first plan is optimal, and would hide a wrong bound. This one keeps
    no plan of `ceiling` or more."""

    ceiling = float("inf")

    def offer(self, plan: Plan) -> None:
        super().offer(plan if plan.weight < self.ceiling else Plan(plan.sites))


class _AsIfLarge(Stages):
    worth_a_start = many_paths = 0
    few_paths = 0

    def __init__(self, case: Known) -> None:
        super().__init__(indexed(case.instance, integer_upgrades=False), UNLIMITED)
        self._case, self._held_back = case, _NeverBest(self.network)
        self._held_back.ceiling = case.optimum // self.network.weight_unit
        self.plans = self._held_back

    def prepare(self, compact: bool) -> dict[int, Reach] | None:
        reach = super().prepare(compact)
        if (bound := self.bound * self.network.weight_unit) < self._case.optimum:
            message = f"the bound is {show(bound)}, but the optimum is {self._case.optimum}"
            raise Failure("wrong bound", message, instance=self._case.instance)
        self._held_back.ceiling = float("inf")
        return reach


def every_stage_keeps_the_optimum(case: Known) -> Cases:
    answer = _AsIfLarge(case).answer()
    found = checked("milp", case.instance, answer)
    require_equal(case.instance, milp=found, the_oracle=case.optimum)
    yield tags_of(case.instance, answer.solution)
