"""Keep a user's code within limits of time and memory, in a process of its own.

That code must not hang the run or take the machine's memory, and what it does to global state
stays out of the caller's. This guards against mistakes, not against malice. Windows cannot fork,
and there the code runs unguarded.

Time is the child's own time, so a busy machine does not make a call overrun. There are three lines
of defence. A timer raises an error in a call that overruns. If compiled code ignores that and goes
on working, the system kills the child. If it ignores that and does nothing, the parent does.
"""

import math
import mmap
import os
import signal
import struct
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple, TypeVar

from problems.clock import UNLIMITED, Clock
from problems.errors import Undecided, clipped
from problems.formats.one_line import written
from verify.engine.children import child, replied, reply
from verify.engine.failure import OutOfTime, Skipped
from verify.engine.memory import reuse_freed_memory
from verify.sandbox.origin import place, raised_at
from verify.sandbox.own_time import TICK_SECONDS, OwnTime, is_asleep

T = TypeVar("T")
CALL_SECONDS = 6
MEMORY_BYTES = 1_500_000_000
_GRACE_SECONDS = 3
"""The time that the child gets to end a call by itself, and to unwind."""
_SLOWED_BY_MEASURING = 3
"""It is often more. But a count of lines also ends a long call by itself."""
_SILENT_SECONDS = 60
"""A child is stuck if it is past its deadline by the wall clock, and takes no notice of the ticks
for this long. Where the system tells that it is asleep, _GRACE_SECONDS are enough."""
_CALL_RECORD = struct.Struct("dddq40p")
"""A `_Record`, in memory that both processes share."""
_NO_CALL = "the check"
_DEEPEST = 5_000  # Code may recurse once for each clause of the largest formula that it gets.


class LimitMet(Undecided):
    """`during` names the guarded call that met the limit, or that ended its process."""

    def __init__(self, message: str, during: str = _NO_CALL) -> None:
        super().__init__(message)
        self.during = during


class _Overrun(BaseException):
    """Not an Exception, so that ordinary handlers in the user's code do not swallow it."""


class _Record(NamedTuple):
    """What the child last told its parent."""

    earliest_deadline: float
    """By the wall clock, if the child is never kept waiting."""
    used: float
    left: float
    process_id: int
    name: bytes


class _Call:
    """The guarded call in progress."""

    shared: mmap.mmap | None = None
    own_time: OwnTime | None = None
    """Both are set only in a process that `isolated` has started."""
    clock = UNLIMITED
    name = _NO_CALL
    allowance = 1
    """The factor on each call's limit."""
    unwinding = False
    """Whether it has overrun, and its clock is now the time that it gets to end."""
    overran: LimitMet | None = None
    """Once one call has met a limit, every later one in this process ends with the same words."""

    @classmethod
    def set(cls, clock: Clock, name: str) -> None:
        cls.clock = clock
        cls.name = name
        cls.unwinding = False
        if cls.shared:
            used = UNLIMITED.now()
            left = max(0, clock.deadline - used)
            record = _Record(time.monotonic() + left, used, left, os.getpid(), name.encode())
            # Not `pack_into`: it writes zeros first, which the parent could read.
            cls.shared[:] = _CALL_RECORD.pack(*record)
            # This timer counts processor time, and its signal kills. 0 turns it off.
            signal.setitimer(signal.ITIMER_PROF, left + _GRACE_SECONDS if left < math.inf else 0)


@contextmanager
def under_measurement() -> Iterator[None]:
    """To count a call's lines or its memory slows it down, which is no fault of its own."""
    _Call.allowance = _SLOWED_BY_MEASURING
    try:
        yield
    finally:
        _Call.allowance = 1


def limit_met() -> LimitMet | None:
    """The limit that a guarded call has met in this process, if any."""
    return _Call.overran


def guarded(
    function: Callable[..., T], name: str, seconds: float = CALL_SECONDS, soft: bool = False
) -> Callable[..., T]:
    """The function, but it raises Undecided at a limit; or, if it is `soft`, only Skipped.

    A generator is run to its end.
    """

    def call(*arguments: Any) -> Any:
        if _Call.overran:
            raise _Call.overran.with_traceback(None)
        outer = _Call.clock
        outer_name = _Call.name
        if outer_name == _NO_CALL and outer.left() < 0:  # Few ticks fall between two calls.
            raise _Overrun
        allowed = seconds * _Call.allowance
        _Call.set(UNLIMITED.within(allowed), name)
        try:
            result = function(*arguments)
            return list(result) if isinstance(result, Iterator) else result
        except SystemExit as error:
            exited = RuntimeError(f"it called exit({error.code})")
            raise exited.with_traceback(error.__traceback__) from None
        except KeyboardInterrupt as error:
            if not _Call.shared:
                raise
            # This process ignores Ctrl-C, so the code has raised it itself.
            raise RuntimeError("KeyboardInterrupt").with_traceback(error.__traceback__) from None
        except _Overrun as overrun:
            what = f"{overrun}{name} did not end within {allowed:g} s"
            skip: type[Skipped] = OutOfTime
        except MemoryError as error:
            what = f"{raised_at(error)}{name} needed over {MEMORY_BYTES / 10**9:g} GB"
            skip = Skipped
        finally:
            _Call.set(outer, outer_name)
        if soft:
            raise skip(what)
        with suppress(BaseException):  # A symbol refuses to be shown, and a loader has no input.
            what += f", on {clipped(written(arguments[0]).text, 200)}"
        limit = LimitMet(what, during=name)
        _Call.overran = limit if _Call.shared else None
        raise limit

    return call


