"""The paper's own results."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from random import Random

from problems.knapsack import Knapsack
from problems.network import Instance, example_one, shape_of
from problems.numbers import Number
from reductions.gadget import GADGETS
from solvers.paper.algorithm_two import TreeTable
from solvers.paper.rounding import CASE_1, CASE_2_DOWN, CASE_2_UP, UNUSED
from verify.cases import sized
from verify.cases.grids import HALF, NetworkGrid
from verify.cases.mid_size import Known
from verify.cases.strategies import Numbers, ShapeName, fractional_solutions
from verify.claims.network_checks import fuzz_networks, sample_mid_size, sweep_networks
from verify.claims.reduction_checks import paper_gadget
from verify.engine.claim import Cases, Check, Claim, Effort, Failure
from verify.engine.methods import example, fuzz, sample
from verify.proofs import ties
from verify.proofs.evidence import Theorem
from verify.properties.at_scale import finds_the_optimum
from verify.properties.integrality import (
    FRACTIONAL,
    SUM_DECIDES,
    integer_spending_suffices,
    integer_table_matches_milp,
    integers_match_milp_and_z3,
    integers_suffice,
    rounding_is_safe,
)
from verify.properties.optimality import BINDS, HELP, agreed_answers, solvers_agree
from verify.properties.reduction import Examiner


def broken_promise(shape: str, knapsack: Knapsack, gadget: Instance) -> str | None:
    """What Theorems 3 and 5 promise of a gadget, measured on the one that was built."""
    items, edges = len(knapsack.items), gadget.edges
    numbers = [*gadget.weights.values(), gadget.radius, gadget.budget, gadget.threshold or 0]
    numbers += [x for edge in edges for x in (edge.length, edge.max_upgrade, edge.cost)]
    given = [
        knapsack.capacity,
        knapsack.target or 0,
        *(x for i in knapsack.items for x in (i.weight, i.value)),
    ]
    promises = {
        f"a {shape}": getattr(shape_of(gadget), shape),
        "the stated number of facilities": gadget.facilities == (1 if shape == "star" else items),
        "uniform costs and bounds": len({(edge.cost, edge.max_upgrade) for edge in edges}) == 1,
        "bounds below the lengths": all(edge.max_upgrade < edge.length for edge in edges),
        "integer data": all(number.denominator == 1 for number in numbers),
        "at most 2n nodes": len(gadget.weights) <= 2 * items,
        "numbers at most 2 log n + 2 bits longer than the knapsack's": int(
            max(numbers)
        ).bit_length()
        <= int(max(given)).bit_length() + 2 * items.bit_length() + 2,
    }
    return next(
        (f"the theorem promises {words}" for words, kept in promises.items() if not kept), None
    )


def _gadget(shape: str) -> Callable[[Effort], list[Check]]:
    def promises(knapsack: Knapsack, gadget: Instance) -> str | None:
        return broken_promise(shape, knapsack, gadget)

    return lambda effort: paper_gadget(
        Examiner(GADGETS[shape], ("tree", "milp", "brute-force"), promises), effort
    )


def _algorithm(
    solver: str,
    shape: ShapeName,
    numbers: tuple[Numbers, ...],
    uniform: bool = False,
    several: bool = False,
) -> Callable[[Effort], list[Check]]:
    def checks(effort: Effort) -> list[Check]:
        holds = solvers_agree(solver, "brute-force")
        grid = NetworkGrid(
            shape, effort.pick(3, 4, 6), facilities=(2, 3) if several else (1,), uniform=uniform
        )
        if several:
            grid = replace(
                grid, nodes=max(4, grid.nodes), radii=effort.pick((1,), (1, 2), (1, 2, 3))
            )
        examples = effort.pick(100, 500, 5_000)
        return [
            fuzz_networks(holds, examples, shape, numbers, uniform=uniform, several=several),
            sweep_networks(holds, grid),
            _larger(solver, shape, several, effort),
        ]

    return checks


def _larger(solver: str, shape: ShapeName, several: bool, effort: Effort) -> Check:
    holds, examples = finds_the_optimum(solver), effort.pick(6, 12, 300)
    if shape == "star":
        return sample_mid_size(
            holds, examples, ["star"], (30, 60), (2, 5, 9) if several else (1,), uniform="w"
        )
    if shape == "path":
        return sample_mid_size(holds, examples, ["path"], (30, 60), hops=5, most_budget=16)

    def long_routes(draw: Random, _: int) -> Known:
        layout: sized.Layout = draw.choice(("deep", "path"))
        tree = sized.network(
            draw, layout, draw.randint(7, 10), hops=3, length_unit=2, most_budget=9
        )
        return Known(tree, tree)

    scope = "trees of 7 to 10 nodes with routes of several edges and upgrades of up to 8"
    return sample(holds, long_routes, examples, scope, {HELP: 0.3})


def _integer_tree(draw: Random, turn: int) -> Instance:
    layouts: tuple[sized.Layout, ...] = ("deep", "bushy", "tree")
    nodes = (10, 16, 24, 40)[turn % 4]
    tree = sized.network(draw, layouts[turn % 3], nodes, hops=draw.randint(1, 3), most_budget=20)
    return replace(tree, budget=tree.budget + draw.choice((0, HALF, Fraction(9, 10))))


def _integrality(shape: ShapeName, several: bool) -> Callable[[Effort], list[Check]]:
    def checks(effort: Effort) -> list[Check]:
        examples = effort.pick(80, 500, 5_000)
        grid = NetworkGrid(shape, effort.pick(3, 4, 6), budgets=(1, 1 + HALF, 3))
        needs = {FRACTIONAL: 0.8, CASE_1: 0.2, CASE_2_UP: 0.05, CASE_2_DOWN: 0.02}
        if several:
            edges = ((2, 1, 1), (3, 2, 2), (1, 0, 1))[: effort.pick(2, 2, 3)]
            grid = NetworkGrid(
                shape, effort.pick(3, 4, 4), edges, (1, 2), (1 + HALF, Fraction(7, 2)), (1, 2)
            )
            needs[UNUSED] = 0.2
        return [
            fuzz_networks(
                integers_match_milp_and_z3,
                examples,
                shape,
                several=several,
                against="real upgrades in the MILP and in Z3",
            ),
            sweep_networks(integers_suffice, grid),
            fuzz(
                rounding_is_safe(),
                fractional_solutions(shape, several),
                effort.pick(100, 250, 5_000),
                f"the proof's rounding, step by step, from fractional solutions on {shape}s of 3 "
                "to 8 nodes",
                needs,
            ),
            sample(
                rounding_is_safe(),
                lambda draw, turn: sized.fractional_start(
                    draw, "network" if several else "bushy" if turn % 3 else "tree", 9 + turn % 32
                ),
                effort.pick(10, 32, 1_000),
                f"the same on {'networks' if several else 'bushy trees'} of 9 to 40 nodes",
                {SUM_DECIDES: 0.1},
            ),
            *[
                sample(
                    integer_table_matches_milp,
                    _integer_tree,
                    effort.pick(8, 24, 600),
                    "integer trees of 10 to 40 nodes; a table of integer upgrades against real "
                    "ones in the MILP",
                    {HELP: 0.5, BINDS: 0.3},
                )
            ]
            * (not several),
        ]

    return checks


def _corollary(effort: Effort) -> list[Check]:
    grid = NetworkGrid("tree", effort.pick(3, 4, 6), radii=(1, 3), budgets=(1 + HALF, 3))
    return [
        fuzz_networks(integer_spending_suffices, effort.pick(100, 500, 5_000), "tree"),
        sweep_networks(integer_spending_suffices, grid),
    ]


def example_one_values() -> dict[str, Number]:
    """The three numbers that Example 1 states, recomputed."""
    tree = example_one()
    table = TreeTable(tree, "v1")
    best = agreed_answers(tree, ["algorithm2", "brute-force", "tree", "milp"])[0].bound
    return {
        "f(v2, 1, 2)": table.f("v2", 1, 2),
        "f(v1, 0, 3)": table.f("v1", 0, 3),
        "the optimum": best,
    }


EXAMPLE_ONE_PRINTED = {"f(v2, 1, 2)": 4, "f(v1, 0, 3)": 7, "the optimum": 7}


def _example_one(tree: Instance) -> Cases:
    for name, value in example_one_values().items():
        if value != EXAMPLE_ONE_PRINTED[name]:
            raise Failure(
                "wrong value", f"{name} is {value}, not {EXAMPLE_ONE_PRINTED[name]}", instance=tree
            )
        yield set()


def _theorem(
    name: str, file: str, example: int, covers: str, tie: ties.Tie | None = None
) -> Theorem:
    return Theorem(
        {f"Statements.{name}": file, f"Statements.example_{example}": "Examples"}, covers, tie
    )


_OPTIMAL = "optimal for all real data, with the nodes numbered {}; the running time is not proved"
_STAR, _PATH = _OPTIMAL.format("from the centre"), _OPTIMAL.format("along the path")
_REDUCES = (
    "both witness maps, over real upgrades, and the gadget's shape, uniformity and size; that "
    "KNAPSACK is NP-hard and Up-MCLP is in NP is not proved"
)
_INTEGER = "under A1 and A2, for real weights and budget, by another argument than the paper's"

THEOREMS = {
    "thm1": _theorem("theorem_1", "GreedyProof", 1, _STAR, ties.greedy(several=False)),
    "thm2": _theorem("theorem_2", "GreedyProof", 2, _STAR, ties.greedy(several=True)),
    "thm3": _theorem("theorem_3", "StarProof", 3, _REDUCES, ties.knapsack_gadget(GADGETS["star"])),
    "thm4": _theorem("theorem_4", "AlgorithmOneProof", 4, _PATH, ties.ALGORITHM_ONE),
    "thm5": _theorem("theorem_5", "PathProof", 5, _REDUCES, ties.knapsack_gadget(GADGETS["path"])),
    "thm6": _theorem("theorem_6", "Integrality", 6, _INTEGER),
    "cor1": _theorem("corollary_1", "Integrality", 6, _INTEGER),
    "thm7": _theorem("theorem_7", "Integrality", 7, _INTEGER),
    "thm8": _theorem(
        "theorem_8",
        "AlgorithmTwoProof",
        6,
        "the recurrence on the binary tree gives the optimal site and weight, under A1 and A2; "
        "tracing the upgrades back and the running time are not proved",
        ties.ALGORITHM_TWO,
    ),
}
_RATIONAL: tuple[Numbers, ...] = ("integer", "rational")

_TESTED = [
    Claim(
        "thm1",
        "The greedy is optimal for one facility on a star with uniform weights",
        _algorithm("star-greedy", "star", _RATIONAL, uniform=True),
    ),
    Claim(
        "thm2",
        "It extends to p facilities",
        _algorithm("star-greedy", "star", _RATIONAL, uniform=True, several=True),
    ),
    Claim("thm3", "KNAPSACK reduces to one facility on a weighted star", _gadget("star")),
    Claim(
        "thm4",
        "Algorithm 1, once mended, is optimal for one facility on a path",
        _algorithm("algorithm1", "path", _RATIONAL),
    ),
    Claim("thm5", "KNAPSACK reduces to p facilities on a path", _gadget("path")),
    Claim(
        "thm6",
        "Integer upgrades suffice for one facility on an integer tree",
        _integrality("tree", several=False),
    ),
    Claim("cor1", "There, integer spending on each edge suffices too", _corollary),
    Claim(
        "thm7",
        "Integer upgrades suffice on any integer network, for any p",
        _integrality("network", several=True),
    ),
    Claim(
        "thm8",
        "Algorithm 2 is optimal for one facility on an integer tree",
        _algorithm("algorithm2", "tree", ("integer",)),
    ),
    Claim(
        "example1",
        "The values in Example 1 are right",
        lambda _: [
            example(
                _example_one, example_one(), "two entries of f, and the optimum by four solvers"
            )
        ],
    ),
]
CLAIMS = [THEOREMS[c.id].supports(c) if c.id in THEOREMS else c for c in _TESTED]
