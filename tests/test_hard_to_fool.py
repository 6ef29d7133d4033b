"""Reductions as students write them, each with its right verdict."""

import os
import signal
import sys
import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest
import z3
from hypothesis import strategies as st
from hypothesis.internal.conjecture import providers

from upmclp import STAR, check_reduction
from verify.engine import processes
from verify.engine.methods import fuzz
from verify.reduction import from_reader, symbolic
from verify.reduction.examiner import Examiner
from verify.reduction.symbolic.proof import proof

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="the limits need fork")


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("SWALLOWED_ERROR", "catches a TypeError"),
        ("SUPPRESSES", "catches a TypeError"),
        ("IS_FOR_EQUALS", "`is`"),
        ("OPERATOR_IS", "`is_`"),
        ("TYPE_BY_ANOTHER_NAME", "`kind_of`"),
        ("TYPE_IN_MAP", "`type`"),
        ("IDS", "`id`"),
        ("DICE", "`random`"),
        *((name, "keeps state") for name in ("STALE_FLAG", "CLASS_STATE", "CLOSURE_STATE")),
        *((name, "keeps state") for name in ("DEFAULT_STATE", "ARGUMENT_STATE")),
    ],
)
def test_what_symbols_cannot_follow_is_refused_with_its_line(outcome, name, reason):
    found = outcome(name, "smt")
    assert not found.evidence
    assert "_reductions.py, line " in found.notes[0]
    assert reason in found.notes[0]


@pytest.mark.parametrize(
    ("name", "method", "kind"),
    [
        ("SWALLOWED_ERROR", "fuzz", ""),
        ("IS_FOR_EQUALS", "fuzz", "YES became NO"),
        ("STALE_FLAG", "fuzz", "bad forward witness"),
        ("EDGE_ORIENTATION", "fuzz", "bad backward witness"),
        ("EDGE_ORIENTATION", "smt", "bad backward witness"),
        ("TRUSTS_THE_KEYS", "fuzz", "bad backward witness"),
        ("TRUSTS_THE_ORDER", "fuzz", "bad forward witness"),
        ("TRUSTS_THE_ORDER", "smt", "bad forward witness"),
        ("BACKWARD_RAISES", "smt", "bad backward witness"),
        ("FORWARD_RAISES", "smt", "bad forward witness"),
        *((name, "fuzz", "") for name in ("SIXTH_ITEM", "THIRTEENTH_ITEM", "ROOMY_KNAPSACK")),
        *((name, "fuzz", "") for name in ("FLOATS", "WRAPS")),
        *((name, "growth", "not polynomial") for name in ("EXPONENTIAL", "UNARY", "SOLVES_IT")),
        *((name, "growth", "not polynomial") for name in ("BY_TABLE", "BY_OUR_SOLVER")),
        *((name, "growth", "not polynomial") for name in ("SLOW_ON_NO", "SLOWLY_EXPONENTIAL")),
        *((name, "growth", "not polynomial") for name in ("UNARY_IN_THE_TARGET", "LONG_NUMBERS")),
    ],
)
def test_wrong_reductions_are_refuted(outcome, name, method, kind):
    found = outcome(name, method)
    assert found.verdict == "refuted"
    assert found.counterexample.kind.startswith(kind)
    if name == "BACKWARD_RAISES":
        assert found.counterexample.shown["source"].data["items"][0]["weight"] == 1009


@pytest.mark.parametrize(
    ("name", "proved"),
    [
        *((name, False) for name in ("KEEPS_NOTES", "HALF_UNITS")),
        *((name, True) for name in ("GENERATOR", "POPS", "READS_FACILITIES", "UNUSUAL")),
        ("LARGE_UNITS", True),
    ],
)
def test_sound_reductions_hold(outcome, name, proved):
    found = outcome(name)
    assert (found.verdict, "proved for" in found.strength) == ("holds", proved)
    assert not any("not part of the proof" in note for note in found.notes)
    if name == "LARGE_UNITS":
        assert "exhaustive: 42 skipped and not counted" in found.notes[-1]
        assert "(42 skipped)" in found.strength


