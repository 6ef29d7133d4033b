"""Solvers on mid-size instances: against a known optimum, at a limit, and against themselves."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count
from random import Random

from problems.checker import check
from problems.network import Edge, Instance, Node
from problems.numbers import Number, show
from solvers.catalogue import SOLVERS
from solvers.choose import solve_with
from solvers.common.answer import Answer
from solvers.common.clock import Clock, Stopped
from verify.cases.mid_size import Known
from verify.engine.claim import Cases, Failure, Property, Undecided
from verify.properties.optimality import agreed_answers, require_equal, tags_of

SHORT = "short of its bound"
CHANGED = "more budget covers more"


def finds_the_optimum(*solvers: str) -> Property:
    def holds(case: Known) -> Cases:
        answer = agreed_answers(case.instance, solvers)[0]
        require_equal(case.instance, **{solvers[0]: answer.bound, "the_oracle": case.optimum})
        yield tags_of(case.instance, answer.solution)

    return holds


def require_bracket(name: str, instance: Instance, answer: Answer, optimum: Number) -> Number:
    """The solution must be valid, and the bound at least the optimum. Gives the covered weight."""
    found = check(instance, answer.solution)
    if found.covered_weight is None:
        raise Failure("wrong solution", f"{name}: {found.violations[0]}", instance=instance)
    if not found.covered_weight <= optimum <= answer.bound:
        message = f"{name} covers {show(found.covered_weight)} and bounds {show(answer.bound)}"
        raise Failure(
            "wrong bound", f"{message}, but the optimum is {show(optimum)}", instance=instance
        )
    return found.covered_weight


def keeps_the_gap(case: tuple[Known, str, Fraction]) -> Cases:
    known, solver, gap = case
    result = solve_with(known.instance, solver, Clock(gap=gap))
    answer = Answer(result.solution, result.upper_bound)
    weight = require_bracket(solver, known.instance, answer, known.optimum)
    if weight < (1 - gap) * answer.bound:
        message = (
            f"{solver} covers {show(weight)}, not within {show(gap)} of its bound "
            f"{show(answer.bound)}"
        )
        raise Failure("gap not kept", message, instance=known.instance)
    yield {SHORT} if weight < answer.bound else set()


@dataclass(frozen=True)
class _Countdown(Clock):
    """Stops at a given check, and so at the same place on every machine."""

    ticks: Iterator[int] = field(default_factory=count)
    limit: float = float("inf")
    lasting: bool = True
    """Whether it then stays stopped, like time; or lets a smaller attempt go on, like memory."""

    def check(self) -> None:
        tick = next(self.ticks)
        if tick == self.limit or (self.lasting and tick > self.limit):
            raise Stopped("the countdown ran out")


def stops_safely(case: tuple[Known, str]) -> Cases:
    known, solver = case
    whole = _Countdown()
    SOLVERS[solver].run(known.instance, whole)
    checks = next(whole.ticks)
    for part, lasting in ((0.5, False), (0.7, True), (0.97, True), (0.99, False)):
        try:
            answer = SOLVERS[solver].run(
                known.instance, _Countdown(limit=int(part * checks), lasting=lasting)
            )
        except Stopped:
            continue
        weight = require_bracket(solver, known.instance, answer, known.optimum)
        if weight < answer.bound and not answer.stopped:
            raise Failure(
                "no reason given", f"{solver} is short of its bound", instance=known.instance
            )
        yield {SHORT} if weight < answer.bound else set()


def _optimum(instance: Instance) -> Number:
    result = solve_with(instance)
    if result.stopped:
        raise Undecided(result.stopped)
    return result.covered_weight


def _renamed(
    instance: Instance, name: Callable[[Node], Node]
) -> tuple[dict[Node, Number], list[Edge]]:
    weights = {name(node): weight for node, weight in instance.weights.items()}
    return weights, [
        replace(e, source=name(e.target), target=name(e.source)) for e in instance.edges
    ]


def obeys_the_relations(case: tuple[Instance, Random]) -> Cases:
    """What must hold between the optima of related instances, whatever those optima are."""
    instance, draw = case
    best = _optimum(instance)
    a, b, c = (Fraction(draw.choice((1, 7, 10**12)), draw.choice((1, 3, 1000))) for _ in range(3))
    scaled = Instance(
        {node: weight * c for node, weight in instance.weights.items()},
        [
            replace(e, length=e.length * a, max_upgrade=e.max_upgrade * a, cost=e.cost * b)
            for e in instance.edges
        ],
        instance.radius * a,
        instance.budget * a * b,
        instance.facilities,
    )
    weights, edges = _renamed(instance, lambda node: f"n{node}")
    order = draw.sample(list(weights), len(weights))
    relabelled = replace(
        instance, weights={v: weights[v] for v in order}, edges=draw.sample(edges, len(edges))
    )
    require_equal(
        instance,
        the_original=best,
        other_units=_optimum(scaled) / c,
        other_labels=_optimum(relabelled),
    )

    richer = _optimum(replace(instance, budget=instance.budget * Fraction(3, 2) + 1))
    if richer < best:
        raise Failure(
            "not monotone",
            f"more budget covers {show(richer)}, not {show(best)}",
            instance=instance,
        )

    # Two copies, with twice the facilities and the budget, do at least twice as well. With nothing
    # to spend, the best way to share the facilities between them gives the optimum exactly.
    p, both = (
        instance.facilities,
        {"weights": {**instance.weights, **weights}, "edges": [*instance.edges, *edges]},
    )
    twice = _optimum(replace(instance, facilities=2 * p, budget=2 * instance.budget, **both))  # type: ignore[arg-type]
    if twice < 2 * best:
        raise Failure(
            "union too poor", f"two copies cover {show(twice)}, one {show(best)}", instance=instance
        )
    one, two = (_optimum(replace(instance, facilities=k, budget=0)) for k in (1, 2))
    union = _optimum(replace(instance, facilities=2, budget=0, **both))  # type: ignore[arg-type]
    require_equal(instance, the_union=union, the_best_sharing=max(two, 2 * one))
    yield {CHANGED} if richer > best else set()
