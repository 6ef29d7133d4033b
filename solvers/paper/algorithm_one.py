"""Theorem 4: one facility on a path, by the paper's Algorithm 1 (corrected), in O(n³)."""

from itertools import accumulate

from problems.clock import UNLIMITED, Clock
from problems.network import Instance
from problems.numbers import Number
from solvers.common.answer import Answer, solution_of
from solvers.common.walks import line_up, neighbours
from solvers.paper.reach import cheapest_upgrades, costs_both_ways


def algorithm_one(instance: Instance, clock: Clock = UNLIMITED) -> Answer:
    """Try each site, and each useful split of the budget between its left and its right.

    Two steps differ from the arXiv text: k may be 0 in step 6, and step 7 counts the site's
    own weight. verify/claims/paper/path_algorithm.py keeps the printed steps.

    >>> from problems.network import Edge
    >>> path = Instance({0: 1, 1: 3, 2: 1}, [Edge(0, 1, 1), Edge(1, 2, 1)], radius=1)
    >>> algorithm_one(path).solution.facilities
    (1,)
    """
    nodes, edges = line_up(neighbours(instance))
    radius = instance.radius
    budget = instance.budget
    before: list[Number] = [0, *accumulate(instance.weights[node] for node in nodes)]

    best: Number = -1
    for site in range(len(nodes)):
        left, right = costs_both_ways(edges, site, radius, budget, clock)  # Step 3.
        k = 0  # The facility covers q nodes on its left, and k on its right.
        for q in reversed(range(len(left))):
            # Step 6. The left needs less each time round, so k only grows.
            while k + 1 < len(right) and right[k + 1] <= budget - left[q]:
                k += 1
            weight = before[site + k + 1] - before[site - q]  # Step 7.
            if weight > best:
                best = weight
                first = site - q
                centre = site
                last = site + k

    upgrades = cheapest_upgrades(edges[first:centre], radius)
    upgrades |= cheapest_upgrades(edges[centre:last], radius)
    return Answer(solution_of(instance, [nodes[centre]], upgrades), best)
