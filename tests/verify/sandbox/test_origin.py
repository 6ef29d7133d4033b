"""Our own code is known by where its file lies, whatever its module is called."""

import pytest

from problems import numbers
from reductions import knapsack_star
from solvers import choose
from verify.sandbox.origin import is_under_test, is_watched


def frame_of(name, file):
    names = {"__name__": name, "__file__": file}
    exec("import sys\nframe = sys._getframe()", names)
    return names["frame"]


@pytest.mark.parametrize(
    ("name", "file", "watched", "under_test"),
    [
        ("renamed", numbers.__file__, False, False),
        ("renamed", choose.__file__, True, False),
        ("renamed", knapsack_star.__file__, True, True),
        ("problems.mine", "/home/me/problems/mine.py", True, True),
        ("verify", "verify.py", True, True),
    ],
)
def test_the_path_decides(name, file, watched, under_test):
    frame = frame_of(name, file)
    assert (is_watched(frame), is_under_test(frame.f_globals)) == (watched, under_test)
