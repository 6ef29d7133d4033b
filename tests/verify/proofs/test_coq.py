"""Can the Coq evidence turn red? Each test spoils a copy of the proofs, or the Python side."""

import os
import re
import select
import sys
import tempfile
from dataclasses import replace
from unittest.mock import patch

import pytest

from problems.checker import check
from problems.errors import Undecided
from reductions.knapsack_star import STAR
from solvers.paper.star_greedy import star_greedy
from tests.support import needs_coq
from tests.verify.proofs.changes import changed
from upmclp.report.overview import line_of
from verify.claims.catalogue import CLAIMS
from verify.engine.claim import Claim
from verify.engine.effort import Effort
from verify.engine.outcome import Outcome
from verify.engine.run import run_claims
from verify.engine.tally import Tally
from verify.proofs import copies, coq, exchange, files, running
from verify.proofs.audit import require_proved
from verify.proofs.copies import CHECKER_TEST, algorithm_pair, algorithm_test, drawn_network
from verify.proofs.coq import NOT_INSTALLED
from verify.proofs.differential import DifferentialTest, Pair, compare
from verify.proofs.running import coq_check
from verify.proofs.theorem import Theorem, reduction_theorem


@pytest.fixture(scope="module")
def tested():
    """Three tests in one run of Coq: a wrong greedy, a wrong checker, and right arithmetic."""

    def last_of_equals(star):
        return star_greedy(replace(star, edges=star.edges[::-1]) if len(star.edges) > 20 else star)

    def greedy(draw, size, turn):
        star = drawn_network(draw, "star", size, turn, hops=1, uniform="w")
        return algorithm_pair("greedy", last_of_equals, star)

    def strict(instance, solution):
        return check(replace(instance, radius=instance.radius * 0.999), solution)

    numbers = [sign * (2**bits + by) for bits in (0, 60, 120) for by in (-1, 0) for sign in (1, -1)]
    term = f"[wholes (map (Z.mul 3) {exchange.integers(numbers)})]"
    tripled = Pair(term, lambda: {"numbers": [3 * x for x in numbers]}, {}, set())
    named = {
        "greedy": algorithm_test("the greedy", greedy),
        "checker": CHECKER_TEST,
        "numbers": DifferentialTest(
            subject="tripling", seed_key="", pair=lambda *_: tripled, sizes=(1,), needs={}
        ),
    }
    with patch.object(copies, "check", strict):
        tallies = compare([[test] for test in named.values()], 0, Effort.STANDARD, {})
    return dict(zip(named, tallies, strict=True))


@pytest.mark.slow
@needs_coq
def test_a_python_greedy_that_breaks_ties_otherwise_on_large_stars(tested):
    found = [
        (coq_check(reduction_theorem(STAR), Effort.STANDARD), [Tally(), tested["greedy"]])
    ]  # The proof itself stands.
    outcome = Outcome.gather(Claim("thm1", "", list), found, "")
    assert outcome.verdict == "refuted"
    assert "of the upgrades" in outcome.counterexample.message
    assert "every n" not in outcome.strength


@pytest.mark.parametrize("name", ["thm1", "thm2", "thm4", "thm8"])
def test_each_algorithm_is_compared_on_every_size(name):
    theorem = CLAIMS[name].checks(Effort.QUICK)[-1].run.part
    pairs = theorem.tests[0].pairs(0, Effort.QUICK)
    assert [len(pair.shown["instance"].weights) for pair in pairs] == list(range(1, 41))


@pytest.mark.slow
@needs_coq
def test_a_python_checker_that_covers_only_below_the_radius(tested):
    assert "covered nodes" in tested["checker"].counterexample.message


@pytest.mark.slow
@needs_coq
def test_numbers_of_any_size_reach_coq_and_come_back(tested):
    assert (tested["numbers"].cases, tested["numbers"].counterexample) == (1, None)


@pytest.mark.slow
@needs_coq
def test_a_spoilt_definition_is_not_accepted(sources):
    file = sources / "definitions/Problem.v"
    file.write_text(changed(file.read_text(), ("d <= radius I.", "d < radius I.")))
    with pytest.raises(Undecided, match=r"Coq \d+\.\d+.*rejects \w+.v: File"):
        require_proved({"Statements.theorem_7": "Integrality.theorem_7"})


