"""Exercise 1: the bound on the upgrades has been chosen badly. Fix one line."""

from upmclp import STAR, Edge, Instance, Reduction


def build(knapsack):
    heavy = sum(item.value for item in knapsack.items) + 1
    bound = min(item.weight for item in knapsack.items)
    radius = bound + 1
    weights = {"v0": heavy}
    edges = []
    for i, item in enumerate(knapsack.items, 1):
        weights[f"v{i}"] = item.value
        edges.append(Edge("v0", f"v{i}", radius + item.weight, bound))
    return Instance(weights, edges, radius, knapsack.capacity, threshold=heavy + knapsack.target)


REDUCTION = Reduction(build, STAR.forward, STAR.backward, name="exercise-1")
