"""One search for all solvers: its rule for stopping, and instances that once defeated it."""

import itertools
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import networkx as nx
import pytest

from benchmarks.networks import (
    binary_tree,
    bushy_tree,
    grid,
    one_city,
    random_network,
    varied,
)
from problems.clock import Clock, Stopped
from solvers.choose import solve_with
from solvers.common.search import Search
from solvers.common.walks import hang
from solvers.trees import site_bounds
from upmclp import Edge, InputError, Instance, read_knapsacks, reduce, solve, write_json

DENSE = grid(12, 40, 10, 2)


def proved(instance, **options):
    result = solve(instance, **options)
    assert result.status == "optimal"
    return result.covered_weight


@pytest.mark.parametrize(
    ("make", "right"),
    [
        (lambda: grid(40, 110, 0, 3), 55_602),
        (lambda: grid(78, 12, 5, 3), 2_122),
        (lambda: one_city(4), 100_000_693),
        (lambda: one_city(5), 100_000_908),
        (lambda: one_city(5, 10**30), 10**30 + 908),
        (lambda: bushy_tree(20_001), 580),
    ],
    ids=["no budget", "6,084 nodes", "one city", "more villages", "a larger city", "bushy tree"],
)
def test_instances_that_were_mishandled_are_proved(make, right):
    assert proved(make(), time_limit=600) == right


@pytest.mark.parametrize("costs", [1, 3])
def test_of_two_cities_only_one_can_be_covered(costs):
    villages = varied(grid(5, 14, 10, 1), costs)

    def with_cities(weight):
        return replace(villages, weights={**villages.weights, 0: weight, 24: weight})

    assert proved(with_cities(10**20)) - 10**20 == proved(with_cities(10**4)) - 10**4 < 10**4


def test_a_node_labelled_nan_is_refused():
    graph = nx.Graph([(1, float("nan"), {"length": 1})], radius=1)
    with pytest.raises(InputError, match="cannot be a node"):
        solve(graph)


def test_site_bounds_do_not_weaken_when_the_tables_are_large(monkeypatch):
    network = Search(random_network("tree", 300, radius=12, budget=9)).network
    forest = {}
    for node in network.around:
        forest |= {} if node in forest else hang(network.around, node)
    usual = site_bounds.site_bounds(network, forest, Clock())
    monkeypatch.setattr(site_bounds, "_CELLS", 100)
    assert site_bounds.site_bounds(network, forest, Clock()) == usual
    assert max(usual.values()) < network.total / 2
    assert proved(binary_tree(2_000)) == 20


def test_a_large_capacity_is_proved_through_its_star(root):
    [knapsack] = read_knapsacks(root / "tests/cases/files/large-capacity.txt")
    gadget = reduce("star", knapsack)
    assert proved(gadget.instance) - gadget.offset == 3_924_317


@pytest.mark.parametrize("facilities", [1, 3])
def test_tracing_keeps_the_time_limit(monkeypatch, facilities):
    now, usual, traced = [0], tables.trace, []

    def late(*arguments):
        now[0] = 100
        traced.append(usual(*arguments))

    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: now[0]))
    monkeypatch.setattr(tables, "trace", late)
    tree = random_network("tree", 40, radius=9, budget=30, facilities=facilities)
    result = solve(tree, time_limit=50)
    assert (now, traced, result.stopped) == ([100], [], "tree stopped: the time limit was reached")


@pytest.mark.parametrize(
    "instance",
    [
        grid(7, 20, 12, 3),
        varied(grid(7, 20, 12, 3)),
        random_network("tree", 90, radius=20, budget=50),
    ],
    ids=["varied costs", "uniform costs", "tree"],
)
@pytest.mark.parametrize("gap", [0, Fraction(1, 20)])
def test_without_a_limit_the_machines_speed_changes_nothing(monkeypatch, instance, gap):
    usual = solve(instance, gap=gap)
    hours = itertools.count(step=3_600)
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=hours.__next__))
    assert solve(instance, gap=gap) == usual


def test_an_exact_bound_is_called_so_and_no_other():
    assert not solve(varied(grid(6, 12, 40, 1))).floating_point
    assert solve(grid(5, 14, 10, 2)).floating_point


@pytest.mark.parametrize("cap", ["steps.MOST_STEPS", "distances._MOST_PAIRS"])
def test_the_optimum_survives_each_cap(monkeypatch, cap):
    town = varied(grid(6, 18, 10, 2))
    right = proved(town)
    monkeypatch.setattr(f"solvers.networks.{cap}", 20)
    assert proved(town) == right


def test_lengths_too_fine_for_the_steps_are_settled_exactly():
    far, ring = 10**30, range(8)
    edges = [Edge(v, (v + 1) % 8, far + v, far // 2) for v in ring]
    for budget in (far // 2 - 1, far, far + 3):
        instance = Instance(dict.fromkeys(ring, 1), edges, far + far // 2, budget)
        assert proved(instance, solver="milp") == proved(instance, solver="brute-force")


@pytest.mark.parametrize(("threshold", "decision"), [(1, "yes"), (4_500, "yes"), (5_500, "no")])
def test_decide_stops_before_any_model_is_built(monkeypatch, threshold, decision):
    monkeypatch.setattr("solvers.networks.solve.close_gap", None)
    result = solve(replace(DENSE, threshold=threshold), decide=True)
    assert (result.decision, result.stopped) == (decision, "the threshold was decided")


def test_decide_helps_a_slow_solver():
    tree = replace(random_network("tree", 60, radius=20, budget=200), threshold=500)
    assert solve(tree, solver="algorithm2", decide=True).decision == "yes"


@pytest.mark.parametrize(
    ("flags", "decision", "code"),
    [
        ("--threshold 1 --decide", "yes", 0),
        ("--threshold 7000 --decide", "no", 0),
        ("--threshold 5122 --gap 0.2", "undecided", 3),
        ("--threshold 5122 --gap 0.2 --decide", "undecided", 3),
        ("--threshold 1 --gap 0.2", "yes", 0),
    ],
)
def test_an_undecided_threshold_never_ends_with_code_0(run, tmp_path, flags, decision, code):
    write_json(DENSE, tmp_path / "n.json")
    ran = run("solve", "n.json", "--json", *flags.split())
    assert (ran.json["decision"], ran.json["status"], ran.code) == (decision, "feasible", code)


def test_decide_needs_a_threshold(run, tmp_path):
    write_json(DENSE, tmp_path / "n.json")
    ran = run("solve", "n.json", "--decide")
    assert ran.code == 2
    assert "--decide needs a threshold" in ran.err


def test_a_stage_ends_with_its_work_and_a_sideline_gets_its_turns():
    search, turns = Search(DENSE), []

    def sideline():
        turns.append(0)
        while True:
            search.check(100)
            turns[-1] += 100

    with search.stage(1_000_000), search.meanwhile(sideline, first=50_000):
        while True:
            search.check(1_000)
    assert search.work == 1_001_000
    assert turns[0] > 50_000 > turns[2] > turns[1]


def test_the_deadline_ends_every_stage():
    search = Search(DENSE, Clock(deadline=0))
    with pytest.raises(Stopped, match="time limit"), search.stage(), search.stage(10):
        search.check()
    assert solve_with(DENSE, None, Clock(deadline=0)).covered_weight > 0
