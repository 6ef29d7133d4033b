"""Signals inside a compiled library, and child processes that must not outlive their parent."""

import ctypes
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

_SET_PARENT_DEATH_SIGNAL = 1
_INTERRUPTS: list[int] = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGALRM") if hasattr(signal, name)
]


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Hold back the handlers of Ctrl-C, alarms and the like until the block ends.

    What a handler raises inside Z3's Python code, as in a `__del__`, is lost or turned into
    another error.
    """
    if threading.current_thread() is not threading.main_thread():
        yield  # Handlers run only there.
        return
    usual = {number: signal.getsignal(number) for number in _INTERRUPTS}
    handlers = {number: handler for number, handler in usual.items() if callable(handler)}
    arrived: dict[int, FrameType | None] = {}
    for number in handlers:
        signal.signal(number, arrived.__setitem__)
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number, frame in arrived.items():
            handlers[number](number, frame)


def end_with(parent: int) -> None:
    """Make this forked process end when its parent does, even if that is killed."""

    def orphaned() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)

    if sys.platform == "linux":  # The kernel acts even while compiled code holds Python's lock.
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, int(signal.SIGKILL))
    if sys.platform != "linux" or os.getppid() != parent:
        end_after(orphaned)


def end_after(wait: Callable[[], object]) -> None:
    """Make this process end when that call returns.

    A fresh interpreter must wait on a pipe, since it may not be the child of whoever started it.
    In a virtual environment on Windows, for one, `python.exe` is a launcher that stands between.
    """

    def watch() -> None:
        wait()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
