"""The least spend that covers a given weight, by bisection on the budget.

An optimum never falls when its budget grows. So the budgets that reach a weight are those from
some least one on, and each try of a budget is a question with the answer YES or NO.
"""

from dataclasses import replace

from problems.checker import check
from problems.clock import UNLIMITED, Clock
from problems.network import Edge, Instance, Solution
from problems.numbers import Number, brief, common_unit, divide_up
from solvers.choose import solve_with
from solvers.common.answer import solution_of
from solvers.common.walks import nearest_site_forest, neighbours
from solvers.networks.cheapest import cheapest_for, trimmed
from solvers.result import Result, decision_for


def solve_cheapest(
    instance: Instance,
    name: str | None = None,
    clock: Clock = UNLIMITED,
    gap: Number = 0,
    decide: bool = False,
) -> Result:
    """As `solve_with`, but of the solutions that reach the threshold it gives a cheapest one.

    If there is no threshold, or it is not reached, the best weight takes its place.

    >>> from problems.network import example_one
    >>> [solve_cheapest(replace(example_one(), threshold=t)).spent for t in (6, 7)]
    [0, 2]
    """
    asks_a_question = instance.threshold is not None
    first = solve_with(instance, name, clock, gap, decide or asks_a_question)
    if first.decision == "no" and first.gap > gap and not decide:
        again = solve_with(instance, name, clock, gap)
        # Under a time limit, the second search may get less far than the first.
        if again.decision == "no" and again.covered_weight >= first.covered_weight:
            first = again
    wanted = instance.threshold if first.decision == "yes" else first.covered_weight
    return _bisected(instance, replace(instance, threshold=wanted), first, name, clock)


def unit_of_spend(instance: Instance) -> Number:
    """Every least spend is a whole multiple of this.

    In the largest unit in which the radius, the lengths and the bounds are whole, Theorem 7 says
    that whole upgrades cover as much as any. Each of those costs a whole multiple of the unit of
    length times the unit of cost.
    """
    lengths = (x for edge in instance.edges for x in (edge.length, edge.max_upgrade))
    costs = (edge.cost for edge in instance.edges)
    return common_unit([instance.radius, *lengths]) * common_unit(costs)


def _bisected(
    instance: Instance, question: Instance, first: Result, name: str | None, clock: Clock
) -> Result:
    """The `first` result must reach the threshold of the `question`.

    Invariant: `best` reaches that threshold, and no solution that does spends under `low` units.
    """
    unit = unit_of_spend(instance)
    best = _without_waste(instance, first)
    spent = check(instance, best).spent
    low = 0
    floating_point = first.floating_point
    limit_met = None

    # The best solution so far is often a cheapest one, and one NO just below it shows that. So
    # every other try is there. The tries between them halve the range, in case it is not.
    just_below = True
    while low * unit < spent and not limit_met:
        high = divide_up(spent, unit) - 1
        tried = high if just_below else (low + high) // 2
        just_below = not just_below
        clock.tell(f"spends {brief(spent)}, and at least {brief(low * unit)} is needed")
        answer = solve_with(replace(question, budget=tried * unit), name, clock, decide=True)
        if answer.decision == "yes":
            best = _without_waste(instance, answer)
            spent = check(instance, best).spent
        elif answer.decision == "no":
            low = tried + 1
            floating_point |= answer.floating_point
        else:
            limit_met = answer.stopped

    found = check(instance, best)
    weight = found.covered_weight
    if weight is None or weight < (question.threshold or 0):
        raise AssertionError(f"the checker rejects the cheapest answer of solver {first.solver}")
    short_of_the_bound = first.stopped or "the least spend for the threshold was found"
    return replace(
        first,
        solution=best,
        covered=found.covered,
        covered_weight=weight,
        spent=spent,
        floating_point=floating_point,
        stopped=limit_met or (short_of_the_bound if weight < first.upper_bound else None),
        decision=decision_for(instance.threshold, weight, first.upper_bound),
        spend_bound=low * unit,
    )


def _without_waste(instance: Instance, result: Result) -> Solution:
    """The same sites and routes, with the cheapest upgrades that keep the same weight covered."""

    def upgraded(edge: Edge) -> Number:
        return edge.length - result.upgrade(*edge.id)

    around = neighbours(instance)
    routes, _ = nearest_site_forest(around, result.facilities, upgraded, instance.radius)
    needed = trimmed(routes, [node for node in routes if instance.weights[node]])
    upgrades = cheapest_for(needed, instance.radius)
    assert upgrades is not None  # The result's own upgrades would do.
    return solution_of(instance, result.facilities, upgrades)
