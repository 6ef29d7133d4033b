"""A reader's own reduction as a claim: as many checks as its two problems allow, within limits."""

import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import ModuleType, NoneType
from typing import Any

from hypothesis.strategies import SearchStrategy

from problems.errors import InputError, plain, quoted, require
from problems.formats.disk import load
from problems.knapsack import Knapsack
from reductions import MAPS, Problem, Reduction
from verify import Check, Claim, Effort, Tally, Undecided
from verify.decision import KNAPSACK, UP_MCLP, knapsack
from verify.decision.knapsack import KnapsackGrid
from verify.engine.growth import growth
from verify.engine.methods import fuzz, sample, sweep
from verify.engine.processes import CALL_SECONDS, guarded, isolated
from verify.engine.tracing import reachable
from verify.reduction import BOTH_ANSWERS
from verify.reduction.examiner import NO, YES, Examiner
from verify.reduction.symbolic import proof

_LOAD_SECONDS = 30
_SOLVE_SECONDS = 60
_MOST_CONSTANTS = 12
_MOST_ITEMS = 70


def claim_of(reduction: Reduction) -> Claim:
    """Each method has its share of the time; what it has not reached by then is skipped."""
    source, target = reduction.ends
    for name in MAPS:
        require(getattr(reduction, name), Callable, name, "a function")
    require(reduction.offset, (Callable, NoneType), "offset", "a function")

    def checks(effort: Effort) -> list[Check]:
        unit = effort.pick(1.5, 4, 60)
        listed = _from_knapsack if reduction.source in (None, KNAPSACK) else _from_another_problem
        apart = partial(_apart, 8 * unit + _SOLVE_SECONDS)
        return [replace(c, run=partial(apart, c)) for c in listed(reduction, effort, unit)]

    return Claim(str(reduction.name), f"{source} reduces to {target}", checks)


def require_loadable(reference: str) -> None:
    """Try the file in a process of its own first, in case it never ends or eats all memory."""

    def attempt() -> str | None:
        with open(os.devnull, "w") as silence, redirect_stdout(silence):
            try:
                guarded(lambda: load_claims(reference), "loading", _LOAD_SECONDS)()
            except InputError as error:
                return str(error)
        return None

    try:
        fault = isolated(attempt, _LOAD_SECONDS)
    except Undecided as reason:
        fault = f"{plain(reference)}: {reason}"
    if fault:
        raise InputError(fault)


