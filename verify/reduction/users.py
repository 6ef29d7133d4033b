"""A user's own reduction as a claim: as many checks as its two problems allow, within limits."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from types import NoneType

from hypothesis.strategies import SearchStrategy

from problems.errors import InputError, require
from problems.judge import Patience
from problems.problem import Problem
from reductions.reduction import MAPS, Reduction
from verify.engine.check import Check, Method
from verify.engine.claim import Claim
from verify.engine.effort import Effort
from verify.engine.tally import Tally
from verify.paper_problems.ends import source_of, target_of
from verify.paper_problems.knapsack import KNAPSACK
from verify.paper_problems.up_mclp import UP_MCLP
from verify.reduction.checks import Examination
from verify.reduction.examiner import ANSWERS_ONLY, Examiner
from verify.reduction.symbolic.proof import proof
from verify.sandbox.apart import run_apart
from verify.sandbox.guard import CALL_SECONDS, guarded
from verify.sandbox.loading import load_named

_SOLVE_SECONDS = 2
"""For one instance of a built-in problem."""
_CHECK_SECONDS = (1.5, 4, 60)
"""For each effort. Each check gets a few times this."""


def load_claims(reference: str) -> list[Claim]:
    """The claim of the Reduction that FILE.py:NAME names."""
    return [claim_of(load_named(reference, Reduction, "--reduction"))]


def claim_of(reduction: Reduction) -> Claim:
    """Each method has its share of the time; what it has not reached by then is skipped."""
    statement = statement_of(reduction)
    require_well_formed(reduction)
    checks = partial(_checks, reduction)
    return Claim(str(reduction.name), statement, checks, needs_every_check=False)


def statement_of(reduction: Reduction) -> str:
    source, target = reduction.ends
    source += _whose(source_of(reduction))
    target += _whose(target_of(reduction))
    return f"{source} reduces to {target}"


def _whose(problem: Problem) -> str:
    """A verdict on a user's problem is only as good as its checker, whatever its name. An altered
    copy of a built-in problem is the user's too."""
    return "" if problem.instance_type else " (your own)"


def require_well_formed(reduction: Reduction) -> None:
    optional = (Callable, NoneType)
    for name in MAPS:
        require(getattr(reduction, name), Callable, name, "a function")
    require(reduction.offset, optional, "offset", "a function")
    for problem in filter(None, (reduction.source, reduction.target)):
        for name in ("solve", "check", "legal", "guesses", "small_instances", "of_size"):
            kind = Callable if name in ("check", "legal") else optional
            require(getattr(problem, name), kind, f"{name} of {problem.name}", "a function")
    if reduction.source and not isinstance(reduction.source.strategy, SearchStrategy):
        raise InputError(f"the source problem {reduction.source.name} needs a strategy")


def _checks(reduction: Reduction, effort: Effort) -> list[Check]:
    of_everything = checks_of(reduction, effort, MAPS, CALL_SECONDS)
    of_answers = checks_of(reduction, effort, ANSWERS_ONLY, CALL_SECONDS)
    seconds = effort.pick(*_CHECK_SECONDS)
    checks = []
    for check, again in zip_longest(of_everything, of_answers):
        if check.method not in (Method.GROWTH, Method.SMT):
            check = replace(check, run=partial(_blame, check, again))
        # What ends an optional check is most likely a compiled solver, on too large an instance.
        checks.append(run_apart(check, seconds, may_be_skipped=check.optional))
    return checks


def checks_of(
    reduction: Reduction, effort: Effort, judged: Collection[str], call_seconds: float
) -> list[Check]:
    """They guard each call of a map, but the caller must run them in a process of their own.

    The list is the same for any maps that are `judged`, except that a last check may need all.
    """
    seconds = effort.pick(*_CHECK_SECONDS)
    examiner = replace(_examiner(reduction, call_seconds), judged=judged)
    checks = Examination(examiner, effort, seconds).checks(effort.pick(60, 500, 5_000))
    is_a_gadget = (source_of(reduction), target_of(reduction)) == (KNAPSACK, UP_MCLP)
    if is_a_gadget and set(judged) == set(MAPS):
        # A symbolic call includes Z3's work on its branches, so it gets all the proof's time.
        patient = _examiner(reduction, call_seconds=5 * seconds + 2)
        checks.append(proof(patient, effort.pick(4, 8, 10), split=False, seconds=5 * seconds))
    return checks


def _blame(check: Check, of_answers: Check, seed: int, shard: int) -> Tally:
    """A check ends at its first failure. If that is a witness map's, the same cases are searched
    again for an answer that changes. Then the fault is in `build`, and no map could make up for it.
    """
    tally = check.run(seed, shard)
    if tally.counterexample and tally.counterexample.is_symptom:
        cause = of_answers.run(seed, shard)
        if cause.counterexample:
            return cause
    return tally


def _examiner(reduction: Reduction, call_seconds: float) -> Examiner:
    """Each call of one of its maps has a limit."""
    limited = replace(
        reduction,
        build=guarded(reduction.build, "build", call_seconds),
        forward=guarded(reduction.forward, "forward", call_seconds),
        backward=guarded(reduction.backward, "backward", call_seconds),
        offset=reduction.offset and guarded(reduction.offset, "offset", call_seconds),
    )
    return Examiner(limited, patience=Patience(seconds=_SOLVE_SECONDS), textbook_only=True)
