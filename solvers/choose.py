"""Pick a solver, keep the time limit, and pass the answer through the checker."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from problems.checker import Assessment, check
from problems.errors import InputError, clipped, quoted
from problems.network import EdgeId, Instance, Node, Shape, Solution, shape_of
from problems.numbers import Number, brief, ratio
from solvers.catalogue import SOLVERS, Solver
from solvers.common.answer import Answer
from solvers.common.clock import UNLIMITED, Clock, Stopped
from solvers.common.indexed import indexed
from solvers.networks.heuristic import SiteSearch
from solvers.paths.estimates import Estimates


@dataclass(frozen=True, repr=False)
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
    def facilities(self) -> tuple[Node, ...]:
        """With `upgrades` and `upgrade`, this lets a result stand wherever its solution can."""
        return self.solution.facilities

    @property
    def upgrades(self) -> Mapping[EdgeId, Number]:
        return self.solution.upgrades

    def upgrade(self, source: Node, target: Node, key: Hashable = None) -> Number:
        return self.solution.upgrade(source, target, key)

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return "optimal" if self.covered_weight == self.upper_bound else "feasible"

    @property
    def gap(self) -> Number:
        """The share of the upper bound that the solution falls short of; 0 if it is optimal."""
        return ratio(self.upper_bound - self.covered_weight, self.upper_bound or 1)

    def __repr__(self) -> str:
        sites = [clipped(site, 20) for site in self.solution.facilities]
        more = f" and {len(sites) - 5:,} more" if len(sites) > 5 else ""
        bound = f" (at most {brief(self.upper_bound)} is possible)" if self.gap else ""
        decision = f"; decision: {self.decision}" if self.decision else ""
        return (
            f"<Result: {self.status}; covers weight {brief(self.covered_weight)}{bound} on "
            f"{len(self.covered):,} nodes; facilities at {', '.join(sites[:5])}{more}; spends "
            f"{brief(self.spent)} on {len(self.solution.upgrades):,} edges; "
            f"by {self.solver}{decision}>"
        )


_Found = tuple[str, Answer, Assessment]
_CHECKING, _PLANNING = 2.5e-6, 2.5e-5
"""Seconds for each node and edge that are kept back: to check an answer, and to find a plan."""
_HUGE, _TABLES = 20_000, 2e-4
"""On a huge tree, the tables are not begun with fewer seconds than this for each node."""


def solve_with(instance: Instance, name: str | None = None, clock: Clock = UNLIMITED) -> Result:
    """Run the named solver, or the cheapest that fits; move on from one that meets a limit."""
    shape, size = shape_of(instance), len(instance.weights) + len(instance.edges)
    candidates = (
        _ranked(instance, shape, clock)
        if name in (None, "auto")
        else [_named(name, instance, shape)]
    )
    clock = replace(clock, deadline=clock.deadline - _CHECKING * size)
    found: list[_Found] = []
    stopped = None

    def settled() -> bool:
        weight = max((assessment.covered_weight or 0 for *_, assessment in found), default=0)
        return any(clock.settles(weight, answer.bound) for _, answer, _ in found)

    # The MILP starts from the heuristic's plan, so no time need be kept back from it.
    spare = 0 if candidates[0].name.startswith("milp") else _PLANNING * size
    search = clock.share(1 - min(0.5, 0.05 + spare / max(clock.left(), 1e-9)))
    if clock.gap and candidates[0].slow:
        found.append(_heuristic(instance, search.share(0.2)))
    for solver in candidates:
        if settled() or (stopped and search.left() <= _PLANNING * size):
            break
        clock.tell(f"running {solver.name}")
        try:
            answer = solver.run(instance, search)
        except Stopped as stop:
            stopped = f"{solver.name} stopped: {stop}"
        else:
            found.append(
                (answer.method or solver.name, answer, _assess(instance, answer, solver.name))
            )
            stopped = f"{solver.name} stopped: {answer.stopped}"

    if not settled() and not any(
        n.startswith(("milp", "heuristic")) and a.covered_weight for n, _, a in found
    ):
        moment = UNLIMITED.within(0.05 + 2 * _CHECKING * size).deadline
        found.append(
            _heuristic(instance, replace(clock, deadline=max(clock.deadline, moment)).within(10))
        )
    return _result(instance, found, "the gap was reached" if settled() else stopped)


def _heuristic(instance: Instance, clock: Clock) -> _Found:
    network = indexed(instance, integer_upgrades=False)
    plans = SiteSearch(network)
    plans.run(clock, swaps=200)
    answer = network.answer(plans.best.sites, plans.best.upgrades, plans.bound)
    return "heuristic", answer, _assess(instance, answer, "heuristic")


def _named(name: str | None, instance: Instance, shape: Shape) -> Solver:
    if not isinstance(name, str) or name not in SOLVERS:
        raise InputError(f"solver {quoted(name)} is not one of {', '.join(SOLVERS)}")
    if unmet := SOLVERS[name].unmet(instance, shape):
        raise InputError(
            f"solver {name} does not fit this instance: it needs {' and '.join(unmet)}"
        )
    return SOLVERS[name]


def _ranked(instance: Instance, shape: Shape, clock: Clock) -> list[Solver]:
    if not SOLVERS["star-greedy"].unmet(instance, shape):
        names = ["star-greedy"]
    elif shape.path and not instance.restricted:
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
    nodes = len(instance.weights)
    if nodes > _HUGE and clock.left() < _TABLES * nodes:
        names = [name for name in names if name != "tree"]
    return [SOLVERS[name] for name in names]


def _assess(instance: Instance, answer: Answer, name: str) -> Assessment:
    assessment = check(instance, answer.solution)
    if assessment.covered_weight is None or assessment.covered_weight > answer.bound:
        fault = "; ".join(assessment.violations) or "it covers more than its own upper bound"
        raise AssertionError(f"the checker rejects the answer of solver {name}: {fault}")
    return assessment


def _result(instance: Instance, found: list[_Found], stopped: str | None) -> Result:
    """The best solution of any solver that ran, with the best bound of any."""
    name, answer, assessment = max(found, key=lambda entry: entry[2].covered_weight or 0)
    bound, floats = min((a.bound, a.floats) for _, a, _ in found)
    weight = assessment.covered_weight or 0
    decision: Literal["yes", "no", "undecided"] | None = None
    if assessment.meets_threshold:
        decision = "yes"
    elif instance.threshold is not None:
        decision = "no" if bound < instance.threshold else "undecided"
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
