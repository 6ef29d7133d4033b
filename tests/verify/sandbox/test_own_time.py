"""A process that is kept waiting meets no limit. One that sleeps does."""

import os
import signal
import subprocess
import sys
import time

import pytest

from problems.clock import UNLIMITED
from problems.errors import Undecided
from tests.support import needs_fork
from verify.sandbox.guard import guarded, isolated

pytestmark = [needs_fork, pytest.mark.medium]


def be_kept_waiting():
    """For three times its limit, this process gets no processor."""
    with subprocess.Popen(["sh", "-c", f"sleep 3; kill -CONT {os.getpid()}"]):
        os.kill(os.getpid(), signal.SIGSTOP)
    return "done"


def test_a_call_that_is_kept_waiting_does_not_overrun():
    assert isolated(guarded(be_kept_waiting, "build", seconds=1), 1) == "done"


def test_nor_does_one_that_waits_for_such_a_call():
    outer = guarded(lambda: isolated(be_kept_waiting, 1), "loading", seconds=1)
    assert isolated(outer, 1) == "done"


def test_a_call_that_sleeps_overruns():
    with pytest.raises(Undecided, match=r"build did not end within 0\.5 s"):
        isolated(lambda: guarded(time.sleep, "build", seconds=0.5)(60), 60)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere it takes a minute")
def test_so_does_one_that_sleeps_where_no_tick_reaches_it(monkeypatch):
    def sleep_deaf():
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGALRM})
        time.sleep(30)

    monkeypatch.setattr("verify.sandbox.guard._GRACE_SECONDS", 0.5)
    with pytest.raises(Undecided, match="build did not end in time, and was stopped"):
        isolated(guarded(sleep_deaf, "build", seconds=0.5), 60)


def test_a_childs_time_counts_as_its_parents():
    def work():
        while UNLIMITED.now() < 0.3:
            pass

    assert isolated(lambda: isolated(work, 9) or UNLIMITED.now(), 9) >= 0.3
