"""Steps of the arXiv text exactly as printed, kept runnable as evidence. None is a solver."""

import math

from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number
from solvers.common.answer import solution_of
from solvers.common.walks import line_up, nearest_site_forest, neighbours, route_to_root
from solvers.paper.reach import costs_both_ways
from solvers.paper.rounding import first_fractional_below, round_once


class NoSuchK(Exception):
    """Step 6 of Algorithm 1 asks for the largest member of an empty set."""


def algorithm_one(
    instance: Instance, *, mend_step_6: bool = False, mend_step_7: bool = False
) -> tuple[Node | None, Number]:
    """The site v* and the weight w*. Each mend can be applied alone, to isolate the other slip."""
    nodes, edges = line_up(neighbours(instance))
    weights = [instance.weights[node] for node in nodes]
    best_site = None
    best: Number = 0
    for site, node in enumerate(nodes):
        left, right = costs_both_ways(edges, site, instance.radius, instance.budget)
        for q in reversed(range(len(left))):
            first = 0 if mend_step_6 else 1
            affordable = [
                k for k in range(first, len(right)) if right[k] <= instance.budget - left[q]
            ]
            if not affordable:
                raise NoSuchK(f"with the facility at node {node}, step 6 finds no k")
            weight = sum(weights[site - q : site]) + sum(
                weights[site + 1 : site + max(affordable) + 1]
            )
            weight += weights[site] if mend_step_7 else 0
            if weight > best:
                best_site, best = node, weight
    return best_site, best


def theorem_seven_step(
    instance: Instance, solution: Solution, edge: Edge, facility: Node
) -> Solution:
    """The proof's two bullets, for a fractional edge whose ends one facility covers."""
    upgrades = {e: solution.upgrade(*e.id) for e in instance.edges}
    tree, _ = nearest_site_forest(
        neighbours(instance), [facility], lambda e: e.length - upgrades[e], instance.radius
    )
    if edge.source not in tree or edge.target not in tree:
        raise ValueError("the bullets apply only if the facility covers both ends")
    far_end = next((node for node, link in tree.items() if link and link[1] == edge), None)
    if far_end is None:
        upgrades[edge] = math.floor(upgrades[edge])
    elif any(upgrades[e] % 1 for _, e in route_to_root(tree, far_end) if e != edge):
        raise ValueError("Theorem 6's step needs integer edges above the one it rounds")
    else:
        round_once(upgrades, edge, first_fractional_below(tree, far_end, upgrades))
    return solution_of(instance, solution.facilities, upgrades)
