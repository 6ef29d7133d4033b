"""Where the vertices of a graph go, if no layout says."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any

from problems.diagrams.diagram import Point
from problems.diagrams.geometry import on_a_circle

_MOST_ON_A_CIRCLE = 8
_MOST_IN_GROUPS = 30
_SMALLEST_RADIUS = 95
_MOST_PUSHED = 100
"""To push the vertices apart takes time for each pair."""
_PUSHES = 60


def circle(count: int, spacing: float = 80) -> list[Point]:
    return on_a_circle(count, max(_SMALLEST_RADIUS, count * spacing / (2 * math.pi)))


def placed(
    labels: Sequence[Any],
    pairs: Sequence[tuple[int, int]],
    spacing: float,
    most_on_a_circle: int = _MOST_ON_A_CIRCLE,
) -> list[Point]:
    """The `pairs` are the edges, by their ends' positions. `spacing` is the room for a vertex."""
    groups = _groups(labels)
    if groups and len(labels) <= _MOST_IN_GROUPS:
        return _in_groups(groups, spacing)
    if len(labels) <= most_on_a_circle:
        return circle(len(labels), spacing)
    return _by_springs(len(labels), pairs, spacing)


def _groups(labels: Sequence[Any]) -> list[list[int]]:
    """Labels such as (clause, literal) go together if they begin alike. None do, unless all can."""
    groups: dict[Any, list[int]] = {}
    for position, label in enumerate(labels):
        if not (isinstance(label, tuple) and label):
            return []
        groups.setdefault(label[0], []).append(position)
    return list(groups.values())


def _in_groups(groups: list[list[int]], spacing: float) -> list[Point]:
    """Round a circle, with an empty place after each group."""
    places = [position for group in groups for position in [*group, None]]
    at = dict(zip(places, circle(len(places), spacing), strict=True))
    return [at[position] for position in range(len(places) - len(groups))]


def _by_springs(count: int, pairs: Sequence[tuple[int, int]], spacing: float) -> list[Point]:
    import networkx as nx

    graph: nx.Graph[int] = nx.empty_graph(count)
    graph.add_edges_from(pairs)
    if count > _MOST_PUSHED:
        found = nx.spring_layout(graph, seed=1, scale=0.75 * spacing * math.sqrt(count))
        return [(float(found[v][0]), float(found[v][1])) for v in range(count)]

    # Pieces that nothing holds together would fly apart, so each gets an unseen edge to the first.
    first, *others = map(min, nx.connected_components(graph))
    graph.add_edges_from((first, other) for other in others)
    found = nx.kamada_kawai_layout(graph)
    lengths = sorted(math.dist(found[a], found[b]) for a, b in graph.edges)
    usual_length = lengths[len(lengths) // 2]
    scale = spacing / (usual_length or 1)
    return _pushed_apart([scale * complex(*found[v]) for v in range(count)], spacing)


def _pushed_apart(at: list[complex], spacing: float) -> list[Point]:
    """Move each two that are nearer than the spacing, until none are."""
    for _ in range(_PUSHES):
        moved = False
        for a, b in combinations(range(len(at)), 2):
            apart = at[b] - at[a] or complex(math.cos(b), math.sin(b))
            if abs(apart) < spacing - 1:
                push = apart / abs(apart) * (spacing - abs(apart)) / 2
                at[a] -= push
                at[b] += push
                moved = True
        if not moved:
            break
    return [(point.real, point.imag) for point in at]
