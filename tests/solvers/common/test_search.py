"""The rule for stopping, and the measure of work, which all solvers share."""

import itertools
from dataclasses import replace
from fractions import Fraction

import pytest

from benchmarks.networks import (
    grid,
    random_network,
    varied,
)
from problems.clock import UNLIMITED, Clock, Stopped
from solvers.choose import solve_with
from solvers.common.search import Search
from upmclp import solve, write_json

DENSE = grid(12, 40, 10, 2)


@pytest.mark.medium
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
    monkeypatch.setattr(UNLIMITED, "now", hours.__next__)
    assert solve(instance, gap=gap) == usual


@pytest.mark.parametrize(("threshold", "decision"), [(1, "yes"), (4_500, "yes"), (5_500, "no")])
def test_decide_stops_before_any_model_is_built(monkeypatch, threshold, decision):
    monkeypatch.setattr("solvers.networks.solve.close_gap", None)
    result = solve(replace(DENSE, threshold=threshold), decide=True)
    assert (result.decision, result.stopped) == (decision, "the threshold was decided")


@pytest.mark.medium
def test_decide_helps_a_slow_solver():
    tree = replace(random_network("tree", 60, radius=20, budget=200), threshold=500)
    assert solve(tree, solver="algorithm2", decide=True).decision == "yes"


@pytest.mark.medium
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


def test_a_stage_ends_with_its_work_and_a_background_method_gets_its_turns():
    search, turns = Search(DENSE), []

    def background():
        turns.append(0)
        while True:
            search.check(100)
            turns[-1] += 100

    with search.stage(1_000_000), search.meanwhile(background, head_start=50_000):
        while True:
            search.check(1_000)
    assert search.work == 1_001_000
    assert turns[0] > 50_000 > turns[2] > turns[1]


def test_the_deadline_ends_every_stage():
    search = Search(DENSE, Clock(deadline=0))
    with pytest.raises(Stopped, match="time limit"), search.stage(), search.stage(10):
        search.check()
    assert solve_with(DENSE, None, Clock(deadline=0)).covered_weight > 0