def load_claims(reference: str) -> list[Claim]:
    """Run the file that FILE.py:NAME names, and take the Reduction in it."""
    file, _, name = reference.rpartition(":")
    if not file or not name.isidentifier():
        expected = "expected FILE.py:NAME, as in mine.py:REDUCTION"
        raise InputError(f"--reduction {quoted(reference)}: {expected}")
    text = load(file).text
    module = sys.modules["upmclp_reader_reduction"] = ModuleType("upmclp_reader_reduction")
    module.__file__ = file
    sys.path.append(str(Path(file).resolve().parent))
    try:
        exec(compile(text, file, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
        line = lines[-1] if lines else getattr(error, "lineno", 1)
        raise InputError(plain(f"{file}, line {line}: {type(error).__name__}: {error}")) from None
    reduction = getattr(module, name, None)
    if not isinstance(reduction, Reduction):
        found = ", ".join(key for key, x in vars(module).items() if isinstance(x, Reduction))
        raise InputError(
            f"{plain(file)}: {name} is not a Reduction; the file has {found or 'none'}"
        )
    return [claim_of(reduction)]


def _apart(seconds: float, check: Check, seed: int, shard: int) -> Tally:
    try:
        return isolated(lambda: check.run(seed, shard), seconds)
    except Undecided as reason:
        return Tally(undecided=str(reason))


def _examiner(reduction: Reduction, seconds: float) -> Examiner:
    given = {name: getattr(reduction, name) for name in (*MAPS, "offset")}
    maps = {name: guarded(function, name, seconds) for name, function in given.items() if function}
    ends: dict[str, Any] = {end: _guarded(getattr(reduction, end)) for end in ("source", "target")}
    return Examiner(replace(reduction, **maps, **ends), solvers=(), seconds=2)


def _guarded(problem: Problem | None) -> Problem | None:
    if problem is None or problem in (KNAPSACK, UP_MCLP):
        return problem
    solve = guarded(problem.solve, "solve", _SOLVE_SECONDS)
    return replace(problem, solve=solve, check=guarded(problem.check, "check"))


def _from_knapsack(reduction: Reduction, effort: Effort, unit: float) -> list[Check]:
    examiner, examples = _examiner(reduction, CALL_SECONDS), effort.pick(60, 500, 5_000)
    grid = KnapsackGrid(*effort.pick((2, 3, 3), (3, 3, 3), (3, 4, 4)))
    near, small = examiner.near_the_optimum, knapsack.instances(5)
    wide = (
        "up to 20 items; numbers around 2^31, 2^53, 2^63, 2^64 and 10^30; K and U also far from "
        "the totals"
    )
    scope = "knapsacks made of the numbers in the reduction's code"
    constants = sweep(near, partial(_near_constants, reduction), scope, method="fuzz", seconds=unit)
    checks = [
        fuzz(near, small, examples, "knapsacks of up to 5 items", BOTH_ANSWERS, 3 * unit),
        sweep(examiner.every_target, grid, needs=BOTH_ANSWERS, seconds=5 * unit),
        sample(near, knapsack.wide, effort.pick(88, 250, 2_500), wide, BOTH_ANSWERS, 2 * unit),
        replace(constants, optional=True),
        growth(examiner.build, knapsack.GROWING),
    ]
    if examiner.target is not UP_MCLP:
        return [*checks, _NO_PROOF]
    smallest = KnapsackGrid(*effort.pick((2, 2, 1), (2, 3, 2), (2, 3, 3)))
    scope, seconds = f"every whole witness mapped back, for {smallest}", 5 * unit
    return [
        *checks,
        replace(sweep(examiner.every_witness, smallest, scope, seconds=unit), optional=True),
        # A symbolic call includes Z3's work on its branches, so it gets all of the proof's time.
        proof(_examiner(reduction, seconds + 2), effort.pick(4, 8, 10), False, seconds),
    ]


def _near_constants(reduction: Reduction) -> Iterator[Knapsack]:
    """Each number that the code mentions, as a weight, a value, K, U and the number of items."""
    found = reachable([reduction.build, reduction.forward, reduction.backward])
    constants = sorted({abs(x) for x in found if type(x) is int and 4 < abs(x) < 10**300})
    for constant in constants[-_MOST_CONSTANTS:]:
        for x in (constant, constant + 1, constant - 1, 2 * constant):
            for others in ([], [(2, 3)], [(1, 1), (3, 2)]):
                for item in ((x, 1), (1, x)):
                    for items in ([item, *others], [*others, item]):
                        for capacity in (item[0], item[0] + 3, x):
                            yield Knapsack(items, capacity, x)
        for count in (constant, constant + 1) if constant < _MOST_ITEMS else ():
            items = [(1 + i % 3, 1 + i % 4) for i in range(count)]
            yield from (Knapsack(items, capacity, 1) for capacity in (count, 3 * count))


def _from_another_problem(reduction: Reduction, effort: Effort, unit: float) -> list[Check]:
    examiner = _examiner(reduction, CALL_SECONDS)
    source, holds, name = examiner.source, examiner.any_source, examiner.source.name
    if not isinstance(source.strategy, SearchStrategy):
        raise InputError(f"the source problem {name} needs a strategy")
    examples = effort.pick(60, 500, 5_000)
    drawn = fuzz(holds, source.strategy, examples, f"instances of {name}", BOTH_ANSWERS, 6 * unit)
    listed = _skipped("exhaustive", f"{name} has no small_instances")
    if source.small_instances is not None:
        scope, needs = f"every small instance of {name}", {YES: 0.01, NO: 0.01}
        listed = sweep(holds, source.small_instances, scope, needs, seconds=6 * unit)
    growing = _skipped("growth", f"{name} has no of_size")
    if source.of_size is not None:
        growing = growth(examiner.build, {"size": source.of_size})
    return [drawn, listed, growing, _NO_PROOF]


def _skipped(method: str, why: str) -> Check:
    return Check(method, "", lambda _, __: Tally(skipped=why))


_NO_PROOF = _skipped("smt", "only a reduction from KNAPSACK to Up-MCLP can be run symbolically")
