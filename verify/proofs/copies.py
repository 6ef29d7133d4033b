"""The differential tests of Coq's own copies: the paper's algorithms, and the checker."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import Any

from problems.checker import check
from problems.generators.layouts import Layout
from problems.generators.networks import network
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number
from solvers.common.answer import Answer
from verify.proofs.differential import LARGE, DifferentialTest, Pair
from verify.proofs.exchange import Fields, network_term, solution_fields, solution_term

HUGE = "numbers beyond 2^64"
EQUAL = "ties among the values"
VALID = "valid solution"
INVALID = "invalid solution"
_UNITS: tuple[Number, ...] = (1, 2**66, Fraction(1, 6))
"""Taken in turn, so that each comes at small and at large sizes."""
_TINY = Fraction(1, 10**30)


def algorithm_test(name: str, pair: Callable[[Random, int, int], Pair]) -> DifferentialTest:
    return DifferentialTest(
        subject=f"{name}, on each size from 1 to 40 nodes",
        seed_key=f"{name}, on each size from 1 to 40 nodes",
        pair=pair,
        sizes=range(1, 41),
        needs={EQUAL: 0.3},
    )


def drawn_network(draw: Random, layout: Layout, size: int, turn: int, **options: Any) -> Instance:
    """Most have only a few different numbers, so that each rule for breaking a tie is used.

    The `options` are those of `network`. The turn decides any unit that they leave out.
    """
    unit = _UNITS[turn % 3]
    length_unit = options.pop("length_unit", unit)
    cost_unit = options.pop("cost_unit", min(unit, 1))
    weight_unit = options.pop("weight_unit", unit)
    if turn % 4 == 3:
        return network(
            draw,
            layout,
            size,
            length_unit=length_unit,
            cost_unit=cost_unit,
            weight_unit=weight_unit,
            **options,
        )

    def scaled(edge: Edge) -> Edge:
        length = edge.length * length_unit
        return Edge(
            edge.source, edge.target, length, edge.max_upgrade * length_unit, edge.cost * cost_unit
        )

    small = network(draw, layout, size, **options)
    return replace(
        small,
        weights={node: (1 + weight % 2) * weight_unit for node, weight in small.weights.items()},
        edges=[scaled(edge) for edge in small.edges],
        radius=small.radius * length_unit,
        budget=small.budget * length_unit * cost_unit,
    )


def number_tags(instance: Instance) -> set[str]:
    weights = list(instance.weights.values())
    edges = [(edge.length, edge.cost) for edge in instance.edges]
    met = {
        HUGE: max(weights) > 2**64,
        EQUAL: len(set(weights)) < len(weights) and len(set(edges)) < len(edges),
    }
    return {tag for tag, yes in met.items() if yes}


def algorithm_pair(name: str, solver: Callable[[Instance], Answer], instance: Instance) -> Pair:
    def python() -> Fields:
        answer = solver(instance)
        return {**solution_fields(instance, answer.solution), "covered weight": [answer.bound]}

    term = f"let I := {network_term(instance)} in solution_fields I ({name} I)"
    return Pair(term, python, {"instance": instance}, number_tags(instance))


def _solutions(draw: Random, instance: Instance) -> list[tuple[Instance, Solution]]:
    """A solution that spends exactly B with a node at exactly R, and each way to spoil it."""
    sites = draw.sample(list(instance.weights), instance.facilities)
    shares = (0, 1, 1, Fraction(1, 2))
    upgrades = {edge: edge.max_upgrade * draw.choice(shares) for edge in instance.edges}
    radius = _length_of_a_walk(draw, instance, sites[0], upgrades)

    def case(
        *,
        sites: list[Any] = sites,
        less_budget: Number = 0,
        less_radius: Number = 0,
        first_upgrade: Number | None = None,
    ) -> tuple[Instance, Solution]:
        amounts = dict(upgrades)
        if first_upgrade is not None:
            amounts[instance.edges[0]] = first_upgrade
        spend = sum(edge.cost * amount for edge, amount in amounts.items())
        asked = replace(
            instance, budget=max(0, spend - less_budget), radius=max(0, radius - less_radius)
        )
        return asked, Solution(sites, {edge.id: amount for edge, amount in amounts.items()})

    # The valid ones are repeated, so that they come often enough in their turn.
    return [
        case(),
        case(less_budget=_TINY),
        case(less_radius=_TINY),
        case(sites=sites[1:]),
        case(),
        case(sites=[sites[-1], *sites[1:]]),
        case(less_radius=_TINY),
        case(sites=["elsewhere", *sites[1:]]),
        case(first_upgrade=instance.edges[0].max_upgrade + _TINY),
        case(),
        case(first_upgrade=-_TINY),
    ]


def _length_of_a_walk(
    draw: Random, instance: Instance, node: Node, upgrades: Mapping[Edge, Number]
) -> Number:
    """Of up to three upgraded edges from that node, which never turns straight back."""
    length: Number = 0
    last = None
    for _ in range(3):
        onward = [e for e in instance.edges if node in (e.source, e.target) and e is not last]
        if onward:
            last = draw.choice(onward)
            length += last.length - upgrades[last]
            node = last.target if node == last.source else last.source
    return length


def _checker_pair(draw: Random, size: int, turn: int) -> Pair:
    layout: Layout = "forest" if turn % 2 and size > 12 else "network"
    drawn = drawn_network(draw, layout, max(2, size), turn, facilities=2 + size // 20)
    cases = _solutions(draw, drawn)
    instance, solution = cases[turn % len(cases)]

    def python() -> Fields:
        found = check(instance, solution)
        return {
            "verdict": [int(found.valid)],
            "covered nodes": [list(instance.weights).index(node) for node in found.covered],
            "covered weight": [] if found.covered_weight is None else [found.covered_weight],
        }

    term = f"verdict_fields {network_term(instance)} {solution_term(instance, solution)}"
    tags = number_tags(instance) | {VALID if check(instance, solution).valid else INVALID}
    return Pair(term, python, {"instance": instance, "solution": solution}, tags)


CHECKER_TEST = DifferentialTest(
    subject="the checker, on up to 40 nodes",
    seed_key="the checker, on up to 40 nodes",
    pair=_checker_pair,
    sizes=(*range(1, 12), *range(3, 14), 33, 20, 40, 5, 31),
    needs=dict.fromkeys((LARGE, HUGE, VALID, INVALID), 0.05),
)
