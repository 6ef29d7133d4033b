"""One run of some claims, here or in several processes, with the same result."""

from collections import defaultdict
from collections.abc import Callable, Generator, Hashable
from contextlib import closing
from functools import partial
from itertools import count
from typing import NamedTuple, TypeAlias

from verify.engine.check import Batched, Check, Method
from verify.engine.claim import Claim
from verify.engine.effort import Effort
from verify.engine.outcome import Outcome
from verify.engine.tally import Tally
from verify.engine.workers import cores, in_parallel

Load: TypeAlias = Callable[[], list[Claim]]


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
    jobs = jobs or cores()
    finished: Generator[tuple[_Task, list[Tally] | None], None, None]
    if jobs > 1 and len(tasks) > 1:
        finished = in_parallel(partial(_prepare, load, effort, seed), tasks, jobs)
    else:
        finished = ((task, _run(checks, seed, task)) for task in tasks)

    tallies: dict[tuple[int, int], Tally] = {}
    with closing(finished):
        for done, (task, found) in enumerate(finished, 1):
            if found is None:
                found = [Tally(undecided="its process ended abruptly") for _ in task.checks]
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


def _prepare(load: Load, effort: Effort, seed: int) -> Callable[[_Task], list[Tally]]:
    """In a worker."""
    checks = [check for claim in load() for check in claim.checks(effort)]
    return partial(_run, checks, seed)
