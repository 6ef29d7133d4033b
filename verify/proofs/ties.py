"""A proof about Coq's gadget says nothing of Python's, unless the two are the same. So Coq
evaluates its own gadgets, algorithms and checker, and the results are compared field by field."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

from problems.checker import check
from problems.network import Instance, Solution
from problems.numbers import Number, show
from problems.textbook import SetCover
from reductions import Reduction
from solvers.common.answer import Answer
from solvers.paper.algorithm_one import algorithm_one
from solvers.paper.algorithm_two import TreeTable, algorithm_two
from solvers.paper.star_greedy import star_greedy
from verify.cases import sized
from verify.chains import BIPARTITE
from verify.engine.claim import Cases, Effort, Failure, Tally
from verify.proofs.exchange import (
    Fields,
    evaluate,
    integers,
    knapsack_term,
    network_fields,
    network_term,
    solution_fields,
    solution_term,
)

LARGE, HUGE = "over 30 items or nodes", "numbers beyond 2^64"
VALID, INVALID = "valid solution", "invalid solution"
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
    pair: Callable[[Random, int, int], Pair]
    """Draws an input, given its number of items or nodes and its turn."""
    sizes: tuple[int, ...] = (1, 2, 3, 4, 5, 6, 8, 11, 16, 26, 33, 40)

    def run(self, seed: int, effort: Effort) -> Tally:
        draw = Random(f"{seed} {self.subject}")
        sizes = tuple(range(1, 41)) * 3 if effort is Effort.DEEP else self.sizes
        tally = Tally()
        try:
            tally.examine(lambda _: self._compare(draw, sizes), self.subject)
        except Failure as failure:
            tally.counterexample = failure.counterexample
        return tally

    def _compare(self, draw: Random, sizes: tuple[int, ...]) -> Cases:
        pairs = [self.pair(draw, size, turn) for turn, size in enumerate(sizes)]
        results = evaluate([pair.term for pair in pairs], self.subject)
        for size, pair, result in zip(sizes, pairs, results, strict=True):
            for (name, ours), proved in zip(pair.python().items(), result, strict=True):
                if ours != proved:
                    message = f"{self.subject}: {_difference(name, ours, proved)}"
                    raise Failure("not what was proved", message, **pair.shown)
            yield pair.tags | ({LARGE} if size > 30 else set())


def _difference(name: str, ours: list[Number], proved: list[Number]) -> str:
    for position, (a, b) in enumerate(zip(ours, proved, strict=False), 1):
        if a != b:
            return f"entry {position} of the {name} is {show(a)} in Python, but {show(b)} in Coq"
    return f"the {name} have {len(ours)} entries in Python, but {len(proved)} in Coq"


def gadget_pair(
    reduction: Reduction,
    source: Any,
    source_term: str,
    witness: list[int],
    upgrades: Callable[[Instance], Solution],
    tags: set[str],
) -> Pair:
    """The gadget, the forward map of a witness, and the backward map of some upgrades."""
    name, gadget = reduction.name, reduction.build(source)
    solution = upgrades(gadget)

    def python() -> Fields:
        return {
            **network_fields(gadget),
            "threshold": [gadget.threshold],
            **solution_fields(gadget, reduction.forward(source, witness)),
            "witness mapped back": list(reduction.backward(source, solution)),
        }

    term = (
        f"let K := {source_term} in gadget_fields ({name} K) ({name}_threshold K) "
        f"({name}_forward K (map Z.to_nat {integers(witness)})) "
        f"({name}_backward K {solution_term(gadget, solution)})"
    )
    return Pair(term, python, {"source": source}, tags)


def knapsack_gadget(reduction: Reduction) -> Tie:
    def pair(draw: Random, size: int, turn: int) -> Pair:
        unit = max(1, int(_UNITS[turn % 3]))
        knapsack = sized.knapsack(draw, size, unit, unit)
        amounts = [item.weight + by for item in knapsack.items for by in (0, 0, Fraction(-1, 3))]

        def upgrades(gadget: Instance) -> Solution:
            # Each item's edge gets exactly the item's weight, or just less, or any other amount.
            edges = [edge for edge in gadget.edges if edge.max_upgrade]
            own = (3 * (i * size // len(edges)) + draw.randrange(3) for i in range(len(edges)))
            chosen = (amounts[i] if draw.random() < 0.8 else draw.choice(amounts) for i in own)
            return Solution([], {edge.id: by for edge, by in zip(edges, chosen, strict=True)})

        packing = [i for i in range(size) if draw.random() < 0.6]
        tags = {HUGE} if unit > 1 else set()
        return gadget_pair(reduction, knapsack, knapsack_term(knapsack), packing, upgrades, tags)

    return Tie(f"the {reduction.name} gadget and its witness maps", pair)


def _set_cover_pair(draw: Random, size: int, turn: int) -> Pair:
    count = draw.randint(1, 1 + size // 2)
    sets = [draw.sample(range(size), draw.randint(0, min(size, 4))) for _ in range(count)]
    family = SetCover(size, sets, draw.randint(0, count))
    holders = [i for i, members in enumerate(sets) for _ in members]
    term = (
        f"(family {size} {count} {integers(holders)} {integers(x for s in sets for x in s)} "
        f"{family.size})"
    )

    def upgrades(gadget: Instance) -> Solution:
        shares = (0, 0, 0, Fraction(1, 2), Fraction(1, 3), 1)
        return Solution([], {edge.id: draw.choice(shares) for edge in gadget.edges})

    return gadget_pair(
        BIPARTITE, family, term, draw.sample(range(count), count // 2), upgrades, set()
    )


def _network(draw: Random, layout: sized.Layout, size: int, turn: int, **options: Any) -> Instance:
    unit = _UNITS[turn % 3]
    units: dict[str, Any] = {"length_unit": unit, "cost_unit": min(unit, 1), "weight_unit": unit}
    return sized.network(draw, layout, size, **units | options)


def _tags(instance: Instance) -> set[str]:
    return {HUGE} if max(instance.weights.values()) > 2**64 else set()


def _algorithm(name: str, solver: Callable[[Instance], Answer], instance: Instance) -> Pair:
    def python() -> Fields:
        answer = solver(instance)
        return {**solution_fields(instance, answer.solution), "covered weight": [answer.bound]}

    term = f"let I := {network_term(instance)} in solution_fields I ({name} I)"
    return Pair(term, python, {"instance": instance}, _tags(instance))


def greedy(several: bool) -> Tie:
    def pair(draw: Random, size: int, turn: int) -> Pair:
        count = draw.choice([2, 3, size // 2 + 1, size]) if several else 1
        star = _network(draw, "star", size, turn, hops=1, facilities=count, uniform="w")
        return _algorithm("greedy", star_greedy, star)

    return Tie(f"the greedy with {'any p' if several else 'p = 1'}", pair)


def _path_pair(draw: Random, size: int, turn: int) -> Pair:
    path = _network(draw, "path", size, turn, hops=draw.randint(1, 2 + size // 4))
    return _algorithm("algorithm_one", algorithm_one, path)


def _tree_pair(draw: Random, size: int, turn: int) -> Pair:
    layouts: tuple[sized.Layout, ...] = ("deep", "bushy", "tree")
    tree = _network(draw, draw.choice(layouts), size, turn, length_unit=1, cost_unit=1)
    if size > 12:  # The tables have n² R B cells, and Coq computes slowly.
        weights = {node: int(weight) % 10 for node, weight in tree.weights.items()}
        tree = replace(tree, weights=weights, radius=min(tree.radius, 3))
    tree = replace(tree, budget=min(tree.budget, Fraction(7, 2) if size > 8 else 6))

    def python() -> Fields:
        answer = algorithm_two(tree)
        fields = {"site": solution_fields(tree, answer.solution)["sites"], "weight": [answer.bound]}
        for which, root in (("first", 0), ("last", size - 1)):
            table = TreeTable(tree, root)
            row = [table.f(root, 0, b) for b in range(table.budget + 1)]
            fields[f"values f(v, 0, b) at the {which} node"] = row
        return fields

    return Pair(f"table_fields {network_term(tree)}", python, {"instance": tree}, _tags(tree))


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
    layout: sized.Layout = "forest" if turn % 2 and size > 12 else "network"
    network = _network(draw, layout, max(2, size), turn, facilities=2 + size // 20)
    cases = list(_solutions(draw, network))
    instance, solution = cases[turn % len(cases)]

    def python() -> Fields:
        found = check(instance, solution)
        return {
            "verdict": [int(found.valid)],
            "covered nodes": [list(instance.weights).index(node) for node in found.covered],
            "covered weight": [] if found.covered_weight is None else [found.covered_weight],
        }

    term = f"verdict_fields {network_term(instance)} {solution_term(instance, solution)}"
    tags = _tags(instance) | {VALID if check(instance, solution).valid else INVALID}
    return Pair(term, python, {"instance": instance, "solution": solution}, tags)


BIPARTITE_GADGET = Tie("the bipartite gadget and its witness maps", _set_cover_pair)
ALGORITHM_ONE = Tie("Algorithm 1", _path_pair)
ALGORITHM_TWO = Tie("Algorithm 2", _tree_pair, (1, 2, 3, 4, 5, 5, 6, 7, 8, 11, 20, 40))
CHECKER = Tie("the checker", _checker_pair, (*range(1, 12), *range(3, 14), 33, 20, 40, 5, 31))
