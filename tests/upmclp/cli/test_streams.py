"""Standard streams that are closed or full. Code 1 must mean only that a check failed."""

import errno
import io
import os
import subprocess
import sys

import pytest

SOLVE = "solve examples/network.json"
WITH_A_NOTE = "solve examples/distances.csv --radius 1 --budget 2"
REDUCE = "reduce star examples/knapsack.json"


@pytest.mark.medium
@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs a shell and a full device")
@pytest.mark.parametrize(
    ("command", "code", "out", "err"),
    [
        (f"{SOLVE} >/dev/full", 2, "", "cannot write the result: No space"),
        (f"{REDUCE} >/dev/full", 2, "", "cannot write the result: No space"),
        ("--help >/dev/full", 2, "", "No space"),
        (f"{SOLVE} >&-", 2, "", "cannot write the result: it is closed"),
        ("solve - <&-", 2, "", "standard input: cannot read the file: it is closed"),
        (f"{WITH_A_NOTE} 2>&-", 0, "Covered weight", ""),
        (f"{WITH_A_NOTE} 2>/dev/full", 0, "Covered weight", ""),
        ("solve absent.json 2>&-", 2, "", ""),
    ],
)
def test_the_result_is_given_where_it_can_be(root, command, code, out, err):
    line = f'"{sys.executable}" -m upmclp {command}'
    ran = subprocess.run(line, shell=True, cwd=root, capture_output=True, text=True, check=False)
    assert (ran.returncode, ran.stdout[:14], err in ran.stderr) == (code, out, True)
    assert ran.stderr.count("\n") == bool(err)


@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL], ids=["POSIX", "Windows"])
@pytest.mark.parametrize("command", [SOLVE, REDUCE])
def test_a_closed_pipe_ends_the_command_quietly(run, root, monkeypatch, command, number):
    class Closed(io.StringIO):
        def write(self, _):
            raise OSError(number, os.strerror(number))

    monkeypatch.chdir(root)
    with monkeypatch.context() as meanwhile:
        meanwhile.setattr(sys, "stdout", Closed())
        ran = run(*command.split())
    assert (ran.code, ran.err) == (141, "")
