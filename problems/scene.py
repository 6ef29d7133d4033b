"""Where each node and edge of a solved network goes in a picture, and what it says."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import TypeAlias

import networkx as nx

from problems.checker import check
from problems.errors import clipped
from problems.network import Instance, Node, Solution
from problems.numbers import brief
from problems.shapes import shape_of

Point: TypeAlias = tuple[float, float]
MOST_LABELLED = 30
_ROW = 8


@dataclass(frozen=True)
class Dot:
    at: Point
    name: str
    weight: str
    facility: bool
    covered: bool


@dataclass(frozen=True)
class Line:
    start: Point
    end: Point
    label: str
    upgraded: bool
    lane: int
    """0, or the edge's rank among its parallels."""


@dataclass(frozen=True)
class Scene:
    dots: list[Dot]
    lines: list[Line]
    title: str
    to_scale: bool


def scene_of(instance: Instance, solution: Solution) -> Scene:
    found, sites = check(instance, solution), set(solution.facilities)
    covered, at = set(found.covered), _layout(instance)
    dots = [
        Dot(at[v], clipped(v, 18), brief(w), v in sites, v in covered)
        for v, w in instance.weights.items()
    ]
    lines = []
    lanes: Counter[frozenset[Node]] = Counter()
    for edge in instance.edges:
        amount, ends = solution.upgrade(*edge.id), frozenset((edge.source, edge.target))
        label = brief(edge.length) + (f"→{brief(edge.length - amount)}" if amount else "")
        start, end = sorted((at[edge.source], at[edge.target]))
        lines.append(Line(start, end, label, bool(amount), lanes[ends]))
        lanes[ends] += 1
    title = (
        f"R = {brief(instance.radius)}; spends {brief(found.spent)} of {brief(instance.budget)}; "
        f"covers {brief(found.covered_weight or 0)} of {brief(sum(instance.weights.values()))}"
    )
    return Scene(dots, lines, title, to_scale=bool(instance.positions))


def _layout(instance: Instance) -> dict[Node, Point]:
    nodes = list(instance.weights)
    graph: nx.Graph[int] = nx.empty_graph(len(nodes))
    number = {node: i for i, node in enumerate(nodes)}
    graph.add_edges_from((number[e.source], number[e.target]) for e in instance.edges)
    given = {number[node]: point for node, point in instance.positions.items() if node in number}
    shape = shape_of(instance)
    if given:
        points = _beside_known(graph, given)
    elif shape.path:
        points = _snake(graph)
    elif shape.star:
        centre, *satellites = sorted(graph, key=lambda v: -len(graph[v]))
        turn = 2 * math.pi / len(satellites)
        points = {
            v: (-2.2 * math.cos((i + 0.5) * turn), 1.4 * math.sin((i + 0.5) * turn))
            for i, v in enumerate(satellites)
        }
        points[centre] = (0, 0)
    elif shape.forest or len(nodes) >= 500:  # From 500 nodes, networkx's springs need SciPy.
        points = _tiers(graph)
    else:
        points = {
            v: (x, y) for v, (x, y) in nx.spring_layout(graph, seed=1, iterations=200).items()
        }
    return {node: points[i] for node, i in number.items()}


def _beside_known(graph: "nx.Graph[int]", given: dict[int, Point]) -> dict[int, Point]:
    """A node without coordinates goes near a neighbour that has some."""
    points = dict(given)
    xs, ys = zip(*given.values(), strict=True)
    step = (max(max(xs) - min(xs), max(ys) - min(ys)) or 1) / 8
    for node in [*(v for layer in nx.bfs_layers(graph, list(given)) for v in layer), *graph]:
        if node not in points:
            x, y = next((points[v] for v in graph[node] if v in points), (min(xs), min(ys)))
            points[node] = (x + step * math.cos(node * 2.4), y + step * math.sin(node * 2.4))
    return points


def _snake(graph: "nx.Graph[int]") -> dict[int, Point]:
    width = max(_ROW, math.isqrt(2 * len(graph)))
    end = next(v for v in graph if len(graph[v]) <= 1)
    points: dict[int, Point] = {}
    for i, node in enumerate(nx.dfs_preorder_nodes(graph, end)):
        row, column = divmod(i, width)
        points[node] = (width - 1 - column if row % 2 else column, -row)
    return points


def _tiers(graph: "nx.Graph[int]") -> dict[int, Point]:
    """Leaves side by side, and each parent above the middle of its children."""
    points: dict[int, Point] = {}
    leaves = 0
    for root in graph:
        if root not in points:
            tree = nx.bfs_tree(graph, root)
            depth = nx.shortest_path_length(tree, root)
            for node in nx.dfs_postorder_nodes(tree, root):
                below = [points[child][0] for child in tree[node]]
                leaves += not below
                points[node] = (
                    (min(below) + max(below)) / 2 if below else leaves,
                    -0.8 * depth[node],
                )
    return points
