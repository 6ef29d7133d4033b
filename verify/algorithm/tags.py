"""The ways in which a case can put a solver to the test. A check must meet enough of each."""

from collections.abc import Callable

from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number
from solvers.common.walks import (
    as_built,
    fully_upgraded,
    nearest_site_forest,
    neighbours,
    route_to_root,
)

HELP = "upgrades help"
RAISED = "upgrades raise the optimum"
"""More than HELP: no other sites cover as much without upgrades."""
BINDS = "the budget binds"
EXACT_RADIUS = "a node at exactly R"
EXACT_BUDGET = "spends exactly B"
BEYOND_64_BITS = "numbers beyond 2^63"
SHORT = "short of its bound"
BELOW_TOTAL = "a bound below the total weight"
CHANGED = "the step changes something"


def tags_of(instance: Instance, solution: Solution) -> set[str]:
    """For an optimal solution."""
    around = neighbours(instance)
    radius = instance.radius
    weights = instance.weights

    def covered_with(length: Callable[[Edge], Number]) -> dict[Node, Number]:
        _, distance = nearest_site_forest(around, solution.facilities, length, radius)
        return distance

    with_none = covered_with(as_built)
    with_its_own = covered_with(lambda edge: edge.length - solution.upgrade(*edge.id))
    with_all = covered_with(fully_upgraded)
    spent = sum(edge.cost * solution.upgrade(*edge.id) for edge in instance.edges)
    facts = {
        HELP: any(weights[v] for v in with_its_own if v not in with_none),
        BINDS: any(weights[v] for v in with_all if v not in with_its_own),
        EXACT_RADIUS: radius in with_its_own.values(),
        EXACT_BUDGET: 0 < spent == instance.budget,
        BEYOND_64_BITS: max(radius, instance.budget) > 2**63,
        "a node out of reach": len(with_all) < len(weights),
        "a zero weight": 0 in weights.values(),
        "one node": len(weights) == 1,
        "p = n": instance.facilities == len(weights),
        "fractional B": instance.budget.denominator > 1,
    }
    return {tag for tag, true in facts.items() if true}


def longest_paid_route(instance: Instance, solution: Solution) -> int:
    """The most edges on the route to a node with weight, which only the upgrades cover."""
    around = neighbours(instance)
    sites = solution.facilities

    def upgraded(edge: Edge) -> Number:
        return edge.length - solution.upgrade(*edge.id)

    free, _ = nearest_site_forest(around, sites, as_built, instance.radius)
    routes, _ = nearest_site_forest(around, sites, upgraded, instance.radius)
    paid = (node for node in routes if node not in free and instance.weights[node])
    return max((len(list(route_to_root(routes, node))) for node in paid), default=0)
