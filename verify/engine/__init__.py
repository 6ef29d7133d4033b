"""One run of some claims, here or in several processes, with the same result."""

import gc
import os
import sys
import tempfile
import traceback
from collections import defaultdict
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from functools import cache, partial
from multiprocessing.connection import wait
from typing import Any, TypeAlias

from verify import Check, Claim, Effort, Joint, Tally
from verify.engine.outcome import Outcome
from verify.engine.processes import child, replied, reply

Load: TypeAlias = Callable[[], list[Claim]]
Task: TypeAlias = tuple[tuple[int, ...], int]
"""The numbers of one check or of several joint ones, and of a shard."""
_MOST_JOBS = 60  # Windows cannot wait for many more pipes.
_FORK = sys.platform == "linux"
"""A forked worker need not import everything again. Elsewhere, system libraries forbid it."""


def run_claims(
    load: Load,
    effort: Effort,
    seed: int = 0,
    jobs: int = 1,
    progress: Callable[..., None] = lambda **_: None,
    replay: str = "upmclp verify --claim {id}",
) -> list[Outcome]:
    """Claims hold closures, so each worker calls `load` for itself; it must be picklable.

    With 0 `jobs`, there is one for each core.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    jobs = min(jobs or cores or 1, _MOST_JOBS)
    claims = [(claim, claim.checks(effort)) for claim in load()]
    checks = [check for _, some in claims for check in some]
    tasks, tallies = _tasks(checks), dict[tuple[int, int], Tally]()
    if jobs > 1 and len(tasks) > 1:
        finished = _in_parallel(partial(_work, load, effort, seed), tasks, jobs)
    else:
        finished = ((task, _run(checks, seed, task)) for task in tasks)
    with closing(finished):
        for done, ((numbers, shard), found) in enumerate(finished, 1):
            tallies |= {(i, shard): tally for i, tally in zip(numbers, found, strict=True)}
            progress(completed=done, total=len(tasks))
    results = ((c, [tallies[i, shard] for shard in range(c.shards)]) for i, c in enumerate(checks))
    outcomes = []
    for claim, some in claims:
        command = replay and f"{replay.replace('{id}', claim.id)} --effort {effort} --seed {seed}"
        outcomes.append(Outcome.gather(claim, [next(results) for _ in some], command))
    return outcomes


def _tasks(checks: list[Check]) -> list[Task]:
    """Joint checks and Z3's proofs take longest. They start first, so that none ends alone."""
    groups = defaultdict(list)
    for i, check in enumerate(checks):
        groups[check.run.run_all if isinstance(check.run, Joint) else i].append(i)
    first = [key for key in groups if callable(key) or checks[key].method == "smt"]
    in_order = [groups[key] for key in dict.fromkeys([*first, *groups])]
    return [(tuple(group), shard) for group in in_order for shard in range(checks[group[0]].shards)]


def _run(checks: list[Check], seed: int, task: Task) -> list[Tally]:
    runs: list[Any] = [checks[i].run for i in task[0]]
    if isinstance(runs[0], Joint):
        return runs[0].run_all([run.part for run in runs], seed, task[1])
    return [runs[0](seed, task[1])]


def _in_parallel(
    work: Callable[[str, Any], None], tasks: list[Task], jobs: int
) -> Generator[tuple[Task, list[Tally]], None, None]:
    waiting, idle = tasks[::-1], list[Any]()
    busy: dict[Any, Task] = {}
    # A worker is killed at Ctrl-C, and cannot tidy up. So its temporary files go in this folder.
    scratch = tempfile.TemporaryDirectory(prefix="upmclp-", ignore_cleanup_errors=True)
    with scratch as folder, ExitStack() as workers:
        start = partial(child, partial(work, folder), _FORK)
        while waiting or busy:
            while waiting and len(busy) < jobs:
                pipe = idle.pop() if idle else workers.enter_context(start())
                busy[pipe] = waiting.pop()
                pipe.send(busy[pipe])
            for pipe in wait(busy):
                try:
                    found = replied(pipe)
                    idle.append(pipe)
                except EOFError:
                    found = [Tally(undecided="its process ended abruptly") for _ in busy[pipe][0]]
                yield busy.pop(pipe), found


def _work(load: Load, effort: Effort, seed: int, folder: str, pipe: Any) -> None:
    tempfile.tempdir = folder
    gc.set_threshold(100_000)  # The checks make millions of objects, and hardly any cycles.
    sys.set_int_max_str_digits(0)
    sys.stdout = sys.stderr = sys.__stderr__  # A reader's prints must not mix with the results.
    checks = cache(lambda: [check for claim in load() for check in claim.checks(effort)])

    def run(task: Task) -> list[Tally]:
        try:
            return _run(checks(), seed, task)
        except Exception as error:
            error.add_note(traceback.format_exc())  # Its own does not cross the pipe.
            raise

    while True:
        reply(pipe, partial(run, pipe.recv()))
