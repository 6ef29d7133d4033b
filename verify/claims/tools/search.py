"""What a search promises, wherever it stops: a result that is true in every field."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random
from typing import NamedTuple

import solvers.result
from problems.checker import check
from problems.clock import TIME_IS_UP, Clock, Stopped
from problems.generators.cycles import with_an_island
from problems.generators.layouts import Layout
from problems.network import Instance
from problems.numbers import Number
from solvers.choose import solve_with
from solvers.common.search import Search
from solvers.common.tuning import Tuning
from solvers.networks import heuristic
from solvers.networks.milp import closing
from solvers.networks.milp.backend import Program, Report
from solvers.networks.milp.compact_model import CompactModel
from solvers.networks.solve import solve_network
from solvers.result import GAP_REACHED, THRESHOLD_DECIDED
from verify.algorithm.answers import require_bound
from verify.algorithm.faults import replaced
from verify.algorithm.magnified import LARGE_WEIGHTS, Magnified, magnified
from verify.algorithm.tags import SHORT
from verify.claims.result import Result, tool
from verify.engine.check import Check
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import sample
from verify.engine.tally import Cases

EARLY = "decided before the optimum is proved"
AT_THE_THRESHOLD = "stopped with its bound exactly at the threshold"
EXACT = "an exact bound on a network with cycles"
LIED_TO = "HiGHS was made to lie"
_SCOPE = "forests, networks, paths and stars of 12 to 60 nodes"
_EARLY_TURNS = Tuning(first_turn=2_000, last_resort=5_000, wide_hub=5)
"""The background methods get their turns on instances of this size too, and hubs count as wide."""
_NEVER = 10**9
"""A deadline, in ticks, that no solve reaches."""


class _Kind(NamedTuple):
    layout: Layout
    solver: str
    nodes: int
    facilities: int
    alter: Callable[[Random, Instance], Instance] | None = None


_WITH_A_TRIANGLE = partial(with_an_island, nodes=3)
_KINDS = (
    _Kind("forest", solver="tree", nodes=60, facilities=4),
    _Kind("network", solver="milp", nodes=20, facilities=2),
    _Kind("path", solver="path", nodes=30, facilities=4),
    _Kind("bushy", solver="tree", nodes=30, facilities=1),
    _Kind("star", solver="tree", nodes=30, facilities=1),
    _Kind("network", solver="cycles", nodes=24, facilities=3),
    _Kind("deep", solver="components", nodes=12, facilities=3, alter=_WITH_A_TRIANGLE),
    _Kind("star", solver="tree", nodes=12, facilities=2),
)


class _Case(NamedTuple):
    known: Magnified
    solver: str
    draw: Random


@tool("solver-limits", "A solver that is stopped gives a valid solution and a true bound")
def stopping(effort: Effort) -> list[Check]:
    scope = f"{_SCOPE}, stopped at five moments each, by the time or by the memory"
    needs = {SHORT: 0.1, AT_THE_THRESHOLD: 0.05}
    stopped = sample(_stops_safely, _case, effort.pick(8, 16, 200), scope=scope, needs=needs)
    return [replace(stopped, long=True)]


@tool(
    "solver-results", "Each field of a result is true, also when the search is asked to end early"
)
def results(effort: Effort) -> list[Check]:
    scope = f"{_SCOPE}; thresholds at and around the optimum; floats also made to lie"
    needs = {EARLY: 0.1, LIED_TO: 0.01}
    return [sample(_decides_rightly, _case, effort.pick(8, 16, 300), scope=scope, needs=needs)]


def _case(draw: Random, turn: int) -> _Case:
    layout, solver, nodes, facilities, alter = _KINDS[turn % len(_KINDS)]
    magnitudes = draw.choice(LARGE_WEIGHTS)
    further = draw.randrange(2)
    has_cycles = layout == "network" or alter is not None
    known = magnified(
        draw,
        magnitudes,
        layout,
        nodes,
        facilities=facilities,
        hops=1 if layout == "star" else 1 + further,
        moderate=has_cycles,
        alter=alter,
        uniform="c" if has_cycles and turn // len(_KINDS) % 2 else "",
    )
    return _Case(known, solver, draw)


def _tuned(case: _Case, tuning: Tuning) -> Tuning:
    """So small an island is solved apart only if no cycle counts as few."""
    return replace(tuning, most_openings=0) if case.solver == "components" else tuning


def _require_true(
    result: solvers.result.Result, instance: Instance, case: _Case, reasons: Collection[str]
) -> set[str]:
    """If the result is not proved optimal, it must give one of those reasons for stopping."""
    found = check(instance, result)
    weight = result.covered_weight
    bound = result.upper_bound
    best = case.known.optimum
    if instance.threshold is None:
        decision = None
    elif weight >= instance.threshold:
        decision = "yes"
    else:
        decision = "no" if bound < instance.threshold else "undecided"
    fields = {
        "solution": found.valid,
        "covered": result.covered == found.covered,
        "covered_weight or spent": (weight, result.spent) == (found.covered_weight, found.spent),
        "upper_bound": weight <= best <= bound <= sum(instance.weights.values()),
        "status": result.status == ("optimal" if weight == bound else "feasible"),
        "gap": result.gap * bound == bound - weight,
        "decision": result.decision == decision,
        "stopped": result.stopped is None if weight == bound else result.stopped in reasons,
        "solver": result.solver in (case.solver, "heuristic"),
        "floating_point": case.solver in ("milp", "components") or not result.floating_point,
    }
    wrong = [name for name, true in fields.items() if not true]
    if wrong:
        message = f"{wrong[0]} is wrong in {result}; the optimum is {best}"
        raise Failure("wrong result", message, instance=instance)
    if weight == bound:
        return set()
    return {SHORT, AT_THE_THRESHOLD} if bound == instance.threshold else {SHORT}


class _Ticks:
    """Time that goes by one tick at each look, so a limit is met at the same place on any machine.

    At the tick `out_of_memory`, one stage meets the memory limit.
    """

    NO_MEMORY = "the memory limit was reached"

    def __init__(self, out_of_memory: float = math.inf) -> None:
        self.passed = 0
        self._out_of_memory = out_of_memory

    def clock(self, deadline: float = _NEVER) -> Clock:
        return Clock(deadline, now=self._now, interrupt=self._interrupt)

    def _now(self) -> int:
        self.passed += 1
        return self.passed

    def _interrupt(self) -> None:
        if self.passed >= self._out_of_memory:
            self._out_of_memory = math.inf
            raise Stopped(self.NO_MEMORY)


def _stops_safely(case: _Case) -> Cases:
    instance = case.known.instance
    solve = partial(solve_with, instance, case.solver, tuning=_tuned(case, _EARLY_TURNS))
    whole = _Ticks()
    solve(whole.clock())
    reasons = [f"{case.solver} stopped: {limit}" for limit in (TIME_IS_UP, _Ticks.NO_MEMORY)]
    for share, limit in (
        (0.3, "time"),
        (0.25, "memory"),
        (0.8, "time"),
        (0.99, "time"),
        (0.95, "memory"),
    ):
        moment = whole.passed * share * case.draw.uniform(0.9, 1)
        clock = _Ticks().clock(moment) if limit == "time" else _Ticks(out_of_memory=moment).clock()
        result = solve(clock)
        yield _require_true(result, instance, case, reasons)

        if limit == "time" and share < 0.9:
            # The threshold changes nothing in this search, so it stops with the same bound again.
            asked = replace(instance, threshold=result.upper_bound)
            result = solve_with(
                asked, case.solver, _Ticks().clock(moment), tuning=_tuned(case, _EARLY_TURNS)
            )
            yield _require_true(result, asked, case, reasons)


def _decides_rightly(case: _Case) -> Cases:
    known, solver, _ = case
    tuning = _tuned(case, Tuning(wide_hub=5))
    best = known.optimum
    total = sum(known.instance.weights.values())
    for threshold in (Fraction(best, 2), best, best + Fraction(1, 2), Fraction(best + total, 2)):
        instance = replace(known.instance, threshold=threshold or 1)
        result = solve_with(instance, solver, decide=True, tuning=tuning)
        is_short = _require_true(result, instance, case, [THRESHOLD_DECIDED])
        if result.decision == "undecided":
            raise Failure("wrong result", "it stopped with nothing decided", instance=instance)
        yield {EARLY} if is_short else set()

    instance = replace(known.instance, threshold=best + 1)
    result = solve_with(instance, solver, gap=Fraction(1, 10), tuning=tuning)
    yield _require_true(result, instance, case, [GAP_REACHED])
    if solver == "milp":
        yield _exact_despite_lies(instance, best)


def _exact_despite_lies(instance: Instance, best: Number) -> set[str]:
    """A bound that is called exact must hold even if a method in floats says what is false."""

    def nothing_is_better(_: Program, report: Report, *__: object) -> None:
        report(-1, None, 1)

    with replaced(closing, "run_highs", nothing_is_better) as lies:
        _require_exact_bound(instance, best, Tuning(few_paths=0))
    with replaced(closing, "run_highs", nothing_is_better) as lies_alone:
        search = Search(instance).run(_highs_alone)
    assert lies_alone, "`close_gap` no longer asks HiGHS through `run_highs`"
    _require_true_if_exact(search, best)
    _require_exact_bound(instance, best, Tuning(few_paths=0, float_margin=0))

    tags = {LIED_TO} if lies else set()
    if not solve_with(instance).floating_point:
        tags.add(EXACT)
    return tags


def _require_exact_bound(instance: Instance, best: Number, tuning: Tuning) -> None:
    """The heuristic buys nothing here. Its optimum would settle the search before any lie."""
    with replaced(heuristic, "improved", lambda _, start, *__: start) as calls:
        search = Search(instance, tuning=tuning).run(solve_network)
    assert calls, "the heuristic no longer buys its upgrades through `improved`"
    _require_true_if_exact(search, best)


def _highs_alone(search: Search) -> None:
    """Without the solver's other stages, which may find the optimum and so make a lie true."""
    sites = sorted(search.network.hosts)
    closing.close_gap(CompactModel(search.network, sites, search), search)


def _require_true_if_exact(search: Search, best: Number) -> None:
    if not search.floating_point:
        require_bound("the exact bound", search.network, search.bound, best)


RESULT = Result(claims=[stopping, results])
