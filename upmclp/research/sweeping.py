"""Solve some networks at every combination of some settings, and keep each row as it comes."""

import os
import time
from collections.abc import Callable, Generator, Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from itertools import product
from typing import Any, TypeVar

from problems.errors import InputError, listed, note, option, plain, require, require_among
from problems.formats.disk import FilePath, require_apart
from problems.formats.reading import as_network, read_network
from problems.network import Instance
from problems.numbers import whole
from solvers.catalogue import SOLVERS
from upmclp.research.runs import ERROR, Row, Run, Runner
from upmclp.research.shares import number_or_share
from upmclp.research.study import Study, renderer_for
from upmclp.stopping import gap_share, seconds
from upmclp.terminal import progress

T = TypeVar("T")
_FREE_SECONDS = 2
_SHARE_FOR_SAVING = 0.05
"""The table is saved after every row, while that has taken no more than those seconds and this
share of the time. Thousands of quick runs would otherwise spend most of it on saving."""


def sweep(
    networks: Any,
    *,
    facilities: object = None,
    radius: object = None,
    budget: object = None,
    solver: object = None,
    time_limit: float | None = None,
    gap: object = None,
    cheapest: bool = False,
    jobs: int = 1,
    output: FilePath | None = None,
) -> Study:
    """Solve each network at every combination of the settings. Gives a list with a dict for each
    run, which also has the methods `save(path)` and `plot()`.

    A network is a file, an `Instance` or a networkx graph. Give one, a list, or a dict by name.
    `facilities`, `radius`, `budget` and `solver` are each one value or a list; by default each
    network keeps its own. A radius or a budget may be a share, as for `generate`. `time_limit`,
    `gap` and `cheapest` are those of `solve`, for each run. With 0 `jobs`, each core gets one.

    The table is saved to `output`, a .csv, .md or .tex file, as it grows. After Ctrl-C, the
    finished rows are there, and in the `rows` of the KeyboardInterrupt.

    >>> from problems.network import example_one
    >>> [row["covered_weight"] for row in sweep(example_one(), budget=[0, 1, 3])]
    [6, 6, 7]
    """
    all_facilities = _values(facilities, "facilities", whole)
    radii = _values(radius, "radius", number_or_share)
    budgets = _values(budget, "budget", number_or_share)
    solvers = _values(solver, "solver", _solver_name) or ["auto"]
    require(cheapest, bool, "cheapest", "True or False")
    jobs = whole(jobs, "jobs")
    if output is not None:
        renderer_for(output)

    def read(file: FilePath) -> Instance:
        require_apart(file, output)
        return read_network(file, radius=0 if radii else None)

    instances = _by_name(networks, read, needs_a_radius=not radii)
    for name, instance in instances.items():
        if len(budgets) > 1 and not any(edge.max_upgrade for edge in instance.edges):
            remedy = option("fill", {"max_upgrade": "30%"})
            why = "nothing can be upgraded, so no budget helps"
            note(f"{plain(name)}: {why}; read it with {remedy}")
    runner = Runner(
        networks=instances, seconds=seconds(time_limit), gap=gap_share(gap), cheapest=cheapest
    )
    runs = [
        Run(name, *settings)
        for name, own in instances.items()
        for settings in product(
            all_facilities or [own.facilities],
            radii or [own.radius],
            budgets or [own.budget],
            solvers,
        )
    ]
    return _collected(runs, _finished(runner, runs, jobs), output)


def _values(given: object, name: str, convert: Callable[[Any, str], T]) -> list[T]:
    """Each once, in order. None gives none."""
    if given is None:
        return []
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    values = [given] if is_one else listed(given, name)
    if not values:
        raise InputError(f"{name}: the list is empty")
    return list(dict.fromkeys(convert(value, name) for value in values))


def _solver_name(given: Any, name: str) -> str:
    require_among(given, ["auto", *SOLVERS], name)
    return str(given)


def _by_name(
    given: Any, read: Callable[[FilePath], Instance], needs_a_radius: bool
) -> dict[str, Instance]:
    """A threshold is dropped, since each run asks for the optimum."""
    named: dict[Any, Any]
    if isinstance(given, Mapping):
        named = dict(given)
    else:
        is_one = isinstance(given, str | os.PathLike | Instance) or hasattr(given, "edges")
        named = {
            one if isinstance(one, str | os.PathLike) else f"network {position}": one
            for position, one in enumerate([given] if is_one else listed(given, "networks"), 1)
        }
    if not named:
        raise InputError("networks: the list is empty")

    instances = {}
    for name, one in named.items():
        if isinstance(one, str | os.PathLike):
            instance = read(one)
        else:
            instance = as_network(one, radius=None if needs_a_radius else 0)
        instances[str(name)] = replace(instance, threshold=None)
    return instances


def _finished(runner: Runner, runs: list[Run], jobs: int) -> Generator[tuple[Run, Row], None, None]:
    from verify.engine.workers import cores, in_parallel

    jobs = jobs or cores()
    if jobs == 1:
        row_of = runner.prepared()
        yield from ((run, row_of(run)) for run in runs)
        return
    with closing(in_parallel(runner.prepared, runs, jobs)) as ended:
        for run, row in ended:
            yield run, row or runner.unsolved(run, ERROR, "its process ended abruptly")


def _collected(
    runs: list[Run], finished: Generator[tuple[Run, Row], None, None], output: FilePath | None
) -> Study:
    """The rows stand in the order of the runs, whichever ended first."""
    rows: dict[Run, Row] = {}

    def so_far() -> Study:
        return Study(rows[run] for run in runs if run in rows)

    started = time.monotonic()
    saving = 0.0
    try:
        with closing(finished), progress("Solving", bar=True) as show:
            for run, row in finished:
                rows[run] = row
                show(completed=len(rows), total=len(runs))
                now = time.monotonic()
                allowed = _FREE_SECONDS + _SHARE_FOR_SAVING * (now - started)
                if output and _can_be_rewritten(output) and saving <= allowed:
                    so_far().save(output)
                    saving += time.monotonic() - now
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["rows"] = so_far()
        raise
    finally:
        if output and rows:
            so_far().save(output)
    return so_far()


def _can_be_rewritten(output: FilePath) -> bool:
    """Standard output or a pipe cannot, and gets the table once, at the end."""
    return output != "-" and (os.path.isfile(output) or not os.path.exists(output))
