"""Write Python's instances as Coq terms, and read Coq's results back. See Exchange.v."""

import json
import re
from collections.abc import Iterable, Sequence

from problems.knapsack import Knapsack
from problems.network import Instance, Solution
from problems.numbers import Number, ratio
from verify.engine.claim import Undecided
from verify.proofs import coq

Fields = dict[str, list[Number]]
"""Nodes and edges are known by their positions in the instance."""


def integers(values: Iterable[Number]) -> str:
    return f"[{'; '.join(map(str, values))}]"


def _fraction(value: Number) -> str:
    return f"(ratio ({value.numerator}) {value.denominator})"


def _fractions(values: Iterable[Number]) -> str:
    return f"[{'; '.join(map(_fraction, values))}]"


def network_fields(instance: Instance) -> Fields:
    position = {node: i for i, node in enumerate(instance.weights)}
    return {
        "sources": [position[edge.source] for edge in instance.edges],
        "targets": [position[edge.target] for edge in instance.edges],
        "lengths": [edge.length for edge in instance.edges],
        "max upgrades": [edge.max_upgrade for edge in instance.edges],
        "costs": [edge.cost for edge in instance.edges],
        "weights": list(instance.weights.values()),
        "radius": [instance.radius],
        "budget": [instance.budget],
        "facilities": [instance.facilities],
    }


def solution_fields(instance: Instance, solution: Solution) -> Fields:
    """A site that is no node gets the first number that is none."""
    position = {node: i for i, node in enumerate(instance.weights)}
    return {
        "sites": [position.get(site, len(position)) for site in solution.facilities],
        "upgrades": [solution.upgrade(*edge.id) for edge in instance.edges],
    }


def network_term(instance: Instance) -> str:
    sources, targets, *columns, _, _, _ = network_fields(instance).values()
    return (
        f"(network {integers(sources)} {integers(targets)} {' '.join(map(_fractions, columns))} "
        f"{_fraction(instance.radius)} {_fraction(instance.budget)} {instance.facilities})"
    )


def solution_term(instance: Instance, solution: Solution) -> str:
    sites, upgrades = solution_fields(instance, solution).values()
    return f"(plan {integers(sites)} {_fractions(upgrades)})"


def knapsack_term(knapsack: Knapsack) -> str:
    return (
        f"(sack {integers(item.weight for item in knapsack.items)} "
        f"{integers(item.value for item in knapsack.items)} {knapsack.capacity} {knapsack.target})"
    )


def evaluate(terms: Sequence[str], subject: str) -> list[list[list[Number]]]:
    """Have Coq compute each term, which must be a list of fields."""
    printed = coq.run(
        "From UpMCLP Require Import Exchange.\nSet Printing Depth 1000000.\n"
        + "".join(f"Eval vm_compute in {term}.\n" for term in terms),
        f"the run of {subject}",
    )
    found = re.findall(r"= (\[[-\d\s;\[\]]*\])\s*: list", printed)
    if len(found) != len(terms):
        raise Undecided(f"Coq {coq.version()} printed {len(found)} of {len(terms)} results")
    return [
        [list(map(ratio, field[::2], field[1::2])) for field in json.loads(text.replace(";", ","))]
        for text in found
    ]
