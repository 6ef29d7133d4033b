"""A reader's own reduction as a claim: as many checks as its two problems allow, within limits."""

import os
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import ModuleType, NoneType
from typing import Any

from hypothesis.strategies import SearchStrategy

from problems.errors import InputError, plain, quoted, require
from problems.formats.disk import load
from reductions import MAPS, Reduction
from verify import Check, Claim, Effort, Tally, Undecided
from verify.decision import KNAPSACK, UP_MCLP
from verify.engine.processes import CALL_SECONDS, guarded, isolated
from verify.reduction.checks import Examination, lacking
from verify.reduction.ends import Patience
from verify.reduction.examiner import Examiner
from verify.reduction.symbolic import proof

_LOAD_SECONDS = 30
_SOLVE_SECONDS = 2
_UNIT_SECONDS = (1.5, 4, 60)  # For each effort. Each check gets a few of them.
_SPARE_SECONDS = 60  # Beyond the time that a check is meant to take.
_NO_PROOF = lacking("smt", "only a reduction from KNAPSACK to Up-MCLP can be run symbolically")


def claim_of(reduction: Reduction) -> Claim:
    """Each method has its share of the time; what it has not reached by then is skipped."""
    source, target = reduction.ends
    for name in MAPS:
        require(getattr(reduction, name), Callable, name, "a function")
    require(reduction.offset, (Callable, NoneType), "offset", "a function")

    for problem in filter(None, (reduction.source, reduction.target)):
        for name in ("solve", "check", "guesses", "small_instances", "of_size"):
            given = getattr(problem, name)
            optional = () if name == "check" else (NoneType,)
            require(given, (Callable, *optional), f"{name} of {problem.name}", "a function")
    if reduction.source and not isinstance(reduction.source.strategy, SearchStrategy):
        raise InputError(f"the source problem {source} needs a strategy")

    def checks(effort: Effort) -> list[Check]:
        unit, examiner = effort.pick(*_UNIT_SECONDS), _examiner(reduction, CALL_SECONDS)
        listed = Examination(examiner, effort, unit).checks(effort.pick(60, 500, 5_000))
        if examiner.source.problem is KNAPSACK and examiner.target.problem is UP_MCLP:
            # A symbolic call includes Z3's work on its branches, so it gets all the proof's time.
            patient = _examiner(reduction, 5 * unit + 2)
            listed.append(proof(patient, effort.pick(4, 8, 10), False, 5 * unit))
        else:
            listed.append(_NO_PROOF)
        apart = partial(_apart, 8 * unit + _SPARE_SECONDS)
        return [replace(check, run=partial(apart, check)) for check in listed]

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
    """What ends an optional check is most likely a compiled solver, on too large an instance."""
    try:
        return isolated(lambda: check.run(seed, shard), seconds)
    except Undecided as reason:
        return Tally(skipped=str(reason)) if check.optional else Tally(undecided=str(reason))


def _examiner(reduction: Reduction, seconds: float) -> Examiner:
    given = {name: getattr(reduction, name) for name in (*MAPS, "offset")}
    maps: Any = {
        name: guarded(function, name, seconds) for name, function in given.items() if function
    }
    return Examiner(replace(reduction, **maps), solvers=(), patience=Patience(_SOLVE_SECONDS))
