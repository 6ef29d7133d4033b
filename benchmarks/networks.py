"""Random networks for the benchmarks, which the tests use too."""

import random
from dataclasses import replace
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


def deep_tree(nodes: int, facilities: int, digits: int = 9, seed: int = 0) -> Instance:
    """Each node hangs from one of the three before it. Weights and costs are all 1."""
    draw, unit = random.Random(seed), 10**digits
    edges = []
    for node in range(1, nodes):
        length = draw.randint(1, unit)
        edges.append(
            Edge(draw.randint(max(0, node - 3), node - 1), node, length, draw.randint(0, length))
        )
    weights: dict[Node, int] = dict.fromkeys(range(nodes), 1)
    return Instance(weights, edges, nodes * unit // 40, nodes * unit // 20, facilities)


def deep_tree_with_costs(nodes: int, facilities: int) -> Instance:
    """The same layout, with nine-digit lengths, costs of 1 to 9, and five times the budget."""
    draw, unit = random.Random(0), 10**9
    lengths, edges = [draw.randint(1, unit) for _ in range(nodes)], []
    for node, length in enumerate(lengths[1:], 1):
        parent = draw.randint(max(0, node - 3), node - 1)
        edges.append(Edge(parent, node, length, draw.randrange(length), draw.randint(1, 9)))
    weights: dict[Node, int] = dict.fromkeys(range(nodes), 1)
    return Instance(weights, edges, nodes * unit // 40, nodes * unit // 4, facilities)


def grid(side: int, radius: int, budget: int, facilities: int) -> Instance:
    """Lengths 5 to 15, bounds of 30%, costs 1 to 3 and weights 1 to 100."""
    draw, edges = random.Random(0), []
    for node in range(side**2):
        for other in (node + side, node + 1):
            if other < side**2 and (other == node + side or other % side):
                length = draw.randint(5, 15)
                edges.append(Edge(node, other, length, length * 3 // 10, draw.randint(1, 3)))
    weights: dict[Node, int] = {v: draw.randint(1, 100) for v in range(side**2)}
    return Instance(weights, edges, radius, budget, facilities)


def one_city(side: int, weight: int = 10**8) -> Instance:
    villages = grid(side, 14, 10, 3)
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
