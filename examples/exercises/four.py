"""Exercise 4: a budget "large enough for anything". Which methods object? Fix one line."""

from dataclasses import replace

from upmclp import STAR, Reduction


def build(knapsack):
    budget = min(knapsack.capacity, 10**30)
    return replace(STAR.build(knapsack), budget=budget)


REDUCTION = Reduction(build, STAR.forward, STAR.backward, name="exercise-4")
