"""Keep a user's code within limits of time and memory, in a process of its own.

That code must not hang the run or take the machine's memory, and what it does to global state
stays out of the caller's. This guards against mistakes, not against malice. Windows cannot fork,
and there the code runs unguarded.

There are two lines of defence. In the child, a timer raises an error in a call that overruns. If
compiled code ignores that, the parent sees the call's deadline pass, and kills the child.
"""

import mmap
import os
import signal
import struct
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import FrameType
from typing import Any, TypeVar

from problems.clock import UNLIMITED, Clock
from problems.errors import Undecided, clipped
from problems.formats.one_line import written
from verify.engine.children import child, replied, reply
from verify.engine.failure import OutOfTime, Skipped
from verify.engine.memory import reuse_freed_memory
from verify.sandbox.origin import place, raised_at

T = TypeVar("T")
CALL_SECONDS = 6
MEMORY_BYTES = 1_500_000_000
_GRACE_SECONDS = 3
"""The time that the child gets to end a call by itself, and to unwind."""
_CALL_RECORD = struct.Struct("d40p")
"""A call's deadline and its name, in memory that both processes share."""
_DEEPEST = 5_000  # Code may recurse once for each clause of the largest formula that it gets.


class _Overrun(BaseException):
    """Not an Exception, so that ordinary handlers in the user's code do not swallow it."""


class _Call:
    """The guarded call in progress. The parent can read its deadline and its name."""

    shared: mmap.mmap | None = None
    clock = UNLIMITED
    overran: str | None = None
    """Once one call has met a limit, every later one in this process ends with the same words."""

    @classmethod
    def set(cls, clock: Clock, name: str) -> None:
        cls.clock = clock
        if cls.shared:  # Not `pack_into`: it writes zeros first, which the parent could read.
            cls.shared[:] = _CALL_RECORD.pack(clock.deadline, name.encode())


def guarded(
    function: Callable[..., T], name: str, seconds: float = CALL_SECONDS, soft: bool = False
) -> Callable[..., T]:
    """The function, but it raises Undecided at a limit; or, if it is `soft`, only Skipped.

    A generator is run to its end.
    """

    def call(*arguments: Any) -> Any:
        if _Call.overran:
            raise Undecided(_Call.overran)
        outer = _Call.clock
        _Call.set(UNLIMITED.within(seconds), name)
        try:
            result = function(*arguments)
            return list(result) if isinstance(result, Iterator) else result
        except SystemExit as error:
            exited = RuntimeError(f"it called exit({error.code})")
            raise exited.with_traceback(error.__traceback__) from None
        except _Overrun as overrun:
            what = f"{overrun}{name} did not end within {seconds:g} s"
            skip: type[Skipped] = OutOfTime
        except MemoryError as error:
            what = f"{raised_at(error)}{name} needed over {MEMORY_BYTES / 10**9:g} GB"
            skip = Skipped
        finally:
            _Call.set(outer, "the check")
        if soft:
            raise skip(what)
        with suppress(BaseException):  # A symbol refuses to be shown.
            what += f", on {clipped(written(arguments[0]).text, 200)}"
        _Call.overran = what if _Call.shared else None
        raise Undecided(what)

    return call


def isolated(task: Callable[[], T], seconds: float) -> T:
    """The task's result, from a process of its own. Raises Undecided if there is none.

    `seconds` is a last resort, for a user's code that runs outside any guarded call.
    """
    if not hasattr(os, "fork"):
        return _with_room(task)
    with mmap.mmap(-1, _CALL_RECORD.size) as shared:
        clock = UNLIMITED.within(seconds)
        _CALL_RECORD.pack_into(shared, 0, clock.deadline, b"the check")
        bounded = partial(_in_bounds, task, shared, clock)
        with child(partial(reply, task=bounded), fork=True) as pipe:
            while not pipe.poll(0.2):
                deadline, name = _CALL_RECORD.unpack_from(shared)
                if Clock(deadline).left() < -_GRACE_SECONDS:
                    raise Undecided(f"{name.decode()} did not end in time, and was stopped")
            try:
                return replied(pipe)  # type: ignore[no-any-return]
            except EOFError:
                name = _CALL_RECORD.unpack_from(shared)[1]
                raise Undecided(f"the process ended abruptly during {name.decode()}") from None


def _in_bounds(task: Callable[[], object], shared: mmap.mmap, clock: Clock) -> object:
    _Call.shared = shared
    _Call.clock = clock
    reuse_freed_memory()
    _limit_memory()
    signal.signal(signal.SIGALRM, _on_tick)
    signal.setitimer(signal.ITIMER_REAL, 0.25, 0.25)
    try:
        return _with_room(task)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _with_room(task: Callable[[], T]) -> T:
    """What holds with or without a process of its own, so that the verdict is the same."""
    depth = sys.getrecursionlimit()
    digits = sys.get_int_max_str_digits()
    sys.setrecursionlimit(max(depth, _DEEPEST))
    sys.set_int_max_str_digits(0)
    try:
        return task()
    except (Undecided, KeyboardInterrupt):
        raise
    except _Overrun as overrun:
        raise Undecided(f"{overrun}the check did not end in time") from None
    except BaseException as error:
        what = f"{type(error).__name__}: {clipped(error, 300)}"
        raise Undecided(f"{raised_at(error)}the check raised {what}") from None
    finally:
        sys.setrecursionlimit(depth)
        sys.set_int_max_str_digits(digits)


def _on_tick(_: int, frame: FrameType | None) -> None:
    collecting = frame and frame.f_code.co_name == "gc_callback"  # Hypothesis's. It drops errors.
    if _Call.clock.left() < 0 and not collecting:
        _Call.clock = UNLIMITED.within(_GRACE_SECONDS)  # Time to unwind.
        raise _Overrun(place(frame))


def _limit_memory() -> None:
    """Only Linux tells what is in use, and keeps this limit."""
    import resource

    with suppress(OSError, ValueError):
        in_use = int(Path("/proc/self/statm").read_text().split()[5]) * mmap.PAGESIZE
        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        resource.setrlimit(resource.RLIMIT_DATA, (in_use + MEMORY_BYTES, hard))
