"""Coq is run beside the Python, on the same inputs, and the results are compared field by field.

For the paper's algorithms and the checker, Coq has copies of its own, and only this ties them to
the Python. For a reduction, it tests the translation.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain
from random import Random
from typing import Any, NamedTuple

from problems.checker import check
from problems.network import Edge, Instance, Solution
from problems.numbers import Number, show
from reductions import Reduction
from solvers.common.answer import Answer
from verify import Cases, Effort, Failure, Tally, Undecided
from verify.decision import KNAPSACK, READY
from verify.networks import Layout, network, with_edges
from verify.proofs import coq, exchange
from verify.proofs.exchange import Fields, network_term, solution_fields, solution_term
from verify.proofs.translate import file_of

LARGE, HUGE, EQUAL = "over 30 nodes", "numbers beyond 2^64", "ties among the values"
VALID, INVALID, MAPPED = "valid solution", "invalid solution", "witnesses mapped"
_UNITS: tuple[Number, ...] = (1, 2**66, Fraction(1, 6))
"""Taken in turn, so that each comes at small and at large sizes."""


class Pair(NamedTuple):
    """One input, as a Coq term that computes some fields, and as Python that computes the same."""

    term: str
    python: Callable[[], Fields]
    shown: dict[str, object]
    tags: set[str]


@dataclass(frozen=True, eq=False)
class Tie:
    subject: str
    pair: Callable[[Random, int, int], Pair] = field(repr=False)
    """Draws an input, given its number of items or nodes and its turn."""
    sizes: Sequence[int]
    needs: Mapping[str, float]
    refutes: bool = True
    """Whether a difference is a fault in the Python. If not, it only leaves it without a proof."""

    def pairs(self, seed: int, effort: Effort) -> list[Pair]:
        draw, every = Random(f"{seed} {self.subject}"), range(min(self.sizes), max(self.sizes) + 1)
        sizes = [*every] * 3 if effort is Effort.DEEP else self.sizes
        drawn = ((size, self.pair(draw, size, turn)) for turn, size in enumerate(sizes))
        return [p._replace(tags=p.tags | {LARGE}) if size > 30 else p for size, p in drawn]


def compare(groups: list[Sequence[Tie]], seed: int, effort: Effort, code: coq.Files) -> list[Tally]:
    """A tally for each group of ties. Coq runs once for all."""
    pairs = {tie: tie.pairs(seed, effort) for tie in dict.fromkeys(chain(*groups))}
    terms = [pair.term for some in pairs.values() for pair in some]
    results = iter(exchange.evaluate(terms, ", ".join(tie.subject for tie in pairs), code))
    evaluated = {tie: [(pair, next(results)) for pair in some] for tie, some in pairs.items()}

    def holds(tie: Tie) -> Cases:
        for pair, result in evaluated[tie]:
            for (name, ours), proved in zip(pair.python().items(), result, strict=True):
                if ours != proved:
                    message = f"{tie.subject}: {_difference(name, ours, proved)}"
                    if not tie.refutes:
                        raise Undecided(f"Coq and the Python differ on {message}")
                    raise Failure("not what was proved", message, **pair.shown)
            yield pair.tags

    tallies = [Tally() for _ in groups]
    for tally, group in zip(tallies, groups, strict=True):
        for tie in group:
            tally.examine(holds, tie)
    return tallies


def _difference(name: str, ours: list[Number], proved: list[Number]) -> str:
    for position, (a, b) in enumerate(zip(ours, proved, strict=False), 1):
        if a != b:
            return f"entry {position} of the {name} is {show(a)} in Python, but {show(b)} in Coq"
    return f"the {name} have {len(ours)} entries in Python, but {len(proved)} in Coq"


def translation(reduction: Reduction) -> Tie:
    file, problem = file_of(reduction), reduction.source or KNAPSACK
    _, cases = READY[id(problem)]

    def pair(draw: Random, size: int, turn: int) -> Pair:
        source, planted = cases.planted(draw, size, size, 2**size)
        source = cases.tightened(source, planted) if turn % 2 else source
        calls = {"build": [source]}
        if (witness := problem.solve(source)) is not None:
            over = reduction.forward(source, witness)
            if isinstance(over, Solution):  # Some upgrades fall just short.
                short = {e: x - Fraction(draw.randrange(2), 3) for e, x in over.upgrades.items()}
                over = Solution(over.facilities, short)
            calls |= {"forward": [source, witness], "backward": [source, over]}

        def python() -> Fields:
            results: dict[str, list[Any]] = {name: [] for name in calls}
            for name, given in calls.items():
                with suppress(Exception):  # Coq's None is the empty list too.
                    results[name].append(getattr(reduction, name)(*given))
            return {f"results of {name}": exchange.shown(some) for name, some in results.items()}

        terms = (f"{file}.{f} {' '.join(map(exchange.term, given))}" for f, given in calls.items())
        term = f"[{'; '.join(f'wholes (shown ({one}))' for one in terms)}]"
        return Pair(term, python, {"source": source}, set() if witness is None else {MAPPED})

    return Tie("the translation, on small inputs", pair, range(2, 6), {MAPPED: 0.05}, refutes=False)


def algorithm(name: str, pair: Callable[[Random, int, int], Pair]) -> Tie:
    return Tie(f"{name}, on each size from 1 to 40 nodes", pair, range(1, 41), {EQUAL: 0.3})


def drawn_network(draw: Random, layout: Layout, size: int, turn: int, **options: Any) -> Instance:
    """Most have only a few different numbers, so that each rule for breaking a tie is used."""
    unit = _UNITS[turn % 3]
    units: dict[str, Any] = {"length_unit": unit, "cost_unit": min(unit, 1), "weight_unit": unit}
    if turn % 4 == 3:
        return network(draw, layout, size, **units | options)
    long, dear, heavy = (options.pop(name, unit) for name, unit in units.items())
    few = network(draw, layout, size, **options)
    return with_edges(
        replace(
            few,
            weights={node: (1 + weight % 2) * heavy for node, weight in few.weights.items()},
            radius=few.radius * long,
            budget=few.budget * long * dear,
        ),
        lambda e: Edge(e.source, e.target, e.length * long, e.max_upgrade * long, e.cost * dear),
    )


def tags_of(instance: Instance) -> set[str]:
    weights, edges = instance.weights.values(), [(e.length, e.cost) for e in instance.edges]
    met = {
        HUGE: max(weights) > 2**64,
        EQUAL: len({*weights}) < len(weights) and len({*edges}) < len(edges),
    }
    return {tag for tag, yes in met.items() if yes}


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

    term = f"verdict_fields {network_term(instance)} {solution_term(instance, solution)}"
    tags = tags_of(instance) | {VALID if check(instance, solution).valid else INVALID}
    return Pair(term, python, {"instance": instance, "solution": solution}, tags)


CHECKER = Tie(
    "the checker, on up to 40 nodes",
    _checker_pair,
    (*range(1, 12), *range(3, 14), 33, 20, 40, 5, 31),
    dict.fromkeys((LARGE, HUGE, VALID, INVALID), 0.05),
)
