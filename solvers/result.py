"""What `solve` returns: the end of a search, once its solution has passed the checker."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from problems.checker import check
from problems.errors import clipped
from problems.network import EdgeId, Instance, Node, Solution
from problems.numbers import Number, brief, ratio
from solvers.common.search import Search

Decision: TypeAlias = Literal["yes", "no", "undecided"]
THRESHOLD_DECIDED = "the threshold was decided"
GAP_REACHED = "the gap was reached"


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
    """Whether a bound rests on floating point. The solution never does."""
    stopped: str | None
    """The limit that ended the search, if the solution is not proved optimal."""
    decision: Decision | None
    """The answer to the instance's threshold, if it has one."""
    spend_bound: Number | None = None
    """With `cheapest`: what was asked for cannot be covered for less. Unless the search met a
    limit, this equals `spent`."""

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


def result_of(search: Search, solver: str, instance: Instance) -> Result:
    """Every figure but the bound comes from the checker. `solver` names the last one that ran.

    The `instance` is as the user gave it, with any edges that the search did without.
    """
    solution, bound, limit_met = search.answer()
    found = check(instance, solution)
    weight = found.covered_weight
    if weight is None or not search.weight * search.unit <= weight <= bound:
        fault = "; ".join(found.violations) or "it covers less than it says, or more than its bound"
        raise AssertionError(f"the checker rejects the answer of solver {solver}: {fault}")

    decision = decision_for(instance.threshold, weight, bound)
    if weight == bound:
        stopped = None
    elif search.target is not None and decision != "undecided":
        stopped = THRESHOLD_DECIDED
    elif search.settles(weight // search.unit, search.bound):
        stopped = GAP_REACHED
    else:
        stopped = f"{solver} stopped: {limit_met}"
        solver = search.finder or solver
    return Result(
        solution=solution,
        covered=found.covered,
        covered_weight=weight,
        spent=found.spent,
        upper_bound=bound,
        solver=solver,
        floating_point=search.floating_point,
        stopped=stopped,
        decision=decision,
    )


def decision_for(threshold: Number | None, weight: Number, bound: Number) -> Decision | None:
    """Whether the threshold can be reached, given a solution's weight and an upper bound."""
    if threshold is None:
        return None
    if weight >= threshold:
        return "yes"
    if bound < threshold:
        return "no"
    return "undecided"
