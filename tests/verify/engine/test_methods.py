"""Fuzzing, sampling and sweeps: can they fail, and do they repeat themselves?"""

import sys
from importlib import import_module
from types import SimpleNamespace

import pytest
from hypothesis import strategies as st

from problems.errors import Undecided
from tests.support import below_fifty
from verify.engine import fuzzing, hypothesis_internals
from verify.engine.check import Check, Method
from verify.engine.claim import Claim
from verify.engine.effort import Effort
from verify.engine.fuzzing import fuzz, sample
from verify.engine.hypothesis_internals import ScriptedRandom
from verify.engine.run import run_claims
from verify.engine.sweeps import sweep
from verify.engine.tally import Tally


@pytest.mark.medium
@pytest.mark.parametrize("name", ["conjecture.providers", "constants_ast"])
def test_fuzzing_survives_renamed_internals(monkeypatch, name):
    renamed = {**sys.modules, f"hypothesis.internal.{name}": object()}
    monkeypatch.setattr("verify.engine.hypothesis_internals.sys", SimpleNamespace(modules=renamed))
    assert (
        fuzz(lambda _: iter([set()]), st.integers(), 20, scope="", seed_key="").run(0, 0).cases
        == 20
    )


def outcome_of(*checks, expected="holds", seed=0):
    return run_claims(
        lambda: [Claim("mine", "", lambda _: list(checks), expected=expected)], Effort.QUICK, seed
    )[0]


def test_a_failure_is_shrunk_and_can_be_replayed():
    outcome = outcome_of(
        fuzz(below_fifty, st.integers(0, 10**6), 100, scope="", seed_key=""), seed=4
    )
    assert outcome.data()["counterexample"]["number"] == 50
    assert "replay: upmclp verify --claim mine --effort quick --seed 4" in str(outcome)


def test_shards_of_a_sweep_cover_every_case_and_report_the_first_failure():
    assert (
        outcome_of(sweep(below_fifty, lambda: range(50), scope="", shards=7)).evidence[0].cases
        == 50
    )
    assert (
        outcome_of(sweep(below_fifty, lambda: range(99), scope="", shards=7)).data()[
            "counterexample"
        ]["number"]
        == 50
    )


@pytest.mark.parametrize("cases", [[1, 3, 5, 7, 8], []])
def test_a_check_with_too_few_telling_cases_does_not_hold(cases):
    outcome = outcome_of(sweep(below_fifty, lambda: cases, scope="", needs={"even": 0.5}))
    assert (outcome.verdict, outcome.met_a_limit) == ("undecided", False)


@pytest.mark.parametrize(
    ("first", "cases", "verdict"), [(0, 4, "holds"), (5, 6, "holds"), (99, 24, "undecided")]
)
def test_a_sample_that_is_short_of_telling_cases_draws_a_few_more(first, cases, verdict):
    check = sample(below_fifty, lambda _, turn: int(turn < first), 4, scope="", needs={"even": 0.1})
    outcome = outcome_of(check)
    assert (outcome.evidence[0].cases, outcome.verdict) == (cases, verdict)


def test_a_limit_is_undecided():
    def gives_up(_):
        raise Undecided("out of memory")

    outcome = outcome_of(sweep(gives_up, lambda: [1], scope=""))
    assert (outcome.verdict, outcome.met_a_limit) == ("undecided", True)


def test_a_crash_is_not_the_expected_refutation():
    crashing = sweep(lambda case: 1 / case, lambda: [0], scope="")
    assert not outcome_of(crashing, expected="refuted").as_expected
    assert outcome_of(crashing).verdict == "refuted"


def test_checks_of_one_kind_draw_their_cases_once():
    drawn = []
    strategy = st.integers().map(lambda number: drawn.append(number) or 0)
    outcome = outcome_of(
        *(fuzz(below_fifty, strategy, 20, scope=scope, seed_key="same") for scope in "ab")
    )
    assert ([e.cases for e in outcome.evidence], len(drawn)) == ([20, 20], 20)


@pytest.mark.medium
def test_fuzzing_depends_on_the_seed_and_not_on_imported_modules(write, monkeypatch):
    def draws(seed):
        seen = []
        fuzzing._drawn.cache_clear()
        fuzz(
            lambda n: iter([seen.append(n) or set()]),
            st.integers(0, 10**7),
            200,
            scope="",
            seed_key="",
        ).run(seed, 0)
        return seen

    before = draws(0)
    module = write("constants.py", f"NUMBERS = {list(range(7_000_001, 7_000_400))}")
    monkeypatch.syspath_prepend(module.parent)
    __import__("constants")
    assert draws(0) == before != draws(1)
    del sys.modules["constants"]


def test_the_cases_follow_the_seed_key_and_not_the_scope():
    def draws(scope, seed_key):
        seen = []

        def note(number):
            seen.append(number)
            yield set()

        fuzz(note, st.integers(), 20, scope=scope, seed_key=seed_key).run(0, 0)
        return seen

    assert draws("one wording", "key") == draws("another", "key") != draws("another", "other key")


def test_the_private_parts_of_hypothesis_that_we_patch_still_exist():
    providers = import_module(hypothesis_internals._PROVIDERS)
    assert callable(providers.HypothesisProvider.draw_integer)
    assert callable(providers._get_local_constants)
    assert isinstance(providers.CONSTANTS_CACHE.cache, dict)
    assert import_module(hypothesis_internals._CONSTANTS).Constants


def test_a_scripted_random_follows_its_bytes():
    draw = ScriptedRandom(bytes([2, 7, 128]))
    assert (draw.choice("abc"), draw.randint(1, 5), draw.random()) == ("c", 3, 0.5)


@pytest.mark.parametrize(("choices", "options"), [(b"", 2), (b"\0", 257)])
def test_a_scripted_random_refuses_a_choice_that_it_cannot_make(choices, options):
    with pytest.raises(ValueError, match="more or larger choices"):
        ScriptedRandom(choices).randrange(options)


@pytest.mark.parametrize(
    ("needs_every_check", "tool_missing", "verdict"),
    [(True, False, "undecided"), (True, True, "holds"), (False, False, "holds")],
)
def test_our_claims_do_not_hold_without_a_check_that_they_list(
    needs_every_check, tool_missing, verdict
):
    refused = Check(Method.SMT, "", lambda *_: Tally(skipped="why", tool_missing=tool_missing))
    checks = [sweep(below_fifty, lambda: [1]), refused]
    claim = Claim("mine", "", lambda _: checks, needs_every_check=needs_every_check)
    [outcome] = run_claims(lambda: [claim], Effort.QUICK)
    assert (outcome.verdict, outcome.notes) == (verdict, ["no smt evidence: why"])
