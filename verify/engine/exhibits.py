"""Instances and witnesses inside a counterexample, as JSON data and as one line of text."""

import reprlib
from fractions import Fraction
from typing import Any, NamedTuple

from problems.errors import clipped, plain
from problems.formats.json_write import dumps, knapsack_data, network_data, solution_data
from problems.knapsack import Knapsack
from problems.network import Instance, Solution
from problems.numbers import show


class Exhibit(NamedTuple):
    data: Any
    text: str


def exhibit(value: object) -> Exhibit:
    try:
        shown = _exhibit(value)
        dumps({"shown": shown.data})
    except Exception:  # A reader's labels and witnesses can be any objects.
        text = reprlib.Repr().repr(value)
        return Exhibit(text, plain(text))
    return shown._replace(text=clipped(shown.text, 2_000))


def _exhibit(value: object) -> Exhibit:
    if isinstance(value, Knapsack):
        items = " ".join(f"({show(item.weight)}, {show(item.value)})" for item in value.items)
        target = "" if value.target is None else f", U = {show(value.target)}"
        return Exhibit(knapsack_data(value), f"items {items}, K = {show(value.capacity)}{target}")
    if isinstance(value, Instance):
        return Exhibit(network_data(value), plain(_network_text(value)))
    if isinstance(value, Solution):
        sites = ", ".join(map(str, value.facilities))
        upgrades = ", ".join(f"{e[0]}-{e[1]} by {show(by)}" for e, by in value.upgrades.items())
        return Exhibit(solution_data(value), plain(f"sites {sites}; upgrades {upgrades or 'none'}"))
    if isinstance(value, list | tuple | set | frozenset):
        parts = [exhibit(part) for part in value]
        return Exhibit([p.data for p in parts], "[" + ", ".join(p.text for p in parts) + "]")
    if isinstance(value, int | Fraction):
        return Exhibit(value, show(value))
    return Exhibit(str(value), plain(value))


def _network_text(instance: Instance) -> str:
    weights = ", ".join(f"w({node}) = {show(weight)}" for node, weight in instance.weights.items())
    edges = ", ".join(
        f"{e.source}-{e.target} ({show(e.length)}, {show(e.max_upgrade)}, {show(e.cost)})"
        for e in instance.edges
    )
    threshold = "" if instance.threshold is None else f", T = {show(instance.threshold)}"
    for role in ("candidates", "existing") if instance.restricted else ():
        if (chosen := getattr(instance, role)) is not None:
            threshold += (
                f"; {role} {', '.join(str(v) for v in instance.weights if v in chosen) or 'none'}"
            )
    return (
        f"{weights}; edges {edges or 'none'}; R = {show(instance.radius)}, "
        f"B = {show(instance.budget)}, p = {instance.facilities}{threshold}"
    )
