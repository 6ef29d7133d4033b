"""Where each node goes in a picture."""

import math
from typing import Any, TypeAlias

import networkx as nx

from problems.network import Instance, Node
from problems.shape import shape_of

Point: TypeAlias = tuple[float, float]
_ROW = 8
_MOST_SPRINGS, _PIVOTS = 60, 60


def layout(instance: Instance) -> dict[Node, Point]:
    nodes = list(instance.weights)
    graph: nx.Graph[int] = nx.empty_graph(len(nodes))
    number = {node: i for i, node in enumerate(nodes)}
    graph.add_edges_from((number[e.source], number[e.target]) for e in instance.edges)
    given = {number[node]: point for node, point in instance.positions.items() if node in number}
    shape = shape_of(instance)
    if given:
        points = _beside_known(graph, _flattened(given))
    elif shape.path:
        points = _snake(graph)
    elif shape.star:
        centre, *satellites = sorted(graph, key=lambda v: -len(graph[v]))
        turn = 2 * math.pi / len(satellites)
        angles = {v: (i + 0.5) * turn for i, v in enumerate(satellites)}
        points = {v: (-2.2 * math.cos(a), 1.4 * math.sin(a)) for v, a in angles.items()}
        points[centre] = (0, 0)
    elif shape.forest:
        points = _tiers(graph)
    elif len(nodes) > _MOST_SPRINGS:
        points = _by_distances(instance, number)
    else:
        sprung = nx.spring_layout(graph, seed=1, iterations=200)
        points = {v: (x, y) for v, (x, y) in sprung.items()}
    return {node: points[i] for node, i in number.items()}


def _flattened(given: dict[int, Point]) -> dict[int, Point]:
    """Degrees of longitude are shorter than those of latitude. A town spans few, and fractional."""
    xs, ys = zip(*given.values(), strict=True)
    span = max(max(xs) - min(xs), max(ys) - min(ys))
    if span < 2 and max(map(abs, xs)) <= 180 and 5 < max(map(abs, ys)) < 85:
        return {v: (x * math.cos(math.radians(ys[0])), y) for v, (x, y) in given.items()}
    return given


def _beside_known(graph: "nx.Graph[int]", given: dict[int, Point]) -> dict[int, Point]:
    """A node without coordinates goes among its neighbours, or just beside its only one."""
    points = dict(given)
    xs, ys = zip(*given.values(), strict=True)
    step = (max(max(xs) - min(xs), max(ys) - min(ys)) or 1) / (3 * math.sqrt(len(graph)))
    order = [*(v for layer in nx.bfs_layers(graph, list(given)) for v in layer), *graph]
    loose = [node for node in dict.fromkeys(order) if node not in given]
    for _ in range(10):
        for node in loose:
            near = [points[v] for v in graph[node] if v in points] or [(min(xs), min(ys))]
            aside = step if len(near) == 1 else step / 10
            x, y = (sum(values) / len(near) for values in zip(*near, strict=True))
            points[node] = (x + aside * math.cos(node * 2.4), y + aside * math.sin(node * 2.4))
    return points


def _by_distances(instance: Instance, number: dict[Node, int]) -> dict[int, Point]:
    """Brandes and Pich's pivot scaling: a road network comes out much like its map."""
    import numpy as np
    from scipy import sparse
    from scipy.sparse.csgraph import dijkstra

    count, longest = len(number), max(edge.length for edge in instance.edges) or 1
    pairs = {
        (number[e.source], number[e.target]): float(e.length / longest) + 1e-6
        for e in instance.edges
    }
    ends = np.array(list(pairs), np.int32).T
    graph = sparse.csr_matrix((list(pairs.values()), ends), (count, count))
    pivots = np.random.default_rng(0).choice(count, _PIVOTS, replace=False)
    far: Any = dijkstra(graph, directed=False, indices=pivots)
    far[~np.isfinite(far)] = far[np.isfinite(far)].max()
    squares = far.T**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes, sizes, _ = np.linalg.svd(squares, full_matrices=False)
    return {v: (x, y) for v, (x, y) in enumerate((axes[:, :2] * np.sqrt(sizes[:2])).tolist())}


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
                across = (min(below) + max(below)) / 2 if below else leaves
                points[node] = (across, -0.8 * depth[node])
    return points
