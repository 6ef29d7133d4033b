"""`cheapest` at its edges. The claim `solver-cheapest` compares it with the oracle."""

import itertools
from dataclasses import replace
from fractions import Fraction

import pytest

from problems.clock import UNLIMITED
from problems.network import example_one
from solvers.catalogue import SOLVERS
from upmclp import Edge, Instance, check, generate, solve, write_json


def test_it_spends_nothing_where_nothing_is_needed(run, root):
    file = root / "tests/cases/files/needless-spending.json"
    ran = run("solve", file, "--cheapest", "--json")
    assert (ran.code, ran.json["status"], ran.json["covered_weight"]) == (0, "optimal", 5)
    assert (ran.json["spent"], ran.json["spend_bound"], ran.json["upgrades"]) == (0, 0, [])
    assert run("solve", file, "--json").json["spend_bound"] is None


def test_the_help_of_a_plain_solve_says_that_it_may_spend_more(run):
    assert "does not minimise the spend" in " ".join(run("solve", "--help").out.split())
    assert "The spend is not minimised" in solve.__doc__


@pytest.mark.parametrize(
    ("threshold", "spent", "decision"),
    [(None, 2, None), (0, 0, "yes"), (6, 0, "yes"), (6.5, 2, "yes"), (7, 2, "yes"), (8, 2, "no")],
)
def test_a_threshold_out_of_reach_gives_way_to_the_optimum(run, threshold, spent, decision):
    write_json(replace(example_one(), threshold=threshold), "n.json")
    ran = run("solve", "n.json", "--cheapest", "--json")
    assert (ran.code, ran.json["spent"], ran.json["decision"]) == (0, spent, decision)
    assert ran.json["upper_bound"] >= 7
    with open("s.json", "w") as file:
        file.write(ran.out)
    assert run("check", "n.json", "s.json").code == 0


@pytest.mark.medium
@pytest.mark.parametrize("solver", [name for name, one in SOLVERS.items() if one.exact])
def test_each_exact_solver_finds_the_least_spend(solver):
    edges = [Edge(0, 1, 5, 4, cost=3), Edge(1, 2, 6, 4, cost=1)]
    row = Instance(dict.fromkeys(range(3), 1), edges, radius=4, budget=20, threshold=2)
    assert solve(row, solver=solver, cheapest=True).spent == 2


def test_it_is_exact_beyond_floats():
    tiny = Fraction(1, 10**25)
    edges = [Edge(0, 1, 2, 1, cost=1 + tiny), Edge(0, 2, 2, 1), Edge(0, 3, 2, 1, cost=1 + 2 * tiny)]
    star = Instance({0: 9, 1: 1, 2: 1, 3: 1}, edges, radius=1, budget=Fraction(5, 2))
    assert solve(star, cheapest=True).spent == 2 + tiny


@pytest.mark.medium
@pytest.mark.parametrize("ticks", [1, 30, 300, 3000])
def test_at_a_limit_the_least_spend_lies_between_its_two_figures(ticks, monkeypatch):
    tree = generate("tree", 25, facilities=2, budget="20%", bounds="0..80%")
    with monkeypatch.context() as patch:
        patch.setattr(UNLIMITED, "now", itertools.count().__next__)
        result = solve(tree, cheapest=True, time_limit=ticks)
    least = solve(replace(tree, threshold=result.covered_weight), cheapest=True).spent
    assert result.spend_bound <= least <= result.spent == check(tree, result).spent
    assert result.spend_bound == result.spent or result.stopped


@pytest.mark.medium
def test_a_spend_that_is_not_proved_least_is_not_called_so(run):
    write_json(generate("grid", 16, facilities=2, bounds="60%"), "n.json")
    ran = run("solve", "n.json", "--cheapest", "--solver", "heuristic")
    assert ran.code == 3
    assert "is needed (heuristic stopped" in " ".join(ran.out.split())
