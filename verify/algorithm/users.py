"""A user's own algorithm or conjecture as a claim: the checks of a `Trial`, within limits."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from problems.clock import UNLIMITED
from problems.generators.grids import NetworkGrid
from problems.generators.small_networks import RATIONAL
from problems.network import Instance
from solvers.catalogue import load_solvers
from solvers.choose import solve_with
from solvers.common.answer import Answer
from verify.algorithm.answers import oracles_answer
from verify.algorithm.subjects import Algorithm, Conjecture, Subject
from verify.algorithm.testers import Tester
from verify.algorithm.trial import Trial
from verify.engine.check import Check
from verify.engine.claim import Claim
from verify.engine.effort import Effort
from verify.engine.failure import OutOfTime, Skipped
from verify.engine.tally import Tally
from verify.sandbox.apart import run_apart
from verify.sandbox.guard import CALL_SECONDS, guarded
from verify.sandbox.loading import load_named
from verify.sandbox.reachable import LARGEST, constants_in

_CHECK_SECONDS = (1.5, 5, 120)
"""For each effort. Most checks get this, and the one that finds most gets three times as much."""
_SHRINKING_SECONDS = (3, 4, 30)
_HASTY_SECONDS = 2
"""For one call on a network that is large, or has large numbers. A longer one is only skipped."""
_FEWEST_NETWORKS = (30, 100, 100)
"""For each effort. With fewer different networks with ties, nothing is said to hold."""
_LEAST_SHARE = 0.01
"""Nor is it if `where` lets through less of what is drawn. The draws then miss the family."""
_ORACLES_NODES = 6
"""On more nodes, the fast solvers are far quicker."""
_TIED_SIZES = (4, 5, 6, 3, 5, 7, 4, 6, 5, 8)
_LARGER_SIZES = (9, 10, 11, 12, 13, 15, 17, 20, 24, 30, 40, 60)
_TOO_LARGE_FOR_A_TABLE = ("index-sized integer", "C ssize_t", "Maximum allowed", "is too big")
"""How Python and NumPy refuse a list or an array that is too long even to be asked for."""


def load_claims(reference: str, flag: str) -> list[Claim]:
    """The claim of what FILE.py:NAME names, after `--algorithm` or `--conjecture`."""
    if flag == "--algorithm":
        return [claim_of(load_named(reference, Algorithm, flag))]
    return [claim_of(load_named(reference, Conjecture, flag))]


def claim_of(subject: Subject) -> Claim:
    load_solvers()  # Each check has a process of its own, and would do that against its clock.
    checks = partial(_checks, subject)
    return Claim(subject.name, subject.statement, checks, needs_every_check=False)


def _checks(subject: Subject, effort: Effort) -> list[Check]:
    seconds = effort.pick(*_CHECK_SECONDS)
    is_an_algorithm = isinstance(subject, Algorithm)
    trial = Trial(
        _guarded(subject, CALL_SECONDS, soft=False),
        judge=_best_answer,
        against="the oracle, or the fast solvers" if is_an_algorithm else "",
        needs_tags=False,
        seconds=seconds,
        shrinking_seconds=effort.pick(*_SHRINKING_SECONDS),
    )
    hasty = replace(trial, subject=_guarded(subject, _HASTY_SECONDS, soft=True))
    require_enough = partial(_require_enough, effort.pick(*_FEWEST_NETWORKS))
    thorough = replace(trial, seconds=3 * seconds, review=require_enough)
    functions = [_function_of(subject), subject.on.where]
    constants = constants_in(functions)

    strict = [
        _optional(trial.small(_grid(subject, effort)), "no small networks"),
        _optional(trial.random(effort.pick(60, 500, 5_000), RATIONAL), "no random networks"),
        thorough.ties(effort.pick(400, 8_000, 100_000), _TIED_SIZES),
    ]
    if is_an_algorithm:
        steered = replace(trial, seconds=2 * seconds).steered(effort.pick(600, 4_000, 100_000))
        strict.append(_optional(steered, "no search for the worst case"))
    awkward = replace(hasty, review=_own_up_to_skips).awkward(effort.pick(1, 4, 100), constants)
    larger = hasty.larger(_larger_sizes(constants_in(functions, LARGEST), effort))
    forgiving = [
        replace(_optional(awkward, "no awkward numbers"), caveat="not on all awkward numbers"),
        _optional(larger, "no larger networks"),
    ]
    return [
        *(run_apart(check, seconds, may_be_skipped=False) for check in strict),
        *(run_apart(check, seconds, may_be_skipped=True) for check in forgiving),
    ]


def _optional(check: Check, omission: str) -> Check:
    """A narrow family may leave it no cases."""
    return replace(check, optional=True, omission=omission)


def _require_enough(fewest: int, tester: Tester, tally: Tally) -> None:
    """A statement is true of an empty family, and that must not read "holds"."""
    if tally.counterexample or tally.undecided:
        return
    if tester.admitted < _LEAST_SHARE * tester.offered:
        tally.undecided = (
            f"`where` let through only {tester.admitted:,} of {tester.offered:,} random networks, "
            f"and {_LEAST_SHARE:.0%} are needed"
        )
    elif len(tester.tried) < fewest:
        tally.undecided = (
            f"only {len(tester.tried):,} different networks of three nodes or more could be tried, "
            f"and {fewest} are needed; --effort deep has more time"
        )


def _own_up_to_skips(_: Tester, tally: Tally) -> None:
    """These networks are small, so a skip may hide an endless loop."""
    if tally.passed_over:
        tally.omission = "some awkward numbers took too much time or memory"


def _grid(subject: Subject, effort: Effort) -> NetworkGrid:
    """As many nodes as give a few thousand networks, at standard effort."""
    family = subject.on
    nodes = effort.pick(3, 4, 5)
    if family.shape == "any":
        nodes -= 1
    elif family.shape != "tree" and family.facilities:
        nodes += 1
    edges = [(1, 0, 1), (2, 1, 1), (2, 1, 2), (3, 2, 1)]
    if "costs" in family.uniform:
        edges = [(1, 0, 1), (2, 1, 1), (3, 1, 1), (3, 2, 1)]
    if "bounds" in family.uniform:
        edges = [*dict.fromkeys((length + 1, 1, cost) for length, _, cost in edges)]
    return NetworkGrid(
        family.layout,
        nodes,
        edges=edges,
        radii=(1, 2),
        budgets=(0, 1, 2, 3),
        facilities=(family.facilities,) if family.facilities else (1, 2),
        uniform="weights" in family.uniform,
    )


def _larger_sizes(constants: list[int], effort: Effort) -> list[int]:
    """A constant may count nodes, or edges; and the code may change at it, or just beyond it.

    All sizes get one turn before any gets a second, in case the time runs out.
    """
    mentioned = {x + more for x in constants for more in (0, 1, 2)}
    return sorted(mentioned.union(_LARGER_SIZES)) * effort.pick(2, 8, 200)


def _best_answer(instance: Instance) -> Answer:
    if len(instance.weights) <= _ORACLES_NODES:
        return oracles_answer(instance)
    result = solve_with(instance, clock=UNLIMITED.within(_HASTY_SECONDS))
    if result.stopped:
        raise OutOfTime(f"our solvers did not find the optimum within {_HASTY_SECONDS} s")
    return Answer(result.solution, result.covered_weight)


def _function_of(subject: Subject) -> Callable[[Instance], object]:
    return subject.holds if isinstance(subject, Conjecture) else subject.solve


def _guarded(subject: Subject, seconds: float, soft: bool) -> Subject:
    """Each call of the user's code has a limit. If that is `soft`, a call that meets it is only
    skipped. A table with a cell for each unit of budget is no fault, but cannot take 2^63."""

    def limited(function: Callable[[Instance], Any], name: str) -> Callable[[Instance], Any]:
        def call(instance: Instance) -> Any:
            try:
                return guarded(function, name, seconds, soft)(instance)
            except (OverflowError, ValueError) as error:
                if soft and any(words in str(error) for words in _TOO_LARGE_FOR_A_TABLE):
                    raise Skipped(f"{name} needed a table beyond any memory") from None
                raise

        return call

    family = subject.on
    if family.where:
        family = replace(family, where=limited(family.where, "where"))
    if isinstance(subject, Conjecture):
        return replace(subject, holds=limited(subject.holds, "holds"), on=family)
    return replace(subject, solve=limited(subject.solve, "solve"), on=family)
