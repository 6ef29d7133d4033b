"""Pick a solver, keep the time limit, and pass the answer through the checker."""

from dataclasses import dataclass
from typing import Literal

from problems.checker import Assessment, check
from problems.errors import InputError, quoted
from problems.network import Instance, Node, Solution
from problems.numbers import Number
from problems.shapes import Shape, shape_of
from solvers.catalogue import SOLVERS, Solver
from solvers.common.answer import Answer
from solvers.common.clock import UNLIMITED, Clock, Stopped
from solvers.common.indexed import indexed
from solvers.networks.heuristic import good_plan
from solvers.paths.estimates import Estimates


@dataclass(frozen=True)
class Result:
    """A solution that has passed the checker, which also supplied its weight and spend."""

    solution: Solution
    covered: tuple[Node, ...]
    covered_weight: Number
    spent: Number
    upper_bound: Number
    solver: str
    floating_point: bool
    """Whether the upper bound rests on floating point. The solution never does."""
    stopped: str | None
    """The limit that ended the search, if the solution is not proved optimal."""
    decision: Literal["yes", "no", "undecided"] | None
    """The answer to the instance's threshold, if it has one."""

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return "optimal" if self.covered_weight == self.upper_bound else "feasible"


def solve_with(instance: Instance, name: str | None = None, clock: Clock = UNLIMITED) -> Result:
    """Run the named solver, or the cheapest that fits; move on from one that meets a limit."""
    started = clock.left()
    shape = shape_of(instance)
    candidates = (
        _ranked(instance, shape) if name in (None, "auto") else [_named(name, instance, shape)]
    )
    # Checking an answer takes a few times as long as finding the shape did.
    overhead = started - clock.left() if started < float("inf") else 0
    clock = Clock(clock.deadline - 4 * overhead, clock.tell)

    search = clock.share(0.93)
    found: list[tuple[str, Answer, Assessment]] = []
    stopped = None
    for solver in candidates:
        clock.tell(f"running {solver.name}")
        try:
            answer = solver.run(instance, search)
        except Stopped as stop:
            stopped = f"{solver.name} stopped: {stop}"
        else:
            found.append((solver.name, answer, _assess(instance, answer, solver.name)))
            if not answer.stopped or found[-1][2].covered_weight == answer.bound:
                return _result(instance, found[-1:], None)
            stopped = f"{solver.name} stopped: {answer.stopped}"
        if search.left() <= 0:
            break

    network = indexed(instance, integer_upgrades=False)
    last_moments = Clock(max(clock.deadline, UNLIMITED.within(0.05).deadline)).within(10)
    plan, bound = good_plan(network, last_moments, swaps=200)
    answer = network.answer(plan.sites, plan.upgrades, bound)
    found.append(("heuristic", answer, _assess(instance, answer, "heuristic")))
    return _result(instance, found, stopped)


def _named(name: str | None, instance: Instance, shape: Shape) -> Solver:
    if name not in SOLVERS:
        raise InputError(f"solver {quoted(name)} is not one of {', '.join(SOLVERS)}")
    if unmet := SOLVERS[name].unmet(instance, shape):
        raise InputError(
            f"solver {name} does not fit this instance: it needs {' and '.join(unmet)}"
        )
    return SOLVERS[name]


def _ranked(instance: Instance, shape: Shape) -> list[Solver]:
    if not SOLVERS["star-greedy"].unmet(instance, shape):
        names = ["star-greedy"]
    elif shape.path:
        estimates = Estimates(instance)
        seconds = {"path": estimates.path(), "tree": estimates.tree_on_a_path()}
        if instance.facilities == 1:
            seconds["algorithm1"] = estimates.algorithm_one()
        names = [*sorted(seconds, key=seconds.__getitem__), "milp"]
    elif shape.forest:
        names = ["tree", "milp"]
    else:
        tiny = len(instance.weights) <= 6 and len(instance.edges) <= 8
        names = ["brute-force" if tiny else "milp"]
    return [SOLVERS[name] for name in names]


def _assess(instance: Instance, answer: Answer, name: str) -> Assessment:
    assessment = check(instance, answer.solution)
    if assessment.covered_weight is None or assessment.covered_weight > answer.bound:
        fault = "; ".join(assessment.violations) or "it covers more than its own upper bound"
        raise AssertionError(f"the checker rejects the answer of solver {name}: {fault}")
    return assessment


def _result(
    instance: Instance, found: list[tuple[str, Answer, Assessment]], stopped: str | None
) -> Result:
    """The best solution of any solver that ran, with the best bound of any."""
    name, answer, assessment = max(found, key=lambda entry: entry[2].covered_weight or 0)
    bounder, bound = min(((n, a.bound) for n, a, _ in reversed(found)), key=lambda entry: entry[1])
    weight = assessment.covered_weight or 0
    decision: Literal["yes", "no", "undecided"] | None = None
    if assessment.meets_threshold:
        decision = "yes"
    elif instance.threshold is not None:
        decision = "no" if bound < instance.threshold else "undecided"
    floats = bounder in SOLVERS and SOLVERS[bounder].uses_floats
    stopped = stopped if weight < bound else None
    return Result(
        answer.solution,
        assessment.covered,
        weight,
        assessment.spent,
        bound,
        name,
        floats,
        stopped,
        decision,
    )
