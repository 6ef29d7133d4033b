"""The line that `verify` prints to replay a run."""

import os

import pytest

from upmclp.cli.claims import _as_typed


@pytest.mark.parametrize(
    ("reference", "typed"),
    [
        ("examples/mine.py:R", "examples/mine.py:R"),
        (r"C:\My work\mine.py:R", r'"C:\My work\mine.py:R"'),
        (r"work\mine.py:R", r'"work\mine.py:R"'),
        ("a$b.py:R", '"a$b.py:R"' if os.name == "nt" else "'a$b.py:R'"),
    ],
)
def test_the_replay_line_has_quotes_that_every_shell_knows(reference, typed):
    assert _as_typed(reference) == typed
