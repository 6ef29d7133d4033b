"""The words of an outcome claim no more than its checks did."""

from dataclasses import replace

import pytest

from problems.classic.formulas import Formula
from problems.classic.k_sum import KSum
from problems.classic.set_cover import SetCover
from problems.classic.subset_sum import SubsetSum
from problems.classic.vertex_cover import VertexCover
from verify.engine.check import Check, Method
from verify.engine.claim import Claim
from verify.engine.failure import Failure
from verify.engine.outcome import Outcome
from verify.engine.tally import Tally

RANDOM = Check(Method.FUZZ, "", None)
SMALL = Check(Method.EXHAUSTIVE, "", None, size="n ≤ 4")
Z3 = Check(Method.SMT, "", None, size="n ≤ 8")
COQ = Check(Method.COQ, "", None)


def outcome_of(*found):
    claim = Claim("x", "It is so", lambda _: [])
    return Outcome.gather(claim, [(check, [tally]) for check, tally in found], "")


def refuted_by(**shown):
    return outcome_of((RANDOM, Tally().ended_by(Failure("wrong", "it is not", **shown))))


@pytest.mark.parametrize(
    ("checks", "words"),
    [
        ([RANDOM, SMALL], "holds: tested only"),
        ([RANDOM, Z3], "holds: proved by Z3 only for n ≤ 8"),
        ([Z3, COQ], "holds: proved in Coq"),
        ([replace(COQ, unproved="the time")], "holds: proved in Coq, except the time"),
    ],
)
def test_a_verdict_has_its_strength_but_not_in_json(checks, words):
    outcome = outcome_of(*((check, Tally(cases=5)) for check in checks))
    assert (outcome.verdict_in_words, outcome.data()["verdict"]) == (words, "holds")


def test_cases_of_different_kinds_are_not_added_up():
    outcome = outcome_of(
        (RANDOM, Tally(cases=1_000)),
        (RANDOM.counting("runs"), Tally(cases=282)),
        (RANDOM, Tally(cases=24)),
        (SMALL, Tally(cases=7)),
    )
    assert outcome.findings == ["1,024 random cases", "282 runs", "all 7 small cases (n ≤ 4)"]


def test_a_sweep_that_skipped_a_case_does_not_say_all():
    tally = Tally(cases=7)
    tally.passed_over["too large"] = 2
    assert outcome_of((SMALL, tally)).findings == ["7 small cases (n ≤ 4, 2 skipped)"]


def test_the_source_of_a_counterexample_is_never_cut():
    numbers = range(10**6, 10**6 + 2_000)
    outcome = refuted_by(source=SubsetSum(numbers, 1), target=list(numbers))
    _, _, source, target = str(outcome).split("\n")
    assert source.endswith("1001999; target 1")
    assert target.endswith("more characters, which --json gives]")
    assert outcome.data()["counterexample"]["target"] == list(numbers)


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (Formula(2, [(1, -2), (2,)]), "variables: 2; clauses: (x1 or not x2) and (x2)"),
        (SubsetSum([3, 1], 4), "numbers 3, 1; target 4"),
        (VertexCover(3, [(0, 2)], 1), "vertices: 3; edges: 0-2; choose at most 1"),
        (SetCover(2, [(0, 1), ()], 1), "elements: 2; sets: {0, 1}, {}; choose at most 1"),
        (KSum([[3, 1], [2]], 5), "lists [3, 1], [2]; target 5"),
    ],
)
def test_a_textbook_instance_is_shown_in_words_and_keeps_its_json(instance, words):
    outcome = refuted_by(source=instance)
    assert f"  source: {words}" in str(outcome).split("\n")
    assert outcome.data()["counterexample"]["source"] == repr(instance)
