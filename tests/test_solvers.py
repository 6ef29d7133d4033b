"""What the claims do not reach: sizes beyond the oracle, limits, traps and the choice of solver."""

import itertools
import os
import random
import select
import signal
import subprocess
import sys
import time
import traceback
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pkgutil import resolve_name

import pytest

from benchmarks.networks import grid, random_network
from problems.network import example_one
from solvers.catalogue import SOLVERS
from solvers.choose import solve_with
from solvers.common.detached import run_detached
from solvers.knapsack.solve import knapsack_dp
from upmclp import Edge, InputError, Instance, Knapsack, reduce, solve, solve_knapsack, write_json

GAP = Knapsack([(g, g + 100) for g in (377, 631, 779, 108, 589, 777, 452, 754, 331, 836)], 2817)
TOLERANCE = Knapsack([(83604451, 26), (34285250, 23), (99560965, 27), (48121822, 24)], 217450665)
RING = Instance(dict.fromkeys(range(9), 1), [Edge(i, (i + 1) % 9, 3, 1) for i in range(9)], 4, 3)
TOWN, TOWN_OPTIMUM = grid(5, 14, 10, 2), 736


def spy(monkeypatch, name):
    calls, usual = [], resolve_name(name)
    monkeypatch.setattr(name, lambda *given: calls.append(given) or usual(*given))
    return calls


def optimum(instance, solver=None):
    result = solve(instance, solver=solver)
    assert result.status == "optimal"
    return result.covered_weight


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


@pytest.mark.parametrize("solver", ["milp", "milp-compact", "tree"])
@pytest.mark.parametrize("shape", ["star", "path"])
@pytest.mark.parametrize(
    ("knapsack", "right"), [(GAP, 3415), (TOLERANCE, 74)], ids=["gap", "tolerance"]
)
def test_the_traps(knapsack, right, shape, solver):
    gadget = reduce(shape, knapsack)
    assert optimum(gadget.instance, solver) - gadget.offset == right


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


def test_a_deep_tree_needs_no_recursion():
    path = random_network("path", 2500, radius=6, budget=3, facilities=2, unit_weights=True)
    assert optimum(path, "tree") == optimum(path, "path")
    flat = replace(path, facilities=1, radius=10**6)
    assert optimum(flat, "tree") == 2500


def test_edges_that_shrink_to_nothing_cannot_serve_each_other():
    ring = [Edge(i, (i + 1) % 3, 1, 1) for i in range(3)]
    instance = Instance({0: 5, 1: 5, 2: 5, 3: 20}, ring, radius=0, budget=3)
    assert optimum(instance, "milp-compact") == optimum(instance, "milp") == 20


def test_the_milp_moves_to_the_compact_model_when_paths_explode(monkeypatch):
    monkeypatch.setattr("solvers.networks.solve._MOST_PATHS", 3)
    monkeypatch.setattr("solvers.networks.solve._FEW_PATHS", 3)
    monkeypatch.setattr("solvers.networks.solve._LONGEST_STAGE", 0)
    built = spy(monkeypatch, "solvers.networks.solve.CompactModel")
    assert optimum(TOWN, "milp") == TOWN_OPTIMUM
    assert built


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
    monkeypatch.setattr(limits, "time", type("Time", (), {"monotonic": itertools.count().__next__}))
    result = solve(instance, solver=solver, time_limit=ticks)
    assert result.covered_weight <= best <= result.upper_bound
    assert (result.status == "optimal") == (result.stopped is None)


def test_a_stopped_milp_is_not_called_optimal(monkeypatch):
    monkeypatch.setattr("solvers.networks.milp.backend._OPTIONS", {"time_limit": 1e-9})
    tree = random_network("tree", 40, radius=20, budget=30)
    result = solve(tree, solver="milp")
    assert result.status == "feasible"
    assert result.covered_weight <= optimum(tree) <= result.upper_bound


def test_a_large_milp_under_a_time_limit_runs_in_a_child_process(monkeypatch):
    monkeypatch.setattr("solvers.networks.milp.closing._LARGE", 0)
    monkeypatch.setattr("solvers.networks.milp.backend._run", None)  # The child imports its own.
    result = solve(TOWN, time_limit=3e12)
    assert (result.status, result.covered_weight, result.solver) == (
        "optimal",
        TOWN_OPTIMUM,
        "milp",
    )
    assert result.floating_point


@pytest.fixture
def launcher(tmp_path, monkeypatch):
    """Starts Python as its own child, as `python.exe` does in a virtual environment on Windows."""
    if os.name == "nt":
        pytest.skip("it needs a shell")
    script = tmp_path / "python"
    script.write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n')
    script.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(script))
    return script


