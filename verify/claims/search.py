"""What a search promises, wherever it stops: a `Result` that is true in every field."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import count
from random import Random
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

from problems.checker import check
from problems.clock import Clock, Stopped
from problems.network import Instance
from problems.numbers import Number
from solvers.catalogue import SOLVERS
from solvers.choose import solve_with
from solvers.common import search
from solvers.networks.milp import closing
from solvers.result import Result
from verify import Cases, Check, Effort, Failure, tool
from verify.engine.methods import sample
from verify.networks import Layout, Magnified, magnified
from verify.optima import SHORT, require_bound

Case = tuple[Magnified, str, Random]
EARLY, EXACT = "decided before the optimum is proved", "an exact bound on a network with cycles"
_KINDS: tuple[tuple[Layout, str, int, int], ...] = (
    ("forest", "tree", 60, 4),
    ("network", "milp", 20, 2),
    ("path", "path", 30, 4),
    ("bushy", "tree", 30, 1),
    ("star", "tree", 30, 1),
)
_SCOPE = "forests, networks, paths and stars of 20 to 60 nodes"


@tool("solver-limits", "A solver that is stopped gives a valid solution and a true bound")
def stopping(effort: Effort) -> list[Check]:
    scope = f"{_SCOPE}, stopped at five moments each, by the time or by the memory"
    return [sample(_stops_safely, _case, effort.pick(5, 10, 200), scope, {SHORT: 0.1})]


@tool("solver-results", "With a threshold, a gap or only YES or NO asked, each field is true")
def results(effort: Effort) -> list[Check]:
    scope = f"{_SCOPE}; thresholds at and around the optimum; floats also made to lie"
    needs = {EARLY: 0.1}
    return [sample(_decides_rightly, _case, effort.pick(5, 15, 300), scope, needs)]


def _case(draw: Random, turn: int) -> Case:
    layout, solver, nodes, p = _KINDS[turn % len(_KINDS)]
    options: dict[str, Any] = (
        {"plain": True, "uniform": "c" * (turn % 2)} if solver == "milp" else {}
    )
    # The turns 1 and 8 have large lengths and large weights, which are what the fallbacks are for.
    turn, hops = draw.choice((1, 8)), 1 + (layout != "star") * draw.randrange(2)
    return magnified(draw, turn, layout, nodes, facilities=p, hops=hops, **options), solver, draw


def _require_true(
    result: Result, instance: Instance, best: Number, solver: str, why: str
) -> set[str]:
    """`why` is part of the reason that the result must give, if it is not proved optimal."""
    found, weight, bound = check(instance, result), result.covered_weight, result.upper_bound
    asked = instance.threshold
    decision = asked and ("yes" if weight >= asked else "no" if bound < asked else "undecided")
    fields = {
        "solution": found.valid,
        "covered": result.covered == found.covered,
        "covered_weight or spent": (weight, result.spent) == (found.covered_weight, found.spent),
        "upper_bound": weight <= best <= bound <= sum(instance.weights.values()),
        "status": result.status == ("optimal" if weight == bound else "feasible"),
        "gap": result.gap * bound == bound - weight,
        "decision": result.decision == decision,
        "stopped": result.stopped is None if weight == bound else why in (result.stopped or "?"),
        "solver": result.solver in (solver, "heuristic"),
        "floating_point": solver == "milp" or not result.floating_point,
    }
    if wrong := [name for name, true in fields.items() if not true]:
        raise Failure(
            "wrong result",
            f"{wrong[0]} is wrong in {result}; the optimum is {best}",
            instance=instance,
        )
    return {SHORT} if weight < bound else set()


@contextmanager
def _countdown(memory: float = -1) -> Iterator[Iterator[int]]:
    """Time goes by one tick at each look, so a limit stops at the same place on every machine.

    At the tick `memory`, one stage meets the memory limit. Sidelines get their turns early.
    """
    ticks, usual = count(), Clock.check

    def check(self: Clock, work: float = 1) -> None:
        nonlocal memory
        if isinstance(self, search.Search) and 0 <= memory <= next(ticks):
            memory = -1
            raise Stopped("the memory limit was reached")
        usual(self, work)

    with (
        patch.object(clock, "time", SimpleNamespace(monotonic=ticks.__next__)),
        patch.object(Clock, "check", check),
        patch.object(search, "_FIRST_TURN", 2_000),
        patch("solvers.choose._LAST_RESORT", 5_000),
    ):
        yield ticks


def _stops_safely(case: Case) -> Cases:
    (known, solver, draw), never = case, Clock(10**9)
    with _countdown() as ticks:
        solve_with(known.instance, solver, never)
    whole = next(ticks)
    for part, lasting in ((0.3, True), (0.5, False), (0.8, True), (0.99, True), (1.9, False)):
        moment = whole * part * draw.uniform(0.9, 1)
        with _countdown(-1 if lasting else moment):
            result = solve_with(known.instance, solver, Clock(moment) if lasting else never)
        yield _require_true(result, known.instance, known.optimum, solver, "limit was reached")


def _decides_rightly(case: Case) -> Cases:
    known, solver, _ = case
    best, total = known.optimum, sum(known.instance.weights.values())
    for threshold in (Fraction(best, 2), best, best + Fraction(1, 2), Fraction(best + total, 2)):
        instance = replace(known.instance, threshold=threshold or 1)
        result = solve_with(instance, solver, decide=True)
        early = _require_true(result, instance, best, solver, "the threshold was decided")
        if result.decision == "undecided":
            raise Failure("wrong result", "it stopped with nothing decided", instance=instance)
        yield {EARLY} if early else set()
    instance = replace(instance, threshold=best + 1)
    result = solve_with(instance, solver, gap=Fraction(1, 10))
    yield _require_true(result, instance, best, solver, "the gap was reached")
    if solver == "milp":
        yield _exact_despite_lies(instance, best)


def _exact_despite_lies(instance: Instance, best: Number) -> set[str]:
    """A bound that is called exact must hold even if a method in floats says what is false."""
    for lie in (
        patch.object(closing, "run_highs", lambda _, report, *__: report(-1, None, 1)),
        patch("solvers.networks.site_relaxation._MARGIN", 0),
    ):
        idle = patch("solvers.networks.heuristic.improved", lambda _, start, *__: start)
        with lie, idle, patch("solvers.networks.solve._FEW_PATHS", 0):
            lied_to = search.Search(instance).run(SOLVERS["milp"].run)
        if not lied_to.floats:
            require_bound("the exact bound", lied_to.network, lied_to.bound, best)
    return set() if solve_with(instance).floating_point else {EXACT}
