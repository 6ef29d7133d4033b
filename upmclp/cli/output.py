"""Results go to standard output, and errors to standard error. These are the exit codes too."""

import os
import sys

from problems.errors import plain

FAILED = 1
BAD_INPUT = 2
UNDECIDED = 3
INTERRUPTED = 130
CLOSED_PIPE = 141


def say(text: str) -> None:
    try:
        print("\n".join(map(plain, text.rstrip("\n").split("\n"))), flush=True)
    except BrokenPipeError:
        # Python flushes once more at exit, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(CLOSED_PIPE)


def complain(text: str) -> None:
    print(plain(text), file=sys.stderr, flush=True)
