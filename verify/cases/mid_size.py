"""Instances as large as real ones, whose optimum an oracle can still tell.

The oracle needs small lengths and costs. So each case is a small instance, and a magnified twin
that has the same optimum but numbers on one side or the other of a solver's guards.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from random import Random
from typing import Any

from problems.network import Edge, Instance, Node, shape_of
from problems.numbers import Number
from solvers.oracles.forest_table import forest_optimum
from verify.cases import sized

_LENGTHS = (1, 10**9, 1, 2**31, 150, 2**52, 1, 2**55, 2**57, 1, 2**64)
"""Times the few units of R and B, these straddle 128 levels, 2^31, 2^60 and 2^63."""
_COSTS = (1, 1, 10**7, 1, 1, 1, 2**57)
_WEIGHTS = (1, 10**9, 1, 2**51, 10**3, 2**54, 1, 2**58, 10**12, 2**70, 1, 2**22, 1)


@dataclass(frozen=True)
class Known:
    """`instance` is `small`, magnified. If `tie_break` is set, a small weight w stands for
    (w // tie_break) * scale + w % tie_break, so that large weights differ in their last digits."""

    small: Instance
    instance: Instance
    tie_break: int = 0
    scale: int = 1

    @cached_property
    def optimum(self) -> int:
        best = max(map(forest_optimum, _spanning_forests(self.small)))
        return (
            best // self.tie_break * self.scale + best % self.tie_break if self.tie_break else best
        )


def known(
    draw: Random,
    turn: int,
    layout: sized.Layout,
    nodes: int,
    *,
    sites: bool = False,
    plain: bool = False,
    factors: tuple[int, int, int] | None = None,
    **options: Any,
) -> Known:
    """`plain` keeps to magnitudes at which floating point is exact. `factors` are those of the
    lengths, the costs and the weights; without them, the turn decides."""
    lengths, costs, scale = factors or [xs[turn % len(xs)] for xs in (_LENGTHS, _COSTS, _WEIGHTS)]
    scale = 1 if "w" in options.get("uniform", "") else min(scale, 10**3) if plain else scale
    unit = scale if scale < 2**50 else 1
    options.setdefault("most_budget", 24)
    cyclic = layout == "network"
    small = sized.network(draw, "deep" if cyclic else layout, nodes, weight_unit=unit, **options)
    if cyclic:
        small = _with_cycles(draw, small)
    if sites:
        small = sized.with_sites(draw, small)
    large = sized.magnified(draw, small, *((min(lengths, 150), 1) if plain else (lengths, costs)))
    if unit == scale:
        return Known(small, large)
    last = {node: draw.randrange(8) for node in small.weights}

    def weights(factor: int) -> dict[Node, Number]:
        return {node: weight * factor + last[node] for node, weight in small.weights.items()}

    return Known(
        replace(small, weights=weights(8 * nodes)),
        replace(large, weights=weights(scale)),
        8 * nodes,
        scale,
    )


def near_64_bits(layout: sized.Layout, draw: Random, turn: int) -> Known:
    """The budget or the total weight climbs past 2^63, one bit at a time; the other stays small."""
    power = 2 ** (54 + turn // 2 % 10)
    factors = (power, 1, 1) if turn % 2 else (1, 1, power)
    return known(draw, turn, layout, 9, factors=factors, facilities=draw.randint(1, 3))


def _with_cycles(draw: Random, tree: Instance) -> Instance:
    """Two edges more, each closing a triangle or doubling an edge."""
    extra = []
    for first in draw.sample(tree.edges, 2):
        second = draw.choice([e for e in tree.edges if first.target in (e.source, e.target)])
        end = (
            first.target
            if second is first
            else second.source
            if second.target == first.target
            else second.target
        )
        extra.append(
            Edge(
                first.source,
                end,
                first.length + draw.randint(0, 2),
                first.length - 1,
                draw.randint(1, 3),
            )
        )
    return replace(tree, edges=[*tree.edges, *extra])


def _spanning_forests(instance: Instance) -> Sequence[Instance]:
    """The routes of a solution form a forest, so the optimum is that of the best spanning one."""
    if shape_of(instance).forest:
        return [instance]
    import networkx as nx

    graph: nx.MultiGraph[Node] = nx.MultiGraph((e.source, e.target) for e in instance.edges)
    bridges: list[Any] = list(nx.bridges(graph))
    on_cycles = [
        e for e in instance.edges if e.id[:2] not in bridges and e.id[1::-1] not in bridges
    ]
    spare = len(instance.edges) - len(graph) + nx.number_connected_components(graph)
    thinner = (
        replace(instance, edges=[e for e in instance.edges if e not in cut])
        for cut in combinations(on_cycles, spare)
    )
    return [forest for forest in thinner if shape_of(forest).forest]