@pytest.mark.slow
@needs_coq
@pytest.mark.parametrize(
    ("proof", "message"),
    [
        ("Axiom classic : False. Definition claim : 1 = 2 := match classic with end.", "assumes"),
        (
            "Unset Guard Checking. Fixpoint loop (n : nat) : 1 = 2 := loop n. "
            "Definition claim := loop 0.",
            "assumes",
        ),
        ("Lemma step : 1 = 2. Admitted. Definition claim := step.", "assumes Shown.step"),
        ("Definition claim : 1 = 1 := eq_refl.", "Shown.v does not prove Said.claim"),
        (
            "Module Classical_Prop. Axiom classic : 1 = 2. End Classical_Prop. "
            "Definition claim := Classical_Prop.classic.",
            "assumes Shown.Classical_Prop.classic",
        ),
        (
            "Global Set Printing Depth 1. Global Set Printing Width 1. "
            "Lemma claim : 1 = 2. Admitted.",
            "assumes Shown.claim",
        ),
        (
            'Definition claim := I. End Shown. Global Notation "x : y" := x (at level 100). '
            "Module Said. Definition claim := True. End Said. Section Shown.",
            "Shown.v does not prove Said.claim",
        ),
    ],
)
def test_other_ways_to_cheat(tmp_path, monkeypatch, proof, message):
    (tmp_path / "Said.v").write_text("Definition claim : Prop := 1 = 2.")
    (tmp_path / "Shown.v").write_text(proof)
    monkeypatch.setattr(files, "SOURCES", tmp_path)
    with pytest.raises(Undecided, match=message):
        require_proved({"Said.claim": "Shown.claim"})


@pytest.fixture
def tiny_sources(tmp_path, monkeypatch):
    """A sound proof and a faulty one, with no differential tests."""
    classical = "From Coq Require Import Classical_Prop.\n"
    texts = {
        "Said": "Definition claim := True \\/ ~ True. Definition other := 1 = 2.",
        "Sound": f"{classical}Definition claim := classic True.",
        "Faulty": "From UpMCLP Require Import Said.\n\nDefinition other : other := eq_refl.",
    }
    for name, text in texts.items():
        (tmp_path / f"{name}.v").write_text(text)
    monkeypatch.setattr(files, "SOURCES", tmp_path)
    monkeypatch.setattr(running, "compare", lambda groups, *_: [Tally(cases=1) for _ in groups])
    return tmp_path


def outcomes_of(*statements):
    checks = [coq_check(Theorem(s, ""), Effort.QUICK) for s in statements]
    return run_claims(lambda: [Claim("c", "", lambda _, c=c: [c]) for c in checks], Effort.QUICK)


@pytest.mark.medium
@needs_coq
def test_a_rejected_proof_is_no_evidence_and_takes_no_other_with_it(tiny_sources):
    faulty, sound = outcomes_of({"Said.other": "Faulty.other"}, {"Said.claim": "Sound.claim"})
    assert (faulty.verdict, faulty.data()["evidence"]) == ("undecided", [])
    assert 'rejects Faulty.v: File "Faulty.v", line 3,' in faulty.notes[0]
    assert sound.proved_for_every_n
    assert [line_of(outcome).coq for outcome in (faulty, sound)] == ["no", "yes"]


