"""Ways to give a network cycles, or more components; and tables of distances."""

import math
from dataclasses import replace
from itertools import combinations
from random import Random

from problems.network import Edge, Instance, Node
from problems.numbers import Number


def _like_another(draw: Random, instance: Instance, source: Node, target: Node) -> Edge:
    """A new edge, with the numbers of one that is there."""
    return replace(draw.choice(instance.edges), source=source, target=target, key=None)


def with_shortcuts(draw: Random, instance: Instance, count: int) -> Instance:
    """So many more edges, each between any two nodes."""
    nodes = list(instance.weights)
    shortcuts = [_like_another(draw, instance, *draw.sample(nodes, 2)) for _ in range(count)]
    return replace(instance, edges=[*instance.edges, *shortcuts])


def with_short_cycles(draw: Random, tree: Instance, count: int) -> Instance:
    """So many more edges, each closing a triangle or doubling an edge."""
    extra = []
    for first in draw.sample(tree.edges, count):
        second = draw.choice([e for e in tree.edges if first.target in (e.source, e.target)])
        points_back = second.target == first.target and second is not first
        far_end = second.source if points_back else second.target
        length = first.length + draw.randint(0, 2)
        extra.append(Edge(first.source, far_end, length, first.length - 1, second.cost))
    return replace(tree, edges=[*tree.edges, *extra])


def closed(draw: Random, path: Instance) -> Instance:
    """A ring, from a path whose nodes are listed in order."""
    first, *_, last = path.weights
    return replace(path, edges=[*path.edges, _like_another(draw, path, last, first)])


def cut_into_rings(draw: Random, path: Instance) -> Instance:
    """The same, but in two pieces. The first is closed, and the second only sometimes."""
    nodes = list(path.weights)
    cut = draw.randint(2, len(nodes) - 1)
    first, second = nodes[:cut], nodes[cut:]
    edges = [edge for edge in path.edges if (edge.source in first) == (edge.target in first)]
    edges.append(_like_another(draw, path, first[-1], first[0]))
    if len(second) > 1 and draw.randrange(2):
        edges.append(_like_another(draw, path, second[0], second[-1]))
    return replace(path, edges=edges)


def with_an_island(draw: Random, instance: Instance, nodes: int) -> Instance:
    """One more component, in which every two nodes are joined. Its numbers are like the rest."""
    island = range(len(instance.weights), len(instance.weights) + nodes)
    like = list(instance.weights.values())
    weights: dict[Node, Number] = {node: draw.choice(like) for node in island}
    edges = [_like_another(draw, instance, *pair) for pair in combinations(island, 2)]
    return replace(
        instance, weights={**instance.weights, **weights}, edges=[*instance.edges, *edges]
    )


def distance_table(draw: Random, places: int, facilities: int) -> Instance:
    """Random places in a square, with an edge for every pair. All costs are 1.

    Half of the tables let each distance shrink by one share. In the others, the share varies.
    """
    points = [(draw.uniform(0, 100), draw.uniform(0, 100)) for _ in range(places)]
    shares = draw.choice(((30,), (50,), (0, 20, 80), (0, 80)))
    edges = []
    for a, b in combinations(range(places), 2):
        length = round(math.dist(points[a], points[b]))
        edges.append(Edge(a, b, length, max_upgrade=length * draw.choice(shares) // 100))
    weights: dict[Node, Number] = {place: draw.randint(1, 9) for place in range(places)}
    radius = draw.randint(30, 45) * 2 // (1 + facilities)
    return Instance(weights, edges, radius, draw.randint(radius // 4, 3 * radius // 4), facilities)
