"""Theorems 1 and 2: stars with uniform weights, in O(n log n)."""

from problems.clock import UNLIMITED, Clock
from problems.network import Edge, Instance
from problems.numbers import Number
from solvers.common.answer import Answer, solution_of
from solvers.common.walks import neighbours


def star_greedy(instance: Instance, clock: Clock = UNLIMITED) -> Answer:
    """Put a facility on the centre and buy the cheapest satellites first.

    Each further facility goes to a satellite that is still uncovered (Theorem 2). The paper
    spends what is left on a satellite that it cannot reach; here it stays unspent.

    >>> edges = [Edge(0, 1, 4, 2), Edge(0, 2, 3, 2), Edge(0, 3, 3, 2)]
    >>> star_greedy(Instance(dict.fromkeys(range(4), 1), edges, radius=2, budget=2)).bound
    3
    """
    around = neighbours(instance)
    centre = max(around, key=lambda node: len(around[node]))

    def excess(edge: Edge) -> Number:
        """The upgrade that brings the satellite on this edge within R."""
        return max(0, edge.length - instance.radius)

    reachable = [(node, edge) for node, edge in around[centre] if excess(edge) <= edge.max_upgrade]
    reachable.sort(key=lambda spoke: spoke[1].cost * excess(spoke[1]))

    covered = {centre}
    upgrades = {}
    budget = instance.budget
    for node, edge in reachable:
        clock.check()
        if edge.cost * excess(edge) > budget:
            break
        budget -= edge.cost * excess(edge)
        upgrades[edge] = excess(edge)
        covered.add(node)

    others = [node for node in around if node not in covered][: instance.facilities - 1]
    weight = sum(instance.weights[node] for node in [*covered, *others])
    return Answer(solution_of(instance, [centre, *others], upgrades), weight)
