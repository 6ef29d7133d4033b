"""Instances as large as real ones, with numbers of any size, whose optimum can still be told."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from random import Random
from typing import Any, NamedTuple

import networkx as nx

from problems.generators.cycles import with_short_cycles
from problems.generators.layouts import Layout
from problems.generators.networks import network, with_sites
from problems.network import Instance, Node
from problems.shape import shape_of
from solvers.oracles.forest_table import forest_optimum

_CYCLE_OF_LENGTHS = (1, 10**9, 1, 2**31, 150, 2**52, 1, 2**55, 2**57, 1, 2**64)
"""Times the few units of R and B, these straddle 128 levels, 2^31, 2^60 and 2^63."""
_CYCLE_OF_COSTS = (1, 1, 10**7, 1, 1, 1, 2**57)
_CYCLE_OF_WEIGHTS = (1, 10**9, 1, 2**51, 10**3, 2**54, 1, 2**58, 10**12, 2**70, 1, 2**22, 1)
"""The three cycles have coprime lengths, so every combination comes in its turn."""

LARGE_WEIGHTS = (1, 8)
"""The turns with large lengths and with weights of 9 and 12 digits, which defeat exact tables."""
_HEAVIEST_FOR_THE_ORACLE = 2**50
"""Its table holds machine integers. Beyond this unit of weight, it gets stand-ins."""


class Factors(NamedTuple):
    """By how much each kind of number is magnified."""

    lengths: int = 1
    costs: int = 1
    weights: int = 1

    @classmethod
    def of_turn(cls, turn: int) -> "Factors":
        cycles = (_CYCLE_OF_LENGTHS, _CYCLE_OF_COSTS, _CYCLE_OF_WEIGHTS)
        return cls(*(cycle[turn % len(cycle)] for cycle in cycles))

    def moderated(self) -> "Factors":
        """Small enough for floating point to be exact."""
        return Factors(lengths=min(self.lengths, 150), costs=1, weights=min(self.weights, 10**3))


@dataclass(frozen=True)
class Magnified:
    """An instance as large as real ones, whose optimum an oracle can still tell.

    The oracle needs small lengths and costs, so it gets `small`. `instance` has the same optimum,
    but numbers on one side or the other of a solver's guards. If `tie_break` is set, a small weight
    w stands for (w // tie_break) * scale + w % tie_break, so that large weights differ in their
    last digits.
    """

    small: Instance
    instance: Instance
    tie_break: int = 0
    scale: int = 1

    @cached_property
    def optimum(self) -> int:
        best = max(map(forest_optimum, _spanning_forests(self.small)))
        high, low = divmod(best, self.tie_break or 1)
        return high * self.scale + low


def magnified(
    draw: Random,
    turn: int,
    layout: Layout,
    nodes: int,
    *,
    sites: bool = False,
    moderate: bool = False,
    factors: Factors | None = None,
    alter: Callable[[Random, Instance], Instance] | None = None,
    **options: Any,
) -> Magnified:
    """Without `factors`, the turn decides them. With `sites`, some are existing or no candidates.

    `alter` may add edges or nodes before it is magnified. The `options` are those of `network`.
    """
    factors = factors or Factors.of_turn(turn)
    if moderate:
        factors = factors.moderated()
    scale = 1 if "w" in options.get("uniform", "") else factors.weights
    weight_unit = scale if scale < _HEAVIEST_FOR_THE_ORACLE else 1
    options.setdefault("most_budget", 24)

    if layout == "network":
        tree = network(draw, "deep", nodes, weight_unit=weight_unit, **options)
        small = with_short_cycles(draw, tree, count=2)
    else:
        small = network(draw, layout, nodes, weight_unit=weight_unit, **options)
    if alter:
        small = alter(draw, small)
    if sites:
        small = with_sites(draw, small)
    large = _stretched(draw, small, factors.lengths, factors.costs)
    if weight_unit == scale:
        return Magnified(small, large)

    # All the last digits together stay below `tie_break`, so they only ever break ties.
    last_digit = {node: draw.randrange(8) for node in small.weights}
    tie_break = 8 * len(small.weights)

    def heavier(base: Instance, by: int) -> Instance:
        return replace(base, weights={v: w * by + last_digit[v] for v, w in base.weights.items()})

    return Magnified(heavier(small, tie_break), heavier(large, scale), tie_break, scale)


def _stretched(draw: Random, small: Instance, lengths: int, costs: int) -> Instance:
    """Multiply the lengths and the costs, and disturb their last digits to leave no common factor.

    The optimum stays that of the small instance, whose data must be integers. R and B grow by what
    the disturbance can take, and that is too little to buy anything that a whole unit could not.
    """
    edges = small.edges
    safety = 20 * (len(edges) + 1) * (1 + sum(edge.cost * (1 + edge.max_upgrade) for edge in edges))
    length_noise = min(99, lengths // safety)
    cost_noise = min(99, costs // safety)
    # Equal costs stay equal, so that uniform ones stay uniform.
    new_cost = {c: c * costs + draw.randint(0, cost_noise) for c in sorted({e.cost for e in edges})}
    large = [
        replace(
            edge,
            length=edge.length * lengths + draw.randint(0, length_noise),
            max_upgrade=edge.max_upgrade * lengths,
            cost=new_cost[edge.cost],
        )
        for edge in edges
    ]
    budget = costs * math.floor(small.budget) + cost_noise * sum(e.max_upgrade for e in edges)
    radius = small.radius * lengths + length_noise * len(edges)
    return replace(small, edges=large, radius=radius, budget=budget * lengths)


def _spanning_forests(instance: Instance) -> Sequence[Instance]:
    """The routes of a solution form a forest, so the optimum is that of the best spanning one."""
    if shape_of(instance).forest:
        return [instance]
    graph: nx.MultiGraph[Node] = nx.MultiGraph((e.source, e.target) for e in instance.edges)
    bridges: list[Any] = list(nx.bridges(graph))
    on_cycles = [e for e in instance.edges if not {e.id[:2], e.id[1::-1]}.intersection(bridges)]
    cycles = len(instance.edges) - len(graph) + nx.number_connected_components(graph)
    cuts = combinations(on_cycles, cycles)
    thinner = (replace(instance, edges=[e for e in instance.edges if e not in cut]) for cut in cuts)
    return [forest for forest in thinner if shape_of(forest).forest]
