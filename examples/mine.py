"""A reduction of one's own: a star on which the item weights are costs, not lengths."""

from upmclp import Edge, Instance, Reduction, Solution


def build(knapsack):
    heavy = sum(item.value for item in knapsack.items) + 1
    weights = {"hub": heavy}
    edges = []
    for i, item in enumerate(knapsack.items):
        weights[i] = item.value
        edges.append(Edge("hub", i, length=2, max_upgrade=1, cost=item.weight))
    return Instance(
        weights, edges, radius=1, budget=knapsack.capacity, threshold=heavy + knapsack.target
    )


def forward(knapsack, packing):
    return Solution(["hub"], {("hub", i): 1 for i in packing})


def backward(knapsack, solution):
    return [i for i in range(len(knapsack.items)) if solution.upgrade("hub", i) == 1]


REDUCTION = Reduction(build, forward, backward, name="cost-star")
