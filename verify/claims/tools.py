"""This project's own solvers, and the tools on which the other claims lean."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from hypothesis import strategies as st

from problems.network import Instance, Solution
from verify.cases import sized
from verify.cases.grids import NetworkGrid
from verify.cases.lists import edge_knapsack, many_groups, two_lists
from verify.cases.mid_size import Known, known, near_64_bits
from verify.cases.sized import Layout
from verify.cases.strategies import Numbers, ShapeName, knapsacks, networks, one_of
from verify.claims.network_checks import fuzz_networks, sample_mid_size, sweep_networks
from verify.engine.claim import Check, Claim, Effort, Property
from verify.engine.methods import fuzz, sample
from verify.properties.at_scale import (
    CHANGED,
    SHORT,
    finds_the_optimum,
    obeys_the_relations,
    stops_safely,
)
from verify.properties.bounds import (
    BELOW_TOTAL,
    RULES_OUT,
    SEVERAL_ROUTES,
    covering_bounds_hold,
    relaxation_holds,
    shared_rows_cut_no_optimum,
    site_bounds_hold,
)
from verify.properties.kernels import (
    BOTH_BIND,
    CAPACITY_BINDS,
    combines_best,
    every_knapsack_method,
    matches_a_plain_list,
    sums_are_right,
)
from verify.properties.optimality import BEYOND_64_BITS, HELP, all_solvers_agree, solvers_agree
from verify.properties.stages import every_stage_keeps_the_optimum
from verify.smt.reals import encoding_matches_checker

_ANY: tuple[Numbers, ...] = ("integer", "rational", "huge")


def _new_solver(
    name: str, shape: ShapeName, larger: Callable[[Effort], list[Check]]
) -> Callable[[Effort], list[Check]]:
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
            sweep_networks(solvers_agree(name, "brute-force"), grid),
            *larger(effort),
            sample(
                finds_the_optimum(name),
                partial(near_64_bits, "path" if shape == "path" else "deep"),
                effort.pick(20, 40, 1_000),
                "9 nodes, with the budget or the total weight at each bit from about 2^57 to 2^66",
            ),
        ]

    return checks


def _long_paths(effort: Effort) -> list[Check]:
    holds, examples = finds_the_optimum("path"), effort.pick(8, 39, 600)
    return [sample_mid_size(holds, examples, ["path"], (30, 30, 40, 30, 60, 30, 200), (1, 2, 3, 5))]


def _large_forests(effort: Effort) -> list[Check]:
    holds = finds_the_optimum("tree")
    layouts: tuple[Layout, ...] = ("deep", "forest", "bushy", "forest", "tree", "star")
    sizes = (30, 45, 30, 70, 30, 30, 30, 45, 30, 30, 30, 30, 30, 200, 30, 30, 30)
    return [
        sample_mid_size(holds, effort.pick(12, 66, 1_000), layouts, sizes, (1, 2, 1, 3, 5)),
        sample(
            sums_are_right,
            two_lists,
            effort.pick(9, 48, 1_000),
            "the merge of two lists of outcomes, dense and sorted; against every pair",
        ),
        sample(
            combines_best,
            many_groups,
            effort.pick(24, 72, 2_000),
            "13 to 18 parts combined under the Lagrangian bound; against a plain table",
            {BOTH_BIND: 0.1},
        ),
    ]


def _small_network(draw: Random, turn: int) -> Instance:
    unit = (1, 1, Fraction(1, 3), 10**6)[turn % 4]
    network = sized.network(
        draw,
        "network",
        5 + turn % 3,
        facilities=1 + turn % 2,
        hops=draw.randint(1, 2),
        length_unit=unit,
    )
    return replace(network, budget=network.budget / Fraction(draw.randint(1, 3)))


def _small_with_sites(draw: Random, turn: int) -> Instance:
    layouts: tuple[Layout, ...] = ("forest", "network", "star", "tree", "path")
    nodes = 2 + turn % 6
    return sized.with_sites(
        draw,
        sized.network(
            draw, layouts[turn % 5], nodes, facilities=draw.randint(1, 3), hops=1 + turn % 2
        ),
    )


def _milp(effort: Effort) -> list[Check]:
    holds = solvers_agree("milp", "milp-compact", "brute-force")
    larger = partial(sample_mid_size, finds_the_optimum("milp"), plain=True)
    return [
        fuzz_networks(holds, effort.pick(60, 120, 3_000), "network", _ANY, several=True),
        larger(effort.pick(3, 10, 200), ("network", "bushy"), (30, 24, 40), (1, 2, 3)),
        larger(
            effort.pick(2, 8, 200),
            ("deep", "path"),
            (16, 30),
            (1, 2),
            "routes of about six edges",
            hops=6,
            most_budget=30,
        ),
        sample_mid_size(
            every_stage_keeps_the_optimum,
            effort.pick(4, 12, 300),
            ("network", "network", "deep"),
            (12, 20, 16),
            (1, 2, 3),
            "through the stages that only large networks otherwise take",
            plain=True,
            most_budget=8,
        ),
    ]


def _sites(effort: Effort) -> list[Check]:
    layouts: tuple[Layout, ...] = ("deep", "forest", "bushy", "tree", "path")
    larger = partial(sample_mid_size, words="with candidates and existing facilities", sites=True)
    return [
        sample(
            all_solvers_agree,
            _small_with_sites,
            effort.pick(30, 120, 3_000),
            "forests and networks of up to 7 nodes; every solver that fits, against the oracle",
            {HELP: 0.1},
        ),
        larger(
            finds_the_optimum("tree"), effort.pick(10, 30, 600), layouts, (30, 40), (1, 2, 3, 4)
        ),
        larger(
            finds_the_optimum("tree"),
            effort.pick(4, 12, 300),
            layouts,
            (30,),
            (2, 3, 4),
            uniform="wc",
        ),
        larger(
            finds_the_optimum("milp"),
            effort.pick(2, 6, 200),
            ("network", "deep"),
            (30,),
            (2, 3),
            plain=True,
        ),
    ]


def _stopped(draw: Random, turn: int) -> tuple[Known, str]:
    layouts: tuple[Layout, ...] = ("forest", "path", "bushy", "star")
    layout = layouts[turn % 4]
    p = 1 if layout in ("bushy", "star") else 4
    # The turns 1 and 8 have large lengths and large weights, which are what the fallbacks are for.
    case = known(
        draw,
        draw.choice((1, 8)),
        layout,
        60 if layout == "forest" else 30,
        facilities=p,
        hops=1 + turn % 2,
    )
    return case, "path" if layout == "path" else "tree"


def _related(draw: Random, turn: int) -> tuple[Instance, Random]:
    layouts: tuple[Layout, ...] = ("deep", "network", "path", "bushy", "forest")
    layout = layouts[turn % 5]
    nodes = 10 if layout == "network" else (30, 40)[turn % 2]
    unit = 1 if layout == "network" else draw.choice((1, 1000))
    return sized.network(draw, layout, nodes, facilities=1 + turn % 3, length_unit=unit), draw


def _bound(
    holds: Property, examples: int, needs: dict[str, float]
) -> Callable[[Effort], list[Check]]:
    def make(draw: Random, turn: int) -> Instance:
        network = _small_network(draw, turn)
        return sized.with_sites(draw, network) if turn % 5 == 4 else network

    scope = "networks of 5 to 7 nodes with cycles, some with candidates; against the exact oracle"
    return lambda effort: [
        sample(holds, make, effort.pick(examples // 3, examples, 2_000), scope, needs)
    ]


def _site_bounds(effort: Effort) -> list[Check]:
    layouts: tuple[Layout, ...] = ("deep", "bushy", "tree")
    check = sample_mid_size(site_bounds_hold, effort.pick(4, 14, 300), layouts, (30,))
    return [replace(check, needs={BELOW_TOTAL: 0.8})]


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


@st.composite
def _any_solutions(draw: st.DrawFn) -> tuple[Instance, Solution]:
    """Valid or not: upgrades may pass their bounds or the budget, and a site may be missing."""
    instance = draw(networks("network", ("integer", "rational"), several=True))
    if draw(st.integers(0, 3)) == 2:
        instance = sized.with_sites(Random(draw(st.integers(0, 99))), instance)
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
        _new_solver("path", "path", _long_paths),
    ),
    Claim(
        "solver-tree",
        "The tree solver is optimal for any p on a forest",
        _new_solver("tree", "forest", _large_forests),
    ),
    Claim("solver-milp", "Both MILP models are optimal on any network", _milp),
    Claim("solvers-agree", "All solvers that fit an instance agree on it", _all_solvers),
    Claim("solver-sites", "The solvers honour existing facilities and candidate sites", _sites),
    Claim(
        "solver-limits",
        "A tree or path solver that is stopped gives a valid solution and a true bound",
        lambda effort: [
            sample(
                stops_safely,
                _stopped,
                effort.pick(4, 8, 200),
                "forests, paths and stars of 30 to 60 nodes, stopped at four moments each",
                {SHORT: 0.1},
            )
        ],
    ),
    Claim(
        "solver-relations",
        "Units and labels change nothing, more budget never covers less, and disjoint copies add "
        "up",
        lambda effort: [
            sample(
                obeys_the_relations,
                _related,
                effort.pick(5, 10, 200),
                "forests of 30 or 40 nodes and networks of 10; no oracle is needed",
                {CHANGED: 0.2},
            )
        ],
    ),
    Claim(
        "bound-tree-sites",
        "No site of a tree beats its Lagrangian bound, which is exact arithmetic",
        _site_bounds,
    ),
    Claim(
        "bound-relaxation",
        "The relaxation over sites, in floating point, never cuts off the optimum",
        _bound(relaxation_holds, 40, {BELOW_TOTAL: 0.2, RULES_OUT: 0.2}),
    ),
    Claim(
        "bound-covering",
        "The heuristic's exact bound holds, and so does plain covering, in floating point",
        _bound(covering_bounds_hold, 60, {BELOW_TOTAL: 0.1}),
    ),
    Claim(
        "cut-shared-upgrades",
        "The MILP's row against counting one upgrade twice, in floating point, keeps the optimum",
        _bound(shared_rows_cut_no_optimum, 60, {SEVERAL_ROUTES: 0.1}),
    ),
    Claim(
        "knapsack-dp",
        "The dense and the sparse knapsack DP are optimal",
        lambda effort: [
            fuzz(
                every_knapsack_method,
                knapsacks(8),
                effort.pick(60, 200, 3_000),
                "up to 8 items; against every subset",
                {CAPACITY_BINDS: 0.3},
            ),
            sample(
                matches_a_plain_list,
                edge_knapsack,
                effort.pick(27, 162, 2_000),
                "up to 40 items, with totals on both sides of 2^31, 2^32, 2^63 and 2^64; against "
                "a plain list",
                {CAPACITY_BINDS: 0.9},
            ),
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
