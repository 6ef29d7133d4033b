"""This project's own results, beyond the paper. None of them has been peer reviewed."""

from fractions import Fraction
from functools import partial
from random import Random

from problems.knapsack import Knapsack
from problems.network import Instance
from problems.textbook import SetCover
from reductions.knapsack_triangles import TRIANGLES
from verify.cases import sized
from verify.cases.grids import KnapsackGrid, NetworkGrid
from verify.cases.mid_size import Known, known
from verify.cases.strategies import knapsacks
from verify.chains import BIPARTITE
from verify.claims.network_checks import sample_mid_size, sweep_networks
from verify.claims.reduction_checks import BOTH_ANSWERS, between_problems
from verify.engine.claim import Check, Claim, Effort
from verify.engine.growth import KNAPSACK_FAMILIES, growth
from verify.engine.methods import fuzz, sample, sweep
from verify.proofs import ties
from verify.proofs.evidence import Theorem
from verify.properties.at_scale import SHORT, finds_the_optimum, keeps_the_gap
from verify.properties.optimality import BINDS, HELP, solvers_agree
from verify.properties.reduction import Examiner
from verify.smt.proof import proof

_UNIT = 10**9
_LAYOUTS: tuple[sized.Layout, ...] = ("deep", "tree", "deep", "bushy", "path")


