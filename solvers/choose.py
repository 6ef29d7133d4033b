"""Pick a solver, keep the time limit, and pass the answer through the checker."""

from collections.abc import Hashable, Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from problems.checker import check
from problems.errors import InputError, clipped, option, quoted
from problems.network import EdgeId, Instance, Node, Shape, Solution, shape_of
from problems.numbers import Number, brief, ratio
from solvers.catalogue import SOLVERS, Solver
from solvers.common.clock import UNLIMITED, Clock, Stopped
from solvers.common.search import Search
from solvers.paths.estimates import estimated_seconds

if TYPE_CHECKING:
    from solvers.networks.heuristic import Heuristic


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


_CHECKING = 2.5e-6
"""Seconds for each node and edge that are kept back from the limit, to check the answer."""
_LAST_RESORT, _GRACE = 2e6, 0.05
"""If no solver finishes: the work for the heuristic, and the seconds that it may overrun."""
_HEAD_START, _SEVERAL = 6, 10
"""The heuristic's first work for each node: a quarter of the least that the tree solver needs. With
several facilities no site is ruled out, and that is so many times more."""
_FEW_CHOICES = 2**14
"""Among so few sets of nodes and of edges, the oracle is quicker than loading HiGHS."""


def solve_with(
    instance: Instance,
    name: str | None = None,
    clock: Clock = UNLIMITED,
    gap: Number = 0,
    decide: bool = False,
) -> Result:
    """Run the named solver, or the cheapest that fits; move on from one that meets a limit."""
    if decide and instance.threshold is None:
        raise InputError(f"{option('decide').rstrip('=')} needs a threshold; the instance has none")
    shape = shape_of(instance)
    chosen = name not in (None, "auto")
    solvers = [_named(name, instance, shape)] if chosen else _ranked(instance, shape)
    search = Search(instance, clock, gap, decide)
    search.deadline -= (kept_back := _CHECKING * (len(instance.weights) + len(instance.edges)))
    fallback = _Fallback(search)
    start = _HEAD_START * len(instance.weights) * (1 if instance.facilities == 1 else _SEVERAL)
    for solver in solvers:
        search.tell(f"running {solver.name}")
        helped = search.may_end_early and solver.name != "milp"  # That one has its own heuristic.
        with search.meanwhile(fallback.go_on, start) if helped else nullcontext():
            search.run(solver.run)
        if search.settled or search.left() < 0:
            break
    planned = search.weight and (solver.name == "milp" or (search.finder and search.left() < 0))
    if not (search.settled or planned):
        fallback.last_resort(_GRACE + kept_back)
    return _result(search, "heuristic" if fallback.settled_it else solver.name)


class _Fallback:
    """The heuristic, which is loaded only if it gets a turn."""

    def __init__(self, search: Search) -> None:
        self._search, self.settled_it = search, False

    @cached_property
    def _heuristic(self) -> "Heuristic":
        from solvers.networks.heuristic import Heuristic

        return Heuristic(self._search)

    def go_on(self) -> None:
        try:
            self._heuristic.go_on()
        finally:
            self.settled_it = self._search.settled

    def last_resort(self, seconds: float) -> None:
        """It gets at least those seconds, once it is loaded."""
        search, _ = self._search, self._heuristic
        search.deadline = max(search.deadline, UNLIMITED.within(seconds).deadline)
        with suppress(Stopped), search.stage(_LAST_RESORT):
            self.go_on()


def _named(name: str | None, instance: Instance, shape: Shape) -> Solver:
    if not isinstance(name, str) or name not in SOLVERS:
        raise InputError(f"solver {quoted(name)} is not one of {', '.join(SOLVERS)}")
    if unmet := SOLVERS[name].unmet(instance, shape):
        raise InputError(
            f"solver {name} does not fit this instance: it needs {' and '.join(unmet)}"
        )
    return SOLVERS[name]


def _ranked(instance: Instance, shape: Shape) -> list[Solver]:
    if not SOLVERS["star-greedy"].unmet(instance, shape):
        names = ["star-greedy"]
    elif shape.path and not instance.restricted:
        seconds = estimated_seconds(instance)
        names = [*sorted(seconds, key=seconds.__getitem__), "milp"]
    elif shape.forest:
        names = ["tree", "milp"]
    else:
        tiny = 2 ** (len(instance.weights) + len(instance.edges)) <= _FEW_CHOICES
        names = ["brute-force" if tiny else "milp"]
    return [SOLVERS[name] for name in names]


def _result(search: Search, solver: str) -> Result:
    """Every figure but the bound comes from the checker."""
    instance, (solution, bound, stopped) = search.instance, search.answer()
    found = check(instance, solution)
    weight = found.covered_weight
    if weight is None or not search.weight * search.unit <= weight <= bound:
        fault = "; ".join(found.violations) or "it covers less than it says, or more than its bound"
        raise AssertionError(f"the checker rejects the answer of solver {solver}: {fault}")
    decision: Literal["yes", "no", "undecided"] | None = None
    if instance.threshold is not None:
        no = bound < instance.threshold
        decision = "yes" if found.meets_threshold else "no" if no else "undecided"
    if weight == bound:
        stopped = None
    elif search.target is not None and decision != "undecided":
        stopped = "the threshold was decided"
    elif search.settles(weight // search.unit, search.bound):
        stopped = "the gap was reached"
    else:
        solver, stopped = search.finder or solver, f"{solver} stopped: {stopped}"
    floats = search.floats
    return Result(
        solution, found.covered, weight, found.spent, bound, solver, floats, stopped, decision
    )
