"""Any instance or witness as JSON data and as one line of text, to show in a counterexample."""

import reprlib
from collections.abc import Collection
from fractions import Fraction
from typing import Any, NamedTuple, Protocol, runtime_checkable

from problems.errors import plain
from problems.formats.writing import dumps, knapsack_data, network_data, solution_data
from problems.in_full import in_full
from problems.knapsack import Knapsack
from problems.network import Instance, Node, Solution
from problems.numbers import show


@runtime_checkable
class HasWords(Protocol):
    """A value that can say what it is. JSON still gets it as it gets any other value."""

    def in_words(self) -> str: ...


class Written(NamedTuple):
    data: Any
    text: str


def written(value: object) -> Written:
    try:
        shown = _written(value)
        dumps({"shown": shown.data})  # To learn now whether JSON can hold it.
        if isinstance(value, HasWords):
            return Written(shown.data, plain(value.in_words()))
    except Exception:  # A user's labels and witnesses can be any objects.
        text = reprlib.Repr().repr(value)
        return Written(text, plain(text))
    return shown


def _written(value: object) -> Written:
    if isinstance(value, Knapsack):
        return Written(knapsack_data(value), _knapsack_text(value))
    if isinstance(value, Instance):
        return Written(network_data(value), plain(_network_text(value)))
    if isinstance(value, Solution):
        return Written(solution_data(value), plain(_solution_text(value)))
    if isinstance(value, list | tuple | set | frozenset):
        return _written_collection(value)
    if isinstance(value, int | Fraction):
        return Written(value, show(value))
    if isinstance(value, HasWords | str):
        return Written(str(value), plain(value))
    text = in_full(value)
    return Written(text, plain(text))


def _written_collection(members: Collection[object]) -> Written:
    data = []
    texts = []
    for member in members:
        shown = written(member)
        data.append(shown.data)
        texts.append(f"'{shown.text}'" if type(member) is str else shown.text)
    text = ", ".join(texts)
    if not isinstance(members, tuple):
        return Written(data, f"[{text}]")
    if len(members) == 1:
        return Written(data, f"({text},)")
    return Written(data, f"({text})")


def _knapsack_text(knapsack: Knapsack) -> str:
    items = ", ".join(
        f"(weight {show(item.weight)}, value {show(item.value)})" for item in knapsack.items
    )
    text = f"items {items}; K = {show(knapsack.capacity)}"
    if knapsack.target is not None:
        text += f", U = {show(knapsack.target)}"
    return text


def _solution_text(solution: Solution) -> str:
    sites = ", ".join(str(site) for site in solution.facilities)
    upgrades = ", ".join(
        f"{edge[0]}-{edge[1]} by {show(amount)}" for edge, amount in solution.upgrades.items()
    )
    return f"sites {sites}; upgrades {upgrades or 'none'}"


def _network_text(instance: Instance) -> str:
    def in_order(nodes: Collection[Node]) -> str:
        return ", ".join(str(node) for node in instance.weights if node in nodes) or "none"

    weights = ", ".join(f"w({node}) = {show(weight)}" for node, weight in instance.weights.items())
    edges = ", ".join(
        f"{edge.source}-{edge.target} "
        f"(length {show(edge.length)}, bound {show(edge.max_upgrade)}, cost {show(edge.cost)})"
        for edge in instance.edges
    )
    text = (
        f"weights {weights}; edges {edges or 'none'}; R = {show(instance.radius)}, "
        f"B = {show(instance.budget)}, p = {instance.facilities}"
    )
    if instance.threshold is not None:
        text += f", T = {show(instance.threshold)}"
    if instance.restricted:
        if instance.candidates is not None:
            text += f"; candidates {in_order(instance.candidates)}"
        text += f"; existing {in_order(instance.existing)}"
    return text
