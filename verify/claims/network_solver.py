"""Our solver for any network: its two models, and each bound and cut that it leans on."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from problems.network import Instance
from solvers.common.clock import UNLIMITED
from solvers.common.indexed import indexed
from solvers.networks.heuristic import SiteSearch
from solvers.networks.milp.path_model import Reach, covering_bound, list_reach
from solvers.networks.plans import Plan
from solvers.networks.relaxation import Relaxation
from solvers.networks.solve import Stages
from verify import Cases, Check, Checks, Effort, Failure, Property, networks, optima, tool
from verify.engine.methods import sample
from verify.networks import ANY, Magnified, with_sites
from verify.optima import BELOW_TOTAL, optimum, require_bound, require_optimal, sample_mid_size

RULES_OUT = "some site is ruled out"
SEVERAL_ROUTES = "several routes to one node"


@tool("solver-milp", "Both MILP models are optimal on any network")
def optimal(effort: Effort) -> list[Check]:
    holds = optima.solvers_agree("milp", "milp-compact", "brute-force")
    larger = partial(sample_mid_size, optima.finds_the_optimum("milp"), plain=True)
    far = partial(larger, words="routes of about six edges", hops=6, most_budget=30)
    words = "through the stages that only large networks otherwise take"
    staged = partial(sample_mid_size, _optimal_as_if_large, words=words, plain=True, most_budget=8)
    return [
        optima.fuzz_networks(holds, effort.pick(60, 120, 3_000), "network", ANY, several=True),
        larger(effort.pick(3, 10, 200), ("network", "bushy"), (30, 24, 40), (1, 2, 3)),
        far(effort.pick(2, 8, 200), ("deep", "path"), (16, 30), (1, 2)),
        staged(effort.pick(4, 12, 300), ("network", "network", "deep"), (12, 20, 16), (1, 2, 3)),
    ]


class _NeverBest(SiteSearch):
    """On a small network the first plan is optimal, and would hide a wrong bound. This one keeps
    no plan of `ceiling` or more."""

    ceiling = float("inf")

    def offer(self, plan: Plan) -> None:
        super().offer(plan if plan.weight < self.ceiling else Plan(plan.sites))


class _AsIfLarge(Stages):
    """Takes the steps that only a large network needs, where an oracle can check them."""

    worth_a_start = many_paths = few_paths = 0

    def __init__(self, case: Magnified) -> None:
        super().__init__(indexed(case.instance, integer_upgrades=False), UNLIMITED)
        self._case, self._held_back = case, _NeverBest(self.network)
        self._held_back.ceiling = case.optimum // self.network.weight_unit
        self.plans = self._held_back

    def prepare(self, compact: bool) -> dict[int, Reach] | None:
        reach = super().prepare(compact)
        require_bound("the bound", self.network, self.bound, self._case.optimum)
        self._held_back.ceiling = float("inf")
        return reach


def _optimal_as_if_large(case: Magnified) -> Cases:
    yield require_optimal("milp", case.instance, _AsIfLarge(case).answer(), case.optimum)


def _relaxation_holds(instance: Instance) -> Cases:
    """Told of a plan just below the optimum, it must keep the optimum, and sites for it."""
    network, best = indexed(instance, integer_upgrades=False), optimum(instance)
    relaxation = Relaxation(network, UNLIMITED)
    relaxation.tighten(lambda _: best // network.weight_unit - 1, UNLIMITED, 40)
    tags = require_bound("the relaxation", network, relaxation.bound, best)
    if len(relaxation.sites) < len(network.hosts):
        left = [list(instance.weights)[site] for site in relaxation.sites]
        if optimum(replace(instance, candidates=left)) < best:
            raise Failure("wrong cut", f"no optimum uses only the sites {left}", instance=instance)
        tags.add(RULES_OUT)
    yield tags


def _covering_bounds_hold(instance: Instance) -> Cases:
    """They must also be no worse than the optimum with every upgrade made for nothing."""
    network, best = indexed(instance, integer_upgrades=False), optimum(instance)
    plans = SiteSearch(network)
    plans.run(UNLIMITED, swaps=5)
    plans.wander(UNLIMITED, rounds=5)
    answer = network.answer(plans.best.sites, plans.best.upgrades, plans.bound)
    covered = optima.require_bracket("the heuristic", instance, answer, best)
    if covered < plans.best.weight * network.weight_unit:
        raise Failure("wrong solution", "the heuristic covers less than it says", instance=instance)

    relaxation = Relaxation(network, UNLIMITED)
    reach = {site: relaxation.reach(site) for site in relaxation.sites}
    bound, _ = covering_bound(network, reach, UNLIMITED)
    upgraded = [replace(e, length=e.length - e.max_upgrade, max_upgrade=0) for e in instance.edges]
    if bound * network.weight_unit > optimum(replace(instance, edges=upgraded)):
        raise Failure("weak bound", "it is worse than plain covering", instance=instance)
    yield require_bound("the covering bound", network, bound, best)


def _shared_rows_cut_no_optimum(instance: Instance) -> Cases:
    answer = optima.agreed_answers(instance, ["milp", "brute-force"])[0]
    network = indexed(instance, integer_upgrades=False)
    listed = list_reach(network, sorted(network.hosts), UNLIMITED) or {}
    several = any(len({p.nodes[-1] for p in r.paths}) < len(r.paths) for r in listed.values())
    yield optima.tags_of(instance, answer.solution) | ({SEVERAL_ROUTES} if several else set())


def _small_network(draw: Random, turn: int) -> Instance:
    unit, hops = (1, 1, Fraction(1, 3), 10**6)[turn % 4], draw.randint(1, 2)
    nodes, p = 5 + turn % 3, 1 + turn % 2
    drawn = networks.network(draw, "network", nodes, facilities=p, hops=hops, length_unit=unit)
    drawn = replace(drawn, budget=drawn.budget / Fraction(draw.randint(1, 3)))
    return with_sites(draw, drawn) if turn % 5 == 4 else drawn


def _on_small_networks(holds: Property, examples: int, needs: dict[str, float]) -> Checks:
    scope = "networks of 5 to 7 nodes with cycles, some with candidates; against the exact oracle"
    counts = (examples // 3, examples, 2_000)
    return lambda effort: [sample(holds, _small_network, effort.pick(*counts), scope, needs)]


RELAXATION = tool(
    "bound-relaxation", "The relaxation over sites, in floating point, never cuts off the optimum"
)(_on_small_networks(_relaxation_holds, 40, {BELOW_TOTAL: 0.2, RULES_OUT: 0.2}))
COVERING = tool(
    "bound-covering",
    "The heuristic's exact bound holds, and so does plain covering, in floating point",
)(_on_small_networks(_covering_bounds_hold, 60, {BELOW_TOTAL: 0.1}))
CUT = tool(
    "cut-shared-upgrades",
    "The MILP's row against counting one upgrade twice, in floating point, keeps the optimum",
)(_on_small_networks(_shared_rows_cut_no_optimum, 60, {SEVERAL_ROUTES: 0.1}))
