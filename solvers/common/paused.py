"""Run a task in a thread of its own, so that it can be paused wherever it reports.

The task and its caller never run at once: the thread only holds the task's place. So the order of
events is the same on every machine.
"""

from collections.abc import Callable, Generator
from queue import SimpleQueue
from threading import Event, Semaphore, Thread
from typing import Any


class Abandoned(BaseException):
    """Raised by `report` inside a task whose caller wants no more of it."""


def reports_of(
    task: Callable[[Callable[..., None]], object],
) -> Generator[tuple[Any, ...], None, None]:
    """Like `task(report)`, but each call of `report` is yielded, and the task waits meanwhile.

    What the task raises is raised here. To close the generator ends the task.

    >>> list(reports_of(lambda report: [report(n, n * n) for n in (2, 3)]))
    [(2, 4), (3, 9)]
    """
    messages: SimpleQueue[tuple[Any, ...] | BaseException | None] = SimpleQueue()
    may_go_on = Semaphore(0)
    abandoned = Event()

    def report(*message: Any) -> None:
        if not abandoned.is_set():
            messages.put(message)
            may_go_on.acquire()
        if abandoned.is_set():
            may_go_on.release()  # The task may have more threads that wait here.
            raise Abandoned

    def run() -> None:
        try:
            task(report)
        except BaseException as error:
            messages.put(error)
        else:
            messages.put(None)

    thread = Thread(target=run, daemon=True)
    try:
        thread.start()
        while (message := messages.get()) is not None:
            if isinstance(message, BaseException):
                raise message
            yield message
            may_go_on.release()
    finally:
        abandoned.set()
        may_go_on.release()
        if thread.is_alive():
            thread.join()
