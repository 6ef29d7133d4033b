"""Share some tasks among several processes."""

import gc
import os
import sys
import tempfile
import traceback
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack
from functools import cache, partial
from multiprocessing.connection import wait
from typing import Any, TypeAlias, TypeVar

from verify.engine.children import child, replied, reply
from verify.engine.memory import reuse_freed_memory

TaskT = TypeVar("TaskT")
ResultT = TypeVar("ResultT")
Prepare: TypeAlias = Callable[[], Callable[[TaskT], ResultT]]
"""Each worker calls this once, to get the function that does a task. It must be picklable."""
_MOST_JOBS = 60  # Windows cannot wait for many more pipes.
_FORK = sys.platform == "linux"
"""A forked worker need not import everything again. Elsewhere, system libraries forbid it."""


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_parallel(
    prepare: Prepare[TaskT, ResultT], tasks: Sequence[TaskT], jobs: int
) -> Generator[tuple[TaskT, ResultT | None], None, None]:
    """Each task as it ends, with its result; or with None, if its process ended abruptly."""
    waiting = list(reversed(tasks))
    idle: list[Any] = []  # A worker is known by its pipe.
    busy: dict[Any, TaskT] = {}
    # A worker is killed at Ctrl-C, and cannot tidy up. So its temporary files go in this folder.
    scratch = tempfile.TemporaryDirectory(prefix="upmclp-", ignore_cleanup_errors=True)
    with scratch as folder, ExitStack() as workers:
        while waiting or busy:
            while waiting and len(busy) < min(jobs, _MOST_JOBS):
                if not idle:
                    idle.append(
                        workers.enter_context(child(partial(_work, prepare, folder), _FORK))
                    )
                pipe = idle.pop()
                busy[pipe] = waiting.pop()
                pipe.send(busy[pipe])
            for pipe in wait(busy):
                task = busy.pop(pipe)
                try:
                    result = replied(pipe)
                    idle.append(pipe)
                except EOFError:
                    result = None
                yield task, result


def _work(prepare: Prepare[Any, Any], folder: str, pipe: Any) -> None:
    tempfile.tempdir = folder
    gc.set_threshold(100_000)  # The checks make millions of objects, and hardly any cycles.
    reuse_freed_memory()
    sys.set_int_max_str_digits(0)
    # A user's prints must not mix with the results.
    sys.stdout = sys.stderr = sys.__stderr__ or sys.stderr
    prepared = cache(prepare)

    def run(task: object) -> object:
        try:
            # What outlives a task is modules and caches. Later collections need not look at it.
            gc.collect()
            gc.freeze()
            return prepared()(task)
        except Exception as error:
            error.add_note(traceback.format_exc())  # Its own does not cross the pipe.
            raise

    while True:
        reply(pipe, partial(run, pipe.recv()))
