"""Integer upgrades against real ones, and the rounding procedure of the proofs."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

from problems.checker import check
from problems.network import Instance, Solution
from problems.numbers import show
from solvers.oracles.forest_table import forest_optimum
from solvers.oracles.integer_oracle import best_integer_solution
from solvers.paper.rounding import Step, is_fractional, rounding_steps
from verify.engine.claim import Cases, Failure, Property
from verify.properties.optimality import agreed_answers, checked, optimum, require_equal, tags_of
from verify.smt.reals import confirm_real_optimum

FRACTIONAL = "a fractional start"
SUM_DECIDES = "only the sum of the costs below decides"


def integers_suffice(instance: Instance) -> Cases:
    """Against the oracle, whose linear programs have real variables."""
    answer = best_integer_solution(instance)
    whole = checked("enumeration", instance, answer)
    require_equal(instance, integer_upgrades=whole, real_upgrades=optimum(instance))
    yield tags_of(instance, answer.solution)


def integers_match_milp_and_z3(instance: Instance) -> Cases:
    answer = best_integer_solution(instance)
    whole = checked("enumeration", instance, answer)
    require_equal(
        instance, integer_upgrades=whole, milp=agreed_answers(instance, ["milp"])[0].bound
    )
    confirm_real_optimum(instance, whole)
    yield tags_of(instance, answer.solution)


def integer_spending_suffices(instance: Instance) -> Cases:
    answer = best_integer_solution(
        replace(instance, budget=math.floor(instance.budget)), spending=True
    )
    whole = checked("enumeration", instance, answer)
    require_equal(instance, integer_spending=whole, real_spending=optimum(instance))
    yield tags_of(instance, answer.solution)


def rounding_is_safe(
    steps: Callable[[Instance, Solution], Iterable[Step]] = rounding_steps,
) -> Property:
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
    old, new = check(instance, before), check(instance, after)
    if not old.valid:
        raise ValueError(f"the starting solution is invalid: {old.violations[0]}")
    if not new.valid:
        fault = new.violations[0]
    elif lost := [node for node in old.covered if node not in new.covered]:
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


def integer_table_matches_milp(instance: Instance) -> Cases:
    """Theorem 6 on larger trees: the table has integer upgrades, and the MILP real ones."""
    answer = agreed_answers(instance, ["milp"])[0]
    require_equal(instance, integer_upgrades=forest_optimum(instance), real_upgrades=answer.bound)
    yield tags_of(instance, answer.solution)
