"""What one check found, over all its shards."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from problems.numbers import Number
from verify.engine.check import Check, Method
from verify.engine.failure import OUT_OF_TIME, Counterexample
from verify.engine.tally import Reached, StepCounts, Tally, Worst

_SHARE_THAT_STARVES = 0.1
"""No check needs more of its cases to have one tag. Fewer skips do not explain a shortfall."""


@dataclass(frozen=True, kw_only=True)
class Evidence:
    name: str
    method: Method
    scope: str
    size: str
    counts: str
    unproved: str
    cases: int
    tags: dict[str, int]
    counterexample: Counterexample | None
    undecided: str | None
    too_few: str | None
    """Set if too few of the cases could have failed."""
    stumbled: bool
    """Whether its counterexample is not of the kind that the check looks for."""
    starved: bool
    """Whether it is undecided because too many of its cases were skipped."""
    remark: str | None
    skips: list[str]
    """A note for each reason why cases were skipped."""
    omission: str
    """What the check left out, in a few words."""
    steps: StepCounts | None
    worst: Worst | None
    rows: list[Any]
    skipped: int

    @property
    def stands(self) -> bool:
        return not (self.counterexample or self.undecided or self.too_few)

    @classmethod
    def gather(cls, check: Check, tallies: list[Tally]) -> "Evidence":
        cases = sum(tally.cases for tally in tallies)
        tags = sum((tally.tags for tally in tallies), Counter[str]())
        failed = (tally for tally in tallies if tally.counterexample)
        first_failed = min(failed, key=lambda tally: tally.rank, default=None)
        undecided = next((tally.undecided for tally in tallies if tally.undecided), None)

        passed_over = sum((tally.passed_over for tally in tallies), Counter[str]())
        too_few = None
        starved = False
        shortfalls = Tally(cases, tags).shortfalls(check.needs)
        if shortfalls and not first_failed and not undecided:
            starved = passed_over.total() > _SHARE_THAT_STARVES * cases
            if starved:
                undecided = f"too few cases could be tried, because {_main_reason(passed_over)}"
            else:
                too_few = f"{check.method}: {shortfalls[0]}"

        stumbled_on = first_failed.stumbled_on if first_failed else ""
        planned = Reached(check.scope, check.size)
        reached = next((tally.reached for tally in tallies if tally.reached), planned)
        remarks = dict.fromkeys(tally.remark for tally in tallies if tally.remark)
        omissions = dict.fromkeys(tally.omission for tally in tallies if tally.omission)
        return cls(
            name=check.name,
            method=Method.EXAMPLE if stumbled_on else check.method,
            scope=reached.scope,
            size=reached.size,
            counts=stumbled_on or check.counts,
            unproved=check.unproved,
            cases=cases,
            tags=dict(sorted(tags.items())),
            counterexample=first_failed.counterexample if first_failed else None,
            undecided=undecided,
            too_few=too_few,
            stumbled=bool(stumbled_on),
            starved=starved,
            remark="; ".join(remarks) or None,
            skips=skipped_cases(check, tallies),
            omission="; ".join(omissions),
            steps=tallies[0].steps,
            worst=worst_of(tally.worst for tally in tallies),
            rows=[row for tally in tallies for row in tally.rows],
            skipped=passed_over.total(),
        )

    def data(self) -> dict[str, Any]:
        """For JSON."""
        return {
            "method": self.method.value,
            "cases": self.cases,
            "scope": self.scope,
            "tags": self.tags,
            "refutes": bool(self.counterexample),
        }


def worst_of(cases: Iterable[Worst | None]) -> Worst | None:
    """Of those with the lowest ratio, the shortest to read."""

    def badness(worst: Worst) -> tuple[Number, int]:
        return worst.ratio, worst.shown.length

    return min(filter(None, cases), key=badness, default=None)


def _main_reason(passed_over: Counter[str]) -> str:
    """To run out of time is mostly the effect of another reason, if there is one."""
    return max(passed_over, key=lambda why: (why != OUT_OF_TIME, passed_over[why]))


def skipped_cases(check: Check, tallies: list[Tally]) -> list[str]:
    """A note for each reason why cases were skipped."""
    reasons = sum((tally.passed_over for tally in tallies), Counter[str]())
    return [
        f"{check.method}: {n:,} skipped and not counted, because {why}"
        for why, n in reasons.items()
    ]
