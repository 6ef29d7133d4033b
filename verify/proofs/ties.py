"""A proof about Coq's gadget says nothing of Python's, unless the two are the same. So Coq
evaluates its own gadgets, algorithms and checker, and the results are compared field by field.
Exchange.v is Coq's side of this."""

import json
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

from problems.checker import check
from problems.network import Instance, Solution
from problems.numbers import Number, ratio, show
from reductions import Reduction
from solvers.common.answer import Answer
from verify import Cases, Effort, Failure, Tally, Undecided
from verify.decision import knapsack as knapsacks
from verify.networks import Layout, network
from verify.proofs import coq

Fields = dict[str, list[Number]]
"""Nodes and edges are known by their positions in the instance."""
Upgrades = Callable[[Instance], Solution]

LARGE, HUGE = "over 30 items or nodes", "numbers beyond 2^64"
VALID, INVALID = "valid solution", "invalid solution"
_PREAMBLE = "From Coq Require Import Uint63. Set Printing Depth 1000000."
_BASE = 2**60
"""Integers travel as machine words, as Exchange.v explains."""
_HUGE = 2**66
_UNITS: tuple[Number, ...] = (1, _HUGE, Fraction(1, 6))
"""Taken in turn, so that each comes at small and at large sizes."""


class Pair(NamedTuple):
    """One input, as a Coq term that computes some fields, and as Python that computes the same."""

    term: str
    python: Callable[[], Fields]
    shown: dict[str, object]
    tags: set[str]


@dataclass(frozen=True)
class Tie:
    subject: str
    pair: Callable[[Random, int, int], Pair] = field(repr=False)
    """Draws an input, given its number of items or nodes and its turn."""
    sizes: tuple[int, ...] = (1, 2, 3, 4, 5, 6, 8, 11, 16, 26, 33, 40)
    files: tuple[str, ...] = ()
    """Those that its terms need besides Exchange.v."""

    def pairs(self, seed: int, effort: Effort) -> list[Pair]:
        draw = Random(f"{seed} {self.subject}")
        sizes = tuple(range(1, 41)) * 3 if effort is Effort.DEEP else self.sizes
        drawn = ((size, self.pair(draw, size, turn)) for turn, size in enumerate(sizes))
        return [p._replace(tags=p.tags | {LARGE}) if size > 30 else p for size, p in drawn]


def compare(groups: list[list[Tie]], seed: int, effort: Effort) -> list[Tally]:
    """A tally for each group of ties. Coq runs once for all."""
    evaluated = _evaluate({tie: None for group in groups for tie in group}, seed, effort)

    def holds(tie: Tie) -> Cases:
        for pair, result in evaluated[tie]:
            for (name, ours), proved in zip(pair.python().items(), result, strict=True):
                if ours != proved:
                    message = f"{tie.subject}: {_difference(name, ours, proved)}"
                    raise Failure("not what was proved", message, **pair.shown)
            yield pair.tags

    tallies = [Tally() for _ in groups]
    for tally, group in zip(tallies, groups, strict=True):
        for tie in group:
            tally.examine(holds, tie)
    return tallies


def _evaluate(ties: Collection[Tie], seed: int, effort: Effort) -> dict[Tie, list[Any]]:
    """Each input of each tie, with the fields that Coq computes for it."""
    pairs = {tie: tie.pairs(seed, effort) for tie in ties}
    terms = [f"Eval vm_compute in map pack ({p.term})." for some in pairs.values() for p in some]
    files = ["Exchange", *(file for tie in ties for file in tie.files)]
    script = "\n".join([_PREAMBLE, f"Import {' '.join(files)}.", *terms])
    printed = coq.run(files, script, f"the run of {', '.join(tie.subject for tie in ties)}")
    found = re.findall(r"= (\[[\d\s;\[\]]*\])\s*: list", re.sub(r"%\w+", "", printed))
    if len(found) != len(terms):
        raise Undecided(f"Coq {coq.version()} printed {len(found)} of {len(terms)} results")
    results = (list(map(_unpacked, json.loads(text.replace(";", ",")))) for text in found)
    return {tie: [(pair, next(results)) for pair in some] for tie, some in pairs.items()}


def _difference(name: str, ours: list[Number], proved: list[Number]) -> str:
    for position, (a, b) in enumerate(zip(ours, proved, strict=False), 1):
        if a != b:
            return f"entry {position} of the {name} is {show(a)} in Python, but {show(b)} in Coq"
    return f"the {name} have {len(ours)} entries in Python, but {len(proved)} in Coq"


def integers(values: Iterable[Number]) -> str:
    words = []
    for value in values:
        while not -_BASE <= value < _BASE:
            value, digit = divmod(value, _BASE)
            words.append(2 * digit + 1)
        words.append(2 * (value + _BASE))
    return f"(unpack [{'; '.join(map(str, words))}]%uint63)"


