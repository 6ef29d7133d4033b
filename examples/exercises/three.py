"""Exercise 3: the gadget is right, and this map back works on every tidy solution. Fix it."""

from upmclp import STAR, Reduction


def backward(knapsack, solution):
    packing = []
    for i, item in enumerate(knapsack.items):
        if solution.upgrade("v0", f"v{i + 1}") == item.weight:
            packing.append(i)
    return packing


REDUCTION = Reduction(STAR.build, STAR.forward, backward, name="exercise-3")
