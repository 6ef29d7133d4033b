"""One run of some claims, here or in several processes, with the same result."""

import gc
import os
import sys
import tempfile
import traceback
from collections import defaultdict
from collections.abc import Callable, Generator, Hashable
from contextlib import ExitStack, closing
from functools import cache, partial
from itertools import count
from multiprocessing.connection import wait
from typing import Any, NamedTuple, TypeAlias

from verify.engine.check import Batched, Check, Method
from verify.engine.children import child, replied, reply
from verify.engine.claim import Claim
from verify.engine.effort import Effort
from verify.engine.memory import reuse_freed_memory
from verify.engine.outcome import Outcome
from verify.engine.tally import Tally

Load: TypeAlias = Callable[[], list[Claim]]
_MOST_JOBS = 60  # Windows cannot wait for many more pipes.
_FORK = sys.platform == "linux"
"""A forked worker need not import everything again. Elsewhere, system libraries forbid it."""


class _Task(NamedTuple):
    """What one process does at a time."""

    checks: tuple[int, ...]
    """The positions, among all the checks of the run, of one check or of one group."""
    shard: int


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
    claims = [(claim, claim.checks(effort)) for claim in load()]
    checks = [check for _, own in claims for check in own]
    tasks = _tasks(checks)
    jobs = min(jobs or cores(), _MOST_JOBS)
    if jobs > 1 and len(tasks) > 1:
        finished = _in_parallel(partial(_work, load, effort, seed), tasks, jobs)
    else:
        finished = ((task, _run(checks, seed, task)) for task in tasks)

    tallies: dict[tuple[int, int], Tally] = {}
    with closing(finished):
        for done, (task, found) in enumerate(finished, 1):
            for position, tally in zip(task.checks, found, strict=True):
                tallies[position, task.shard] = tally
            progress(completed=done, total=len(tasks))

    outcomes = []
    positions = count()
    for claim, own in claims:
        results = [
            (check, [tallies[position, shard] for shard in range(check.shards)])
            for check, position in zip(own, positions, strict=False)
        ]
        command = replay and f"{replay.replace('{id}', claim.id)} --effort {effort} --seed {seed}"
        outcomes.append(Outcome.gather(claim, results, command))
    return outcomes


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _tasks(checks: list[Check]) -> list[_Task]:
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for position, check in enumerate(checks):
        key = position if check.group is None else ("group", check.group)
        groups[key].append(position)

    def is_short(group: list[int]) -> bool:
        first = checks[group[0]]
        return first.group is None and first.method is not Method.SMT and not first.long

    # Groups and Z3's proofs are long too. All those start first, so that none ends alone.
    in_order = sorted(groups.values(), key=is_short)
    return [
        _Task(tuple(group), shard) for group in in_order for shard in range(checks[group[0]].shards)
    ]


def _run(checks: list[Check], seed: int, task: _Task) -> list[Tally]:
    runs = [checks[position].run for position in task.checks]
    batched = [run for run in runs if isinstance(run, Batched)]
    if len(batched) == len(runs):
        return batched[0].run_all([run.part for run in batched], seed, task.shard)
    return [run(seed, task.shard) for run in runs]


def _in_parallel(
    work: Callable[[str, Any], None], tasks: list[_Task], jobs: int
) -> Generator[tuple[_Task, list[Tally]], None, None]:
    """Each task as it ends. A worker is known by its pipe."""
    waiting = tasks[::-1]
    idle: list[Any] = []
    busy: dict[Any, _Task] = {}
    # A worker is killed at Ctrl-C, and cannot tidy up. So its temporary files go in this folder.
    scratch = tempfile.TemporaryDirectory(prefix="upmclp-", ignore_cleanup_errors=True)
    with scratch as folder, ExitStack() as workers:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                if not idle:
                    idle.append(workers.enter_context(child(partial(work, folder), _FORK)))
                pipe = idle.pop()
                busy[pipe] = waiting.pop()
                pipe.send(busy[pipe])
            for pipe in wait(busy):
                task = busy.pop(pipe)
                try:
                    found = replied(pipe)
                    idle.append(pipe)
                except EOFError:
                    found = [Tally(undecided="its process ended abruptly") for _ in task.checks]
                yield task, found


def _work(load: Load, effort: Effort, seed: int, folder: str, pipe: Any) -> None:
    tempfile.tempdir = folder
    gc.set_threshold(100_000)  # The checks make millions of objects, and hardly any cycles.
    reuse_freed_memory()
    sys.set_int_max_str_digits(0)
    # A user's prints must not mix with the results.
    sys.stdout = sys.stderr = sys.__stderr__ or sys.stderr
    checks = cache(lambda: [check for claim in load() for check in claim.checks(effort)])

    def run(task: _Task) -> list[Tally]:
        try:
            # What outlives a task is modules and caches. Later collections need not look at it.
            gc.collect()
            gc.freeze()
            return _run(checks(), seed, task)
        except Exception as error:
            error.add_note(traceback.format_exc())  # Its own does not cross the pipe.
            raise

    while True:
        reply(pipe, partial(run, pipe.recv()))
