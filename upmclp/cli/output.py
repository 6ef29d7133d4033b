"""Results go to standard output, and errors to standard error. These are the exit codes too."""

import os
import sys
from contextlib import suppress

from problems.errors import plain
from problems.formats.disk import standard_output

FAILED = 1
BAD_INPUT = 2
UNDECIDED = 3
INTERRUPTED = 130
CLOSED_PIPE = 141


def say(text: str) -> None:
    lines = text.rstrip("\n").split("\n")
    with standard_output() as stream:
        stream.write("".join(f"{plain(line)}\n" for line in lines))


def complain(text: str) -> None:
    """If nobody can hear it, the result and the exit code must still get through."""
    with suppress(OSError):
        print(plain(text), file=sys.stderr, flush=True)


def drop_what_cannot_be_written() -> None:
    """Python flushes once more at exit. If that failed, it would complain and change the code."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
