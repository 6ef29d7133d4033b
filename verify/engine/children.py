"""Child processes that answer over a pipe, and never outlive their parent."""

import gc
import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from multiprocessing import resource_tracker
from typing import Any

from solvers.common.processes import end_after, end_with


@contextmanager
def child(serve: Callable[[Any], None], fork: bool) -> Iterator[Any]:
    """Run `serve` in a process that lasts as long as the block. Each side gets one end of a pipe.

    Without `fork` the process starts afresh, and `serve` must be picklable.
    """
    if fork and "highspy" in sys.modules:  # A user's code may use its threads, which would be lost.
        sys.modules["highspy"].Highs.resetGlobalScheduler(True)
    if not fork and os.name == "posix":
        # The first fresh process would start this helper, which lets interrupts through again.
        resource_tracker.ensure_running()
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
                # Callbacks run last to first: the child is killed, and then waited for.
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
        # Hypothesis looks for the owner of its generator, and cannot see one that is frozen.
        warnings.filterwarnings("ignore", "It looks like `register_random`")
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
    for stream in filter(None, (sys.stdout, sys.stderr)):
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
