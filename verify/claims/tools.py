"""This project's own solvers, and the tools on which the other claims lean."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from hypothesis import strategies as st

from problems.knapsack import Knapsack, Packing, packing_fault
from problems.network import Instance, Solution
from solvers.knapsack_dp import dense, knapsack_dp, sparse
from verify.cases.grids import NetworkGrid
from verify.cases.strategies import Numbers, ShapeName, knapsacks, networks, one_of
from verify.claims.network_checks import fuzz_networks, sweep_networks
from verify.engine.claim import Cases, Check, Claim, Effort, Failure, Property
from verify.engine.methods import fuzz
from verify.properties.optimality import BEYOND_64_BITS, HELP, all_solvers_agree, solvers_agree
from verify.smt.reals import encoding_matches_checker

_ANY: tuple[Numbers, ...] = ("integer", "rational", "huge")
_CAPACITY_BINDS = "the capacity binds"


def _new_solver(name: str, shape: ShapeName) -> Callable[[Effort], list[Check]]:
    def checks(effort: Effort) -> list[Check]:
        grid = NetworkGrid(
            "path" if shape == "path" else "tree",
            effort.pick(3, 4, 5),
            ((1, 0, 1), (2, 1, 1), (3, 2, 2)),
            (1, 3),
            (1, 4),
            (1, 2),
        )
        return [
            fuzz_networks(
                solvers_agree(name, "brute-force", "milp"),
                effort.pick(60, 120, 3_000),
                shape,
                _ANY,
                several=True,
                against="the oracle and the MILP",
            ),
            fuzz_networks(
                solvers_agree(name, "milp"),
                effort.pick(20, 30, 500),
                shape,
                several=True,
                against="the MILP",
                nodes=(12, 24),
            ),
            sweep_networks(solvers_agree(name, "brute-force"), grid),
        ]

    return checks


def _milp(effort: Effort) -> list[Check]:
    holds = solvers_agree("milp", "milp-compact", "brute-force")
    return [fuzz_networks(holds, effort.pick(60, 120, 3_000), "network", _ANY, several=True)]


def _all_solvers(effort: Effort) -> list[Check]:
    shapes: list[ShapeName] = ["star", "path", "tree"]
    strategy = st.one_of(
        [
            networks(shape, _ANY, uniform=uniform, several=not uniform)
            for shape in shapes
            for uniform in (False, True)
        ]
    )
    scope = (
        "stars, paths and trees of up to 6 nodes with integer, rational or huge data; Algorithm "
        "2 where R and B are at most 20"
    )
    return [
        fuzz(
            all_solvers_agree,
            strategy,
            effort.pick(60, 120, 3_000),
            scope,
            {BEYOND_64_BITS: 0.05, HELP: 0.1},
        )
    ]


def packs_the_most(pack: Callable[[Knapsack], Packing]) -> Property:
    def holds(knapsack: Knapsack) -> Cases:
        every = range(len(knapsack.items))
        subsets = (s for size in range(len(every) + 1) for s in combinations(every, size))
        best = max(
            knapsack.value_of(s) for s in subsets if knapsack.weight_of(s) <= knapsack.capacity
        )
        packing = pack(knapsack)
        if fault := packing_fault(knapsack.with_target(best), packing):
            raise Failure("wrong packing", fault, knapsack=knapsack, packing=packing)
        yield {_CAPACITY_BINDS} if knapsack.weight_of(every) > knapsack.capacity else set()

    return holds


def _every_knapsack_method(knapsack: Knapsack) -> Cases:
    yield from packs_the_most(lambda k: knapsack_dp(k).items)(knapsack)
    weights, values = (
        [int(i.weight) for i in knapsack.items],
        [int(i.value) for i in knapsack.items],
    )
    yield from packs_the_most(lambda k: sparse(weights, values, int(k.capacity))[1])(knapsack)
    if max(weights) <= knapsack.capacity < 1000:
        yield from packs_the_most(lambda k: dense(weights, values, int(k.capacity))[1])(knapsack)


@st.composite
def _any_solutions(draw: st.DrawFn) -> tuple[Instance, Solution]:
    """Valid or not: upgrades may pass their bounds or the budget, and a site may be missing."""
    instance = draw(networks("network", ("integer", "rational"), several=True))
    sites = draw(st.permutations(list(instance.weights)))[
        : instance.facilities - (draw(st.integers(0, 19)) == 7)
    ]
    shares = one_of(0, 0, 0, 1, 1, 1, 1, Fraction(1, 2), Fraction(1, 3), Fraction(101, 100))
    upgrades = {edge: edge.max_upgrade * draw(shares) for edge in instance.edges}
    if draw(st.booleans()):
        instance = replace(instance, budget=sum(edge.cost * by for edge, by in upgrades.items()))
    return instance, Solution(sites, {edge.id: by for edge, by in upgrades.items()})


CLAIMS = [
    Claim(
        "solver-path",
        "The interval table is optimal for any p on a path",
        _new_solver("path", "path"),
    ),
    Claim(
        "solver-tree",
        "The tree solver is optimal for any p on a forest",
        _new_solver("tree", "forest"),
    ),
    Claim("solver-milp", "Both MILP models are optimal on any network", _milp),
    Claim("solvers-agree", "All solvers that fit an instance agree on it", _all_solvers),
    Claim(
        "knapsack-dp",
        "The dense and the sparse knapsack DP are optimal",
        lambda effort: [
            fuzz(
                _every_knapsack_method,
                knapsacks(8),
                effort.pick(60, 200, 3_000),
                "up to 8 items; against every subset",
                {_CAPACITY_BINDS: 0.3},
            )
        ],
    ),
    Claim(
        "smt-encoding",
        "Z3's formula judges a solution as the checker does",
        lambda effort: [
            fuzz(
                encoding_matches_checker,
                _any_solutions(),
                effort.pick(80, 150, 3_000),
                "valid and invalid solutions on networks of up to 6 nodes",
                {"valid": 0.2, "invalid": 0.05, "some uncovered": 0.05},
            )
        ],
    ),
]