@pytest.mark.medium
@needs_coq
def test_coq_runs_once_on_the_needed_files_and_nothing_is_kept(tiny_sources, monkeypatch):
    started, usual, before = [], coq._started, sorted(tiny_sources.iterdir())
    monkeypatch.setattr(coq, "_started", lambda one, at: started.append(one) or usual(one, at))
    for runs in (1, 2):
        assert all(o.proved_for_every_n for o in outcomes_of(*[{"Said.claim": "Sound.claim"}] * 2))
        assert [[*library.files] for library in started] == [["Said"], ["Sound"], []] * runs
    assert sorted(tiny_sources.iterdir()) == before


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_each_lane_needs_only_itself_and_the_shared_files(count):
    everything = files.needed(path.stem for path in files.SOURCES.rglob("*.v"))
    shared, lanes = files.in_lanes(everything, count)
    assert len(lanes) == count
    assert sorted([*shared, *(file for lane in lanes for file in lane)]) == sorted(everything)
    assert {*files.needed(shared)} == {*shared}
    for lane in lanes:
        assert {*files.needed(lane)} <= {*lane, *shared}


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for Coq is a shell script")
def test_the_libraries_of_a_stage_are_checked_at_once(tmp_path, monkeypatch):
    """Each stand-in ends only when the other has opened the pipe between them."""
    os.mkfifo(pipe := tmp_path / "pipe")
    meet = f'case "$*" in *A.v) echo met > {pipe};; *) cat {pipe};; esac'
    (tmp_path / "coqc").write_text(f"#!/bin/sh\n{meet}\n")
    (tmp_path / "coqc").chmod(0o755)
    monkeypatch.setenv("COQBIN", str(tmp_path))
    monkeypatch.setattr(coq, "_MOST_SECONDS", 30)
    libraries = [files.Library("A", {}), files.Library("B", {})]
    assert coq.compiled(libraries, tmp_path, "both") == ["", "met\n"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a child with its parent")
def test_ctrl_c_leaves_neither_coq_nor_its_files(tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    os.mkfifo(alive := tmp_path / "alive")
    (tmp_path / "coqc").write_text(f"#!/bin/sh\nexec sleep 60 > {alive}\n")
    (tmp_path / "coqc").chmod(0o755)
    monkeypatch.setenv("COQBIN", str(tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    readers = []

    def press_once_coq_runs(_):
        readers.append(os.open(alive, os.O_RDONLY))
        raise KeyboardInterrupt

    monkeypatch.setattr("verify.engine.workers.wait", press_once_coq_runs)
    monkeypatch.setattr(running, "compare", lambda groups, *_: [Tally()])
    with pytest.raises(KeyboardInterrupt):
        run_claims(
            lambda: [Claim("c", "", lambda e: [coq_check(reduction_theorem(STAR), e)])],
            Effort.QUICK,
            jobs=2,
        )
    assert select.select(readers, [], [], 30)[0], "Coq still holds its end of the pipe"
    assert list(scratch.iterdir()) == []


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for Rocq is a shell script")
def test_rocq_is_found_without_coqc(tmp_path, monkeypatch):
    answers = '"compile --version") echo "The Rocq Prover, version 9.2";; compile*.v) echo ran;;'
    (tmp_path / "rocq").write_text(f'#!/bin/sh\ncase "$*" in {answers} *) exit 1;; esac\n')
    (tmp_path / "rocq").chmod(0o755)
    monkeypatch.setenv("COQBIN", str(tmp_path))
    assert (coq.installed(), coq.version(), coq.run([], "", "nothing")) == (True, "9.2", "ran\n")


def test_the_manual_counts_the_lines_of_all_that_must_be_trusted(root):
    rows = re.findall(
        r"\]\(\.\./\.\./([^)]+)\) \| (\d+) \|", (root / "docs/paper/coq.md").read_text("utf-8")
    )
    listed = {root / file: int(lines) for file, lines in rows}
    assert listed == {file: len(file.read_text("utf-8").splitlines()) for file in listed}
    stated = files.needed(["Statements", "ReductionStatements", "NPStatements"])
    assert {*stated} == {file.stem for file in listed if file.suffix == ".v"}


@pytest.mark.medium
@pytest.mark.parametrize("by", ["PATH", "COQBIN"])
def test_without_coq_nothing_more_is_claimed(run, monkeypatch, tmp_path, by):
    monkeypatch.delenv("COQBIN", raising=False)
    monkeypatch.setenv(by, str(tmp_path))
    ran = run("verify", "--claim", "thm1", "--claim", "cor1", "--effort", "quick", "--jobs", 1)
    assert (ran.code, ran.err) == (0, f"note: {NOT_INSTALLED}\n")
    assert "every n" not in ran.out