def test_highs_runs_behind_a_launcher(launcher, monkeypatch):
    monkeypatch.setattr("solvers.networks.milp.closing._LARGE", 0)
    assert solve(TOWN, time_limit=600).upper_bound == TOWN_OPTIMUM


def test_a_worker_runs_behind_a_launcher(launcher):
    code = (
        "import multiprocessing, sys; from operator import methodcaller; "
        "from verify.engine.processes import child; multiprocessing.set_executable(sys.argv[1])\n"
        "with child(methodcaller('send', 'alive'), fork=False) as pipe: print(pipe.recv())"
    )
    ran = subprocess.run([launcher, "-c", code, launcher], capture_output=True, text=True)
    assert ran.stdout == "alive\n"


def report_and_sleep(pipe, report):
    with open(pipe, "w"):
        report()
        time.sleep(600)


def test_a_detached_run_behind_a_launcher_ends_when_it_is_stopped(launcher, tmp_path):
    def stop():
        raise limits.Stopped("enough")

    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as held:
        with pytest.raises(limits.Stopped, match="enough"):
            run_detached(partial(report_and_sleep, pipe), stop, limits.UNLIMITED)
        assert select.select([held], [], [], 60)[0]  # The pipe closes only with the process.


def test_a_detached_run_that_dies_says_so():
    with pytest.raises(limits.Stopped, match="its process ended with code 1"):
        run_detached(int, print, limits.UNLIMITED)


def test_ctrl_c_inside_highs_is_not_swallowed():
    def press(words):
        if any(frame.name == "poll" for frame in traceback.extract_stack()):
            signal.raise_signal(signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        solve_with(TOWN, "milp-compact", limits.Clock(tell=press))
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def test_tables_too_large_are_never_allocated():
    huge = replace(example_one(), budget=10**15, radius=3)
    result = solve(replace(huge, weights={**huge.weights, "v7": 3}), solver="algorithm2")
    assert result.solver == "heuristic"


def test_solve_moves_on_from_a_solver_that_meets_the_memory_limit(monkeypatch):
    tree = random_network("tree", 10, radius=14, budget=40, facilities=2, seed=3)
    monkeypatch.setattr(
        "solvers.trees.tables.require_memory", lambda _: limits.require_memory(10**12)
    )
    result = solve_with(tree)
    assert (result.solver, result.covered_weight) == ("milp", optimum(tree, "brute-force"))


def test_a_stopped_knapsack_dp_gives_a_packing_and_a_valid_bound():
    result = knapsack_dp(GAP, limits.Clock(deadline=0))
    assert result.status == "feasible"
    assert result.value <= 3415 <= result.upper_bound


def test_the_knapsack_dp_takes_zeros_decimals_and_items_too_heavy():
    assert solve_knapsack(Knapsack([(0, 0.5), (1, 0), (9, 9), (0.25, 2)], 0.25)).items == (0, 3)
    assert solve_knapsack(Knapsack([(2, 1)], 1)).value == 0


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver_takes_a_gap(run, tmp_path, solver):
    shape = "star" if solver == "star-greedy" else "path"
    instance = random_network(shape, 9, radius=9, budget=12, unit_weights=shape == "star")
    write_json(instance, tmp_path / "n.json")
    ran = run("solve", "n.json", "--solver", solver, "--gap", "0.3", "--json")
    assert ran.code == 0
    assert 0.7 * ran.json["upper_bound"] <= ran.json["covered_weight"] <= optimum(instance)
    assert optimum(instance) <= ran.json["upper_bound"]


def test_a_stopped_subset_sum_is_nearly_full():
    draw = random.Random(0)
    sizes = [2 * draw.randrange(10**8, 5 * 10**8) for _ in range(60)]
    knapsack = Knapsack([(x, x) for x in sizes], sum(sizes) // 2 | 1)
    assert knapsack_dp(knapsack, limits.Clock(deadline=0)).value > knapsack.capacity - 10**4


@pytest.mark.skipif(os.name == "nt", reason="Windows does not tell a child that its parent is gone")
def test_a_child_process_ends_with_its_parent():
    child = (
        "import os, time; from solvers.common.processes import end_with; "
        "end_with(os.getppid()); print(flush=True); time.sleep(600)"
    )
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    with subprocess.Popen([sys.executable, "-c", parent], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.kill()
        assert process.communicate(timeout=60)[0] == b""  # The pipe closes only with the child.
