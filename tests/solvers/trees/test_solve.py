"""The tree solver, at sizes that the oracle cannot reach."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from benchmarks.networks import (
    binary_tree,
    deep_tree_with_costs,
    random_network,
)
from problems.clock import Clock
from solvers.choose import solve_with
from solvers.common.search import Search
from solvers.common.tuning import Tuning
from solvers.common.walks import hang
from solvers.pareto import traceback
from solvers.trees import levels, site_bounds
from tests.support import optimum
from upmclp import (
    Edge,
    Instance,
    solve,
)


@pytest.mark.medium
@pytest.mark.parametrize("facilities", [1, 2])
def test_the_solver_turns_to_pieces_where_the_levels_are_too_many(facilities, monkeypatch):
    tree = replace(deep_tree_with_costs(24, facilities), radius=2 * 10**9, budget=3 * 10**9)
    refusals = []
    monkeypatch.setattr(levels.TooManyLevels, "__init__", lambda self: refusals.append(self))
    result = solve_with(tree, "tree", tuning=Tuning(worth_listing=4))
    assert refusals
    assert (result.status, result.covered_weight) == (
        "optimal",
        solve(tree, solver="milp").upper_bound,
    )


@pytest.mark.medium
def test_a_deep_tree_with_free_costs_is_proved():
    result = solve(deep_tree_with_costs(150, 2), solver="tree")
    assert (result.status, result.covered_weight) == ("optimal", 104)


def test_integer_lengths_alone_do_not_make_the_levels_integers():
    edges = [Edge(v, v + 1, 1, Fraction(1, 2)) for v in range(3)]
    path = Instance(dict.fromkeys(range(4), 1), edges, radius=1, budget=1)
    assert solve(path, solver="tree").covered_weight == 4
    whole = replace(path, edges=[replace(edge, max_upgrade=0) for edge in edges])
    assert solve(whole, solver="tree").covered_weight == 3


@pytest.mark.medium
def test_site_bounds_do_not_weaken_when_the_tables_are_large(monkeypatch):
    network = Search(random_network("tree", 300, radius=12, budget=9)).network
    forest = {}
    for node in network.around:
        forest |= {} if node in forest else hang(network.around, node)
    usual = site_bounds.site_bounds(network, forest, Clock())
    monkeypatch.setattr(site_bounds, "_CELLS", 100)
    assert site_bounds.site_bounds(network, forest, Clock()) == usual
    assert max(usual.values()) < network.total / 2
    assert optimum(binary_tree(2_000)) == 20


@pytest.mark.medium
@pytest.mark.parametrize("facilities", [1, 3])
def test_tracing_keeps_the_time_limit(monkeypatch, facilities):
    now, usual, traced = [0], traceback.trace, []

    def late(*arguments):
        now[0] = 100
        traced.append(usual(*arguments))

    monkeypatch.setattr(traceback, "trace", late)
    tree = random_network("tree", 40, radius=9, budget=30, facilities=facilities)
    result = solve_with(tree, clock=Clock(deadline=50, now=lambda: now[0]))
    assert (now, traced, result.stopped) == ([100], [], "tree stopped: the time limit was reached")


def in_other_units(instance, length=1, cost=1, weight=1, noise=0):
    draw = random.Random(1)
    edges = [
        replace(
            e,
            length=e.length * length + draw.randint(0, noise),
            max_upgrade=e.max_upgrade * length,
            cost=e.cost * cost + draw.randint(0, noise) * (cost > 1),
        )
        for e in instance.edges
    ]
    weights = {
        v: w * weight + draw.randint(0, noise) * (weight > 1) for v, w in instance.weights.items()
    }
    return replace(
        instance,
        weights=weights,
        edges=edges,
        radius=instance.radius * length,
        budget=instance.budget * length * cost,
    )


@pytest.mark.medium
@pytest.mark.parametrize("seed", range(8))
def test_tree_matches_milp_beyond_the_oracle(seed):
    tree = random_network("tree", 26, radius=14, budget=25, facilities=1 + seed % 3, seed=seed)
    assert optimum(tree, "tree") == optimum(tree, "milp")


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "units",
    [{}, {"cost": 10**7}, {"weight": 10**7}, {"length": 10**9}, {"length": 2**70, "weight": 2**70}],
    ids=["small", "large budget", "large weights", "large lengths", "all huge"],
)
def test_tree_matches_path_with_every_kind_of_table(seed, units):
    path = random_network(
        "path",
        14 if "length" in units else 60,
        radius=18,
        budget=40,
        facilities=1 + seed % 3,
        seed=seed,
    )
    path = in_other_units(path, **units, noise=5 if units else 0)
    assert optimum(path, "tree") == optimum(path, "path")


@pytest.mark.medium
@pytest.mark.parametrize("seed", range(4))
def test_shared_tables_and_site_bounds_match_algorithm_two(seed):
    tree = random_network("tree", 22, radius=9, budget=7, unit_weights=seed % 2, seed=seed)
    assert optimum(tree, "tree") == optimum(tree, "algorithm2")


@pytest.mark.parametrize("seed", range(4))
def test_many_pieces_share_facilities_and_budget(seed):
    path = random_network("path", 150, radius=4, budget=30, facilities=12 + 9 * seed, seed=seed)
    assert optimum(path, "tree") == optimum(path, "path")


@pytest.mark.parametrize("unit", [Fraction(1, 1000), 10**30])
def test_a_change_of_units_changes_nothing(unit):
    tree = random_network("tree", 80, radius=20, budget=50, facilities=2)
    assert optimum(in_other_units(tree, unit, unit, unit)) == optimum(tree) * unit


@pytest.mark.medium
def test_a_deep_tree_needs_no_recursion():
    path = random_network("path", 2500, radius=6, budget=3, facilities=2, unit_weights=True)
    assert optimum(path, "tree") == optimum(path, "path")
    flat = replace(path, facilities=1, radius=10**6)
    assert optimum(flat, "tree") == 2500
