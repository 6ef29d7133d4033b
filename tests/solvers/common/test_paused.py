"""A task in a thread that runs only while its caller waits, and a rival that is paused so."""

import threading
from contextlib import closing
from itertools import count

import pytest

from solvers.common.paused import reports_of
from solvers.common.rival import Rival
from solvers.common.search import Search
from tests.support import TOWN


def test_the_task_never_runs_ahead_and_ends_when_it_is_closed():
    reached = []

    def task(report):
        try:
            for step in count():
                reached.append(step)
                report(step)
        finally:
            reached.append("end")

    threads = threading.active_count()
    with closing(reports_of(task)) as reports:
        assert (next(reports), next(reports), reached) == ((0,), (1,), [0, 1])
    assert (reached, threading.active_count()) == ([0, 1, "end"], threads)


def test_what_the_task_raises_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        list(reports_of(lambda report: report(1 / 0)))


def test_a_rival_gets_three_quarters_of_the_first_methods_work_after_its_lead():
    search = Search(TOWN)
    done = []

    def endless(own):
        while True:
            own.check(100)
            done.append(100)

    with search.stage(1_100_000), Rival(search, "other", endless).joining_after(100_000):
        while True:
            search.check(100)
    assert 0.65e6 < sum(done) < 0.9e6
