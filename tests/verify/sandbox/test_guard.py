"""No code of a user's can hang the run, or take all memory."""

import mmap
import sys

import pytest
import z3
from hypothesis.internal.conjecture import providers

from tests.support import needs_fork
from upmclp import STAR, check_reduction
from verify.engine.children import child
from verify.reduction import users
from verify.sandbox import guard


@pytest.mark.slow
@needs_fork
@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("LOOPS", "more_reductions.py, line"),
        ("SPINS", "build did not end in time"),
        ("DIES", "ended abruptly during build"),
        *[("HOARDS", "build needed over 1.5 GB")] * (sys.platform == "linux"),
    ],
)
def test_no_code_hangs_the_run_or_takes_all_memory(outcome, monkeypatch, name, reason):
    monkeypatch.setattr(users, "CALL_SECONDS", 0.3)
    monkeypatch.setattr(guard, "_GRACE_SECONDS", 1)
    found = outcome(name, "growth")
    assert (found.verdict, found.met_a_limit) == ("undecided", True)
    assert reason in found.notes[0]


@pytest.mark.medium
@needs_fork
def test_a_file_that_never_finishes_loading(run, write, monkeypatch):
    monkeypatch.setattr("verify.sandbox.loading.LOAD_SECONDS", 0.3)
    write("m.py", "\nwhile True: pass")
    ran = run("verify", "--reduction", "m.py:X")
    assert ran.code == 2
    assert "m.py, line 2: loading did not end" in ran.err


@pytest.mark.slow
def test_no_global_state_is_left_behind_even_without_a_process_of_its_own(monkeypatch):
    def state():
        cache = dict(providers.CONSTANTS_CACHE.cache)
        return z3.get_param("rlimit"), z3.get_param("timeout"), cache, sys.gettrace()

    monkeypatch.setattr("verify.sandbox.apart.isolated", lambda task, _: task())
    monkeypatch.setitem(providers.CONSTANTS_CACHE.cache, "mine", ())
    before = state()
    assert "proved" in check_reduction(STAR, effort="quick")
    assert state() == before


@pytest.mark.medium
@needs_fork
def test_the_parent_never_reads_a_half_written_deadline():
    """It would take that for a call that overran, and leave a sound reduction undecided."""

    def keep_calling(pipe):
        guard._Call.shared, call = shared, guard.guarded(int, "build")
        call()
        pipe.send("started")
        while True:
            call()

    record = guard._CALL_RECORD
    with mmap.mmap(-1, record.size) as shared, child(keep_calling, fork=True) as pipe:
        pipe.recv()
        assert min(record.unpack_from(shared)[0] for _ in range(1_000_000)) > 0
