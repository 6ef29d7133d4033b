"""Which solver runs, and what comes back when it meets a limit."""

import itertools
from dataclasses import replace
from random import Random

import pytest

from benchmarks.networks import random_network
from problems.clock import UNLIMITED, require_memory
from problems.generators.networks import network, with_sites
from problems.network import example_one
from solvers import choose
from solvers.catalogue import SOLVERS
from solvers.choose import solve_with
from tests.support import RING, optimum
from upmclp import InputError, generate, solve, write_json


@pytest.mark.parametrize(
    ("instance", "solver"),
    [
        (random_network("star", 30, radius=5, budget=9, unit_weights=True), "star-greedy"),
        (random_network("path", 30, radius=9, budget=9), "algorithm1"),
        (random_network("path", 30, radius=9, budget=9, facilities=3), "path"),
        (example_one(), "tree"),
        (replace(RING, budget=0), "milp"),
    ],
)
def test_solve_says_what_it_chose(instance, solver):
    result = solve(instance)
    assert (result.solver, result.status, result.floating_point) == (solver, "optimal", False)


@pytest.mark.parametrize(
    ("instance", "solver", "reason"),
    [
        (example_one(), "star-greedy", "a star and uniform node weights"),
        (example_one(), "algorithm1", "a path"),
        (replace(example_one(), radius=2.5), "algorithm2", "integer lengths"),
        (replace(example_one(), facilities=2), "algorithm2", "exactly one facility"),
        (RING, "tree", "without cycles"),
        (random_network("tree", 21, radius=1, budget=1), "brute-force", "at most 20 nodes"),
        (RING, "magic", "not one of star-greedy"),
    ],
)
def test_a_solver_that_does_not_fit_says_why(instance, solver, reason):
    with pytest.raises(InputError, match=reason):
        solve(instance, solver=solver)


@pytest.mark.parametrize("ticks", [1, 30, 300, 3000])
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_solver_stopped_at_any_moment_gives_a_solution_and_a_valid_bound(
    solver, ticks, monkeypatch
):
    shape = "star" if solver == "star-greedy" else "path"
    instance = random_network(shape, 14, radius=9, budget=12, unit_weights=shape == "star")
    best = optimum(instance)
    monkeypatch.setattr(UNLIMITED, "now", itertools.count().__next__)
    result = solve(instance, solver=solver, time_limit=ticks)
    assert result.covered_weight <= best <= result.upper_bound
    assert (result.status == "optimal") == (result.stopped is None)


def test_tables_too_large_are_never_allocated():
    huge = replace(example_one(), budget=10**15, radius=3)
    result = solve(replace(huge, weights={**huge.weights, "v7": 3}), solver="algorithm2")
    assert result.solver == "heuristic"


def test_solve_moves_on_from_a_solver_that_meets_the_memory_limit(monkeypatch):
    tree = random_network("tree", 10, radius=14, budget=40, facilities=2, seed=3)
    monkeypatch.setattr("solvers.pareto.tables.require_memory", lambda _: require_memory(10**12))
    result = solve_with(tree)
    assert (result.solver, result.covered_weight) == ("milp", optimum(tree, "brute-force"))


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver_takes_a_gap(run, tmp_path, solver):
    shape = "star" if solver == "star-greedy" else "path"
    instance = random_network(shape, 9, radius=9, budget=12, unit_weights=shape == "star")
    write_json(instance, tmp_path / "n.json")
    ran = run("solve", "n.json", "--solver", solver, "--gap", "0.3", "--json")
    assert ran.code == 0
    assert 0.7 * ran.json["upper_bound"] <= ran.json["covered_weight"] <= optimum(instance)
    assert optimum(instance) <= ran.json["upper_bound"]


@pytest.mark.medium
@pytest.mark.parametrize(("budget", "is_settled_by_it"), [("0.5%", True), ("0.01%", False)])
def test_only_an_ample_budget_is_settled_by_plain_covering(budget, is_settled_by_it, monkeypatch):
    table = generate("complete", 40, facilities=4, budget=budget)
    best = solve(table, solver="milp").covered_weight
    asked = []
    usual = choose.ranked
    monkeypatch.setattr(choose, "ranked", lambda *given: asked.append(1) or usual(*given))
    result = solve(table)
    assert (result.covered_weight, result.status) == (best, "optimal")
    assert bool(asked) != is_settled_by_it


@pytest.mark.medium
@pytest.mark.parametrize("seed", range(12))
def test_the_heuristic_alone_gives_a_solution_and_a_true_bound(seed):
    draw = Random(seed)
    instance = network(draw, ("network", "forest")[seed % 2], 1 + seed % 8, facilities=1 + seed % 3)
    instance = with_sites(draw, instance) if seed % 4 > 1 else instance
    result = solve(instance, solver="heuristic")
    assert result.solver == "heuristic"
    assert result.covered_weight <= optimum(instance, "brute-force") <= result.upper_bound
