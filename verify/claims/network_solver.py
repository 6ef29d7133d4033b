"""Our solver for any network: its three models, and each bound and cut that it leans on."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

import numpy as np

from problems.clock import UNLIMITED
from problems.network import Instance, Solution
from problems.numbers import Number
from solvers.common.search import Search
from solvers.networks import solve
from solvers.networks.distances import Distances
from solvers.networks.heuristic import Heuristic
from solvers.networks.listing import list_steps
from solvers.networks.milp.closing import close_gap
from solvers.networks.milp.step_model import StepModel
from solvers.networks.relaxation import Relaxation
from solvers.networks.routes import list_reach
from solvers.networks.site_relaxation import SiteRelaxation
from solvers.networks.step_relaxation import StepRelaxation
from verify import Cases, Check, Checks, Effort, Failure, Property, networks, optima, tool
from verify.engine.methods import sample
from verify.networks import ANY, Magnified, with_edges, with_sites
from verify.optima import BELOW_TOTAL, optimum, require_bound, require_optimal, sample_mid_size

RULES_OUT = "something is ruled out"
SEVERAL_ROUTES = "several routes to one node"


@tool("solver-milp", "The network solver and its MILP models are optimal on any network")
def optimal(effort: Effort) -> list[Check]:
    holds = optima.solvers_agree("milp", optima.PATHS, optima.COMPACT, "brute-force")
    larger = partial(sample_mid_size, _optimal_without_luck, plain=True)
    far = partial(larger, words="routes of about six edges", hops=6, most_budget=30)
    heavy = partial(_on_small_networks, _heavy_nodes_blur_nothing, words="; some nodes very heavy")
    return [
        optima.fuzz_networks(holds, effort.pick(60, 120, 3_000), "network", ANY, several=True),
        larger(
            effort.pick(4, 14, 300), ("network", "bushy", "network"), (12, 24, 30), (1, 2, 3, 7)
        ),
        far(effort.pick(2, 8, 200), ("deep", "network"), (16, 30), (1, 2)),
        *heavy(18, {})(effort),
    ]


@tool("solver-steps", "With uniform costs, the steps hold an optimum of any network")
def steps_suffice(effort: Effort) -> list[Check]:
    larger = partial(sample_mid_size, _optimal_without_luck, plain=True, uniform="c")
    far = partial(larger, words="routes of about six edges", hops=6, most_budget=30)
    grids = "grids of 16 to 25 nodes; against the model of paths"
    return [
        *_on_small_networks(_steps_hold_an_optimum, 60, {optima.HELP: 0.3})(effort),
        larger(effort.pick(3, 10, 300), ["network"], (20, 30), (1, 2, 6), sites=True),
        far(effort.pick(3, 10, 300), ["network"], (16, 30), (1, 2, 3)),
        sample(_steps_match_paths, _grid, effort.pick(3, 6, 300), grids, {optima.BINDS: 0.5}),
    ]


class _Unlucky(Search):
    """On a small network the heuristic's plan is optimal, and would hide a wrong bound or cut.

    This search takes no plan from it, and starts by believing in one just below the optimum.
    """

    def __init__(self, instance: Instance, best: Number) -> None:
        super().__init__(instance)
        self.weight = max(0, best // self.unit - 1)

    def offer(self, weight: int, solution: Callable[[], Solution], by: str | None = None) -> None:
        if not by:
            super().offer(weight, solution)


def _optimal_without_luck(case: Magnified) -> Cases:
    """The first model gets three steps, so that the models grow as on a large network."""

    def holds(_: object) -> Cases:
        search = _Unlucky(case.instance, case.optimum).run(solve.solve_network)
        yield require_optimal("milp", case.instance, search.answer(), case.optimum)

    return optima.with_fault(
        optima.with_fault(holds, solve, "_FEW_PATHS", 0), solve, "_FIRST_STEPS", 3
    )(case)


def _heavy_nodes_blur_nothing(instance: Instance) -> Cases:
    draw = Random(str(instance))
    cities = draw.sample(list(instance.weights), draw.randint(1, 3))
    more = {v: draw.randint(1, 3) * 10 ** draw.choice((8, 8, 15, 40)) for v in cities}
    weights = {v: weight + more.get(v, 0) for v, weight in instance.weights.items()}
    yield from optima.solvers_agree("milp", optima.PATHS, "brute-force")(
        replace(instance, weights=weights)
    )


def _surveyed(search: Search) -> tuple[Distances, list[int]]:
    distances = Distances(search.network)
    distances.extend(len(distances.weights) ** 2 + 1, UNLIMITED)
    return distances, sorted(search.network.hosts)


def _by_all_steps(search: Search) -> None:
    distances, sites = _surveyed(search)
    close_gap(StepModel(distances, list_steps(distances, sites, search), search), search)


def _steps_hold_an_optimum(drawn: Instance) -> Cases:
    instance = with_edges(drawn, lambda edge: replace(edge, cost=drawn.edges[0].cost))
    answer = Search(instance).run(_by_all_steps).answer()
    yield require_optimal("the steps", instance, answer, optimum(instance))


def _steps_match_paths(instance: Instance) -> Cases:
    best = optima.agreed_answers(instance, [optima.PATHS])[0].bound
    yield require_optimal("the steps", instance, Search(instance).run(_by_all_steps).answer(), best)


def _grid(draw: Random, turn: int) -> Instance:
    p, hops = 1 + turn % 2, 2 + turn % 3 // 2
    return networks.network(
        draw, "grid", (16, 20, 25)[turn % 3], facilities=p, hops=hops, uniform="c"
    )


def _relaxation_holds(by_steps: bool, instance: Instance) -> Cases:
    """Told of a plan just below the optimum, it must keep the optimum, and a way to reach it."""
    search, draw = _Unlucky(instance, best := optimum(instance)), Random(str(instance))
    if search.settled:
        return
    distances, sites = _surveyed(search)
    steps = list_steps(distances, sites, search)
    relaxation: Relaxation = (
        StepRelaxation(distances, search, steps)
        if by_steps
        else SiteRelaxation(distances, search, sites)
    )
    for _ in range(6):
        prices = distances.weights * np.array(
            [min(1, 1.5 * draw.random()) for _ in instance.weights]
        )
        value, priced = relaxation.evaluate(prices, draw.random() ** 3 * distances.weights.sum())
        require_bound("the bound at random prices", search.network, value // distances.scale, best)
        relaxation.rule_out(value, priced)
    search.run(lambda _: relaxation.tighten(lambda _: None))
    tags = require_bound("the relaxation", search.network, search.bound, best)
    options = len(relaxation.hopes())
    left = [list(instance.weights)[site] for site in relaxation.sites]
    if optimum(replace(instance, candidates=left)) < best:
        raise Failure("wrong cut", f"no optimum uses only the sites {left}", instance=instance)
    if isinstance(relaxation, StepRelaxation) and distances.uniform:
        search.run(partial(close_gap, StepModel(distances, relaxation.steps, search)))
        require_optimal("the steps that are left", instance, search.answer(), best)
    yield tags | ({RULES_OUT} if options < len(steps.parent if by_steps else sites) else set())


def _heuristic_is_honest(instance: Instance) -> Cases:
    search, best = Search(instance), optimum(instance)

    def briefly(_: Search) -> None:
        (plans := Heuristic(search)).survey()
        with search.stage(3_000):
            plans.wander()

    covered = optima.require_bracket("the heuristic", instance, search.run(briefly).answer(), best)
    if covered < search.weight * search.unit:
        raise Failure("wrong solution", "the heuristic covers less than it says", instance=instance)
    yield require_bound("the covering bound", search.network, search.bound, best)


def _shared_rows_cut_no_optimum(instance: Instance) -> Cases:
    answer = optima.agreed_answers(instance, [optima.PATHS, "brute-force"])[0]
    network = Search(instance).network
    listed = list_reach(network, sorted(network.hosts), UNLIMITED)
    several = any(len({p.nodes[-1] for p in r.paths}) < len(r.paths) for r in listed.values())
    yield optima.tags_of(instance, answer.solution) | ({SEVERAL_ROUTES} if several else set())


def _small_network(draw: Random, turn: int) -> Instance:
    unit, hops = (1, 1, Fraction(1, 3), 10**6, 10**12)[turn % 5], draw.randint(1, 3)
    options = {"facilities": 1 + turn % 2, "hops": hops, "uniform": "c" * draw.randrange(2)}
    drawn = networks.network(draw, "network", 5 + turn % 3, length_unit=unit, **options)  # type: ignore[arg-type]
    drawn = replace(drawn, budget=drawn.budget / Fraction(draw.randint(1, 3)))
    return with_sites(draw, drawn) if turn % 7 > 4 else drawn


def _on_small_networks(
    holds: Property, examples: int, needs: dict[str, float], words: str = ""
) -> Checks:
    scope = f"networks of 5 to 7 nodes with cycles, some with candidates{words}; against the oracle"
    counts = (examples // 3, examples, 2_000)
    return lambda effort: [sample(holds, _small_network, effort.pick(*counts), scope, needs)]


_PRICED = {BELOW_TOTAL: 0.2, RULES_OUT: 0.2}
STEPS = tool(
    "bound-steps", "The relaxation over steps, in exact arithmetic, keeps the optimum at any prices"
)(_on_small_networks(partial(_relaxation_holds, True), 60, _PRICED))
RELAXATION = tool(
    "bound-relaxation", "The relaxation over sites, in floating point, never cuts off the optimum"
)(_on_small_networks(partial(_relaxation_holds, False), 36, _PRICED))
COVERING = tool(
    "bound-covering", "The heuristic's plans hold, and so does its exact bound from plain covering"
)(_on_small_networks(_heuristic_is_honest, 60, {BELOW_TOTAL: 0.1}))
CUT = tool(
    "cut-shared-upgrades",
    "The MILP's row against counting one upgrade twice, in floating point, keeps the optimum",
)(_on_small_networks(_shared_rows_cut_no_optimum, 60, {SEVERAL_ROUTES: 0.1}))
