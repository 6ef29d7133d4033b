"""A user's file that cannot be loaded gets a clear error."""

import pytest


@pytest.mark.parametrize(
    ("text", "reference", "message"),
    [
        ("X = 1", "m.py", "expected FILE.py:NAME"),
        ("X = 1", "m.py:X", "X is not a Reduction"),
        ("X = 1", "absent.py:X", "absent.py: cannot read"),
        ("\ndef f(:", "m.py:X", "m.py, line 2: SyntaxError"),
        ("\n\n1 / 0", "m.py:X", "m.py, line 3: ZeroDivisionError"),
    ],
)
def test_a_file_that_cannot_be_loaded(run, write, text, reference, message):
    write("m.py", text)
    ran = run("verify", "--reduction", reference)
    assert ran.code == 2
    assert message in ran.err
