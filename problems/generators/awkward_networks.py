"""Ways to put one awkward number into a small network, and keep its close decisions close.

Floats lose a last digit beside 2^53, and cannot hold 1/10. Machine integers overflow at 2^63. And
a constant in some code marks a place where that code does something else.
"""

from dataclasses import replace
from fractions import Fraction
from random import Random

from problems.generators.networks import with_edges, with_lengths_times
from problems.network import Instance
from problems.numbers import Number

AWKWARD_NUMBERS: tuple[Number, ...] = (
    Fraction(1, 10),
    2**53,
    Fraction(1, 3),
    2**63,
    Fraction(7, 10),
    2**31,
    Fraction(1, 10**12),
    10**30,
)


def _in_the_lengths(draw: Random, instance: Instance, number: Number) -> Instance:
    """A route of exactly R stays so, or misses by a last digit."""
    scaled = with_lengths_times(instance, number)
    return replace(scaled, radius=_just_below(draw, scaled.radius))


def _in_the_costs(draw: Random, instance: Instance, number: Number) -> Instance:
    """Likewise for a spend of exactly B."""
    scaled = with_edges(instance, lambda edge: replace(edge, cost=edge.cost * number))
    return replace(scaled, budget=_just_below(draw, instance.budget * number))


def _in_the_weights(draw: Random, instance: Instance, number: Number) -> Instance:
    """Weights that were equal differ in a last digit."""
    weights = {v: w * number + draw.randint(0, 1) for v, w in instance.weights.items()}
    return replace(instance, weights=weights)


def _as_a_weight(draw: Random, instance: Instance, number: Number) -> Instance:
    node = draw.choice(list(instance.weights))
    return replace(instance, weights={**instance.weights, node: number})


def _as_the_budget(_: Random, instance: Instance, number: Number) -> Instance:
    return replace(instance, budget=number)


def _as_the_radius(_: Random, instance: Instance, number: Number) -> Instance:
    """Each edge grows with R, and so needs the same upgrade as before to be crossed."""
    growth = max(0, number - instance.radius)
    longer = with_edges(instance, lambda edge: replace(edge, length=edge.length + growth))
    return replace(longer, radius=number)


def _on_an_edge(draw: Random, instance: Instance, number: Number) -> Instance:
    """As its length, its bound or its cost. The budget grows by what that adds to its upgrade."""
    old, *others = instance.edges
    shortest = old.length - old.max_upgrade
    new = draw.choice(
        (
            replace(old, length=number, max_upgrade=max(0, number - shortest)),
            replace(old, length=number + shortest, max_upgrade=number),
            replace(old, cost=number),
        )
    )
    dearer_by = max(0, new.cost * new.max_upgrade - old.cost * old.max_upgrade)
    return replace(instance, edges=[new, *others], budget=instance.budget + dearer_by)


def _just_below(draw: Random, limit: Number) -> Number:
    return limit - 1 if limit > 1 and draw.random() < 0.5 else limit


PLACEMENTS = (
    _in_the_lengths,
    _in_the_costs,
    _in_the_weights,
    _as_a_weight,
    _as_the_budget,
    _as_the_radius,
    _on_an_edge,
)
"""Each takes a `Random`, a network with an edge, and the number."""
