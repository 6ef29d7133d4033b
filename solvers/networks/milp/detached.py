"""Search in a child process that can be stopped. On a large model, HiGHS overruns its own limit."""

import copy
import os
import pickle
import subprocess
import sys
from dataclasses import replace

from problems.network import Instance
from solvers.common.clock import Clock
from solvers.networks.milp.path_model import Reach
from solvers.networks.milp.search import Search


def run_detached(search: Search, reach: dict[int, Reach] | None) -> None:
    """Like `search.run`. If the child is not back by the deadline, the start stands."""
    # A user's labels and a progress display need not be picklable, so they stay behind.
    network, sent = search.network, copy.copy(search)
    nameless = Instance(dict.fromkeys(network.around, 0), (), 0, 0, network.instance.facilities)
    sent.network, sent.clock = replace(network, instance=nameless), None  # type: ignore[assignment]
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=pickle.dumps((sent, reach, search.clock.share(0.92).deadline)),
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
            capture_output=True,
            timeout=max(0, search.clock.left()),
            check=True,
        )
    except subprocess.TimeoutExpired:
        search.stopped = "the time limit was reached"
    except subprocess.CalledProcessError as error:
        search.stopped = f"its process ended with code {error.returncode}"
    else:
        search.best, search.bound, search.stopped = pickle.loads(child.stdout)


def _child() -> None:
    search, reach, deadline = pickle.load(sys.stdin.buffer)
    search.clock = Clock(deadline)
    with os.fdopen(os.dup(1), "wb") as results:
        os.dup2(2, 1)  # Whatever HiGHS prints must not mix with the result.
        search.run(reach)
        pickle.dump((search.best, search.bound, search.stopped), results)


if __name__ == "__main__":
    _child()
