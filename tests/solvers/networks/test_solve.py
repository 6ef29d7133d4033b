"""The solver for networks with cycles: its stages, its caps and its floating point."""

import signal
import traceback
from pkgutil import resolve_name

import pytest

from benchmarks.networks import (
    grid,
    random_network,
    varied,
)
from problems.clock import Clock
from solvers.choose import solve_with
from solvers.common.tuning import Tuning
from tests.support import TOWN, TOWN_OPTIMUM, optimum
from upmclp import (
    Edge,
    Instance,
    solve,
)


def test_an_exact_bound_is_called_so_and_no_other():
    assert not solve(varied(grid(6, 12, 40, 1))).floating_point
    assert solve(grid(5, 14, 10, 2)).floating_point


@pytest.mark.medium
@pytest.mark.parametrize("cap", ["listing.MOST_STEPS", "distances._MOST_PAIRS"])
def test_the_optimum_survives_each_cap(monkeypatch, cap):
    town = varied(grid(6, 18, 10, 2))
    right = optimum(town)
    monkeypatch.setattr(f"solvers.networks.{cap}", 20)
    assert optimum(town) == right


@pytest.mark.medium
def test_lengths_too_fine_for_the_steps_are_settled_exactly():
    far, ring = 10**30, range(8)
    edges = [Edge(v, (v + 1) % 8, far + v, far // 2) for v in ring]
    for budget in (far // 2 - 1, far, far + 3):
        instance = Instance(dict.fromkeys(ring, 1), edges, far + far // 2, budget)
        assert optimum(instance, solver="milp") == optimum(instance, solver="brute-force")


def spy(monkeypatch, name):
    calls, usual = [], resolve_name(name)
    monkeypatch.setattr(name, lambda *given: calls.append(given) or usual(*given))
    return calls


def test_edges_that_shrink_to_nothing_cannot_serve_each_other():
    ring = [Edge(i, (i + 1) % 3, 1, 1) for i in range(3)]
    instance = Instance({0: 5, 1: 5, 2: 5, 3: 20}, ring, radius=0, budget=3)
    assert optimum(instance, "milp-compact") == optimum(instance, "milp") == 20


@pytest.mark.medium
def test_the_milp_moves_to_the_compact_model_when_paths_explode(monkeypatch):
    monkeypatch.setattr("solvers.networks.solve._MOST_PATHS", 3)
    monkeypatch.setattr("solvers.networks.solve._LONGEST_STAGE", 0)
    built = spy(monkeypatch, "solvers.networks.solve.CompactModel")
    result = solve_with(TOWN, "milp", tuning=Tuning(few_paths=3))
    assert (result.status, result.covered_weight) == ("optimal", TOWN_OPTIMUM)
    assert built


def test_a_stopped_milp_is_not_called_optimal(monkeypatch):
    monkeypatch.setattr("solvers.networks.milp.backend._OPTIONS", {"time_limit": 1e-9})
    tree = random_network("tree", 40, radius=20, budget=30)
    result = solve(tree, solver="milp")
    assert result.status == "feasible"
    assert result.covered_weight <= optimum(tree) <= result.upper_bound


@pytest.mark.medium
def test_ctrl_c_inside_highs_is_not_swallowed():
    def press(words):
        if any(frame.name == "poll" for frame in traceback.extract_stack()):
            signal.raise_signal(signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        solve_with(TOWN, "milp-compact", Clock(tell=press))
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
