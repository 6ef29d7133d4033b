"""Each bound and each cut that a solver leans on, against exact optima."""

from dataclasses import replace

from problems.network import Instance
from solvers.common.clock import UNLIMITED
from solvers.common.indexed import Indexed, indexed
from solvers.common.walks import Forest, hang
from solvers.networks.heuristic import SiteSearch
from solvers.networks.milp.path_model import covering_bound, list_reach
from solvers.networks.relaxation import Relaxation
from solvers.trees.site_bounds import site_bounds
from verify.cases.mid_size import Known
from verify.engine.claim import Cases, Failure
from verify.properties.at_scale import require_bracket
from verify.properties.optimality import agreed_answers, optimum, tags_of

BELOW_TOTAL = "a bound below the total weight"
RULES_OUT = "some site is ruled out"
SEVERAL_ROUTES = "several routes to one node"


def _require_at_least(name: str, network: Indexed, bound: int, best: object) -> set[str]:
    if not bound * network.weight_unit >= best:  # type: ignore[operator]
        message = f"{name} is {bound * network.weight_unit}, but {best} can be covered"
        raise Failure("wrong bound", message, instance=network.instance)
    return {BELOW_TOTAL} if bound < network.total else set()


def site_bounds_hold(case: Known) -> Cases:
    """For the sites with the lowest and the highest bounds, and some between."""
    network = indexed(case.instance, integer_upgrades=True)
    forest: Forest[int] = {}
    for node in filter(network.is_hub, network.around):
        forest |= {} if node in forest else hang(network.around, node)
    bounds = site_bounds(network, forest, UNLIMITED)
    ranked = sorted(bounds, key=bounds.__getitem__, reverse=True)
    for site in ranked[:: 1 + len(ranked) // 3]:
        best = replace(case, small=replace(case.small, existing=[site])).optimum
        yield _require_at_least(f"the bound of site {site}", network, bounds[site], best)


def relaxation_holds(instance: Instance) -> Cases:
    """Told of a plan just below the optimum, it must keep the optimum, and sites for it."""
    network, best = indexed(instance, integer_upgrades=False), optimum(instance)
    relaxation = Relaxation(network, UNLIMITED)
    relaxation.tighten(lambda _: best // network.weight_unit - 1, UNLIMITED, 40)
    tags = _require_at_least("the relaxation", network, relaxation.bound, best)
    if len(relaxation.sites) < len(network.hosts):
        left = [list(instance.weights)[site] for site in relaxation.sites]
        if optimum(replace(instance, candidates=left)) < best:
            raise Failure("wrong cut", f"no optimum uses only the sites {left}", instance=instance)
        tags.add(RULES_OUT)
    yield tags


def covering_bounds_hold(instance: Instance) -> Cases:
    """They must also be no worse than the optimum with every upgrade made for nothing."""
    network, best = indexed(instance, integer_upgrades=False), optimum(instance)
    plans = SiteSearch(network)
    plans.run(UNLIMITED, swaps=5)
    plans.wander(UNLIMITED, rounds=5)
    answer = network.answer(plans.best.sites, plans.best.upgrades, plans.bound)
    if (
        require_bracket("the heuristic", instance, answer, best)
        < plans.best.weight * network.weight_unit
    ):
        raise Failure("wrong solution", "the heuristic covers less than it says", instance=instance)

    relaxation = Relaxation(network, UNLIMITED)
    bound, _ = covering_bound(
        network, {v: relaxation.reach(v) for v in relaxation.sites}, UNLIMITED
    )
    upgraded = [replace(e, length=e.length - e.max_upgrade, max_upgrade=0) for e in instance.edges]
    if bound * network.weight_unit > optimum(replace(instance, edges=upgraded)):
        raise Failure("weak bound", "it is worse than plain covering", instance=instance)
    yield _require_at_least("the covering bound", network, bound, best)


def shared_rows_cut_no_optimum(instance: Instance) -> Cases:
    answer = agreed_answers(instance, ["milp", "brute-force"])[0]
    network = indexed(instance, integer_upgrades=False)
    listed = list_reach(network, sorted(network.hosts), UNLIMITED) or {}
    several = any(len({p.nodes[-1] for p in r.paths}) < len(r.paths) for r in listed.values())
    yield tags_of(instance, answer.solution) | ({SEVERAL_ROUTES} if several else set())