def uniform_tree(uniform: str, draw: Random, turn: int) -> Instance:
    """Nine random digits, so that no two sums of lengths agree by chance."""
    nodes, p = 4 + turn % 5, 1 + turn % 3 // 2 + turn % 2
    return sized.network(
        draw,
        _LAYOUTS[turn % 5 - turn // 5 % 2],
        nodes,
        facilities=min(p, nodes // 3),
        hops=draw.randint(1, 3),
        length_unit=_UNIT,
        uniform=uniform if turn % 4 else uniform[1:],
    )


def _uniform_trees(uniform: str, effort: Effort) -> list[Check]:
    # One unit apart, and so far apart that the solver cannot list every level.
    rows = [(_UNIT + 1, 0, 1), (2 * _UNIT, _UNIT + 1, 1), (3 * _UNIT - 1, 2 * _UNIT, 1)]
    if "u" in uniform:
        rows = [(2 * _UNIT + 1, _UNIT, 1), (2 * _UNIT, _UNIT, 2), (_UNIT + 1, _UNIT, 3)]
    grid = NetworkGrid(
        "tree", effort.pick(3, 4, 6), rows, (_UNIT, 2 * _UNIT + 1), (2 * _UNIT - 1,), (1, 2), True
    )
    holds = solvers_agree("tree", "brute-force")
    return [
        sample(
            holds,
            partial(uniform_tree, uniform),
            effort.pick(30, 100, 3_000),
            "trees of 4 to 8 nodes with nine-digit lengths, a quarter of them weighted; against "
            "the oracle",
            {HELP: 0.2, BINDS: 0.05},
        ),
        sweep_networks(holds, grid),
        sample_mid_size(
            finds_the_optimum("tree"),
            effort.pick(6, 14, 400),
            _LAYOUTS,
            (30, 45, 30, 90),
            (2, 3, 1, 4),
            uniform=uniform,
        ),
    ]


def _triangle_promises(knapsack: Knapsack, gadget: Instance) -> str | None:
    items = len(knapsack.items)
    kept = (len(gadget.weights), len(gadget.edges), gadget.facilities) == (
        2 * items + 3,
        3 * items + 2,
        1,
    ) and {*gadget.weights.values(), *(edge.cost for edge in gadget.edges)} == {1}
    return (
        None
        if kept
        else "it must have 2n + 3 nodes, 3n + 2 edges, p = 1, and all weights and costs 1"
    )


def _triangles(effort: Effort) -> list[Check]:
    examiner = Examiner(TRIANGLES, ("milp", "brute-force"), _triangle_promises)
    oracle, grid = Examiner(TRIANGLES), KnapsackGrid(2, 2, effort.pick(1, 2, 4))
    return [
        fuzz(
            examiner.near_the_optimum,
            knapsacks(4),
            effort.pick(12, 30, 1_000),
            "knapsacks of up to 4 items; gadgets solved by the MILP, and by brute force up to 8 "
            "nodes",
            BOTH_ANSWERS,
        ),
        sweep(oracle.every_target, grid, str(grid), BOTH_ANSWERS, size="n ≤ 2"),
        proof(oracle, effort.pick(2, 2, 4)),
        growth(TRIANGLES.build, KNAPSACK_FAMILIES, memory=False),
    ]


def _bipartite_promises(_: object, gadget: Instance) -> str | None:
    ones = {*gadget.weights.values(), *(x for e in gadget.edges for x in (e.cost, e.max_upgrade))}
    return (
        None
        if ones == {1} and gadget.facilities == 1
        else "all weights, costs, bounds and p must be 1"
    )


def every_bipartite_witness(examiner: Examiner) -> Check:
    families = [
        SetCover(1, [(0,)], 1),
        SetCover(2, [(0,), (1,)], 2),
        SetCover(2, [(0, 1), (1,)], 2),
    ]
    scope = "every solution with whole upgrades mapped back, for three small families"
    return sweep(examiner.every_solution, lambda: families, scope)


def _bipartite(effort: Effort) -> list[Check]:
    examiner = Examiner(BIPARTITE, ("brute-force",), _bipartite_promises)
    return [*between_problems(examiner, effort, examples=40), every_bipartite_witness(examiner)]


def approximable(draw: Random, turn: int) -> tuple[Known, str, Fraction]:
    """Large weights, and a budget that leaves many ways to spend it."""
    kinds: tuple[tuple[sized.Layout, str, str, int], ...] = (
        ("star", "tree", "", 1),
        ("path", "path", "", 4),
        ("deep", "tree", "c", 3),
        ("bushy", "tree", "u", 2),
        ("forest", "tree", "", 5),
        ("bushy", "tree", "c", 1),
        ("deep", "milp", "", 2),
    )
    layout, solver, uniform, p = kinds[turn % len(kinds)]
    hops, nodes = 1 if layout == "star" else 2, 50 if layout in ("star", "forest") else 26
    case = known(
        draw,
        draw.choice((1, 8)),
        layout,
        nodes,
        facilities=p,
        hops=hops,
        uniform=uniform,
        plain=solver == "milp",
    )
    return case, solver, (Fraction(1, 5), Fraction(1, 50), Fraction(1, 1000))[turn % 3]


def _approximation(effort: Effort) -> list[Check]:
    scope = (
        "stars, paths, forests and trees of 26 to 50 nodes with weights of 9 to 12 digits, at "
        "gaps of "
        "20%, 2% and 0.1%; against the exact optimum"
    )
    return [sample(keeps_the_gap, approximable, effort.pick(14, 28, 700), scope, {SHORT: 0.2})]


_PROVED = "both witness maps, over real upgrades, and the gadget's uniformity and size"

CLAIMS = [
    Claim(
        "uniform-costs",
        "On a tree with uniform costs, 2n levels for each node give the optimum",
        partial(_uniform_trees, "wc"),
    ),
    Claim(
        "uniform-bounds",
        "On a tree with uniform bounds, O(n³) levels for each node give the optimum",
        partial(_uniform_trees, "wu"),
    ),
    Theorem(
        {"NewStatements.triangles_are_hard": "TrianglesProof", "Statements.example_3": "Examples"},
        _PROVED,
        ties.knapsack_gadget(TRIANGLES),
    ).supports(
        Claim(
            "triangles",
            "KNAPSACK reduces to a chain of triangles with uniform weights and costs",
            _triangles,
        )
    ),
    Theorem(
        {f"NewStatements.bipartite_{name}": "BipartiteProof" for name in ("is_hard", "example")},
        f"{_PROVED}; that it is bipartite",
        ties.BIPARTITE_GADGET,
    ).supports(
        Claim(
            "bipartite",
            "SET COVER reduces to a bipartite graph with everything uniform",
            _bipartite,
        )
    ),
    Claim(
        "approximation",
        "With a gap, the weight is within that share of a true bound",
        _approximation,
    ),
]
