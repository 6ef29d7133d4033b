"""Child processes: the workers of a run, and the one in which a reader's code is kept in bounds.

That code must not hang the run or take the machine's memory, and what it does to global state
stays out of the caller's. This guards against mistakes, not against malice. Windows cannot fork,
and there the code runs unguarded.
"""

import gc
import mmap
import multiprocessing
import os
import signal
import struct
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from types import FrameType
from typing import Any, TypeVar

from problems.clock import UNLIMITED, Clock
from problems.errors import clipped
from problems.formats.writing import written
from solvers.common.processes import end_after, end_with
from verify import Skipped, Undecided
from verify.engine.tracing import place, raised_at

T = TypeVar("T")
CALL_SECONDS = 6
MEMORY_BYTES = 1_500_000_000
_GRACE_SECONDS = 3
_DEEPEST = 5_000  # Code may recurse once for each clause of the largest formula that it gets.
_CALL_RECORD = struct.Struct("d40p")


@contextmanager
def child(serve: Callable[[Any], None], fork: bool) -> Iterator[Any]:
    """Run `serve` in a process that lasts as long as the block. Each side gets one end of a pipe.

    Without `fork` the process starts afresh, and `serve` must be picklable.
    """
    if fork and "highspy" in sys.modules:  # Its threads would not survive the fork.
        sys.modules["highspy"].Highs.resetGlobalScheduler(True)
    _flush()
    ours, theirs = multiprocessing.Pipe()
    main = partial(_main, serve, theirs, os.getpid() if fork else None)
    with ours, ExitStack() as at_the_end:
        with theirs, _interrupts_held_back():
            if fork:
                with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                    process_id = os.fork()
                if not process_id:
                    main()
                at_the_end.callback(os.waitpid, process_id, 0)
                at_the_end.callback(os.kill, process_id, signal.SIGKILL)
            else:
                process = multiprocessing.get_context("spawn").Process(target=main)
                process.start()
                at_the_end.callback(process.join)
                at_the_end.callback(process.kill)
        yield ours


def _main(serve: Callable[[Any], None], pipe: Any, forked_from: int | None) -> None:
    try:
        gc.freeze()  # To search what was inherited for garbage is to copy it, page by page.
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent hears it, and ends this process.
        if forked_from:
            end_with(forked_from)
        elif parent := multiprocessing.parent_process():
            end_after(parent.join)
        serve(pipe)
    finally:
        os._exit(0)


def reply(pipe: Any, task: Callable[[], object]) -> None:
    """In the child: send the task's result, or what it raised."""
    try:
        outcome = (True, task())
    except BaseException as error:
        outcome = (False, error)
    _flush()
    pipe.send(outcome)


def replied(pipe: Any) -> Any:
    """In the parent. Raises EOFError if the child has gone."""
    try:
        succeeded, result = pipe.recv()
    except OSError:
        raise EOFError from None
    if not succeeded:
        raise result
    return result


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):
            stream.flush()


@contextmanager
def _interrupts_held_back() -> Iterator[None]:
    """A child inherits the mask, so a Ctrl-C during its start-up prints no tracebacks."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Overrun(BaseException):
    """Not an Exception, so that ordinary handlers in the reader's code do not swallow it."""


class _Call:
    """The guarded call in progress. The parent can read its deadline and its name."""

    shared: mmap.mmap | None = None
    clock = UNLIMITED
    overran: str | None = None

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
        except MemoryError as error:
            what = f"{raised_at(error)}{name} needed over {MEMORY_BYTES / 10**9:g} GB"
        finally:
            _Call.set(outer, "the check")
        if soft:
            raise Skipped(what)
        with suppress(BaseException):  # A symbol refuses to be shown.
            what += f", on {clipped(written(arguments[0]).text, 200)}"
        _Call.overran = what if _Call.shared else None
        raise Undecided(what)

    return call


def isolated(task: Callable[[], T], seconds: float) -> T:
    """The task's result, from a process of its own. Raises Undecided if there is none.

    `seconds` is a last resort, for a reader's code that runs outside any guarded call.
    """
    if not hasattr(os, "fork"):
        return task()
    with mmap.mmap(-1, _CALL_RECORD.size) as shared:
        clock = UNLIMITED.within(seconds)
        _CALL_RECORD.pack_into(shared, 0, clock.deadline, b"the check")
        with child(lambda p: reply(p, partial(_in_bounds, task, shared, clock)), fork=True) as pipe:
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
    _Call.shared, _Call.clock = shared, clock
    _limit_memory()
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _DEEPEST))
    sys.set_int_max_str_digits(0)
    signal.signal(signal.SIGALRM, _on_tick)
    signal.setitimer(signal.ITIMER_REAL, 0.25, 0.25)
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
        signal.setitimer(signal.ITIMER_REAL, 0)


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
