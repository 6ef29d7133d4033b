"""Seeded instances for experiments: a shape or a given graph, with random numbers on it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from problems import limits
from problems.errors import InputError, option, quoted, require, require_among
from problems.formats.reading import from_networkx
from problems.generators.layouts import Layout, pairs
from problems.network import Edge, Instance, Node
from problems.numbers import Number, common_unit, whole
from upmclp.research.shares import budget_for, number_or_share, radius_for

if TYPE_CHECKING:
    import networkx as nx

SHAPES = ("star", "path", "tree", "grid", "complete")
_SIDE = 1_000
"""Of the square that holds the points of a complete graph."""

# The defaults.
RADIUS = "50%"
BUDGET = "5%"
WEIGHTS = "1..100"
LENGTHS = "10..100"
BOUNDS = "0..30%"
COSTS = "1..3"


class _Range(NamedTuple):
    """The whole numbers from one to the other, each as likely as any."""

    least: int
    most: int
    in_percent: bool = False

    def drawn(self, draw: Random) -> int:
        return draw.randint(self.least, self.most)


def generate(
    shape: str | Instance | nx.Graph[Any],
    nodes: object = None,
    *,
    seed: int = 0,
    facilities: object = None,
    radius: object = RADIUS,
    budget: object = BUDGET,
    weights: object = WEIGHTS,
    lengths: object = None,
    bounds: object = BOUNDS,
    costs: object = COSTS,
) -> Instance:
    """A random instance. The same arguments always give the same one.

    The `shape` is "star", "path", "tree", "grid" or "complete", with so many `nodes`. Or it is an
    instance or a networkx graph, whose nodes, lengths, sites and p are kept.

    `weights`, `lengths`, `bounds` and `costs` are each drawn from a range of whole numbers, such as
    "1..100" or (1, 100); one number makes them uniform. Bounds may be percentages of their edges'
    lengths. Lengths are 10..100 unless the shape has its own.

    A `radius` of "50%" is the least at which half of the weight can be covered with no upgrades.
    A `budget` of "5%" is that share of the cost of all upgrades. Either can be a plain number.

    >>> generate("path", 3, lengths=10, bounds=4, costs=2, radius="100%", budget="50%").budget
    8
    """
    seed = whole(seed, "seed")
    wanted_radius = number_or_share(radius, "radius")
    wanted_budget = number_or_share(budget, "budget")
    weight_range = _range(weights, "weights")
    bound_range = _range(bounds, "bounds", percent_allowed=True)
    cost_range = _range(costs, "costs")
    if cost_range.least == 0:
        raise InputError(f"costs {quoted(costs)}: a cost must be more than 0")

    def stream(name: str) -> Random:
        """Each kind of number has its own, so that other costs leave the weights as they were."""
        return Random(f"{seed} {name}")

    bare, has_lengths = _bare_network(shape, nodes, stream("shape"))
    edges = bare.edges
    if lengths is not None and shape == "complete":
        raise InputError("lengths do not apply to a complete graph, whose lengths are distances")
    if lengths is not None or not has_lengths:
        length_range = _range(LENGTHS if lengths is None else lengths, "lengths")
        draw = stream("lengths")
        edges = [replace(edge, length=length_range.drawn(draw), max_upgrade=0) for edge in edges]

    edges = _with_bounds(edges, bound_range, stream("bounds"))
    cost_draw = stream("costs")
    weight_draw = stream("weights")
    dressed = replace(
        bare,
        weights={node: weight_range.drawn(weight_draw) for node in bare.weights},
        edges=[replace(edge, cost=cost_range.drawn(cost_draw)) for edge in edges],
        facilities=cast(int, bare.facilities if facilities is None else facilities),
        threshold=None,
    )
    return replace(
        dressed,
        radius=radius_for(dressed, wanted_radius),
        budget=budget_for(dressed, wanted_budget),
    )


def _range(given: object, name: str, percent_allowed: bool = False) -> _Range:
    """From "1..9", "0..30%", (1, 9), range(1, 10) or one number."""
    in_percent = False
    ends: Any = [given]
    if isinstance(given, str):
        in_percent = percent_allowed and given.rstrip().endswith("%")
        ends = (given.replace("%", "") if in_percent else given).split("..")
    elif isinstance(given, tuple | list):
        ends = given
    elif isinstance(given, range) and given.step == 1:
        ends = [given.start, given.stop - 1]
    expected = f"{name} {quoted(given)}: expected a whole number, or a range such as 1..9"
    if len(ends) not in (1, 2):
        raise InputError(expected)
    try:
        least, most = whole(ends[0], name), whole(ends[-1], name)
    except InputError:
        raise InputError(expected) from None
    if least > most:
        raise InputError(f"{name} {quoted(given)}: the range is empty; put its smaller end first")
    if in_percent and most > 100:
        raise InputError(f"{name} {quoted(given)} is more than the whole length")
    return _Range(least, most, in_percent)


def _bare_network(shape: object, nodes: object, draw: Random) -> tuple[Instance, bool]:
    """Its nodes and edges, and whether those have lengths of their own."""
    if not isinstance(shape, str):
        if nodes is not None:
            raise InputError("nodes: a given graph has its own, so give no number")
        return _given_network(shape)
    require_among(shape, SHAPES, "shape")
    if nodes is None:
        raise InputError(f"a {shape} needs a number of nodes, such as {option('nodes', '40')}")
    count = whole(nodes, "nodes")
    limits.at_most(count, limits.NODES, "nodes")
    if count == 0:
        raise InputError("nodes 0: a network needs at least one node")
    if shape == "complete":
        return _points_in_a_square(count, draw), True

    edges = [Edge(min(ends), max(ends), 1) for ends in pairs(draw, cast(Layout, shape), count)]
    positions: dict[Node, tuple[float, float]] = {}
    if shape == "grid":
        width = math.isqrt(count)
        positions = {node: (node % width, node // width) for node in range(count)}
    return Instance(dict.fromkeys(range(count), 1), edges, radius=0, positions=positions), False


def _given_network(graph: Any) -> tuple[Instance, bool]:
    import networkx as nx

    if isinstance(graph, Instance):
        return graph, True
    require(graph, nx.Graph, "shape", f"one of {', '.join(SHAPES)}, or an Instance or a graph")
    has_lengths = any(attributes for *_, attributes in graph.edges(data=True))
    if not has_lengths:
        graph = graph.copy()
        nx.set_edge_attributes(graph, 1, "length")
    return from_networkx(graph, radius=0, budget=0), has_lengths


def _points_in_a_square(count: int, draw: Random) -> Instance:
    """The distances are rounded up, which keeps the triangle inequality."""
    limits.at_most(math.comb(count, 2), limits.EDGES, "edges")
    points: dict[Node, tuple[float, float]] = {
        node: (draw.randint(0, _SIDE), draw.randint(0, _SIDE)) for node in range(count)
    }
    edges = [
        Edge(a, b, math.ceil(math.dist(points[a], points[b]))) for a, b in combinations(points, 2)
    ]
    return Instance(dict.fromkeys(points, 1), edges, radius=0, positions=points)


def _with_bounds(edges: Sequence[Edge], bounds: _Range, draw: Random) -> list[Edge]:
    """A percentage is rounded down, so that no bound has more decimals than the lengths have."""
    unit = common_unit([1, *(edge.length for edge in edges)])

    def bound_for(length: Number) -> Number:
        drawn = bounds.drawn(draw)
        if bounds.in_percent:
            return length * drawn // (100 * unit) * unit
        return min(drawn, length)

    return [replace(edge, max_upgrade=bound_for(edge.length)) for edge in edges]
