"""Run the shards of some claims, here or in several processes, with the same result."""

import gc
import multiprocessing
import signal
import sys
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TypeAlias

from verify.engine.claim import Check, Claim, Effort, Tally
from verify.engine.outcome import Evidence, Outcome, skips
from verify.engine.scratch import run_folder

Task: TypeAlias = tuple[int, int, int]
"""The numbers of a claim, of one of its checks, and of a shard."""


def run_claims(
    load: Callable[[], list[Claim]],
    effort: Effort,
    seed: int = 0,
    jobs: int = 1,
    progress: Callable[[int, int], None] = lambda _, __: None,
    replay: str = "upmclp verify --claim {id}",
) -> list[Outcome]:
    """Claims hold closures, so each worker calls `load` for itself; it must be picklable."""
    claims = load()
    checks = [claim.checks(effort) for claim in claims]
    tasks = [
        (i, j, k)
        for i, some in enumerate(checks)
        for j, c in enumerate(some)
        for k in range(c.shards)
    ]
    # Coq's tasks all wait for the same few files. So one starts early, and the others come last.
    # Each one's last shard is its audit, and those go together at the very end.
    proofs = [task for task in tasks if checks[task[0]][task[1]].method == "coq"]
    proofs.sort(key=lambda task: task[2] == checks[task[0]][task[1]].shards - 1)
    tasks = proofs[:1] + [task for task in tasks if task not in proofs] + proofs[1:]
    tallies = {}
    with run_folder() as folder:
        if jobs > 1 and len(tasks) > 1:
            finished = _in_parallel(load, effort, seed, folder, tasks, min(jobs, len(tasks)))
        else:
            finished = (((i, j, k), checks[i][j].run(seed, k)) for i, j, k in tasks)
        with closing(finished):
            for task, tally in finished:
                tallies[task] = tally
                progress(len(tallies), len(tasks))

    outcomes = []
    for i, claim in enumerate(claims):
        evidence, skipped = [], []
        for j, check in enumerate(checks[i]):
            shards = [tallies[i, j, k] for k in range(check.shards)]
            if why := next((tally.skipped for tally in shards if tally.skipped), None):
                skipped.append(f"no {check.method} evidence: {why}")
            elif check.optional and not any(t.cases or t.undecided for t in shards):
                skipped += skips(check, shards)
            else:
                evidence.append(Evidence.gather(check, shards))
        command = replay and f"{replay.replace('{id}', claim.id)} --effort {effort} --seed {seed}"
        outcomes.append(
            Outcome(
                claim.id, claim.statement, claim.expected, tuple(evidence), tuple(skipped), command
            )
        )
    return outcomes


def _in_parallel(
    load: Callable[[], list[Claim]],
    effort: Effort,
    seed: int,
    folder: Path,
    tasks: list[Task],
    jobs: int,
) -> Generator[tuple[Task, Tally], None, None]:
    # Forking a process in which HiGHS or Z3 has started threads can deadlock.
    context = multiprocessing.get_context("spawn")
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(jobs, context, _start_worker, (load, effort)) as pool:
        try:
            with _interrupts_held_back():
                futures = {pool.submit(_run_task, task, seed, folder): task for task in tasks}
            for future in as_completed(futures):
                yield futures[future], future.result()
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise


@contextmanager
def _interrupts_held_back() -> Iterator[None]:
    """Workers inherit the mask, so a Ctrl-C during their start-up prints no tracebacks."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


_worker_checks: list[list[Check]] = []


def _start_worker(load: Callable[[], list[Claim]], effort: Effort) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(100_000)  # The checks make millions of objects, and hardly any cycles.
    sys.set_int_max_str_digits(0)
    sys.stdout = sys.stderr  # A reader's debugging prints must not mix with the results.
    _worker_checks[:] = [claim.checks(effort) for claim in load()]


def _run_task(task: Task, seed: int, folder: Path) -> Tally:
    claim, check, shard = task
    with run_folder(folder):
        return _worker_checks[claim][check].run(seed, shard)
