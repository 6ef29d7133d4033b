"""Keep a reader's code from hanging the run, or from taking the machine's memory.

Each check runs in a forked process, which also keeps what the code does to global state out of
the caller's. This guards against mistakes, not against malice. Windows cannot fork, and there the
code runs unguarded.
"""

import mmap
import os
import pickle
import select
import signal
import struct
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from types import FrameType
from typing import Any, NoReturn, TypeVar

from problems.errors import clipped
from problems.formats.writing import written
from solvers.common.processes import end_with
from verify.engine.claim import Check, Tally, Undecided
from verify.engine.places import place, raised_at

T = TypeVar("T")
CALL_SECONDS = 6
MEMORY_BYTES = 1_500_000_000
_GRACE_SECONDS = 3


class _Overrun(BaseException):
    """Not an Exception, so that ordinary handlers in the reader's code do not swallow it."""


class _Call:
    """The guarded call in progress. The parent can read its deadline and its name."""

    shared: mmap.mmap | None = None
    deadline = float("inf")
    overran: str | None = None

    @classmethod
    def set(cls, deadline: float, name: str) -> None:
        cls.deadline = deadline
        if cls.shared:
            struct.pack_into("d40p", cls.shared, 0, deadline, name.encode())


def guarded(function: Callable[..., Any], name: str, seconds: float = CALL_SECONDS) -> Any:
    """The function, but it raises Undecided at a limit. A generator is run to its end."""

    def call(*arguments: Any) -> Any:
        if _Call.overran:
            raise Undecided(_Call.overran)
        outer = _Call.deadline
        _Call.set(time.monotonic() + seconds, name)
        try:
            result = function(*arguments)
            return list(result) if isinstance(result, Iterator) else result
        except SystemExit as error:
            raise RuntimeError(f"it called exit({error.code})").with_traceback(
                error.__traceback__
            ) from None
        except _Overrun as overrun:
            what = f"{overrun}{name} did not end within {seconds:g} s"
        except MemoryError as error:
            what = f"{raised_at(error)}{name} needed over {MEMORY_BYTES / 10**9:g} GB"
        finally:
            _Call.set(outer, "the check")
        with suppress(BaseException):  # A symbol refuses to be shown.
            what += f", on {clipped(written(arguments[0]).text, 200)}"
        _Call.overran = what if _Call.shared else None
        raise Undecided(what)

    return call


def sandboxed(check: Check, seconds: float) -> Check:
    """`seconds` is a last resort, for a reader's code that runs outside any guarded call."""

    def run(seed: int, shard: int) -> Tally:
        try:
            return isolated(lambda: check.run(seed, shard), seconds)
        except Undecided as reason:
            return Tally(undecided=str(reason))

    return replace(check, run=run)


def isolated(task: Callable[[], T], seconds: float) -> T:
    """The task's result, from a process of its own. Raises Undecided if there is none."""
    if not hasattr(os, "fork"):
        return task()
    if "highspy" in sys.modules:  # Its threads would not survive the fork.
        sys.modules["highspy"].Highs.resetGlobalScheduler(True)
    for stream in (sys.stdout, sys.stderr):
        stream.flush()
    with mmap.mmap(-1, 48) as shared:
        struct.pack_into("d40p", shared, 0, time.monotonic() + seconds, b"the check")
        parent, (reading, writing) = os.getpid(), os.pipe()
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            child = os.fork()
        if not child:
            _serve(task, shared, parent, writing)
        os.close(writing)
        try:
            with os.fdopen(reading, "rb") as pipe:
                while not select.select([pipe], [], [], 0.2)[0]:
                    deadline, name = struct.unpack_from("d40p", shared)
                    if time.monotonic() > deadline + _GRACE_SECONDS:
                        raise Undecided(f"{name.decode()} did not end in time, and was stopped")
                succeeded, result = pickle.load(pipe)
        except (EOFError, pickle.UnpicklingError):
            name = struct.unpack_from("d40p", shared)[1].decode()
            raise Undecided(f"the process ended abruptly during {name}") from None
        finally:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    if not succeeded:
        raise result
    return result  # type: ignore[no-any-return]


def _serve(task: Callable[[], object], shared: mmap.mmap, parent: int, pipe: int) -> NoReturn:
    try:
        end_with(parent)
        _Call.shared, _Call.deadline = shared, struct.unpack_from("d", shared)[0]
        _limit_memory()
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent hears it, and ends this process.
        signal.signal(signal.SIGALRM, _on_tick)
        signal.setitimer(signal.ITIMER_REAL, 0.25, 0.25)
        try:
            outcome = (True, task())
        except (Undecided, KeyboardInterrupt) as stop:
            outcome = (False, stop)
        except _Overrun as overrun:
            outcome = (False, Undecided(f"{overrun}the check did not end in time"))
        except BaseException as error:
            why = (
                f"{raised_at(error)}the check raised {type(error).__name__}: {clipped(error, 300)}"
            )
            outcome = (False, Undecided(why))
        signal.setitimer(signal.ITIMER_REAL, 0)
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, ValueError):
                stream.flush()
        with os.fdopen(pipe, "wb") as results:
            pickle.dump(outcome, results)
    finally:
        os._exit(0)


def _on_tick(_: int, frame: FrameType | None) -> None:
    if time.monotonic() > _Call.deadline:
        _Call.deadline = time.monotonic() + _GRACE_SECONDS  # Time to unwind.
        raise _Overrun(place(frame))


def _limit_memory() -> None:
    """Only Linux tells what is in use, and keeps this limit."""
    import resource

    with suppress(OSError, ValueError):
        in_use = int(Path("/proc/self/statm").read_text().split()[5]) * mmap.PAGESIZE
        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        resource.setrlimit(resource.RLIMIT_DATA, (in_use + MEMORY_BYTES, hard))
