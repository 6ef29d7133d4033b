"""Where each node goes in a picture. Inside this file, the nodes are numbered from 0."""

import math
from typing import Any

import networkx as nx

from problems.network import Instance, Node
from problems.pictures.scene import Point
from problems.shape import shape_of

MOST_SPRINGS = 60
"""With more nodes than this, a layout by springs is slow and tangled."""
_PIVOTS = 60
_SHORTEST_ROW = 8
_GOLDEN_ANGLE = 2.4
"""In radians. Its multiples point in directions that are well spread."""


def layout(instance: Instance) -> dict[Node, Point]:
    number = {node: i for i, node in enumerate(instance.weights)}
    graph: nx.Graph[int] = nx.empty_graph(len(number))
    graph.add_edges_from((number[edge.source], number[edge.target]) for edge in instance.edges)
    given = {number[node]: point for node, point in instance.positions.items() if node in number}
    shape = shape_of(instance)
    if given:
        points = _beside_known(graph, _flattened(given))
    elif shape.path:
        points = _snake(graph)
    elif shape.star:
        points = _wheel(graph)
    elif shape.forest:
        points = _tiers(graph)
    elif len(number) > MOST_SPRINGS:
        points = _by_distances(instance, number)
    else:
        sprung = nx.spring_layout(graph, seed=1, iterations=200)
        points = {node: (x, y) for node, (x, y) in sprung.items()}
    return {node: points[i] for node, i in number.items()}


def _flattened(given: dict[int, Point]) -> dict[int, Point]:
    """If these are degrees, shrink the longitudes, since they are shorter than latitudes."""
    xs, ys = zip(*given.values(), strict=True)
    spans_a_town = max(max(xs) - min(xs), max(ys) - min(ys)) < 2
    like_degrees = max(map(abs, xs)) <= 180 and 5 < max(map(abs, ys)) < 85
    if not (spans_a_town and like_degrees):
        return given
    shrink = math.cos(math.radians(ys[0]))
    return {node: (x * shrink, y) for node, (x, y) in given.items()}


def _beside_known(graph: "nx.Graph[int]", given: dict[int, Point]) -> dict[int, Point]:
    """A node without coordinates goes among its neighbours, or just beside its only one."""
    xs, ys = zip(*given.values(), strict=True)
    span = max(max(xs) - min(xs), max(ys) - min(ys)) or 1
    spacing = span / (3 * math.sqrt(len(graph)))
    corner = (min(xs), min(ys))

    # From the known nodes outwards, so that each loose one has a neighbour with a place.
    outwards = [node for layer in nx.bfs_layers(graph, list(given)) for node in layer]
    loose = [node for node in dict.fromkeys([*outwards, *graph]) if node not in given]
    points = dict(given)
    for _ in range(10):
        for node in loose:
            near = [points[other] for other in graph[node] if other in points] or [corner]
            x, y = (sum(values) / len(near) for values in zip(*near, strict=True))
            aside = spacing if len(near) == 1 else spacing / 10
            angle = node * _GOLDEN_ANGLE
            points[node] = (x + aside * math.cos(angle), y + aside * math.sin(angle))
    return points


def _by_distances(instance: Instance, number: dict[Node, int]) -> dict[int, Point]:
    """Brandes and Pich's pivot scaling: a road network comes out much like its map."""
    import numpy as np
    from scipy import sparse
    from scipy.sparse.csgraph import dijkstra

    count = len(number)
    longest = max(edge.length for edge in instance.edges) or 1
    lengths = {  # A little is added, since a sparse matrix takes 0 for no edge.
        (number[edge.source], number[edge.target]): float(edge.length / longest) + 1e-6
        for edge in instance.edges
    }
    ends = np.array(list(lengths), np.int32).T
    graph = sparse.csr_matrix((list(lengths.values()), ends), (count, count))

    pivots = np.random.default_rng(0).choice(count, _PIVOTS, replace=False)
    distances: Any = dijkstra(graph, directed=False, indices=pivots)
    reachable = np.isfinite(distances)
    distances[~reachable] = distances[reachable].max()

    # The coordinates are the two main directions of the squared distances, centred both ways.
    squares = distances.T**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    directions, sizes, _ = np.linalg.svd(squares, full_matrices=False)
    coordinates = directions[:, :2] * np.sqrt(sizes[:2])
    return {node: (x, y) for node, (x, y) in enumerate(coordinates.tolist())}


def _snake(path: "nx.Graph[int]") -> dict[int, Point]:
    """In rows that run to the right and to the left in turn."""
    width = max(_SHORTEST_ROW, math.isqrt(2 * len(path)))
    end = next(node for node in path if len(path[node]) <= 1)
    points: dict[int, Point] = {}
    for rank, node in enumerate(nx.dfs_preorder_nodes(path, end)):
        row, column = divmod(rank, width)
        if row % 2 == 1:
            column = width - 1 - column
        points[node] = (column, -row)
    return points


def _wheel(star: "nx.Graph[int]") -> dict[int, Point]:
    """The satellites on an ellipse round the centre."""
    centre, *satellites = sorted(star, key=lambda node: -len(star[node]))
    turn = 2 * math.pi / len(satellites)
    points: dict[int, Point] = {centre: (0, 0)}
    for rank, node in enumerate(satellites):
        angle = (rank + 0.5) * turn
        points[node] = (-2.2 * math.cos(angle), 1.4 * math.sin(angle))
    return points


def _tiers(forest: "nx.Graph[int]") -> dict[int, Point]:
    """Leaves side by side, and each parent above the middle of its children."""
    points: dict[int, Point] = {}
    leaves = 0
    for root in forest:
        if root in points:
            continue
        tree = nx.bfs_tree(forest, root)
        depth = nx.shortest_path_length(tree, root)
        for node in nx.dfs_postorder_nodes(tree, root):
            below = [points[child][0] for child in tree[node]]
            if below:
                across = (min(below) + max(below)) / 2
            else:
                leaves += 1
                across = leaves
            points[node] = (across, -0.8 * depth[node])
    return points
