"""The machinery behind the verdicts: can it fail, and does it repeat itself?"""

import mmap
import os
import sys
from dataclasses import replace
from functools import partial
from importlib import import_module
from itertools import permutations

import pytest
from hypothesis import strategies as st

from problems.knapsack import Knapsack, picnic
from reductions.gadget import reduce
from verify import Claim, Effort, Failure, Undecided, engine, optima
from verify.claims import select
from verify.decision.knapsack import KnapsackGrid
from verify.engine import methods, processes, run_claims
from verify.engine.methods import fuzz, sweep
from verify.networks import NetworkGrid, graphs
from verify.reduction import paper_promises


def outcome_of(*checks, expected="holds", seed=0):
    return run_claims(
        lambda: [Claim("mine", "", lambda _: list(checks), expected)], Effort.QUICK, seed
    )[0]


def below_fifty(number):
    if number >= 50:
        raise Failure("too big", "it is 50 or more", number=number)
    yield {"even"} if number % 2 == 0 else set()


def test_a_failure_is_shrunk_and_can_be_replayed():
    outcome = outcome_of(fuzz(below_fifty, st.integers(0, 10**6), 100, scope=""), seed=4)
    assert outcome.data()["counterexample"]["number"] == 50
    assert "replay: upmclp verify --claim mine --effort quick --seed 4" in str(outcome)


def test_shards_of_a_sweep_cover_every_case_and_report_the_first_failure():
    assert outcome_of(sweep(below_fifty, lambda: range(50), scope="", shards=7)).evidence[0].cases == 50
    assert (
        outcome_of(sweep(below_fifty, lambda: range(99), scope="", shards=7)).data()["counterexample"][
            "number"
        ]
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
    check = methods.sample(below_fifty, lambda _, turn: int(turn < first), 4, "", {"even": 0.1})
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


def test_workers_that_start_afresh_give_the_same_result(monkeypatch, root):
    monkeypatch.setattr(engine, "_FORK", False)
    monkeypatch.syspath_prepend(root / "tests" / "cases")
    load = import_module("two_claims").load
    assert run_claims(load, Effort.QUICK, jobs=2) == run_claims(load, Effort.QUICK, jobs=1)


def test_any_number_of_jobs_gives_the_same_result():
    load = partial(select, ["long-edges", "broken-star-budget"])
    one, two = (run_claims(load, Effort.QUICK, 3, jobs) for jobs in (1, 2))
    assert one == two
    assert one != run_claims(load, Effort.QUICK, 4, 1)[: len(one)]


@pytest.mark.skipif(not engine._FORK, reason="only a forked worker can be handed a closure")
def test_a_worker_that_dies_leaves_its_claim_undecided_and_no_other():
    checks = [sweep(holds, lambda: [1]) for holds in (os._exit, below_fifty, below_fifty)]
    claims = [Claim("mine", "", lambda _, check=check: [check]) for check in checks]
    outcomes = run_claims(lambda: claims, Effort.QUICK, jobs=2)
    assert [outcome.verdict for outcome in outcomes] == ["undecided", "holds", "holds"]


def test_checks_of_one_kind_draw_their_cases_once():
    drawn = []
    strategy = st.integers().map(lambda number: drawn.append(number) or 0)
    outcome = outcome_of(*(fuzz(below_fifty, strategy, 20, scope=scope, kind="same") for scope in "ab"))
    assert ([e.cases for e in outcome.evidence], len(drawn)) == ([20, 20], 20)


@pytest.mark.parametrize("shape", ["star", "path"])
def test_a_gadget_is_solved_once_for_all_orders_of_its_items(shape):
    optima._oracle.cache_clear()
    for capacity in (3, 4):
        for items in permutations([(1, 2), (2, 2), (3, 5)]):
            gadget = reduce(shape, Knapsack(items, capacity)).instance
            assert optima.oracle_up_to_labels(gadget).bound == optima.optimum(gadget)
    assert optima._oracle.cache_info().misses == 2


def test_fuzzing_depends_on_the_seed_and_not_on_imported_modules(write, monkeypatch):
    def draws(seed):
        seen = []
        methods._drawn.cache_clear()
        fuzz(lambda n: iter([seen.append(n) or set()]), st.integers(0, 10**7), 200, scope="").run(seed, 0)
        return seen

    before = draws(0)
    module = write("constants.py", f"NUMBERS = {list(range(7_000_001, 7_000_400))}")
    monkeypatch.syspath_prepend(module.parent)
    __import__("constants")
    assert draws(0) == before != draws(1)
    del sys.modules["constants"]


def test_grids_have_the_sizes_that_they_state():
    assert len(list(KnapsackGrid(items=2, weight=2, value=1)())) == (1 + 2) + (2 + 3 + 3 + 4)
    assert len(list(NetworkGrid("tree", 4)())) == 9 * (1 + 4 + 4**2 + 2 * 4**3)
    assert [len(graphs("network", n)) for n in range(1, 6)] == [1, 1, 2, 6, 21]


@pytest.mark.parametrize(
    ("change", "promise"),
    [
        (lambda g: {"edges": g.edges[1:]}, "a star"),
        (lambda g: {"facilities": 2}, "number of facilities"),
        (lambda g: {"edges": (replace(g.edges[0], cost=2), *g.edges[1:])}, "uniform"),
        (lambda g: {"edges": [replace(e, max_upgrade=8) for e in g.edges]}, "below the lengths"),
        (lambda g: {"radius": 6.5}, "integer"),
        (lambda g: {"budget": 2**20}, "bits"),
    ],
)
def test_each_promise_of_a_gadget_can_be_broken(change, promise):
    gadget = reduce("star", picnic()).instance
    assert all(paper_promises("star", picnic(), gadget).values())
    promises = paper_promises("star", picnic(), replace(gadget, **change(gadget)))
    assert promise in next(words for words, kept in promises.items() if not kept)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the limits on a reader's code need fork")
def test_the_parent_never_reads_a_half_written_deadline():
    """It would take that for a call that overran, and leave a sound reduction undecided."""

    def keep_calling(pipe):
        processes._Call.shared, call = shared, processes.guarded(int, "build")
        call()
        pipe.send("started")
        while True:
            call()

    record = processes._CALL_RECORD
    with mmap.mmap(-1, record.size) as shared, processes.child(keep_calling, fork=True) as pipe:
        pipe.recv()
        assert min(record.unpack_from(shared)[0] for _ in range(1_000_000)) > 0
