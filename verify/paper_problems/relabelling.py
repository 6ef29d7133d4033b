"""The oracle for a sweep, which meets the gadget of the same items in every order."""

from functools import lru_cache
from typing import Any, TypeAlias

from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number
from solvers.common.answer import Answer
from solvers.oracles.brute_force import brute_force
from verify.algorithm.answers import checked
from verify.algorithm.solving import agreed_answers

_Row: TypeAlias = tuple[int, int, Number, Number, Number]
"""An edge between ranked nodes: its two ends, its length, its max upgrade and its cost."""


def oracle_up_to_labels(instance: Instance) -> Answer:
    """The oracle's answer, checked on this very instance, but solved once for all its labellings.

    The nodes are put in an order that their labels do not decide. Edges that stay longer than R are
    left out, as the oracle would never take them.
    """
    weights = instance.weights
    edges = [edge for edge in instance.edges if edge.length - edge.max_upgrade <= instance.radius]
    surroundings: dict[Node, list[tuple[Number, Number]]] = {node: [] for node in weights}
    for edge in edges:
        surroundings[edge.source].append((edge.length, weights[edge.target]))
        surroundings[edge.target].append((edge.length, weights[edge.source]))
    nodes = sorted(weights, key=lambda node: (weights[node], sorted(surroundings[node])))
    rank = {node: i for i, node in enumerate(nodes)}
    edge_of = {(rank[e.source], rank[e.target], e.length, e.max_upgrade, e.cost): e for e in edges}
    if instance.restricted or len(edge_of) < len(edges):  # The rows would not say it all.
        return agreed_answers(instance, ["brute-force"])[0]

    sites, amounts, optimum = _solve_ranked(
        tuple(weights[node] for node in nodes),
        tuple(sorted(edge_of)),
        instance.radius,
        instance.budget,
        instance.facilities,
    )
    upgrades = {edge_of[row].id: amount for row, amount in amounts.items() if amount}
    answer = Answer(Solution([nodes[site] for site in sites], upgrades), optimum)
    checked("brute-force", instance, answer)
    return answer


@lru_cache(maxsize=10_000)
def _solve_ranked(
    weights: tuple[Number, ...], rows: tuple[_Row, ...], radius: Number, budget: Number, p: int
) -> tuple[Any, dict[_Row, Number], Number]:
    edges = [Edge(*row, key=position) for position, row in enumerate(rows)]
    solution, optimum, _ = brute_force(Instance(dict(enumerate(weights)), edges, radius, budget, p))
    amounts = {row: solution.upgrade(*edge.id) for row, edge in zip(rows, edges, strict=True)}
    return solution.facilities, amounts, optimum
