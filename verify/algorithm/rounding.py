"""The property that a rounding procedure makes upgrades integer, and loses nothing on the way."""

from collections.abc import Callable, Iterable

from problems.checker import check
from problems.network import Instance, Solution
from problems.numbers import show
from solvers.paper.rounding import RoundingStep, is_fractional
from verify.engine.failure import Failure
from verify.engine.tally import Cases, Property

FRACTIONAL = "a fractional start"
SUM_DECIDES = "only the sum of the costs below decides"
Rounding = Callable[[Instance, Solution], Iterable[RoundingStep]]


def rounds_safely(steps: Rounding) -> Property:
    def holds(case: tuple[Instance, Solution]) -> Cases:
        instance, current = case
        tags = {FRACTIONAL} if _fractional_edges(current) else set()
        for step in steps(instance, current):
            require_progress(instance, current, step.solution)
            current = step.solution
            tags.add(step.case)
            costs = [edge.cost for edge in step.below]
            if costs and max(costs) < step.edge.cost <= sum(costs):
                tags.add(SUM_DECIDES)
        if _fractional_edges(current):
            raise Failure("bad rounding", "it ends fractional", instance=instance, after=current)
        yield tags

    return holds


def require_progress(instance: Instance, before: Solution, after: Solution) -> None:
    """One step must stay valid, keep the coverage, spend no more and leave fewer fractions."""
    old = check(instance, before)
    new = check(instance, after)
    if not old.valid:
        raise ValueError(f"the starting solution is invalid: {old.violations[0]}")
    lost = [node for node in old.covered if node not in new.covered]
    if not new.valid:
        fault = new.violations[0]
    elif lost:
        fault = f"node {lost[0]} is no longer covered"
    elif new.spent > old.spent:
        fault = f"the spend rises from {show(old.spent)} to {show(new.spent)}"
    elif _fractional_edges(after) >= _fractional_edges(before):
        fault = "no fewer edges are fractional"
    else:
        return
    raise Failure("bad rounding", fault, instance=instance, before=before, after=after)


def _fractional_edges(solution: Solution) -> int:
    return sum(map(is_fractional, solution.upgrades.values()))
