"""Reductions as students write them, wrong and sound, each with its right verdict."""

import pytest

from tests.support import shown, source_in_json
from verify.reduction.checks import (
    AWKWARD_NUMBERS,
    EVERY_WITNESS,
    MAPPED,
    SOLVED,
)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "check", "kind", "source"),
    [
        ("DROPS_SPARE_SETS", EVERY_WITNESS, "bad backward", "vertices=2, edges=((0, 1),), size=2"),
        ("FLOAT_POWERS", MAPPED, "YES became NO", "variables=17,"),
        ("EITHER_HALF", EVERY_WITNESS, "bad backward", "numbers=(1,), target=1"),
        ("TRUE_IS_ONE", EVERY_WITNESS, "bad backward", "clauses=((1,),)"),
        ("TRUE_IS_ONE", SOLVED, "bad backward", "variables=1,"),
        ("GLUED_NAMES", MAPPED, "bad forward", "1,), ("),
        ("FIRST_TWENTY", SOLVED, "", "elements=21,"),
        ("FLOAT_HALF", AWKWARD_NUMBERS, "NO became YES", "4503599627370497"),
    ],
)
def test_a_mistake_is_shown_on_a_shrunk_instance(outcome, name, check, kind, source):
    found = outcome(name, check)
    assert (found.verdict, found.counterexample.kind[: len(kind)]) == ("refuted", kind)
    assert source in source_in_json(found)
    witness = "source_witness" if kind == "YES became NO" else "target_witness"
    assert {"target", witness} <= shown(found).keys()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["WHOLE_POWERS", "KEYED", "COMPLEMENT", "TWO_MORE", "TRANSPOSED"])
def test_a_sound_reduction_holds(outcome, name):
    found = outcome(name)
    assert found.verdict == "holds"
    assert found.omissions == ()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["PADDED_CLAUSES", "OCCURRENCES", "PALETTE", "EARS"])
def test_no_instance_is_offered_that_the_textbooks_rule_out(outcome, name):
    found = outcome(name, MAPPED, "exhaustive" if name == "EARS" else SOLVED)
    assert (found.verdict, "mapped both ways (n ≤" in found.strength) == ("holds", True)


@pytest.mark.slow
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


@pytest.mark.slow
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
    assert (found.verdict, "proved by Z3" in found.strength) == ("holds", proved)
    assert not any("not part of the proof" in note for note in found.notes)
    if name == "LARGE_UNITS":
        assert "exhaustive: 42 skipped and not counted" in found.notes[-1]
        assert "(42 skipped)" in found.strength
