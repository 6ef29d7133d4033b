"""`cheapest`: of the solutions that cover a weight, one that spends least."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random

from problems.generators.families import Networks
from problems.generators.layouts import Layout
from problems.generators.networks import with_sites
from problems.generators.small_networks import ANY, small_network
from problems.generators.tied_networks import tied_network
from problems.network import Instance
from problems.numbers import Number, show
from problems.shape import shape_of
from solvers.choose import solve_with
from solvers.least_spend import solve_cheapest
from solvers.oracles.brute_force import least_spend
from solvers.result import Result as Solved
from verify.algorithm.answers import optimum
from verify.algorithm.magnified import Magnified, magnified
from verify.claims.result import Result, tool
from verify.engine.check import Check
from verify.engine.claim import broken
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import sample
from verify.engine.tally import Cases

SAVES = "a plain solve spends more"
PAYS = "the least spend is above 0"
CYCLE = "a cycle"
NO_CYCLE = "no cycle"
THRESHOLD = "a threshold below the optimum"
_NOT_LEAST = "not the least spend"
_LAYOUTS: tuple[Layout, ...] = ("tree", "network", "star", "network", "path", "network", "forest")


@tool(
    "solver-cheapest",
    "With `cheapest`, the solvers spend the least that reaches the threshold, or the optimum",
)
def cheapest(effort: Effort) -> list[Check]:
    small = sample(
        partial(_spends_as_the_oracle, solve_cheapest),
        _small,
        effort.pick(70, 210, 5_000),
        scope="networks of up to 7 nodes, with and without cycles, thresholds and given sites; "
        "integer, rational or huge data; against the oracle's least spend in real upgrades",
        needs={SAVES: 0.05, PAYS: 0.1, CYCLE: 0.1, NO_CYCLE: 0.1, THRESHOLD: 0.1},
    )
    larger = sample(
        _needs_all_that_it_spends,
        _mid_size,
        effort.pick(3, 9, 300),
        scope="trees and networks of 16 nodes; against a plain DP, at that spend and at 1 less",
        needs={PAYS: 0.1},
    )
    return [small, larger]


def _small(draw: Random, turn: int) -> Instance:
    layout = _LAYOUTS[turn % len(_LAYOUTS)]
    if turn % 2:
        instance = small_network(draw, layout, ANY, several=turn % 4 == 1)
    else:  # With seven nodes, a network with cycles goes to other solvers than the oracle.
        family = Networks("any" if layout == "network" else "tree")
        instance = tied_network(draw, family, draw.randint(5, 7))
    if turn % 5 == 0:
        instance = with_sites(draw, instance)
    if turn % 3:
        some_weights = [w for w in instance.weights.values() if draw.random() < 0.75]
        instance = replace(instance, threshold=sum(some_weights))
    return instance


def _spends_as_the_oracle(method: Callable[[Instance], Solved], instance: Instance) -> Cases:
    best = optimum(instance)
    wanted = best if instance.threshold is None else min(best, instance.threshold)
    least = least_spend(instance, wanted)
    result = method(instance)
    if result.covered_weight < wanted or result.spent != least:
        message = (
            f"it spends {show(result.spent)} to cover {show(result.covered_weight)}, but "
            f"{show(wanted)} can be covered for {show(least)}"
        )
        raise Failure(_NOT_LEAST, message, instance=instance, solution=result.solution)
    if result.spend_bound not in (None, least) or result.upper_bound < best:
        raise Failure("wrong bound", "a bound on the spend or the weight is off", instance=instance)

    facts = {
        SAVES: solve_with(instance).spent > least,
        PAYS: least > 0,
        CYCLE: not shape_of(instance).forest,
        NO_CYCLE: shape_of(instance).forest,
        THRESHOLD: wanted < best,
    }
    yield {tag for tag, true in facts.items() if true}


def _mid_size(draw: Random, turn: int) -> Instance:
    layouts: tuple[Layout, ...] = ("deep", "network", "path")
    case = magnified(draw, 0, layouts[turn % 3], 16, facilities=1 + turn % 2, most_budget=14)
    return case.small


def _needs_all_that_it_spends(instance: Instance) -> Cases:
    """The data are integer, and so is the least spend."""

    def optimum_with(budget: Number) -> int:
        changed = replace(instance, budget=budget)
        return Magnified(changed, changed).optimum

    result = solve_cheapest(instance)
    best = optimum_with(instance.budget)
    less_would_do = result.spent > 0 and optimum_with(max(0, result.spent - 1)) >= best
    if result.covered_weight != best or less_would_do:
        message = f"it spends {show(result.spent)} to cover {show(result.covered_weight)} of {best}"
        raise Failure(_NOT_LEAST, message, instance=instance, solution=result.solution)
    yield {PAYS} if result.spent else set()


RESULT = Result(
    claims=[
        cheapest,
        broken(
            "plain-spend",
            "Least spend: take the first optimal solution that is found",
            sample(
                partial(_spends_as_the_oracle, solve_with),
                lambda draw, _: tied_network(draw, Networks("tree", facilities=1), 3),
                250,
                scope="trees of 3 nodes",
            ),
        ),
    ]
)
