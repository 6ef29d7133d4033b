"""The solver for networks with cycles: its stages, its caps and its floating point."""

import random
import signal
import subprocess
import sys
import threading
from dataclasses import replace
from pkgutil import resolve_name

import pytest

from benchmarks.networks import (
    distance_table,
    grid,
    random_network,
    ring,
    varied,
)
from problems.clock import Stopped
from solvers.choose import solve_with
from solvers.common.search import Search
from solvers.common.tuning import Tuning
from solvers.networks import listing
from solvers.networks.distances import Distances
from solvers.networks.listing import list_steps
from solvers.networks.milp import backend
from solvers.networks.site_relaxation import SiteRelaxation
from tests.support import TOWN, TOWN_OPTIMUM, needs_fork, optimum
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
@pytest.mark.parametrize("error", [KeyboardInterrupt, SystemExit, TimeoutError])
def test_what_a_signal_handler_raises_while_highs_runs_reaches_the_caller(monkeypatch, error):
    usual = backend._search

    def signalled_in_a_callback(highs, report):
        highs.cbMipInterrupt.subscribe(lambda _: sent or send())
        usual(highs, report)

    def send():
        sent.append(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)

    def handler(*_):
        raise error

    sent = []
    monkeypatch.setattr(backend, "_search", signalled_in_a_callback)
    threads = threading.active_count()
    before = signal.signal(signal.SIGINT, handler)
    try:
        with pytest.raises(error):
            solve_with(TOWN, "milp-compact")
    finally:
        signal.signal(signal.SIGINT, before)
    assert threading.active_count() == threads


_AFTER_A_FORK = """
import multiprocessing, highspy, upmclp
from tests.support import TOWN

own = highspy.Highs()  # The caller's own use of HiGHS starts a pool of threads, on any machine.
own.setOptionValue("output_flag", False)
own.setOptionValue("threads", 4)
own.run()

def weight(solver):
    return upmclp.solve(TOWN, solver=solver, time_limit=60).upper_bound

print(weight("milp"))
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(*pool.map_async(weight, ["milp", "milp-compact"]).get(100))
"""


@needs_fork
@pytest.mark.medium
def test_a_forked_worker_solves_after_its_parent_has(root):
    printed = subprocess.check_output([sys.executable, "-c", _AFTER_A_FORK], cwd=root, text=True)
    assert printed.split() == [str(TOWN_OPTIMUM)] * 3


def test_no_array_is_handed_to_random_choice(monkeypatch):
    """Python 3.11.0 asks whether the sequence is true, which an array refuses to say."""
    usual = random.Random.choice
    monkeypatch.setattr(random.Random, "choice", lambda draw, seq: usual(draw, seq or []))
    twelve = replace(ring(12), radius=6, facilities=2)
    assert optimum(twelve, "milp") == optimum(twelve, "cycles")


@pytest.mark.medium
def test_a_path_object_on_sys_path_does_no_harm(monkeypatch, tmp_path):
    monkeypatch.setattr("solvers.networks.milp.closing._LARGE", 0)
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path])
    assert optimum(TOWN, "milp", time_limit=600) == TOWN_OPTIMUM


@pytest.mark.medium
def test_a_model_beyond_the_memory_limit_is_never_built(monkeypatch):
    monkeypatch.setattr(backend, "_BYTES_FOR_AN_ENTRY", 10**8)
    result = solve(TOWN, solver="milp")
    assert "more than 1.2 GB" in result.stopped
    assert result.covered_weight <= TOWN_OPTIMUM < result.upper_bound


def test_the_programs_of_all_sites_together_keep_the_memory_limit(monkeypatch):
    search = Search(grid(6, 18, 10, 2))
    distances = Distances(search.network)
    distances.extend(10**6, search)
    monkeypatch.setattr("solvers.networks.site_relaxation._BYTES_FOR_AN_ENTRY", 10**7)
    relaxation = SiteRelaxation(distances, search, list(range(36)))
    with pytest.raises(Stopped, match="GB"):
        relaxation.tighten()


@pytest.mark.medium
def test_a_table_of_distances_loses_the_detours_that_cannot_help(monkeypatch):
    def steps():
        search = Search(distance_table(100))
        distances = Distances(search.network)
        distances.extend(10**6, search)
        return len(list_steps(distances, list(range(100)), search).parent)

    fewer = steps()
    monkeypatch.setattr(listing._Listing, "_without_dearer_detours", lambda _, __, kept: kept)
    assert fewer < 0.7 * steps()
