"""Our solver for any network: its three models, and each bound and cut that it leans on."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

import numpy as np

from problems.clock import UNLIMITED
from problems.generators.cycles import closed, distance_table
from problems.generators.families import Networks
from problems.generators.networks import network, with_edges, with_sites
from problems.generators.small_networks import ANY
from problems.network import Edge, Instance, Node
from problems.numbers import Number
from solvers.common.search import Search
from solvers.common.tuning import Tuning
from solvers.networks.ample import try_all_upgrades
from solvers.networks.by_steps import branch_on_sites
from solvers.networks.distances import Distances
from solvers.networks.heuristic import Heuristic
from solvers.networks.listing import list_steps
from solvers.networks.milp.closing import close_gap
from solvers.networks.milp.step_model import StepModel
from solvers.networks.pair_relaxation import PairRelaxation
from solvers.networks.relaxation import Relaxation
from solvers.networks.routes import list_reach
from solvers.networks.site_relaxation import SiteRelaxation
from solvers.networks.solve import solve_network
from solvers.networks.step_relaxation import StepRelaxation
from verify.algorithm.answers import (
    WRONG_SOLUTION,
    optimum,
    require_bound,
    require_bracket,
    require_optimal,
)
from verify.algorithm.checks import fuzz_networks, sample_mid_size
from verify.algorithm.magnified import Magnified
from verify.algorithm.ours import ties_and_awkward_numbers, trial_of
from verify.algorithm.properties import solvers_agree
from verify.algorithm.solving import COMPACT, PATHS, Unlucky, agreed_answers, answer_by
from verify.algorithm.tags import BELOW_TOTAL, BINDS, HELP, longest_paid_route, tags_of
from verify.claims.result import Result, tool
from verify.engine.check import Check
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import sample
from verify.engine.tally import Cases, Needs, Property

RULES_OUT = "something is ruled out"
SEVERAL_ROUTES = "several routes to one node"
LONG_ROUTE = "a route of over five edges needs an upgrade"
SETTLES = "its upgrades meet its bound"
TOO_DEAR = "the budget does not pay for its routes"

_TABLES = "tables of the distances between 9 to 12 places"

_GROWING_MODELS = Tuning(few_paths=0, first_steps=3)
"""On a small network, this takes the solver through the stages that a large one needs."""


@tool("solver-milp", "The solver `milp`, and each of its models alone, is optimal on any network")
def optimal(effort: Effort) -> list[Check]:
    all_agree = solvers_agree("milp", PATHS, COMPACT, "brute-force")
    mid_size = partial(sample_mid_size, _optimal_without_luck, moderate=True)
    return [
        fuzz_networks(all_agree, effort.pick(60, 120, 3_000), "network", ANY, several=True),
        *ties_and_awkward_numbers(trial_of("milp", Networks("any")), effort),
        mid_size(
            effort.pick(4, 14, 300),
            layouts=("network", "bushy", "network"),
            sizes=(12, 24, 30),
            facilities=(1, 2, 3, 7),
        ),
        mid_size(
            effort.pick(2, 8, 200),
            layouts=("deep", "network"),
            sizes=(16, 30),
            facilities=(1, 2),
            words="routes of about six edges",
            hops=6,
            most_budget=30,
        ),
        sample_mid_size(
            _long_routes_are_kept,
            effort.pick(3, 8, 200),
            layouts=("path",),
            sizes=(16, 24),
            facilities=(1, 1, 2),
            words="closed into rings; varied costs, and routes of about seven edges",
            moderate=True,
            hops=7,
            most_budget=20,
            alter=closed,
            needs={LONG_ROUTE: 0.3},
        ),
        _on_small_networks(_heavy_nodes_blur_nothing, effort, 18, words="; some nodes very heavy"),
    ]


@tool(
    "solver-steps",
    "With uniform costs, the partial upgrades that `milp` lists contain an optimal solution",
)
def steps_suffice(effort: Effort) -> list[Check]:
    mid_size = partial(
        sample_mid_size, _optimal_without_luck, layouts=["network"], moderate=True, uniform="c"
    )
    return [
        _on_small_networks(_steps_hold_an_optimum, effort, 60, needs={HELP: 0.3}),
        sample(
            _steps_hold_an_optimum,
            _road_with_bypasses,
            effort.pick(20, 60, 2_000),
            scope="a road of 5 nodes from one facility, with two bypasses; against the oracle",
            needs={HELP: 0.3},
        ),
        mid_size(effort.pick(3, 10, 300), sizes=(20, 30), facilities=(1, 2, 6), sites=True),
        mid_size(
            effort.pick(3, 10, 300),
            sizes=(16, 30),
            facilities=(1, 2, 3),
            words="routes of about six edges",
            hops=6,
            most_budget=30,
        ),
        sample(
            _steps_match_paths,
            _grid,
            effort.pick(3, 6, 300),
            scope="grids of 16 to 25 nodes; against the model of paths",
            needs={BINDS: 0.5},
        ),
        sample(
            _steps_match_paths,
            _table,
            effort.pick(8, 24, 1_000),
            scope=f"{_TABLES}; against the model of paths",
            needs={BINDS: 0.5},
        ),
    ]


@tool(
    "bound-steps",
    "The Lagrangian bound over those partial upgrades never falls below the optimum",
)
def bound_by_steps(effort: Effort) -> list[Check]:
    holds = partial(_relaxation_holds, kind=StepRelaxation)
    return [_on_small_networks(holds, effort, 60, needs={BELOW_TOTAL: 0.2, RULES_OUT: 0.2})]


@tool(
    "bound-pairs",
    "The Lagrangian bound of `milp` with a multiplier for each pair of a site and a node is true, "
    "and branching on the sites keeps an optimum",
)
def bound_by_pairs(effort: Effort) -> list[Check]:
    holds = partial(_relaxation_holds, kind=PairRelaxation)
    return [
        _on_small_networks(holds, effort, 36, needs={BELOW_TOTAL: 0.2, RULES_OUT: 0.2}),
        sample(
            _branching_keeps_the_optimum,
            _table,
            effort.pick(4, 10, 500),
            scope=f"{_TABLES}; against the model of paths",
            needs={BINDS: 0.5},
        ),
    ]


@tool(
    "bound-relaxation",
    "The bound from a linear program for each site never falls below the optimum",
)
def bound_by_sites(effort: Effort) -> list[Check]:
    holds = partial(_relaxation_holds, kind=SiteRelaxation)
    return [_on_small_networks(holds, effort, 36, needs={BELOW_TOTAL: 0.2, RULES_OUT: 0.2})]


@tool(
    "bound-covering",
    "The heuristic gives valid solutions, and a true upper bound",
)
def bound_by_covering(effort: Effort) -> list[Check]:
    return [_on_small_networks(_heuristic_is_honest, effort, 60, needs={BELOW_TOTAL: 0.1})]


@tool(
    "cut-shared-upgrades",
    "The MILP's constraint against counting one upgrade twice cuts off no optimum",
)
def shared_upgrades(effort: Effort) -> list[Check]:
    return [
        _on_small_networks(_shared_rows_cut_no_optimum, effort, 60, needs={SEVERAL_ROUTES: 0.1})
    ]


def _optimal_without_luck(case: Magnified) -> Cases:
    search = Unlucky(case.instance, case.optimum, _GROWING_MODELS).run(solve_network)
    yield require_optimal("milp", case.instance, search.answer(), case.optimum)


def _long_routes_are_kept(case: Magnified) -> Cases:
    """With varied costs `milp` leans on the model of paths, so that model is run alone."""
    answer = answer_by(PATHS, case.instance)
    tags = require_optimal(PATHS, case.instance, answer, case.optimum)
    yield tags | {LONG_ROUTE} if longest_paid_route(case.instance, answer.solution) > 5 else tags


def _heavy_nodes_blur_nothing(instance: Instance) -> Cases:
    draw = Random(str(instance))
    cities = draw.sample(list(instance.weights), draw.randint(1, 3))
    more = {v: draw.randint(1, 3) * 10 ** draw.choice((8, 8, 15, 40)) for v in cities}
    weights = {v: weight + more.get(v, 0) for v, weight in instance.weights.items()}
    all_agree = solvers_agree("milp", PATHS, "brute-force")
    yield from all_agree(replace(instance, weights=weights))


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
    best = agreed_answers(instance, [PATHS])[0].bound
    yield require_optimal("the steps", instance, Search(instance).run(_by_all_steps).answer(), best)


def _road_with_bypasses(draw: Random, _: int) -> Instance:
    """A bypass is shorter than the road as built, but often cannot be made as short."""
    edges = [Edge(v, v + 1, length=6, max_upgrade=draw.randint(2, 5)) for v in range(4)]
    for start in draw.sample(range(3), 2):
        edges.append(Edge(start, start + 2, draw.randint(6, 10), max_upgrade=draw.randint(0, 4)))
    weights: dict[Node, Number] = {v: draw.randint(1, 9) for v in range(5)}
    return Instance(weights, edges, draw.randint(6, 10), draw.randint(4, 16), existing=[0])


def _table(draw: Random, turn: int) -> Instance:
    return distance_table(draw, 9 + turn % 4, facilities=1 + turn % 3)


def _branching_keeps_the_optimum(instance: Instance) -> Cases:
    """The bound is not lowered first, so that it takes branching to rule the sites out."""

    def by_branching(search: Search) -> None:
        distances, sites = _surveyed(search)
        steps = StepRelaxation(distances, search, list_steps(distances, sites, search))
        branch_on_sites(PairRelaxation(steps, search), search)

    best = agreed_answers(instance, [PATHS])[0].bound
    for search in (
        Unlucky(instance, best, _GROWING_MODELS),
        Search(instance, tuning=_GROWING_MODELS),
    ):
        tags = require_optimal("branching", instance, search.run(by_branching).answer(), best)
    yield tags


def _grid(draw: Random, turn: int) -> Instance:
    nodes = (16, 20, 25)[turn % 3]
    hops = 3 if nodes == 25 else 2
    return network(draw, "grid", nodes, facilities=1 + turn % 2, hops=hops, uniform="c")


def _relaxation_holds(instance: Instance, kind: type[Relaxation]) -> Cases:
    """Told of a solution just below the optimum, it must keep the optimum, and a way to it."""
    best = optimum(instance)
    search = Unlucky(instance, best)
    if search.settled:
        return
    distances, sites = _surveyed(search)
    steps = list_steps(distances, sites, search)
    relaxation: Relaxation
    if kind is SiteRelaxation:
        relaxation = SiteRelaxation(distances, search, sites)
        options_before = len(sites)
    else:
        by_steps = StepRelaxation(distances, search, steps)
        relaxation = PairRelaxation(by_steps, search) if kind is PairRelaxation else by_steps
        options_before = len(steps.parent)

    # The bound must hold at any multipliers, and not only at good ones.
    draw = Random(str(instance))
    for _ in range(6):
        shares = np.array([min(1, 1.5 * draw.random()) for _ in instance.weights])
        if isinstance(relaxation, PairRelaxation):
            relaxation.shares = np.array([draw.random() for _ in relaxation.shares])
        per_budget = draw.random() ** 3 * distances.weights.sum()
        bound, relaxed = relaxation.evaluate(np.append(distances.weights * shares, per_budget))
        require_bound(
            "the bound at random multipliers", search.network, bound // distances.scale, best
        )
        relaxation.rule_out(bound, relaxed)
    search.run(lambda _: relaxation.tighten())
    tags = require_bound("the relaxation", search.network, search.bound, best)
    if len(relaxation.option_bounds()) < options_before:
        tags.add(RULES_OUT)

    # What is left must still hold an optimum.
    left = [list(instance.weights)[site] for site in relaxation.sites]
    if optimum(replace(instance, candidates=left)) < best:
        raise Failure("wrong cut", f"no optimum uses only the sites {left}", instance=instance)
    if isinstance(relaxation, StepRelaxation) and distances.uniform:
        search.run(partial(close_gap, StepModel(distances, relaxation.steps, search)))
        require_optimal("the steps that are left", instance, search.answer(), best)
    yield tags


def _heuristic_is_honest(instance: Instance) -> Cases:
    def briefly(search: Search) -> None:
        heuristic = Heuristic(search)
        heuristic.survey()
        with search.stage(3_000):
            heuristic.wander()

    best = optimum(instance)
    search = Search(instance).run(briefly)
    covered = require_bracket("the heuristic", instance, search.answer(), best)
    if covered < search.weight * search.unit:
        raise Failure("wrong solution", "the heuristic covers less than it says", instance=instance)
    yield require_bound("the covering bound", search.network, search.bound, best)


def _shared_rows_cut_no_optimum(instance: Instance) -> Cases:
    answer = agreed_answers(instance, [PATHS, "brute-force"])[0]
    numbered = Search(instance).network
    listed = list_reach(numbered, sorted(numbered.hosts), UNLIMITED)
    tags = tags_of(instance, answer.solution)
    for reach in listed.values():
        ends = {path.nodes[-1] for path in reach.paths}
        if len(ends) < len(reach.paths):
            tags.add(SEVERAL_ROUTES)
    yield tags


@tool(
    "solver-ample",
    "The short cut for an ample budget gives a true bound, and a solution within the budget",
)
def short_cut(effort: Effort) -> list[Check]:
    needs = {SETTLES: 0.1, TOO_DEAR: 0.05}
    return [_on_small_networks(_short_cut_is_sound, effort, 60, needs=needs)]


def _short_cut_is_sound(instance: Instance) -> Cases:
    search = Search(instance).run(try_all_upgrades)
    weight = require_bracket("the short cut", instance, search.answer(), optimum(instance))
    if weight < search.weight * search.unit:
        message = f"the short cut covers {weight}, which is less than it says"
        raise Failure(WRONG_SOLUTION, message, instance=instance)
    spends = bool(search.best_solution().upgrades)
    facts = {SETTLES: search.settled and spends, TOO_DEAR: not search.settled}
    yield {tag for tag, true in facts.items() if true}


def _small_network(draw: Random, turn: int) -> Instance:
    units: tuple[Number, ...] = (1, 1, Fraction(1, 3), 10**6, 10**12)
    drawn = network(
        draw,
        "network",
        5 + turn % 3,
        facilities=1 + turn % 2,
        hops=draw.randint(1, 3),
        length_unit=units[turn % 5],
        uniform=draw.choice(("", "c")),
    )
    drawn = replace(drawn, budget=drawn.budget / Fraction(draw.randint(1, 3)))
    return with_sites(draw, drawn) if turn % 7 > 4 else drawn


def _on_small_networks(
    holds: Property, effort: Effort, examples: int, *, needs: Needs | None = None, words: str = ""
) -> Check:
    scope = f"networks of 5 to 7 nodes with cycles, some with candidates{words}; against the oracle"
    return sample(
        holds, _small_network, effort.pick(examples // 3, examples, 2_000), scope=scope, needs=needs
    )


RESULT = Result(
    claims=[
        optimal,
        steps_suffice,
        bound_by_steps,
        bound_by_pairs,
        bound_by_sites,
        bound_by_covering,
        shared_upgrades,
        short_cut,
    ]
)
