"""Exercise 2: someone has found the path gadget's spacers wasteful. Fix one line."""

from dataclasses import replace

from upmclp import PATH, Reduction


def build(knapsack):
    gadget = PATH.build(knapsack)
    spacer = gadget.radius
    edges = [replace(edge, length=spacer) if i % 2 else edge for i, edge in enumerate(gadget.edges)]
    return replace(gadget, edges=edges)


REDUCTION = Reduction(build, PATH.forward, PATH.backward, name="exercise-2")
