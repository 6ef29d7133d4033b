"""Solvers in child processes, which must end when they are told to."""

import os
import select
import subprocess
import sys
import time
from functools import partial

import pytest

from problems.clock import UNLIMITED, Stopped
from solvers.common.detached import run_detached
from tests.support import TOWN, TOWN_OPTIMUM
from upmclp import solve


@pytest.mark.medium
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


@pytest.mark.medium
def test_highs_runs_behind_a_launcher(launcher, monkeypatch):
    monkeypatch.setattr("solvers.networks.milp.closing._LARGE", 0)
    assert solve(TOWN, time_limit=600).upper_bound == TOWN_OPTIMUM


@pytest.mark.medium
def test_a_worker_runs_behind_a_launcher(launcher):
    code = (
        "import multiprocessing, sys; from operator import methodcaller; "
        "from verify.engine.children import child; multiprocessing.set_executable(sys.argv[1])\n"
        "with child(methodcaller('send', 'alive'), fork=False) as pipe: print(pipe.recv())"
    )
    ran = subprocess.run([launcher, "-c", code, launcher], capture_output=True, text=True)
    assert ran.stdout == "alive\n"


def report_and_sleep(pipe, report):
    with open(pipe, "w"):
        report()
        time.sleep(600)


@pytest.mark.medium
def test_a_detached_run_behind_a_launcher_ends_when_it_is_stopped(launcher, tmp_path):
    def stop():
        raise Stopped("enough")

    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as held:
        with pytest.raises(Stopped, match="enough"):
            run_detached(partial(report_and_sleep, pipe), stop, UNLIMITED)
        assert select.select([held], [], [], 60)[0]  # The pipe closes only with the process.


def test_a_detached_run_that_dies_says_so():
    with pytest.raises(Stopped, match="its process ended with code 1"):
        run_detached(int, print, UNLIMITED)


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