def isolated(task: Callable[[], T], seconds: float) -> T:
    """The task's result, from a process of its own. Raises Undecided if there is none.

    `seconds` is for the whole task, and so also holds a user's code outside any guarded call.
    """
    if not hasattr(os, "fork"):
        return _with_room(task)
    own_time = _Call.own_time or OwnTime()  # Outside any such process, nobody reads it.
    with mmap.mmap(-1, _CALL_RECORD.size) as shared, own_time.awaiting_a_child():
        first = _Record(time.monotonic() + seconds, 0, seconds, 0, _NO_CALL.encode())
        _CALL_RECORD.pack_into(shared, 0, *first)
        bounded = partial(_in_bounds, task, shared, seconds)
        try:
            with child(partial(reply, task=bounded), fork=True) as pipe, suppress(EOFError):
                if _answers(pipe, shared):
                    return replied(pipe)  # type: ignore[no-any-return]
        finally:
            last = _last_record(shared)
            own_time.charge(last.used)
    name = last.name.decode()
    if time.monotonic() < last.earliest_deadline:
        raise LimitMet(f"the process ended abruptly during {name}", during=name)
    own_time.charge(last.left + _GRACE_SECONDS)
    raise LimitMet(f"{name} did not end in time, and was stopped", during=name)


def _last_record(shared: mmap.mmap) -> _Record:
    return _Record(*_CALL_RECORD.unpack_from(shared))


def _answers(pipe: Any, shared: mmap.mmap) -> bool:
    """Wait until the child has answered or gone. False if it is stuck."""
    silent = 0.0
    asleep = 0.0
    while not pipe.poll(TICK_SECONDS):
        last = _last_record(shared)
        is_overdue = time.monotonic() > last.earliest_deadline
        silent = silent + TICK_SECONDS if is_overdue else 0
        asleep = asleep + TICK_SECONDS if is_overdue and is_asleep(last.process_id) else 0
        if silent > _SILENT_SECONDS or asleep > _GRACE_SECONDS:
            return False
    return True


def _in_bounds(task: Callable[[], object], shared: mmap.mmap, seconds: float) -> object:
    own_time = OwnTime()
    UNLIMITED.now = own_time.now  # Every clock of this process is made from that one.
    reuse_freed_memory()
    _limit_memory()
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.signal(signal.SIGALRM, partial(_on_tick, own_time))
    signal.setitimer(signal.ITIMER_REAL, TICK_SECONDS, TICK_SECONDS)
    _Call.shared = shared
    _Call.own_time = own_time
    _Call.set(UNLIMITED.within(seconds), _NO_CALL)
    try:
        return _with_room(task)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        _Call.set(UNLIMITED, _NO_CALL)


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
        raise LimitMet(f"{overrun}the check did not end in time") from None
    except BaseException as error:
        what = f"{type(error).__name__}: {clipped(error, 300)}"
        raise Undecided(f"{raised_at(error)}the check raised {what}") from None
    finally:
        sys.setrecursionlimit(depth)
        sys.set_int_max_str_digits(digits)


def _on_tick(own_time: OwnTime, _: int, frame: FrameType | None) -> None:
    """Its lines must not be counted as the work of the call that it interrupts."""
    tracer = sys.gettrace()
    sys.settrace(None)
    try:
        own_time.tick()
        _keep_the_limit(frame)
    finally:
        sys.settrace(tracer)


def _keep_the_limit(frame: FrameType | None) -> None:
    collecting = frame and frame.f_code.co_name == "gc_callback"  # Hypothesis's. It drops errors.
    if _Call.unwinding:
        if _Call.clock.left() < 0:  # A bare `except` has caught the error, and the call goes on.
            os.kill(os.getpid(), signal.SIGKILL)
    elif _Call.clock.left() >= 0:
        _Call.set(_Call.clock, _Call.name)  # So the parent sees that this process is not stuck.
    elif not collecting:
        _Call.clock = UNLIMITED.within(_GRACE_SECONDS)
        _Call.unwinding = True
        raise _Overrun(place(frame))


def _limit_memory() -> None:
    """Only Linux tells what is in use, and keeps this limit."""
    import resource

    with suppress(OSError, ValueError):
        in_use = int(Path("/proc/self/statm").read_text().split()[5]) * mmap.PAGESIZE
        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        resource.setrlimit(resource.RLIMIT_DATA, (in_use + MEMORY_BYTES, hard))
