"""Search in a child process that can be stopped. On a large model, HiGHS overruns its own limit."""

import copy
import io
import os
import pickle
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace

from problems.network import Instance
from solvers.common.clock import Clock
from solvers.common.processes import end_with
from solvers.networks.milp.path_model import Reach
from solvers.networks.milp.search import Search

_LONGEST_WAIT = 3_600
_TIME_IS_UP = "the time limit was reached"


def run_detached(search: Search, sites: list[int], reach: dict[int, Reach] | None) -> None:
    """Like `search.run`. The child reports as it goes, so stopping it loses nothing proved."""
    # A user's labels and a progress display need not be picklable, so they stay behind.
    network, clock, sent = search.network, search.clock, copy.copy(search)
    nameless = Instance(dict.fromkeys(network.around, 0), (), 0, 0, network.instance.facilities)
    sent.network, sent.clock = replace(network, instance=nameless), None  # type: ignore[assignment]
    task: bytes | None = pickle.dumps((sent, sites, reach, clock.share(0.92).deadline, clock.gap))
    with subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(os.getpid())],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    ) as child:
        try:
            while child.returncode is None and clock.left() > 0:
                with suppress(subprocess.TimeoutExpired):
                    child.communicate(task, min(clock.left(), _LONGEST_WAIT))
                task = None
            failure = child.returncode and f"its process ended with code {child.returncode}"
        finally:
            child.kill()
        reports = io.BytesIO(child.communicate()[0])
    search.stopped = failure or _TIME_IS_UP
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            search.best, search.bound, stopped = pickle.load(reports)
            search.stopped = failure or stopped


def _child() -> None:
    end_with(int(sys.argv[1]))
    search, sites, reach, deadline, gap = pickle.load(sys.stdin.buffer)
    search.clock = Clock(deadline, gap=gap)
    with os.fdopen(os.dup(1), "wb") as results:
        os.dup2(2, 1)  # Whatever HiGHS prints must not mix with the reports.

        def report(stopped: str | None = _TIME_IS_UP) -> None:
            pickle.dump((search.best, search.bound, stopped), results)
            results.flush()

        search.improved = report
        search.run(sites, reach)
        report(search.stopped)


if __name__ == "__main__":
    _child()
