"""Which of the paper's assumptions matter, and whether its "without loss" steps lose nothing."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

import networkx as nx

from problems.formats.writing import to_networkx
from problems.network import Edge, Instance
from problems.numbers import Number, ratio
from solvers.paper.binary_tree import binary_tree
from solvers.paper.star_greedy import star_greedy
from verify.cases.grids import HALF, NetworkGrid
from verify.cases.strategies import ShapeName, networks
from verify.claims.network_checks import sweep_networks
from verify.engine.claim import Cases, Check, Claim, Effort, Failure, Property
from verify.engine.methods import fuzz, sweep
from verify.properties.integrality import integer_spending_suffices, integers_suffice
from verify.properties.optimality import agreed_answers, matches_oracle, optimum, require_equal

_CHANGED = "the step changes something"


def _dropping_long_edges(instance: Instance) -> Cases:
    kept = tuple(e for e in instance.edges if e.length - e.max_upgrade <= instance.radius)
    require_equal(
        instance, the_original=optimum(instance), the_change=optimum(replace(instance, edges=kept))
    )
    yield {_CHANGED} if kept != instance.edges else set()


def _capping_bounds(instance: Instance) -> Cases:
    capped = tuple(
        replace(e, max_upgrade=min(e.max_upgrade, ratio(instance.budget, e.cost)))
        for e in instance.edges
    )
    require_equal(
        instance,
        the_original=optimum(instance),
        the_change=optimum(replace(instance, edges=capped)),
    )
    yield {_CHANGED} if capped != instance.edges else set()


def _converting_to_binary(instance: Instance) -> Cases:
    nodes = len(instance.weights)
    tree = binary_tree(instance, 0)
    if {len(c) for c in tree.children.values()} - {0, 2} or len(tree.weights) > 2 * nodes - 1:
        raise Failure(
            "wrong shape", "it is not binary, or has over 2n − 1 nodes", instance=instance
        )
    edges = [
        Edge(v, child, e.length, e.max_upgrade, e.cost)
        for v, below in tree.children.items()
        for child, e in below
    ]
    converted = replace(instance, weights=tree.weights, edges=tuple(edges))
    require_equal(instance, the_original=optimum(instance), the_change=optimum(converted))
    yield {_CHANGED} if len(tree.weights) > nodes else set()


def _without_upgrades(instance: Instance) -> Cases:
    distance = dict(nx.all_pairs_dijkstra_path_length(to_networkx(instance), weight="length"))
    classical = max(
        sum(
            w
            for v, w in instance.weights.items()
            if any(distance[s].get(v, math.inf) <= instance.radius for s in sites)
        )
        for sites in combinations(instance.weights, instance.facilities)
    )
    fixed = replace(instance, edges=tuple(replace(e, max_upgrade=0) for e in instance.edges))
    require_equal(
        instance,
        classical=classical,
        no_upgrades=agreed_answers(fixed, ["milp"])[0].bound,
        no_budget=optimum(replace(instance, budget=0)),
    )
    yield {_CHANGED} if classical < optimum(instance) else set()


def _needed(name: str, statement: str, holds: Property, grid: NetworkGrid) -> Claim:
    return Claim(
        f"without-{name}",
        statement,
        lambda _: [sweep(holds, grid, f"smallest first: {grid}")],
        "refuted",
    )


def _fractional_costs(effort: Effort) -> list[Check]:
    edges = ((1, 0, 1), (2, 1, HALF), (2, 1, 1 + HALF), (3, 2, ratio(2, 3)))
    return [
        sweep_networks(
            integers_suffice,
            NetworkGrid("tree", effort.pick(3, 4, 5), edges, (1, 3), (HALF, 1 + HALF)),
        )
    ]


def _lossless(holds: Property, shape: ShapeName) -> Callable[[Effort], list[Check]]:
    several = shape == "network"
    strategy = networks(shape, ("integer", "rational"), several=several)
    scope = f"{shape}s of up to 6 nodes with integer or rational data"
    return lambda effort: [
        fuzz(holds, strategy, effort.pick(60, 120, 2_000), scope, {_CHANGED: 0.05})
    ]


def _halves(length: Number, max_upgrade: Number, cost: Number, radius: Number = 1) -> NetworkGrid:
    return NetworkGrid("tree", 3, [(length, max_upgrade, cost)], (radius,), (HALF, 1))


CLAIMS = [
    _needed(
        "integer-lengths",
        "Theorem 6 holds with fractional lengths",
        integers_suffice,
        _halves(1 + HALF, 1, 1),
    ),
    _needed(
        "integer-bounds",
        "Theorem 6 holds with fractional bounds",
        integers_suffice,
        NetworkGrid("tree", 4, ((1, HALF, 1), (2, 1 + HALF, 1)), (1, 2), (HALF, 1, 2)),
    ),
    _needed(
        "integer-radius",
        "Theorem 6 holds with a fractional radius",
        integers_suffice,
        _halves(2, 1, 1, radius=1 + HALF),
    ),
    Claim("without-integer-costs", "Theorem 6 holds with fractional costs", _fractional_costs),
    _needed(
        "integer-costs-spending",
        "Corollary 1 holds with fractional costs",
        integer_spending_suffices,
        _halves(2, 1, HALF),
    ),
    _needed(
        "uniform-weights",
        "The star greedy is optimal with any weights",
        matches_oracle(star_greedy),
        NetworkGrid("star", 4),
    ),
    Claim(
        "long-edges",
        "Removing edges with ℓ − u > R keeps the optimum",
        _lossless(_dropping_long_edges, "network"),
        remark="It can turn a tree into a forest, and it cuts the path gadget into n pieces.",
    ),
    Claim(
        "capped-bounds",
        "Lowering u to B/c keeps the optimum",
        _lossless(_capping_bounds, "network"),
        remark="It can make u fractional, against A1; the floor of B/c serves there.",
    ),
    Claim(
        "binary-tree",
        "The binary conversion keeps the optimum, within 2n − 1 nodes",
        _lossless(_converting_to_binary, "tree"),
    ),
    Claim(
        "classical-mclp",
        "With no upgrades, Up-MCLP is the classical MCLP",
        _lossless(_without_upgrades, "network"),
    ),
]
