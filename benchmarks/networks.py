"""Random networks for the benchmarks, which the tests use too."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import Literal

from problems.network import Edge, Instance, Node


def random_network(
    shape: Literal["star", "path", "tree"],
    nodes: int,
    *,
    radius: int,
    budget: int,
    facilities: int = 1,
    unit_weights: bool = False,
    seed: int = 0,
) -> Instance:
    """Lengths 1 to 12, any max upgrade below the length, costs 1 to 3 and weights 1 to 100.

    In a tree, each node's parent is drawn from the earlier nodes.
    """
    draw = random.Random(seed)
    edges = []
    for node in range(1, nodes):
        parent = {"star": 0, "path": node - 1, "tree": draw.randrange(node)}[shape]
        length = draw.randint(1, 12)
        edges.append(Edge(parent, node, length, draw.randrange(length), draw.randint(1, 3)))
    weights: dict[Node, int] = {
        v: 1 if unit_weights else draw.randint(1, 100) for v in range(nodes)
    }
    return Instance(weights, tuple(edges), radius, budget, facilities)


def blown_up(instance: Instance) -> Instance:
    """With lengths and budget 10^9 times larger, and random low digits that share no factor."""
    draw = random.Random(0)

    def large(number: int) -> int:
        return number * 10**9 + draw.randrange(10**6)

    edges = [
        replace(edge, length=large(edge.length), max_upgrade=large(edge.max_upgrade))
        for edge in instance.edges
    ]
    radius = large(instance.radius)
    budget = large(instance.budget)
    return replace(instance, edges=edges, radius=radius, budget=budget)


def subset_sum(shape: Literal["star", "path"], nodes: int, facilities: int) -> Instance:
    """Each weight equals the length by which its node is too far, and has twelve digits."""
    draw = random.Random(0)
    radius = 10**12
    sizes = [draw.randrange(10**11, 10**12) for _ in range(nodes)]
    edges = []
    for node in range(1, nodes):
        parent = 0 if shape == "star" else node - 1
        edges.append(Edge(parent, node, length=radius + sizes[node], max_upgrade=sizes[node]))
    budget = sum(sizes) // 2 if shape == "star" else sum(sizes[:facilities])
    return Instance(dict(enumerate(sizes)), edges, radius, budget, facilities)


def deep_tree(nodes: int, facilities: int, digits: int = 9, seed: int = 0) -> Instance:
    """Each node hangs from one of the three before it. Weights and costs are all 1."""
    draw = random.Random(seed)
    unit = 10**digits
    edges = []
    for node in range(1, nodes):
        length = draw.randint(1, unit)
        parent = draw.randint(max(0, node - 3), node - 1)
        edges.append(Edge(parent, node, length, max_upgrade=draw.randint(0, length)))
    weights: dict[Node, int] = dict.fromkeys(range(nodes), 1)
    return Instance(weights, edges, nodes * unit // 40, nodes * unit // 20, facilities)


def deep_tree_with_costs(nodes: int, facilities: int) -> Instance:
    """The same layout, with nine-digit lengths, costs of 1 to 9, and five times the budget."""
    draw = random.Random(0)
    unit = 10**9
    lengths = [draw.randint(1, unit) for _ in range(nodes)]
    edges = []
    for node, length in enumerate(lengths[1:], 1):
        parent = draw.randint(max(0, node - 3), node - 1)
        edges.append(Edge(parent, node, length, draw.randrange(length), draw.randint(1, 9)))
    weights: dict[Node, int] = dict.fromkeys(range(nodes), 1)
    return Instance(weights, edges, nodes * unit // 40, nodes * unit // 4, facilities)


def grid(side: int, radius: int, budget: int, facilities: int) -> Instance:
    """Lengths 5 to 15, bounds of 30%, costs 1 to 3 and weights 1 to 100."""
    draw = random.Random(0)
    edges = []

    def join(node: int, other: int) -> None:
        length = draw.randint(5, 15)
        edges.append(Edge(node, other, length, length * 3 // 10, cost=draw.randint(1, 3)))

    for node in range(side**2):
        row, column = divmod(node, side)
        if row + 1 < side:
            join(node, node + side)
        if column + 1 < side:
            join(node, node + 1)
    weights: dict[Node, int] = {v: draw.randint(1, 100) for v in range(side**2)}
    return Instance(weights, edges, radius, budget, facilities)


def one_city(side: int, weight: int = 10**8) -> Instance:
    villages = grid(side, radius=14, budget=10, facilities=3)
    return replace(villages, weights={**villages.weights, 0: weight})


def bushy_tree(nodes: int) -> Instance:
    """So small a radius that nearly every site is ruled out by its bound."""
    draw = random.Random(0)
    lengths = [draw.randint(1, 12) for _ in range(nodes)]
    edges = [
        Edge(draw.randrange(v), v, lengths[v], draw.randrange(lengths[v]), draw.randint(1, 3))
        for v in range(1, nodes)
    ]
    return Instance({v: draw.randint(1, 100) for v in range(nodes)}, edges, radius=2, budget=3)


def binary_tree(edges: int) -> Instance:
    """Many sites tie, and nothing can be upgraded."""
    links = [Edge(i // 2, i + 1, 1 + i % 7) for i in range(edges)]
    return Instance(dict.fromkeys(range(edges + 1), 1), links, radius=9)


def varied(town: Instance, costs: int = 1, existing: int = 0) -> Instance:
    """The town with costs from 1 up, and some existing facilities, all drawn at random."""
    draw = random.Random(0)
    edges = [replace(edge, cost=draw.randint(1, costs)) for edge in town.edges]
    return replace(
        town, edges=edges, existing=random.Random(0).sample(list(town.weights), existing)
    )


def _random_edge(draw: random.Random, a: int, b: int, shortest: int = 1, longest: int = 12) -> Edge:
    length = draw.randint(shortest, longest)
    return Edge(a, b, length, max_upgrade=draw.randrange(length), cost=draw.randint(1, 3))


def _random_weights(draw: random.Random, nodes: int) -> dict[Node, int]:
    return {node: draw.randint(1, 100) for node in range(nodes)}


def plain_tree(nodes: int = 300, seed: int = 0) -> Instance:
    """The easy neighbour of the next few networks."""
    return random_network("tree", nodes, radius=20, budget=60, facilities=5, seed=seed)


def with_useless_edge(tree: Instance) -> Instance:
    """The new edge closes a cycle, but is too long to be crossed."""
    last = len(tree.weights) - 1
    return replace(tree, edges=[*tree.edges, Edge(last, last - 1, 1000)])


def with_island(tree: Instance) -> Instance:
    """Three light nodes in a triangle of their own."""
    triangle = [Edge(a, b, 5) for a, b in combinations("abc", 2)]
    weights = {**tree.weights, **dict.fromkeys("abc", 1)}
    return replace(tree, weights=weights, edges=[*tree.edges, *triangle])


def with_shortcuts(tree: Instance, count: int, seed: int = 0) -> Instance:
    draw = random.Random(seed)
    shortcuts = [Edge(*draw.sample(list(tree.weights), 2), 6, 2) for _ in range(count)]
    return replace(tree, edges=[*tree.edges, *shortcuts])


def beside(network: Instance, island: Instance) -> Instance:
    """The island's nodes and edges as one more component."""
    weights = {f"island {node}": weight for node, weight in island.weights.items()}
    edges = [
        replace(edge, source=f"island {edge.source}", target=f"island {edge.target}")
        for edge in island.edges
    ]
    return replace(network, weights={**network.weights, **weights}, edges=[*network.edges, *edges])


