"""One run of some claims, here or in several processes, with the same result."""

import gc
import pickle
import sys
import tempfile
import traceback
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from filelock import FileLock

from verify import Check, Claim, Effort, Tally
from verify.engine.outcome import Outcome
from verify.engine.processes import child, replied, reply

T = TypeVar("T")
Load: TypeAlias = Callable[[], list[Claim]]
Task: TypeAlias = tuple[int, int, int]
"""The numbers of a claim, of one of its checks, and of a shard."""
_FORK = sys.platform == "linux"
"""A forked worker need not import everything again. Elsewhere, system libraries forbid it."""
_open_folder: list[Path] = []


def run_claims(
    load: Load,
    effort: Effort,
    seed: int = 0,
    jobs: int = 1,
    progress: Callable[[int, int], None] = lambda _, __: None,
    replay: str = "upmclp verify --claim {id}",
) -> list[Outcome]:
    """Claims hold closures, so each worker calls `load` for itself; it must be picklable."""
    claims = load()
    checks = [claim.checks(effort) for claim in claims]
    tasks, tallies = _in_order(checks), {}
    with run_folder() as folder:
        if jobs > 1 and len(tasks) > 1:
            finished = _in_parallel(partial(_work, load, effort, seed, folder), tasks, jobs)
        else:
            finished = (((i, j, k), checks[i][j].run(seed, k)) for i, j, k in tasks)
        with closing(finished):
            for task, tally in finished:
                tallies[task] = tally
                progress(len(tallies), len(tasks))
    outcomes = []
    for i, claim in enumerate(claims):
        found = [(c, [tallies[i, j, k] for k in range(c.shards)]) for j, c in enumerate(checks[i])]
        command = replay and f"{replay.replace('{id}', claim.id)} --effort {effort} --seed {seed}"
        outcomes.append(Outcome.gather(claim, found, command))
    return outcomes


def _in_order(checks: list[list[Check]]) -> list[Task]:
    """Coq's tasks all wait for the same few files, so one starts first and the others midway.

    Each proof's last shard is its audit. One audit serves all that is compiled by then.
    """
    others: list[Task] = []
    proofs: list[Task] = []
    audits: list[Task] = []
    for i, some in enumerate(checks):
        for j, check in enumerate(some):
            shards = [(i, j, k) for k in range(check.shards)]
            if check.method == "coq":
                audits.append(shards.pop())
            (proofs if check.method == "coq" else others).extend(shards)
    half = len(others) // 2
    return [*proofs[:1], *others[:half], *proofs[1:], *audits[:1], *others[half:], *audits[1:]]


def _in_parallel(
    work: Callable[[Any], None], tasks: list[Task], jobs: int
) -> Generator[tuple[Task, Tally], None, None]:
    waiting, idle = tasks[::-1], list[Any]()
    busy: dict[Any, Task] = {}
    with ExitStack() as workers:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                pipe = idle.pop() if idle else workers.enter_context(child(work, _FORK))
                busy[pipe] = waiting.pop()
                pipe.send(busy[pipe])
            for pipe in wait(busy):
                try:
                    tally = replied(pipe)
                    idle.append(pipe)
                except EOFError:
                    tally = Tally(undecided="the process that ran this check ended abruptly")
                yield busy.pop(pipe), tally


def _work(load: Load, effort: Effort, seed: int, folder: Path, pipe: Any) -> None:
    gc.set_threshold(100_000)  # The checks make millions of objects, and hardly any cycles.
    sys.set_int_max_str_digits(0)
    sys.stdout = sys.stderr = sys.__stderr__  # A reader's prints must not mix with the results.
    checks: list[list[Check]] = []

    def run(claim: int, check: int, shard: int) -> Tally:
        try:
            checks[:] = checks or [claim.checks(effort) for claim in load()]
            return checks[claim][check].run(seed, shard)
        except Exception as error:
            error.add_note(traceback.format_exc())  # Its own does not cross the pipe.
            raise

    with run_folder(folder):
        while True:
            reply(pipe, partial(run, *pipe.recv()))


@contextmanager
def run_folder(shared: Path | None = None) -> Iterator[Path]:
    """The folder of the run in progress; or else `shared`; or a new one, removed at the end."""
    with ExitStack() as stack:
        if not _open_folder:
            new = partial(tempfile.TemporaryDirectory, prefix="upmclp-", ignore_cleanup_errors=True)
            _open_folder.append(shared or Path(stack.enter_context(new())))
            stack.callback(_open_folder.clear)
        yield _open_folder[0]


def once(name: str, work: Callable[[], T], patient: bool = True) -> T:
    """The result of some work, which the first of the run's processes to ask for it does.

    Unless `patient`, this raises TimeoutError while another process is at it.
    """
    with run_folder() as folder, FileLock(folder / f"{name}.lock", -1 if patient else 0):
        if not (kept := folder / f"{name}.result").exists():
            kept.write_bytes(pickle.dumps(work()))
        return pickle.loads(kept.read_bytes())  # type: ignore[no-any-return]
