"""Python's values as Coq's terms, and Coq's results as numbers. Exchange.v is the other side."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from problems.classic.graphs import HasVertices
from problems.errors import Undecided
from problems.network import Instance, Solution
from problems.numbers import Number, ratio
from verify.proofs import coq
from verify.proofs.files import Files
from verify.proofs.vocabulary import FIELDS, LABEL, label_term

Fields = dict[str, list[Number]]
"""Nodes and edges are known by their positions in the instance."""

_PREAMBLE = "From Coq Require Import String Uint63. Import Exchange. Set Printing Depth 1000000."
_BASE = 2**60
"""Integers travel as machine words, as Exchange.v explains."""


class Both(NamedTuple):
    """Marks a tuple that is a pair in Coq, and not a list."""

    first: Any
    second: Any


def evaluate(terms: list[str], subject: str, code: Files) -> list[list[list[Number]]]:
    """The fields that each term computes. The terms may name the files of translated `code`."""
    script = "\n".join([_PREAMBLE, *(f"Eval vm_compute in map pack ({term})." for term in terms)])
    printed = coq.run(["Exchange", *code], script, f"the run of {subject}", code)
    found = re.findall(r"= (\[[\d\s;\[\]]*\])\s*: list", re.sub(r"%\w+", "", printed))
    if len(found) != len(terms):
        raise Undecided(f"Coq {coq.version()} printed {len(found)} of {len(terms)} results")
    return [list(map(_unpacked, json.loads(text.replace(";", ",")))) for text in found]


def integers(values: Iterable[Number]) -> str:
    """Each is written as words, the lowest digit first. An odd word holds a digit, and says that
    more follow. An even one ends the number, and its second bit is the sign."""
    words = []
    for value in values:
        while not -_BASE <= value < _BASE:
            value, digit = divmod(value, _BASE)
            words.append(2 * digit + 1)
        words.append(2 - 4 * value if value < 0 else 4 * value)
    return f"(unpack [{'; '.join(map(str, words))}]%uint63)"


def _unpacked(words: list[int]) -> list[Number]:
    """The reverse of `integers`, for a list of numerators and denominators in turn."""
    backwards: list[int] = []
    for word in reversed(words):
        if word % 2:
            backwards[-1] = backwards[-1] * _BASE + word // 2
        elif word % 4:
            backwards.append(-(word // 4))
        else:
            backwards.append(word // 4)
    values = backwards[::-1]
    return list(map(ratio, values[::2], values[1::2]))


def _fractions(values: Iterable[Number]) -> str:
    return f"(quotients {integers(part for x in values for part in x.as_integer_ratio())})"


def solution_fields(instance: Instance, solution: Solution) -> Fields:
    """A site that is no node gets the first number that is none."""
    position = {node: i for i, node in enumerate(instance.weights)}
    return {
        "sites": [position.get(site, len(position)) for site in solution.facilities],
        "upgrades": [solution.upgrade(*edge.id) for edge in instance.edges],
    }


def network_term(instance: Instance) -> str:
    position = {node: i for i, node in enumerate(instance.weights)}
    edges = instance.edges
    columns = [
        integers(position[edge.source] for edge in edges),
        integers(position[edge.target] for edge in edges),
        _fractions(edge.length for edge in edges),
        _fractions(edge.max_upgrade for edge in edges),
        _fractions(edge.cost for edge in edges),
        _fractions(instance.weights.values()),
        _fractions([instance.radius]),
        _fractions([instance.budget]),
    ]
    return f"(network {' '.join(columns)} {instance.facilities})"


def solution_term(instance: Instance, solution: Solution) -> str:
    sites, upgrades = solution_fields(instance, solution).values()
    return f"(plan {integers(sites)} {_fractions(upgrades)})"


def term(value: Any) -> str:
    """An argument for translated code."""
    if isinstance(value, int):
        return f"({value})"
    if isinstance(value, str):
        return label_term(value)
    if isinstance(value, Both):
        return f"({term(value.first)}, {term(value.second)})"
    if isinstance(value, Mapping):
        return f"(Dict {term([Both(*entry) for entry in value.items()])})"
    if isinstance(value, Solution):
        upgrades = (
            f"({term(a)}, {term(b)}, Qmake {term(x.numerator)} {x.denominator})"
            for (a, b), x in value.upgrades.items()
        )
        return f"(Build_Solution {term(value.facilities)} (Dict [{'; '.join(upgrades)}]))"
    if type(value) in FIELDS:
        parts = _parts(value)
        if isinstance(value, HasVertices):
            parts[1] = [Both(*link) for link in value.links]
        return f"(Build_{type(value).__name__} {' '.join(map(term, parts))})"
    return f"[{'; '.join(map(term, value))}]"


def shown(value: Any) -> list[Number]:
    """A result of the Python, as `shown` in Exchange.v writes the same result of Coq's."""
    if isinstance(value, int):
        return [int(value)]
    if isinstance(value, str) and (label := LABEL.fullmatch(value)):
        return shown((label[1].encode(), [int(label[2])] if label[2] else []))
    if isinstance(value, Solution):  # The 1 is the amount's denominator.
        upgrades = [x for entry in value.upgrades.items() for x in (*shown(entry), 1)]
        return [2, *shown(value.facilities), len(value.upgrades), *upgrades]
    parts = _parts(value) if type(value) in FIELDS else value
    parts = parts.items() if isinstance(parts, Mapping) else parts
    return [len(parts), *(x for part in parts for x in shown(part))]


def _parts(value: Any) -> list[Any]:
    return [getattr(value, field) for field in FIELDS[type(value)]]