@pytest.mark.parametrize(
    ("name", "family", "degree"), [("CUBIC", 0, 3), ("QUADRATIC_IN_DIGITS", 1, 2)]
)
def test_the_degree_of_a_polynomial_is_shown(outcome, name, family, degree):
    found = outcome(name, "growth")
    assert found.verdict == "holds"
    fitted = float(found.strength.split(", ")[family].partition("^")[2])
    assert fitted == pytest.approx(degree, abs=0.4)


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
    monkeypatch.setattr(from_reader, "CALL_SECONDS", 0.3)
    monkeypatch.setattr(processes, "_GRACE_SECONDS", 1)
    found = outcome(name, "growth")
    assert (found.verdict, found.met_a_limit) == ("undecided", True)
    assert reason in found.notes[0]


@needs_fork
def test_a_file_that_never_finishes_loading(run, write, monkeypatch):
    monkeypatch.setattr("verify.reduction.from_reader._LOAD_SECONDS", 0.3)
    write("m.py", "\nwhile True: pass")
    ran = run("verify", "--reduction", "m.py:X")
    assert ran.code == 2
    assert "m.py, line 2: loading did not end" in ran.err


def test_a_proof_that_is_cut_short_reports_how_far_it_got(monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 0)
    start = symbolic._Proof.run

    def run(self):
        clock.monotonic = lambda: 99 * (len(self.packed) == 3)
        start(self)

    monkeypatch.setattr(symbolic._Proof, "run", run)
    monkeypatch.setattr("solvers.common.clock.time", clock)
    tally = proof(Examiner(STAR), 8, False, seconds=50).run(0, 0)
    assert (tally.reached[1], tally.undecided, tally.counterexample) == ("n ≤ 2", None, None)
    assert "during n = 3" in tally.remark


def test_unknown_on_a_branch_is_undecided_even_if_the_code_swallows_it(monkeypatch):
    def backward(knapsack, solution):
        try:
            return [0] if solution.upgrade("v0", "v1") * 7 > 54321 else []
        except BaseException:
            return STAR.backward(knapsack, solution)

    check = z3.Solver.check
    monkeypatch.setattr(
        z3.Solver, "check", lambda s: z3.unknown if "54321" in s.sexpr() else check(s)
    )
    tally = proof(Examiner(replace(STAR, backward=backward)), 1).run(0, 0)
    assert tally.undecided.startswith("Z3 answered unknown")


@pytest.mark.skipif(os.name == "nt", reason="it sends a POSIX signal")
def test_ctrl_c_inside_z3_is_not_swallowed(monkeypatch):
    check = z3.Solver.check

    def pressed(solver):
        signal.pthread_kill(threading.get_ident(), signal.SIGINT)
        return check(solver)

    monkeypatch.setattr(z3.Solver, "check", pressed)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        proof(Examiner(STAR), 1).run(0, 0)
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def test_no_global_state_is_left_behind_even_without_a_process_of_its_own(monkeypatch):
    def state():
        cache = dict(providers.CONSTANTS_CACHE.cache)
        return z3.get_param("rlimit"), z3.get_param("timeout"), cache, sys.gettrace()

    monkeypatch.setattr(from_reader, "isolated", lambda task, _: task())
    monkeypatch.setitem(providers.CONSTANTS_CACHE.cache, "mine", ())
    before = state()
    assert "proved" in check_reduction(STAR, effort="quick")
    assert state() == before


@pytest.mark.parametrize("name", ["conjecture.providers", "constants_ast"])
def test_fuzzing_survives_renamed_internals(monkeypatch, name):
    renamed = {**sys.modules, f"hypothesis.internal.{name}": object()}
    monkeypatch.setattr("verify.engine.methods.sys", SimpleNamespace(modules=renamed))
    assert fuzz(lambda _: iter([set()]), st.integers(), 20, scope="").run(0, 0).cases == 20


def test_too_many_branches_keep_the_sizes_that_were_proved(monkeypatch):
    def backward(knapsack, solution):
        return sorted(STAR.backward(knapsack, solution))

    monkeypatch.setattr("verify.smt.symbols._MOST_RUNS", 30)
    tally = proof(Examiner(replace(STAR, backward=backward)), 8, split=False).run(0, 0)
    reached = int(tally.reached[1].removeprefix("n ≤ "))
    assert (tally.skipped, 1 <= reached < 8) == (None, True)
    assert tally.remark.endswith(f"by too many branches, during n = {reached + 1}")
