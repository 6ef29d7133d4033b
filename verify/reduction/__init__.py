"""The checks that this project's reductions get, and a lighter set for their altered variants."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from problems.knapsack import Knapsack
from problems.network import Edge, Instance, Node, shape_of
from problems.numbers import Number
from reductions import Reduction
from verify import Cases, Check, Claim, Effort
from verify.decision import knapsack as knapsacks
from verify.decision.knapsack import KnapsackGrid
from verify.decision.up_mclp import MOVED, WASTED, numbers_in
from verify.engine.methods import fuzz, sweep
from verify.networks import with_edges
from verify.optima import PATHS
from verify.reduction.checks import BOTH_ANSWERS, Examination
from verify.reduction.ends import NO, YES
from verify.reduction.examiner import HEAVY_ITEM, Examiner
from verify.reduction.ready import UP_TO_LABELS
from verify.reduction.symbolic import proof

AGREEMENT = ("fuzzed", "exhausted", "every witness mapped")
"""The names of the checks in which a paper's gadget and its knapsack must give the same answer."""


def paper_promises(shape: str, knapsack: Knapsack, gadget: Instance) -> dict[str, bool]:
    """What Theorems 3 and 5 promise of a gadget, measured on the one that was built."""
    items, edges, numbers = len(knapsack.items), gadget.edges, numbers_in(gadget)
    given = [knapsack.capacity, knapsack.target or 0]
    given += [x for item in knapsack.items for x in (item.weight, item.value)]
    longer = int(max(numbers)).bit_length() - int(max(given)).bit_length()
    return {
        f"a {shape}": getattr(shape_of(gadget), shape),
        "the stated number of facilities": gadget.facilities == (1 if shape == "star" else items),
        "uniform costs and bounds": len({(edge.cost, edge.max_upgrade) for edge in edges}) == 1,
        "bounds below the lengths": all(edge.max_upgrade < edge.length for edge in edges),
        "integer data": all(number.denominator == 1 for number in numbers),
        "at most 2n nodes": len(gadget.weights) <= 2 * items,
        "at most 2 log n + 2 more bits in a number": longer <= 2 * items.bit_length() + 2,
    }


def paper_gadget(reduction: Reduction, effort: Effort, most_value: int) -> list[Check]:
    """`most_value` is that of an item in the standard sweep."""
    solvers, oracle = ("tree", PATHS, "brute-force"), Examiner(reduction, [UP_TO_LABELS])
    examiner = Examiner(reduction, solvers, partial(paper_promises, reduction.name))
    grid = KnapsackGrid(*effort.pick((2, 3, 3), (3, 3, most_value), (4, 4, 3)))
    smallest = KnapsackGrid(*effort.pick((2, 2, 1), (2, 3, 2), (3, 2, 2)))
    examples = effort.pick(60, 500, 5_000)
    drawn = (
        f"{examples:,} or more knapsacks of up to 6 items, some with numbers beyond 2^63, asked at "
        f"the optimum, just above it and elsewhere; gadgets solved by {', '.join(solvers)} (brute "
        "force up to 8 nodes)"
    )
    needs = {YES: 0.25, NO: 0.25, HEAVY_ITEM: 0.05, MOVED: 0.03, WASTED: 0.03}
    listed = f"every integer witness mapped both ways, for {smallest}"
    shards, size = effort.pick(1, 2, 32), f"n ≤ {grid.items}"
    checks = [
        fuzz(examiner.varied_witnesses, knapsacks.instances(), examples, drawn, needs),
        sweep(oracle.same_answer, grid, "", BOTH_ANSWERS, shards, size),
        sweep(oracle.every_witness, smallest, listed, {YES: 1}, effort.pick(1, 1, 8)),
    ]
    planted = Examination(examiner, effort).planted()
    return [*map(Check.named, checks, AGREEMENT), planted, proof(oracle, effort.pick(4, 8, 11))]


def light_checks(examiner: Examiner, effort: Effort, shrink: bool = True) -> list[Check]:
    """For a change to a paper's gadget. The sweep and Z3 get the oracle alone."""
    oracle, grid = Examiner(examiner.reduction), KnapsackGrid(2, 3, 2)

    def both(knapsack: Knapsack) -> Cases:
        yield from oracle.same_answer(knapsack)
        if knapsack.weight_of(range(len(knapsack.items))) <= 3:
            yield from oracle.every_witness(knapsack)

    near, examples = examiner.varied_witnesses, effort.pick(30, 60, 500)
    drawn = f"{examples} or more knapsacks of up to 3 items"
    listed = f"{grid}; every integer witness where the total weight is at most 3"
    return [
        fuzz(near, knapsacks.instances(3), examples, drawn, BOTH_ANSWERS, shrink=shrink),
        sweep(both, grid, listed, BOTH_ANSWERS),
        proof(oracle, effort.pick(3, 4, 8), split=False),
    ]


def variant(name: str, statement: str, reduction: Reduction, sound: bool = False) -> Claim:
    """A changed gadget, which the checks must catch unless it is `sound`."""
    checks = partial(light_checks, Examiner(reduction), shrink=sound)
    section = "slack" if sound else "broken"
    return Claim(f"{section}-{name}", statement, checks, "holds" if sound else "refuted", section)


slack = partial(variant, sound=True)


def altered(base: Reduction, **changes: Callable[[Any, Any], Any]) -> Reduction:
    """The same gadget with other fields, each worked out from the source and the true gadget."""

    def build(source: Any) -> Any:
        gadget = base.build(source)
        return replace(gadget, **{name: new(source, gadget) for name, new in changes.items()})

    return replace(base, build=build, offset=None)


def with_edges_to(base: Reduction, letter: str, **fields: Any) -> Reduction:
    """The same gadget with other fields on the edges to the nodes whose names start so."""

    def change(edge: Edge) -> Edge:
        return replace(edge, **fields) if str(edge.target)[0] == letter else edge

    return replace(base, build=lambda source: with_edges(base.build(source), change))


def shifted(base: Reduction, field: str, by: int) -> Reduction:
    """The same gadget with that much more in one field: its own, or that of each edge."""

    def more(holder: Any) -> Any:
        if hasattr(holder, field):
            return replace(holder, **{field: getattr(holder, field) + by})
        return with_edges(holder, more)

    return replace(base, build=lambda source: more(base.build(source)), offset=None)


def with_heavy_weight(base: Reduction, weight: Callable[[list[Number]], Number]) -> Reduction:
    """The gadget with another W, made from the values, and T to match. W is the sites' weight."""

    def heavy(knapsack: Knapsack) -> dict[Node, Number]:
        sites = base.forward(knapsack, []).facilities
        return dict.fromkeys(sites, weight([item.value for item in knapsack.items]))

    return altered(
        base,
        weights=lambda k, gadget: gadget.weights | heavy(k),
        threshold=lambda k, _: sum(heavy(k).values()) + k.target,
    )
