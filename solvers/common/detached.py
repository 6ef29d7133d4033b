"""Run compiled code that does not keep a time limit in a process that can be killed."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

from problems.clock import Clock, Stopped
from solvers.common.processes import end_after

_POLL_SECONDS = 0.02


def run_detached(
    task: Callable[[Callable[..., None]], None], report: Callable[..., None], clock: Clock
) -> None:
    """Like `task(report)`, for a task that can be pickled. Reports come as it goes.

    The process ends when its input closes, so it cannot outlive this one.
    """
    folders = [entry for entry in sys.path if isinstance(entry, str)]  # Python ignores the rest.
    child: Any = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(folders)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
    messages: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        with suppress(OSError, ValueError, EOFError, pickle.UnpicklingError), child.stdout:
            pickle.dump(task, child.stdin)
            child.stdin.flush()
            while True:
                messages.put(pickle.load(child.stdout))
        messages.put(Stopped(f"its process ended with code {child.wait()}"))

    try:
        Thread(target=listen, daemon=True).start()
        while True:
            clock.check(0)
            try:
                message = messages.get(timeout=_POLL_SECONDS)
            except Empty:
                continue
            # The child sends None when it is done, Stopped at a limit, and otherwise a report.
            if message is None:
                return
            if isinstance(message, Stopped):
                raise message
            report(*message)
    finally:
        child.kill()
        with suppress(OSError):
            child.stdin.close()
        child.wait()


def _child() -> None:
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever the task prints must not mix with its reports.
    task = pickle.load(sys.stdin.buffer)
    end_after(lambda: os.read(0, 1))

    def send(message: object) -> None:
        pickle.dump(message, results)
        results.flush()

    try:
        task(lambda *report: send(report))
        send(None)
    except Stopped as stop:
        send(stop)


if __name__ == "__main__":
    _child()
