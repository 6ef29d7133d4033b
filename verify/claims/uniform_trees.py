"""Our result for trees with uniform weights: polynomial with uniform costs or bounds."""

import math
from functools import partial
from random import Random
from unittest.mock import patch

from problems.network import Edge, Instance
from solvers.common.search import Search
from solvers.trees import levels
from solvers.trees.solve import solve_forest
from verify import Check, Claim, Effort, MapRow, broken, optima, ours
from verify.engine.counting import RunningTime
from verify.engine.methods import sample
from verify.networks import Layout, NetworkGrid, network
from verify.optima import BINDS, HELP, finds_the_optimum, sample_mid_size, sweep_networks

_row = partial(MapRow, "Tree", "p", whose="ours")
ROWS = [
    _row("weights, costs", "polynomial: O(p n⁴)", claims="uniform-costs steps-uniform-costs-n"),
    _row("weights, bounds", "polynomial: O(p n⁸)", claims="uniform-bounds steps-uniform-bounds-n"),
]
_UNIT = 10**9
_LAYOUTS: tuple[Layout, ...] = ("deep", "tree", "deep", "bushy", "path")
_LISTING = (levels, "_WORTH_LISTING", math.inf)
"""The theorem is about listed levels, so the solver must not turn to pieces where they are many."""
_OPTIMAL = optima.with_fault(optima.solvers_agree("tree", "brute-force"), *_LISTING)


@ours("uniform-costs", "On a tree with uniform costs, 2n levels for each node give the optimum")
def uniform_costs(effort: Effort) -> list[Check]:
    edges = [(_UNIT + 1, 0, 1), (2 * _UNIT, _UNIT + 1, 1), (3 * _UNIT - 1, 2 * _UNIT, 1)]
    return _checks("wc", edges, effort)


@ours(
    "uniform-bounds", "On a tree with uniform bounds, O(n³) levels for each node give the optimum"
)
def uniform_bounds(effort: Effort) -> list[Check]:
    edges = [(2 * _UNIT + 1, _UNIT, 1), (2 * _UNIT, _UNIT, 2), (_UNIT + 1, _UNIT, 3)]
    return _checks("wu", edges, effort)


def _checks(uniform: str, edges: list[tuple[int, int, int]], effort: Effort) -> list[Check]:
    """The grid's `edges` are a unit apart, or so far apart that the levels cannot all be listed."""
    radii, budgets = (_UNIT, 2 * _UNIT + 1), (2 * _UNIT - 1,)
    grid = NetworkGrid("tree", effort.pick(3, 4, 6), edges, radii, budgets, (1, 2), uniform=True)
    scope = (
        "trees of 4 to 8 nodes with nine-digit lengths, a quarter of them weighted; against the "
        "oracle"
    )
    small, needs = partial(_small_tree, uniform), {HELP: 0.2, BINDS: 0.05}
    holds = optima.with_fault(finds_the_optimum("tree"), *_LISTING)
    examples = effort.pick(6, 14, 400)
    return [
        sample(_OPTIMAL, small, effort.pick(30, 100, 3_000), scope, needs),
        sweep_networks(_OPTIMAL, grid),
        sample_mid_size(holds, examples, _LAYOUTS, (30, 45, 30, 90), (2, 3, 1, 4), uniform=uniform),
    ]


def _small_tree(uniform: str, draw: Random, turn: int) -> Instance:
    """Nine random digits, so that no two sums of lengths agree by chance."""
    layout, nodes = _LAYOUTS[turn % 5 - turn // 5 % 2], 4 + turn % 5
    p, hops = min(1 + turn % 3 // 2 + turn % 2, nodes // 3), draw.randint(1, 3)
    uniform = uniform if turn % 4 else uniform[1:]
    return network(draw, layout, nodes, facilities=p, hops=hops, length_unit=_UNIT, uniform=uniform)


def _deep_tree(uniform: str, nodes: int, digits: int = 9) -> Instance:
    """The same tree at any number of digits: only the last ones are drawn afresh."""
    shape, noise, unit = Random(0), Random(1), 10 ** (digits - 3)
    edges = []
    for node in range(1, nodes):
        length, share, cost = shape.randint(400, 999), shape.random(), shape.randint(1, 3)
        bound = 300 * unit + 1
        if uniform == "costs":
            bound, cost = int(share * length) * unit + noise.randrange(unit), 1
        parent = shape.randint(max(0, node - 3), node - 1)
        edges.append(Edge(parent, node, (length + 1) * unit + noise.randrange(unit), bound, cost))
    radius, budget = 60 * nodes * unit + 1, 50 * nodes * unit
    return Instance(dict.fromkeys(range(nodes), 1), edges, radius, budget, 2)


def _steps(uniform: str, degree: int, sizes: tuple[int, ...], nodes: int) -> list[Claim]:
    listing = patch.object(*_LISTING)(lambda tree: Search(tree).run(solve_forest))
    time = partial(RunningTime, f"Tree table, uniform {uniform}", listing)
    tree, name = partial(_deep_tree, uniform), f"uniform-{uniform}"
    in_digits = time("digits", 0, (10, 12, 15), partial(tree, nodes))
    return [time("n", degree, sizes, tree).claim(f"{name}-n"), in_digits.claim(f"{name}-digits")]


STEPS = _steps("costs", 4, (14, 20, 28, 40), 20) + _steps("bounds", 8, (10, 14, 20, 28), 18)


def _broken(name: str, statement: str, uniform: str, search: str, fault: object) -> Claim:
    holds = optima.with_fault(_OPTIMAL, levels, search, fault)
    check = sample(holds, partial(_small_tree, uniform), 250, "trees of 4 to 8 nodes")
    return broken(f"levels-{name}", statement, check)


def _ends_only(_: object, __: object, windows: levels.Windows, ___: object) -> dict[int, set[int]]:
    return {node: set(window) for node, window in windows.items()}


_ENDS = "Uniform costs: only each node's lowest and highest level"
_INWARD = "Uniform bounds: the levels of uniform costs, for any costs"
BROKEN = [
    _broken("ends", _ENDS, "wc", "_inward_levels", _ends_only),
    _broken("inward", _INWARD, "wu", "_vertex_levels", levels._inward_levels),
]
