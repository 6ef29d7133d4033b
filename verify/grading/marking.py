"""Give each map of one submission a mark of its own.

The checks are those that `verify` runs. At first they judge all the maps together, which costs no
more than one verdict. Once a map has failed, it is no longer judged, and the check runs again for
the others.
"""

from collections import defaultdict
from dataclasses import replace
from functools import partial

from problems.clock import Clock
from problems.errors import Undecided
from reductions.reduction import MAPS, WITNESS_MAPS, Reduction
from verify.engine.check import Check, Method
from verify.engine.claim import Claim
from verify.engine.failure import CRASH, NOT_POLYNOMIAL, Counterexample
from verify.engine.outcome import Outcome
from verify.engine.tally import Tally
from verify.grading.assignment import Assignment, not_written
from verify.grading.grades import GROWTH, PARTS, Mark
from verify.reduction.checks import MAPPED, SOLVED
from verify.reduction.examiner import BAD_BACKWARD, BAD_FORWARD
from verify.reduction.users import checks_of
from verify.sandbox.guard import CALL_SECONDS, LimitMet, isolated, limit_met

DID_NOT_END = "did not end normally"
_CALLS_IN_A_FILES_TIME = 4
"""Each map may loop for ever once, and there must be time left to judge the others."""
_AT_FAULT = {BAD_FORWARD: "forward", BAD_BACKWARD: "backward", NOT_POLYNOMIAL: GROWTH}
"""Any other kind of counterexample is `build`'s."""


class Marking:
    def __init__(self, reduction: Reduction, assignment: Assignment, clock: Clock) -> None:
        """The clock has the file's time limit, and has run since the file began to load."""
        self._reduction = reduction
        self._assignment = assignment
        self._clock = clock
        self._faults: dict[str, Mark] = {
            name: Mark("missing", f"the file has no function `{name}`", f"missing {name}")
            for name in WITNESS_MAPS
            if getattr(reduction, name) is not_written
        }
        """The parts that have failed, and so are no longer judged."""
        self._passed: dict[str, list[tuple[Check, list[Tally]]]] = defaultdict(list)
        """For each part, the checks that judged it and found no fault in it."""
        self._build_hangs = False

    def marks(self) -> dict[str, Mark]:
        # Growth is among the needed checks. It comes before the optional ones on large instances,
        # which a map that is not polynomial could not finish.
        checks = self._checks()
        for position in sorted(range(len(checks)), key=lambda i: checks[i].optional):
            self._apply(position)
        return {part: self._faults.get(part) or self._mark_from_evidence(part) for part in PARTS}

    @property
    def _judged(self) -> list[str]:
        return [name for name in MAPS if name not in self._faults]

    def _checks(self) -> list[Check]:
        call_seconds = min(CALL_SECONDS, self._assignment.seconds / _CALLS_IN_A_FILES_TIME)
        return checks_of(self._reduction, self._assignment.effort, self._judged, call_seconds)

    def _apply(self, position: int) -> None:
        """Run one check until it finds no further fault. Each turn but the last finds one."""
        faults_before = set(self._faults)
        while position < len(checks := self._checks()):
            check = checks[position]
            parts = [GROWTH] if check.method is Method.GROWTH else self._judged
            if not parts:
                return
            tallies = self._reason_to_pass_over(check) or self._run(check)
            if tallies is None:
                continue
            found = next((tally.counterexample for tally in tallies if tally.counterexample), None)
            if found:
                part = self._blame(found, faults_before)
                if part in MAPS:
                    continue
                if part is None:
                    tallies = [Tally(undecided=f"{found.kind}: {found.message}")]
            for part in parts:
                self._passed[part].append((check, tallies))
            return

    def _reason_to_pass_over(self, check: Check) -> list[Tally] | None:
        if self._clock.left() <= 0:
            return [Tally(undecided=self._out_of_time)]
        if check.method is Method.GROWTH:  # It may still show why `build` did not end.
            return None
        if self._build_hangs:
            return [Tally(undecided="it could not be judged, since `build` did not end normally")]
        if check.name == MAPPED and "build" in self._faults:
            return [Tally(skipped="it solves no target, so it cannot tell whose a fault is")]
        needs_large_calls = check.name in (SOLVED, MAPPED) or check.method is Method.SMT
        if needs_large_calls and self._grows_too_fast:
            return [Tally(skipped="the maps are not known to be polynomial")]
        return None

    @property
    def _out_of_time(self) -> str:
        return f"the file's time limit of {self._assignment.seconds:g} s was reached"

    @property
    def _grows_too_fast(self) -> bool:
        tallies = (tally for _, some in self._passed[GROWTH] for tally in some)
        return GROWTH in self._faults or any(tally.undecided for tally in tallies)

    def _run(self, check: Check) -> list[Tally] | None:
        """None if a map met a limit. That is then recorded, and the check must run again."""
        task = partial(_run_shards, check, self._assignment.seed)
        try:
            return isolated(task, self._clock.left())
        except Undecided as reason:
            during = reason.during if isinstance(reason, LimitMet) else None
            if during in MAPS and check.method is not Method.GROWTH:
                self._never_call_again(during, str(reason))
                return None
            if self._clock.left() <= 0:
                return [Tally(undecided=self._out_of_time)]
            return [Tally(skipped=str(reason)) if check.optional else Tally(undecided=str(reason))]

    def _never_call_again(self, name: str, why: str) -> None:
        self._faults.setdefault(name, Mark("undecided", why, DID_NOT_END))
        if name == "build":
            self._build_hangs = True
        else:
            self._reduction = replace(self._reduction, **{name: not_written})  # type: ignore[arg-type]

    def _blame(self, found: Counterexample, faults_before: set[str]) -> str | None:
        """Record a counterexample, and give the part at fault; or None, if that is nothing new."""
        part = _AT_FAULT.get(found.kind, "build")
        if found.kind == CRASH or part in self._faults:
            return None
        if part == "build":
            # What this check held against a witness map may have been only the effect of this.
            for name in set(self._faults) - faults_before:
                if self._faults[name].counterexample:
                    del self._faults[name]
        self._faults[part] = Mark("refuted", found.message, found.kind, found)
        return part

    def _mark_from_evidence(self, part: str) -> Mark:
        claim = Claim(part, "", lambda _: [], needs_every_check=False)
        outcome = Outcome.gather(claim, self._passed[part], replay="")
        if outcome.verdict == "holds":
            return Mark("holds", outcome.strength + self._unmeasured(part))
        why = next(iter(outcome.notes), "it could not be judged")
        if not outcome.evidence:
            return Mark("not checked", why)
        return Mark("undecided", why, "time limit" if why == self._out_of_time else None)

    def _unmeasured(self, part: str) -> str:
        if part != GROWTH or not self._faults.keys() & set(WITNESS_MAPS):
            return ""
        left_out = "`forward` and `backward`" if "forward" in self._faults else "`backward`"
        return f"; without {left_out}"


def _run_shards(check: Check, seed: int) -> list[Tally]:
    """In a process of its own. Raises LimitMet if that is what left the check undecided."""
    tallies = [check.run(seed, shard) for shard in range(check.shards)]
    limit = limit_met()
    is_refuted = any(tally.counterexample for tally in tallies)
    if limit and not is_refuted and any(tally.undecided for tally in tallies):
        raise limit
    return tallies