def ring(nodes: int, seed: int = 0, closed: bool = True) -> Instance:
    """If it is not `closed`, it lacks its last edge."""
    draw = random.Random(seed)
    edges = [_random_edge(draw, node, (node + 1) % nodes) for node in range(nodes)]
    weights = _random_weights(draw, nodes)
    return Instance(weights, edges if closed else edges[:-1], radius=25, budget=50, facilities=5)


def wide_star(satellites: int, seed: int = 0, facilities: int = 2) -> Instance:
    draw = random.Random(seed)
    edges = [_random_edge(draw, 0, node, 50, 150) for node in range(1, satellites + 1)]
    weights = _random_weights(draw, satellites + 1)
    return Instance(weights, edges, radius=80, budget=3 * satellites, facilities=facilities)


def double_star(satellites: int, facilities: int = 2) -> Instance:
    """The same, but every other satellite hangs from a second centre next to the first."""
    star = wide_star(satellites, facilities=facilities)
    spokes = [replace(edge, source=edge.target % 2) for edge in star.edges[1:]]
    return replace(star, edges=[Edge(0, 1, 20, 5), *spokes])


def deep_weighted_tree(nodes: int, seed: int) -> Instance:
    """Each node hangs from one of the three before it. Lengths have nine digits, and costs vary."""
    draw = random.Random(seed)
    edges = [
        _random_edge(draw, draw.randrange(max(0, node - 3), node), node, 10**8, 10**9)
        for node in range(1, nodes)
    ]
    weights = _random_weights(draw, nodes)
    return Instance(weights, edges, radius=25 * 10**8, budget=4 * 10**9, facilities=3)


def distance_table(places: int, seed: int = 0, budget: int = 10) -> Instance:
    """Straight-line distances in a square, each of which can shrink by 30%."""
    draw = random.Random(seed)
    points = [(draw.uniform(0, 30), draw.uniform(0, 30)) for _ in range(places)]
    edges = []
    for a, b in combinations(range(places), 2):
        length = Fraction(round(100 * math.dist(points[a], points[b])), 100)
        edges.append(Edge(a, b, length, max_upgrade=length * Fraction(3, 10)))
    return Instance(_random_weights(draw, places), edges, radius=6, budget=budget, facilities=3)
