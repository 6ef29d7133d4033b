"""A run gives the same result in any number of processes."""

import os
from functools import partial
from importlib import import_module

import pytest

from tests.support import below_fifty
from verify.claims.catalogue import select
from verify.engine import workers
from verify.engine.claim import Claim
from verify.engine.effort import Effort
from verify.engine.run import run_claims
from verify.engine.sweeps import sweep


@pytest.mark.medium
def test_workers_that_start_afresh_give_the_same_result(monkeypatch, root):
    monkeypatch.setattr(workers, "_FORK", False)
    monkeypatch.syspath_prepend(root / "tests" / "cases")
    load = import_module("two_claims").load
    assert run_claims(load, Effort.QUICK, jobs=2) == run_claims(load, Effort.QUICK, jobs=1)


@pytest.mark.medium
def test_any_number_of_jobs_gives_the_same_result():
    load = partial(select, ["long-edges", "broken-star-budget"])
    one, two = (run_claims(load, Effort.QUICK, 3, jobs) for jobs in (1, 2))
    assert one == two
    assert one != run_claims(load, Effort.QUICK, 4, 1)[: len(one)]


@pytest.mark.skipif(not workers._FORK, reason="only a forked worker can be handed a closure")
def test_a_worker_that_dies_leaves_its_claim_undecided_and_no_other():
    checks = [sweep(holds, lambda: [1]) for holds in (os._exit, below_fifty, below_fifty)]
    claims = [Claim("mine", "", lambda _, check=check: [check]) for check in checks]
    outcomes = run_claims(lambda: claims, Effort.QUICK, jobs=2)
    assert [outcome.verdict for outcome in outcomes] == ["undecided", "holds", "holds"]
