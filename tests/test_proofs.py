"""Can the Coq evidence turn red? Each test spoils a copy of the proofs, or the Python side."""

import shutil
from dataclasses import replace

import pytest

from problems.checker import check
from upmclp import STAR
from verify import Claim, Effort, Undecided
from verify.claims.star_gadget import IN_COQ
from verify.engine import run_claims, run_folder
from verify.proofs import coq, ties
from verify.proofs.coq import NOT_INSTALLED

needs_coq = pytest.mark.skipif(not coq.installed(), reason="Coq is not installed")


def outcome_of(theorem):
    claim = Claim("thm3", "", lambda effort: [theorem.check(effort)])
    return run_claims(lambda: [claim], Effort.STANDARD)[0]


@pytest.fixture
def spoil(tmp_path, monkeypatch):
    def edit(file, old, new):
        copy = shutil.copytree(coq.SOURCES, tmp_path / "proofs")
        text = (copy / file).read_text("utf-8")
        assert text.count(old) == 1
        (copy / file).write_text(text.replace(old, new), "utf-8")
        monkeypatch.setattr(coq, "SOURCES", copy)

    return edit


@needs_coq
def test_a_python_star_that_goes_wrong_at_its_25th_edge():
    def build(knapsack):
        star = STAR.build(knapsack)
        edges = [replace(e, length=e.length - (i == 24)) for i, e in enumerate(star.edges)]
        return replace(star, edges=edges)

    tie = ties.knapsack_gadget(replace(STAR, build=build))
    outcome = outcome_of(replace(IN_COQ, tie=tie))
    assert outcome.verdict == "refuted"
    assert "entry 25 of the lengths" in outcome.counterexample.message
    assert "every n" not in outcome.strength


@needs_coq
def test_a_python_checker_that_covers_only_below_the_radius(monkeypatch):
    def strict(instance, solution):
        return check(replace(instance, radius=instance.radius * 0.999), solution)

    monkeypatch.setattr(ties, "check", strict)
    assert "covered nodes" in ties.CHECKER.run(0, Effort.STANDARD).counterexample.message


@needs_coq
@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (
            "definitions/Gadgets.v",
            "len e := heaviest_item K + 1 + item_weight K e;",
            "len e := heaviest_item K + 1 + item_weight K e - (if Nat.eqb e 24 then 1 else 0);",
            "rejects StarProof.v",
        ),
        ("definitions/Problem.v", "d <= radius I.", "d < radius I.", r"rejects \w+.v: File"),
        (
            "arguments/StarProof.v",
            "(small P).\nQed.",
            "(small P).\nAdmitted.",
            "StarProof.theorem_3",
        ),
    ],
)
def test_a_spoilt_proof_is_not_accepted(spoil, file, old, new, message):
    spoil(file, old, new)
    with pytest.raises(Undecided, match=rf"Coq \d+\.\d+.*{message}"):
        coq.require_proved({"Statements.theorem_3": "StarProof"})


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
        ("Definition claim : 1 = 1 := eq_refl.", "rejects"),
    ],
)
def test_other_ways_to_cheat(tmp_path, monkeypatch, proof, message):
    (tmp_path / "Said.v").write_text("Definition claim : Prop := 1 = 2.")
    (tmp_path / "Shown.v").write_text(proof)
    monkeypatch.setattr(coq, "SOURCES", tmp_path)
    with pytest.raises(Undecided, match=message):
        coq.require_proved({"Said.claim": "Shown"})


@needs_coq
def test_a_rejected_proof_is_no_evidence(tmp_path, monkeypatch):
    (tmp_path / "CheckerProof.v").write_text("Definition wrong : 1 = 2 := eq_refl.")
    monkeypatch.setattr(coq, "SOURCES", tmp_path)
    outcome = outcome_of(replace(IN_COQ, tie=None, statements={"Said.claim": "CheckerProof"}))
    assert (outcome.verdict, outcome.data()["evidence"]) == ("undecided", [])
    assert "rejects" in outcome.notes[0]


@needs_coq
def test_each_file_is_compiled_once_and_outside_the_sources(monkeypatch):
    with run_folder():
        assert outcome_of(IN_COQ).proved_for_every_n
        monkeypatch.setattr(coq, "_coqc", pytest.fail)
        assert outcome_of(IN_COQ).proved_for_every_n
    assert {path.suffix for path in coq.SOURCES.rglob("*.*")} <= {".v", ".py", ".pyc"}


@pytest.mark.parametrize("by", ["PATH", "COQBIN"])
def test_without_coq_nothing_more_is_claimed(run, monkeypatch, tmp_path, by):
    monkeypatch.delenv("COQBIN", raising=False)
    monkeypatch.setenv(by, str(tmp_path))
    ran = run("verify", "--claim", "thm1", "--claim", "cor1", "--effort", "quick", "--jobs", 1)
    assert (ran.code, ran.err) == (0, f"note: {NOT_INSTALLED}\n")
    assert "every n" not in ran.out
