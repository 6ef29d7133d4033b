"""Any network: find a plan, bound it, rule sites out, and let HiGHS close what is left."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from problems.network import Instance
from problems.numbers import brief
from solvers.common.answer import Answer
from solvers.common.clock import UNLIMITED, Clock, Stopped
from solvers.common.indexed import Indexed, indexed
from solvers.networks import covering
from solvers.networks.heuristic import SiteSearch
from solvers.networks.milp.detached import run_detached
from solvers.networks.milp.path_model import Reach, covering_bound, likely_reach, list_reach
from solvers.networks.milp.search import Search
from solvers.networks.plans import Plan

if TYPE_CHECKING:
    from solvers.networks.relaxation import Relaxation

_LARGE = 8_000
_MOST_NODES = 6_000
"""Beyond this, the distances between all nodes do not fit, and neither would a model."""


def solve_milp(instance: Instance, clock: Clock = UNLIMITED, compact: bool = False) -> Answer:
    """Any network, any p, real upgrades. The solution is exact; the bound may rest on floats.

    >>> from problems.network import example_one
    >>> solve_milp(example_one()).bound
    7
    """
    return Stages(indexed(instance, integer_upgrades=False), clock).answer(compact)


class Stages:
    worth_a_start = 25
    """Below this many nodes HiGHS needs no help."""
    few_paths = 0.005
    """With at most this part of the longest list of paths, HiGHS needs no bound either."""
    many_paths = _LARGE

    def __init__(self, network: Indexed, clock: Clock) -> None:
        self.network, self.clock = network, clock
        self.plans, self.sites = SiteSearch(network), sorted(network.hosts)
        self.helped = len(network.weights) >= self.worth_a_start
        self.from_a_model: Plan | None = None
        self.stopped: str | None = None
        self._bound = network.total
        self._polished: set[frozenset[int]] = set()

    @property
    def bound(self) -> int:
        return max(self.plans.best.weight, min(self._bound, self.plans.bound))

    @property
    def _settled(self) -> bool:
        return bool(self.plans.best.sites) and self.clock.settles(
            self.plans.best.weight, self.bound
        )

    def answer(self, compact: bool = False) -> Answer:
        reach = self.prepare(compact)
        if not self._settled:
            self._close_gap(reach)
        best = self.plans.best
        answer = self.network.answer(best.sites, best.upgrades, self.bound, self.stopped)
        found_by = "heuristic" if self.stopped and best is not self.from_a_model else None
        floats = self.bound < self.plans.bound or not self.helped
        return answer._replace(floats=floats, method=found_by)

    def prepare(self, compact: bool) -> dict[int, Reach] | None:
        """Everything before HiGHS: a plan, a bound, and the paths from the sites that are left."""
        network, clock, nodes = self.network, self.clock, len(self.network.weights)
        limited = math.isfinite(clock.deadline)
        easy = not (self.helped and network.budget)
        reach = (
            None if compact else self._paths(1 if easy else self.few_paths, 0.25 if easy else 0.05)
        )

        clock.tell("looking for a plan")
        plain = reach and not network.budget and not network.instance.restricted
        if reach and plain and self.helped and nodes <= covering.MOST_NODES:
            covers = [reach[site].free for site in network.around]
            self.plans.offer(covering.covering_plan(network, covers, clock.share(0.25)))
        elif self.helped:
            self.plans.run(clock.share(0.25 if nodes <= _MOST_NODES else 0.8), swaps=60)

        if not (reach or compact or self._settled):
            reach = self._narrow_down()
        paths = sum(len(r.paths) for r in reach.values()) if reach else math.inf
        if self.helped and not compact and paths > self.many_paths and nodes <= _MOST_NODES:
            # So large a model needs the best start that can be had. It seldom ends within minutes.
            hopeless = (
                limited and (not reach or 200 * clock.left() < paths) and len(network.edges) > 200
            )
            self._keep_looking(clock if hopeless else clock.share(0.5), 10**6 if hopeless else 3)
        elif limited and not (reach or compact) and nodes > _MOST_NODES:
            self._keep_looking(clock, 10**6)
        return reach

    def _keep_looking(self, clock: Clock, rounds: int) -> None:
        for _ in range(rounds):
            if clock.left() <= 0 or self._settled:
                return
            clock.tell(self._progress())
            self.plans.wander(clock, min(500, 2 * len(self.network.weights)))
            self._polish(clock.within(3), 4)

    def _paths(self, part: float, share: float) -> dict[int, Reach] | None:
        self.clock.tell("listing paths")
        with suppress(Stopped):
            return list_reach(self.network, self.sites, self.clock.share(share), part)
        return None

    def _narrow_down(self) -> dict[int, Reach] | None:
        """Bound the optimum, and list the paths from the sites that are left.

        A better plan rules more sites out, and the relaxation suggests better sites.
        """
        clock = self.clock
        if len(self.network.weights) > _MOST_NODES or clock.left() <= 0:
            return None
        from solvers.networks.relaxation import Relaxation

        try:
            relaxation = Relaxation(self.network, clock)
        except Stopped:
            return self._paths(1, 0.15)
        self._relax(relaxation, clock.share(0.35), 60)
        self.plans.improve(clock.share(0.1), swaps=40)
        self._polish(clock.share(0.15), 1)
        self._relax(relaxation, clock.share(0.5), 1_000)
        reach = None if self._settled else self._paths(1, 0.1)
        # A model with few paths gives this bound too, in about the same time.
        if not reach or sum(len(r.paths) for r in reach.values()) > self.many_paths // 2:
            self._cover(relaxation, clock.share(0.6))
        return reach

    def _relax(self, relaxation: "Relaxation", clock: Clock, rounds: int) -> None:
        limit = len(self.plans.tried) + 30

        def known(new_sites: list[int]) -> int:
            self._bound = min(self._bound, relaxation.bound)
            clock.tell(self._progress())
            if (
                20 * self.plans.best.weight > 17 * relaxation.bound
                and len(self.plans.tried) < limit
            ):
                self.plans.attempt(new_sites, clock)
            return self.plans.best.weight

        with suppress(Stopped):
            relaxation.tighten(known, clock, 0 if self._settled else rounds)
        self.sites = sorted({*relaxation.sites, *self.plans.best.sites})

    def _progress(self) -> str:
        unit = self.network.weight_unit
        return f"found {brief(self.plans.best.weight * unit)}, bound {brief(self.bound * unit)}"

    def _cover(self, relaxation: "Relaxation", clock: Clock) -> None:
        """Plain covering with every upgrade made. With an ample budget, it is the better bound."""
        for plan in self.plans.leaders()[:20]:
            nodes = {v for site in plan.sites for v in relaxation.reach(site)}
            if sum(self.network.weights[v] for v in nodes) >= self.bound:
                return
        with suppress(Stopped):
            reach = {site: relaxation.reach(site) for site in self.sites}
            bound, sites = covering_bound(self.network, reach, clock)
            self._bound = min(self._bound, bound)
            self.plans.attempt(sites, self.clock)

    def _polish(self, clock: Clock, count: int) -> None:
        """Choose the upgrades for the best sets of sites by the path model, on a few paths."""
        rough = [p for p in self.plans.leaders() if frozenset(p.sites) not in self._polished]
        for plan in rough[:count]:
            if (
                clock.left() <= 0
                or self._settled
                or len(plan.forest(self.network)) > _MOST_NODES // 3
            ):
                return
            self._polished.add(frozenset(plan.sites))
            # This model's bound holds for these sites alone, so it is neither shown nor kept.
            quiet = replace(clock.within(5), tell=lambda _: None)
            search = Search(self.network, quiet, plan, self.bound)
            search.run(plan.sites, likely_reach(self.network, plan))
            self._take(search.best)

    def _take(self, plan: Plan) -> None:
        if plan.weight > self.plans.best.weight or not self.plans.best.sites:
            self.from_a_model = plan
        self.plans.offer(plan)

    def _close_gap(self, reach: dict[int, Reach] | None) -> None:
        if self.clock.left() <= 0 and self.plans.best.sites:
            self.stopped = "the time limit was reached"
            return
        self.clock.tell(f"running HiGHS: {self._progress()}")
        search = Search(self.network, self.clock, self.plans.best, self.bound)
        search.start_is_strong = self.helped
        size = len(self.network.edges)
        size += sum(len(r.paths) + len(r.free) // 10 for r in (reach or {}).values())
        if size > (_LARGE if reach else _LARGE // 5) and math.isfinite(self.clock.deadline):
            run_detached(search, self.sites, reach)
        else:
            search.run(self.sites, reach)
        self._take(search.best)
        self._bound, self.stopped = search.bound, search.stopped
