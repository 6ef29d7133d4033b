"""Child processes that must not outlive their parent."""

import ctypes
import os
import signal
import sys
import threading
import time
from collections.abc import Callable

_SET_PARENT_DEATH_SIGNAL = 1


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