def _unpacked(words: list[int]) -> list[Number]:
    values: list[int] = []
    for word in reversed(words):
        values.append(word // 2 + values.pop() * _BASE if word % 2 else word // 2 - _BASE)
    return list(map(ratio, values[::-2], values[-2::-2]))


def _fractions(values: Iterable[Number]) -> str:
    return f"(quotients {integers(part for x in values for part in x.as_integer_ratio())})"


def _network_fields(instance: Instance) -> Fields:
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
    sources, targets, *numbers, _ = _network_fields(instance).values()
    columns = " ".join([integers(sources), integers(targets), *map(_fractions, numbers)])
    return f"(network {columns} {instance.facilities})"


def _solution_term(instance: Instance, solution: Solution) -> str:
    sites, upgrades = solution_fields(instance, solution).values()
    return f"(plan {integers(sites)} {_fractions(upgrades)})"


def gadget_pair(
    reduction: Reduction, source: Any, in_coq: str, witness: list[int], upgrades: Upgrades
) -> Pair:
    """The gadget, the forward map of a witness, and the backward map of some upgrades."""
    name, gadget = reduction.name, reduction.build(source)
    solution = upgrades(gadget)

    def python() -> Fields:
        return {
            **_network_fields(gadget),
            "threshold": [gadget.threshold],
            **solution_fields(gadget, reduction.forward(source, witness)),
            "witness mapped back": list(reduction.backward(source, solution)),
        }

    term = (
        f"let K := {in_coq} in gadget_fields ({name} K) ({name}_threshold K) "
        f"({name}_forward K (map Z.to_nat {integers(witness)})) "
        f"({name}_backward K {_solution_term(gadget, solution)})"
    )
    return Pair(term, python, {"source": source}, tags_of(gadget))


def knapsack_gadget(reduction: Reduction, *files: str) -> Tie:
    def pair(draw: Random, size: int, turn: int) -> Pair:
        huge = turn % 3 == 1
        knapsack = knapsacks.drawn(draw, size, _HUGE, huge)
        amounts = [item.weight + by for item in knapsack.items for by in (0, 0, Fraction(-1, 3))]

        def upgrades(gadget: Instance) -> Solution:
            # Each item's edge gets exactly the item's weight, or just less, or any other amount.
            edges = [edge for edge in gadget.edges if edge.max_upgrade]
            own = (3 * (i * size // len(edges)) + draw.randrange(3) for i in range(len(edges)))
            chosen = (amounts[i] if draw.random() < 0.8 else draw.choice(amounts) for i in own)
            return Solution([], {edge.id: by for edge, by in zip(edges, chosen, strict=True)})

        packing = [i for i in range(size) if draw.random() < 0.6]
        weights = integers(item.weight for item in knapsack.items)
        values = integers(item.value for item in knapsack.items)
        term = f"(sack {weights} {values} {knapsack.capacity} {knapsack.target})"
        return gadget_pair(reduction, knapsack, term, packing, upgrades)

    return Tie(f"the {reduction.name} gadget and its witness maps", pair, files=files)


def drawn_network(draw: Random, layout: Layout, size: int, turn: int, **options: Any) -> Instance:
    unit = _UNITS[turn % 3]
    units: dict[str, Any] = {"length_unit": unit, "cost_unit": min(unit, 1), "weight_unit": unit}
    return network(draw, layout, size, **units | options)


def tags_of(instance: Instance) -> set[str]:
    return {HUGE} if max(instance.weights.values()) > 2**64 else set()


def algorithm_pair(name: str, solver: Callable[[Instance], Answer], instance: Instance) -> Pair:
    def python() -> Fields:
        answer = solver(instance)
        return {**solution_fields(instance, answer.solution), "covered weight": [answer.bound]}

    term = f"let I := {network_term(instance)} in solution_fields I ({name} I)"
    return Pair(term, python, {"instance": instance}, tags_of(instance))


def _solutions(draw: Random, instance: Instance) -> Iterator[tuple[Instance, Solution]]:
    """A solution that spends exactly B with a node at exactly R; then each way to spoil it."""
    sites = draw.sample(list(instance.weights), instance.facilities)
    shares = (0, 1, 1, Fraction(1, 2))
    upgrades = {edge: edge.max_upgrade * draw.choice(shares) for edge in instance.edges}
    tiny = Fraction(1, 10**30)

    def case(
        sites: list[Any] = sites, short: Number = 0, nearer: Number = 0, first: Number | None = None
    ) -> tuple[Instance, Solution]:
        amounts = upgrades if first is None else upgrades | {instance.edges[0]: first}
        spend = sum(edge.cost * amount for edge, amount in amounts.items())
        asked = replace(instance, budget=max(0, spend - short), radius=max(0, radius - nearer))
        return asked, Solution(sites, {edge.id: amount for edge, amount in amounts.items()})

    radius: Number = 0
    node, behind = sites[0], None
    for _ in range(3):
        onward = [e for e in instance.edges if node in (e.source, e.target) and e is not behind]
        if onward:
            behind = draw.choice(onward)
            radius += behind.length - upgrades[behind]
            node = behind.target if node == behind.source else behind.source
    yield from (case(), case(short=tiny), case(nearer=tiny), case(sites[1:]), case())
    yield from (case([sites[-1], *sites[1:]]), case(nearer=tiny), case(["elsewhere", *sites[1:]]))
    yield from (case(first=instance.edges[0].max_upgrade + tiny), case(), case(first=-tiny))


def _checker_pair(draw: Random, size: int, turn: int) -> Pair:
    layout: Layout = "forest" if turn % 2 and size > 12 else "network"
    drawn = drawn_network(draw, layout, max(2, size), turn, facilities=2 + size // 20)
    cases = list(_solutions(draw, drawn))
    instance, solution = cases[turn % len(cases)]

    def python() -> Fields:
        found = check(instance, solution)
        return {
            "verdict": [int(found.valid)],
            "covered nodes": [list(instance.weights).index(node) for node in found.covered],
            "covered weight": [] if found.covered_weight is None else [found.covered_weight],
        }

    term = f"verdict_fields {network_term(instance)} {_solution_term(instance, solution)}"
    tags = tags_of(instance) | {VALID if check(instance, solution).valid else INVALID}
    return Pair(term, python, {"instance": instance, "solution": solution}, tags)


CHECKER = Tie("the checker", _checker_pair, (*range(1, 12), *range(3, 14), 33, 20, 40, 5, 31))
