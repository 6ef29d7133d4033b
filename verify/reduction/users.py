"""A user's own reduction as a claim: as many checks as its two problems allow, within limits."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from types import NoneType

from hypothesis.strategies import SearchStrategy

from problems.errors import InputError, Undecided, require
from problems.judge import Patience
from reductions.reduction import MAPS, Reduction
from verify.engine.check import Check
from verify.engine.claim import Claim
from verify.engine.effort import Effort
from verify.engine.tally import Tally
from verify.reduction.checks import Examination
from verify.reduction.examiner import Examiner
from verify.reduction.symbolic.proof import proof
from verify.sandbox.guard import CALL_SECONDS, guarded, isolated
from verify.sandbox.loading import load_named

_SOLVE_SECONDS = 2
"""For one instance of a built-in problem."""
_CHECK_SECONDS = (1.5, 4, 60)
"""For each effort. Each check gets a few times this."""
_SPARE_SECONDS = 60
"""A check's process is ended if it runs this far beyond the time that it is meant to take."""


def load_claims(reference: str) -> list[Claim]:
    """The claim of the Reduction that FILE.py:NAME names."""
    return [claim_of(load_named(reference, Reduction, "--reduction"))]


def claim_of(reduction: Reduction) -> Claim:
    """Each method has its share of the time; what it has not reached by then is skipped."""
    source, target = reduction.ends
    _require_well_formed(reduction)
    checks = partial(_checks, reduction)
    return Claim(
        str(reduction.name), f"{source} reduces to {target}", checks, needs_every_check=False
    )


def _require_well_formed(reduction: Reduction) -> None:
    optional = (Callable, NoneType)
    for name in MAPS:
        require(getattr(reduction, name), Callable, name, "a function")
    require(reduction.offset, optional, "offset", "a function")
    for problem in filter(None, (reduction.source, reduction.target)):
        for name in ("solve", "check", "guesses", "small_instances", "of_size"):
            kind = Callable if name == "check" else optional
            require(getattr(problem, name), kind, f"{name} of {problem.name}", "a function")
    if reduction.source and not isinstance(reduction.source.strategy, SearchStrategy):
        raise InputError(f"the source problem {reduction.source.name} needs a strategy")


def _checks(reduction: Reduction, effort: Effort) -> list[Check]:
    seconds = effort.pick(*_CHECK_SECONDS)
    examination = Examination(_examiner(reduction, CALL_SECONDS), effort, seconds)
    checks = examination.checks(effort.pick(60, 500, 5_000))
    # A symbolic call includes Z3's work on its branches, so it gets all the proof's time.
    patient = _examiner(reduction, call_seconds=5 * seconds + 2)
    checks.append(proof(patient, effort.pick(4, 8, 10), split=False, seconds=5 * seconds))

    last_resort = 8 * seconds + _SPARE_SECONDS
    return [
        replace(check, run=partial(_run_apart, last_resort, check), group=None) for check in checks
    ]


def _run_apart(seconds: float, check: Check, seed: int, shard: int) -> Tally:
    """What ends an optional check is most likely a compiled solver, on too large an instance."""
    try:
        return isolated(lambda: check.run(seed, shard), seconds)
    except Undecided as reason:
        return Tally(skipped=str(reason)) if check.optional else Tally(undecided=str(reason))


def _examiner(reduction: Reduction, call_seconds: float) -> Examiner:
    limited = replace(
        reduction,
        build=guarded(reduction.build, "build", call_seconds),
        forward=guarded(reduction.forward, "forward", call_seconds),
        backward=guarded(reduction.backward, "backward", call_seconds),
        offset=reduction.offset and guarded(reduction.offset, "offset", call_seconds),
    )
    return Examiner(limited, patience=Patience(seconds=_SOLVE_SECONDS))
