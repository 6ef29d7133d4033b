"""Where the claims' networks come from: drawn at random, at any size, or listed in full."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from random import Random
from typing import Any, Literal, TypeAlias

import networkx as nx

from problems.network import Edge, Instance, Node, Solution, shape_of
from problems.numbers import Number, ratio, show
from solvers.oracles.forest_table import forest_optimum

Layout: TypeAlias = Literal["star", "path", "deep", "bushy", "tree", "forest", "network", "grid"]
"""In a deep tree each node hangs from one of the three before it; in a bushy one, from one of
the first few. A forest has many small trees. A network is a tree with a third more edges."""

HALF = Fraction(1, 2)
INTEGER, RATIONAL, ANY = ("integer",), ("integer", "rational"), ("integer", "rational", "huge")
_KINDS: dict[str, tuple[int, Sequence[Number]]] = {
    "integer": (1, (0,)),
    "rational": (1, (0, HALF, Fraction(1, 3), Fraction(7, 10))),
    "huge": (2**64, (0, 1, 2)),
}
"""The numbers of a small network: whole multiples of a unit, and what may be added to each."""
_LENGTHS = (1, 10**9, 1, 2**31, 150, 2**52, 1, 2**55, 2**57, 1, 2**64)
"""Times the few units of R and B, these straddle 128 levels, 2^31, 2^60 and 2^63."""
_COSTS = (1, 1, 10**7, 1, 1, 1, 2**57)
_WEIGHTS = (1, 10**9, 1, 2**51, 10**3, 2**54, 1, 2**58, 10**12, 2**70, 1, 2**22, 1)


def number(draw: Random, least: int, most: int, unit: Number) -> Number:
    """Between `least` and `most` units. The units of 1 give small integers, and many ties."""
    if unit < 1:
        parts = unit.denominator
        return ratio(draw.randint(least * parts, most * parts), parts)
    return draw.randint(least * int(unit), most * int(unit))


def pairs(draw: Random, layout: Layout, nodes: int) -> list[tuple[int, int]]:
    """Edge e of a tree joins the node e + 1 to an earlier one, either way round."""
    if layout == "grid":
        side = math.isqrt(nodes)
        return [
            (v - d, v) for v in range(nodes) for d in (1, side) if v >= d and (d > 1 or v % side)
        ]
    found = []
    for node in range(1, nodes):
        first, last = {
            "star": (0, 0),
            "path": (node - 1, node - 1),
            "deep": (node - 3, node - 1),
            "forest": (node - 2, node - 1),
            "bushy": (0, min(node - 1, nodes // 16)),
        }.get(layout, (0, node - 1))
        if layout != "forest" or draw.random() < 0.7:
            found.append((draw.randint(max(0, first), last), node))
    if layout == "network" and nodes > 1:
        found += [(a, b) for a, b in (draw.sample(range(nodes), 2) for _ in range(nodes // 3 + 1))]
    return [(a, b) if draw.random() < 0.5 else (b, a) for a, b in found]


def network(
    draw: Random,
    layout: Layout,
    nodes: int,
    *,
    facilities: int = 1,
    hops: int = 2,
    length_unit: Number = 1,
    cost_unit: Number = 1,
    weight_unit: Number = 1,
    uniform: str = "",
    most_budget: int | None = None,
) -> Instance:
    """R spans about `hops` upgraded edges, and B pays for a few of those within reach.

    `uniform` has a letter for each of the weights (w), costs (c) and bounds (u) that are so.
    """
    weight, cost = number(draw, 1, 9, weight_unit), number(draw, 1, 3, cost_unit)
    bound = number(draw, 1, 3, length_unit)
    edges = []
    for ends in pairs(draw, layout, nodes):
        bound = bound if "u" in uniform else number(draw, 0, 4, length_unit)
        cost = cost if "c" in uniform else number(draw, 1, 3, cost_unit)
        edges.append(Edge(*ends, bound + number(draw, 1, 3, length_unit), bound, cost))
    weights: dict[Node, Number] = {
        v: weight if "w" in uniform else number(draw, 0, 9, weight_unit) for v in range(nodes)
    }
    some = draw.choices(edges, k=hops) if edges else []
    radius = sum(e.length - e.max_upgrade for e in some) + number(draw, 0, 1, length_unit)
    paid = draw.choices(edges, k=draw.randint(1, 2 + hops * facilities)) if edges else []
    budget = sum(e.cost * e.max_upgrade for e in paid)
    budget = budget if most_budget is None else min(budget, most_budget - draw.randint(0, 3))
    if draw.random() < 0.2:
        budget += Fraction(1, 2)
    return Instance(weights, edges, radius, budget, min(facilities, nodes))


def small_network(
    draw: Random,
    shape: Layout,
    numbers: Sequence[str] = INTEGER,
    uniform: bool = False,
    several: bool = False,
) -> Instance:
    """Up to 6 nodes, aimed at the edges: R and B are what some planted upgrades achieve and cost.

    `several` allows any p up to n. B can be fractional even when all else is integer.
    """
    kind, count = draw.choice(numbers), draw.choice((2, 1, 3, 4, 4, 5, 5, 5, 6, 6, 6))
    if several and count in (3, 4) and draw.randrange(2):
        count += 2  # Several facilities cover so small a network too easily.
    p = draw.choice((2, 1, 2, 2, 1, 3, 2, count)) if several else 1
    unit, last_digits = _KINDS[kind]

    def blurred(*wholes: int) -> Number:
        return draw.choice(wholes) * unit + draw.choice(last_digits)

    same = blurred(1, 2, 3) if uniform else 0
    weights: dict[Node, Number] = {v: same or blurred(1, 2, 3, 4, 5, 0) for v in range(count)}
    edges, planted = [], []
    for ends in pairs(draw, shape, count)[: count + draw.randrange(2)]:
        bound, cost = blurred(0, 1, 2, 3), blurred(1, 2, 3) if unit == 1 else draw.randint(1, 3)
        vanishes = draw.randrange(20) == 7  # Unlike the paper, a file can have this.
        edges.append(Edge(*ends, bound if vanishes else bound + blurred(1, 2, 3), bound, cost))
        planted.append(bound if draw.randrange(2) else min(bound, 1))
    route = draw.sample(range(len(edges)), min(1, len(edges)))
    meeting = [i for i, e in enumerate(edges) if [i] != route and edges[route[0]].source in e.id]
    route += draw.sample(meeting, min(draw.randrange(2), len(meeting)))
    radius = sum(edges[i].length - planted[i] for i in route) or 1
    paid = (i for i in range(len(edges)) if i in route or draw.randrange(6) == 3)
    budget = sum(edges[i].cost * planted[i] for i in paid)
    budget += draw.choice((0, 0, 0, 0, -HALF, HALF, -1, -budget // 2))
    if draw.randrange(3) == 2:  # Enough for a good part of the upgrades, so that branches compete.
        budget = sum(edge.cost * edge.max_upgrade for edge in edges) // draw.randint(3, 6)
    return Instance(weights, edges, radius, max(0, budget), min(p, count))


def with_edges(instance: Instance, change: Callable[[Edge], Edge]) -> Instance:
    return replace(instance, edges=tuple(map(change, instance.edges)))


def with_sites(draw: Random, instance: Instance) -> Instance:
    """The same network with some existing facilities, or few candidates, or both."""
    nodes = draw.sample(list(instance.weights), len(instance.weights))
    existing = nodes[: draw.randint(0, instance.facilities)]
    count = draw.choice((instance.facilities, len(nodes) // 3, 2 * len(nodes) // 3, len(nodes)))
    candidates = nodes[draw.randint(0, len(existing)) : max(instance.facilities, count)]
    return replace(instance, candidates=candidates, existing=existing)


def fractional_start(draw: Random, layout: Layout, nodes: int) -> tuple[Instance, Solution]:
    """Most upgrades are fractional, and the edges near the root are dear enough to be weighed
    against several below them."""
    edges = []
    for key, (a, b) in enumerate(pairs(draw, layout, nodes)):
        dear = max(a, b) <= 1 + nodes // 8
        length, cost = draw.randint(3, 4), draw.randint(2, 9) if dear else draw.randint(1, 3)
        edges.append(Edge(a, b, length, 2, cost, key))
    upgrades = {e.id: Fraction(draw.randint(0, 12), 6) for e in edges}
    spend = sum(e.cost * upgrades[e.id] for e in edges)
    sites = [draw.choice((0, 0, nodes - 1))]
    if layout == "network":
        sites = [0, nodes - 1, 1][: min(draw.choice((2, 1, 2, 3)), nodes // 2)]
    radius, p = draw.randint(5, 12), len(sites)
    instance = Instance(dict.fromkeys(range(nodes), 1), edges, radius, spend, p)
    return instance, Solution(sites, upgrades)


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
    plain: bool = False,
    factors: tuple[int, int, int] | None = None,
    **options: Any,
) -> Magnified:
    """`plain` keeps to magnitudes at which floating point is exact. `factors` are those of the
    lengths, the costs and the weights; without them, the turn decides."""
    lengths, costs, scale = factors or [xs[turn % len(xs)] for xs in (_LENGTHS, _COSTS, _WEIGHTS)]
    scale = 1 if "w" in options.get("uniform", "") else min(scale, 10**3) if plain else scale
    unit = scale if scale < 2**50 else 1
    options.setdefault("most_budget", 24)
    cyclic = layout == "network"
    small = network(draw, "deep" if cyclic else layout, nodes, weight_unit=unit, **options)
    if cyclic:
        small = _with_cycles(draw, small)
    if sites:
        small = with_sites(draw, small)
    large = _stretched(draw, small, *((min(lengths, 150), 1) if plain else (lengths, costs)))
    if unit == scale:
        return Magnified(small, large)
    last = {node: draw.randrange(8) for node in small.weights}

    def heavier(base: Instance, by: int) -> Instance:
        return replace(base, weights={v: w * by + last[v] for v, w in base.weights.items()})

    return Magnified(heavier(small, 8 * nodes), heavier(large, scale), 8 * nodes, scale)


def _stretched(draw: Random, small: Instance, lengths: int, costs: int) -> Instance:
    """Multiply the lengths and the costs, and disturb their last digits to leave no common factor.

    The optimum stays that of the small instance, whose data must be integers. R and B grow by what
    the disturbance can take, and that is too little to buy anything that a whole unit could not.
    """
    edges = small.edges
    room = 20 * (len(edges) + 1) * sum((e.cost * (1 + e.max_upgrade) for e in edges), 1)
    blur, cost_blur = min(99, lengths // room), min(99, costs // room)
    blurred = {c: c * costs + draw.randint(0, cost_blur) for c in sorted({e.cost for e in edges})}
    large = []
    for e in edges:
        length, bound = e.length * lengths + draw.randint(0, blur), e.max_upgrade * lengths
        large.append(replace(e, length=length, max_upgrade=bound, cost=blurred[e.cost]))
    budget = costs * math.floor(small.budget) + cost_blur * sum(e.max_upgrade for e in edges)
    radius = small.radius * lengths + blur * len(edges)
    return replace(small, edges=large, radius=radius, budget=budget * lengths)


def _with_cycles(draw: Random, tree: Instance) -> Instance:
    """Two edges more, each closing a triangle or doubling an edge."""
    extra = []
    for first in draw.sample(tree.edges, 2):
        second = draw.choice([e for e in tree.edges if first.target in (e.source, e.target)])
        turned = second.target == first.target and second is not first
        end, length = second.source if turned else second.target, first.length + draw.randint(0, 2)
        extra.append(Edge(first.source, end, length, first.length - 1, second.cost))
    return replace(tree, edges=[*tree.edges, *extra])


def _spanning_forests(instance: Instance) -> Sequence[Instance]:
    """The routes of a solution form a forest, so the optimum is that of the best spanning one."""
    if shape_of(instance).forest:
        return [instance]
    graph: nx.MultiGraph[Node] = nx.MultiGraph((e.source, e.target) for e in instance.edges)
    bridges: list[Any] = list(nx.bridges(graph))
    on_cycles = [e for e in instance.edges if not {e.id[:2], e.id[1::-1]}.intersection(bridges)]
    spare = len(instance.edges) - len(graph) + nx.number_connected_components(graph)
    cuts = combinations(on_cycles, spare)
    thinner = (replace(instance, edges=[e for e in instance.edges if e not in cut]) for cut in cuts)
    return [forest for forest in thinner if shape_of(forest).forest]


@dataclass(frozen=True)
class NetworkGrid:
    shape: Layout
    nodes: int
    edges: Sequence[tuple[Number, Number, Number]] = ((1, 0, 1), (2, 1, 1), (2, 1, 2), (3, 2, 1))
    radii: Sequence[Number] = (1, 2, 3)
    budgets: Sequence[Number] = (1, 2, 3)
    facilities: Sequence[int] = (1,)
    uniform: bool = False

    def __call__(self) -> Iterator[Instance]:
        for count in range(1, self.nodes + 1):
            weights: dict[Node, Number] = {v: 1 if self.uniform else v + 1 for v in range(count)}
            for pairs in graphs(self.shape, count):
                for data in product(self.edges, repeat=len(pairs)):
                    edges = tuple(Edge(*ends, *row) for ends, row in zip(pairs, data, strict=True))
                    for radius, budget, p in product(self.radii, self.budgets, self.facilities):
                        if p <= count:
                            yield Instance(weights, edges, radius, budget, p)

    def __str__(self) -> str:
        def listed(values: Sequence[Number]) -> str:
            return ", ".join(map(show, values))

        shape = "connected graph" if self.shape == "network" else self.shape
        return (
            f"every {shape} of up to {self.nodes} nodes, up to isomorphism; each edge one of "
            f"{' '.join(f'({listed(row)})' for row in self.edges)}; weights "
            f"{'all 1' if self.uniform else '1 to n in node order'}; R = {listed(self.radii)}; B "
            f"= {listed(self.budgets)}; p = {listed(self.facilities)}"
        )


def graphs(shape: Layout, nodes: int) -> list[list[tuple[int, int]]]:
    """The edge lists of all graphs of one shape and size, up to isomorphism.

    >>> len(graphs("tree", 6)), len(graphs("network", 4))
    (6, 6)
    """
    if shape in ("star", "path") or nodes <= 2:
        return [[(0 if shape == "star" else v - 1, v) for v in range(1, nodes)]]
    found: list[Any]
    if shape == "tree":
        found = list(nx.nonisomorphic_trees(nodes))
    else:
        atlas = (nx.graph_atlas(i) for i in range(53))  # All graphs of up to five nodes.
        found = [graph for graph in atlas if len(graph) == nodes and nx.is_connected(graph)]
    return [sorted(graph.edges) for graph in found]
