"""Feed cases to a property, and count what happens."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from problems.clock import UNLIMITED, Clock
from problems.errors import Undecided
from problems.numbers import Number
from verify.engine.failure import CRASH, OUT_OF_TIME, Counterexample, Failure, OutOfTime, Skipped

Cases: TypeAlias = Iterator[set[str] | Skipped]
"""One set of tags for each case checked. Tags count the cases that could have failed."""
Property: TypeAlias = Callable[[Any], Cases]
"""Takes an input, which may hold several cases. It raises Failure if one of them is false."""
Needs: TypeAlias = Mapping[str, float]
"""The least share of the cases that must carry each tag."""


class StepCounts(NamedTuple):
    """The work that an algorithm did at each size, beside the values of its stated bound."""

    algorithm: str
    variable: str
    bound: str
    counted: list[tuple[int, int]]
    stated: list[tuple[int, float]]


class Reached(NamedTuple):
    """A check's scope and size, if they are known only once it has run."""

    scope: str
    size: str


class Worst(NamedTuple):
    """The smallest share of the optimum that an algorithm covered, and where it did."""

    ratio: Number
    shown: Counterexample
    """It has a counterexample's form, but need not refute anything."""


@dataclass
class Tally:
    """What one shard of a check found."""

    cases: int = 0
    tags: Counter[str] = field(default_factory=Counter)
    counterexample: Counterexample | None = None
    rank: int = 0
    """Of two counterexamples from different shards, the lower rank is reported."""
    undecided: str | None = None
    skipped: str | None = None
    """Why the method does not apply."""
    tool_missing: bool = False
    """Whether that is because an optional program is not installed."""
    passed_over: Counter[str] = field(default_factory=Counter)
    """The cases that were skipped, by reason."""
    met_a_time_limit: bool = False
    """Whether that was the reason for any."""
    remark: str | None = None
    omission: str = ""
    """What the remark says was left out, in a few words for a summary."""
    reached: Reached | None = None
    stumbled_on: str = ""
    """Set if the counterexample is not of the kind that the check looks for, and was only met on
    the way. It says what was met, as in "an error on a large instance"."""
    steps: StepCounts | None = None
    worst: Worst | None = None
    rows: list[Any] = field(default_factory=list)
    """The figures of single cases, where the report has a table of those."""

    def shortfalls(self, needs: Needs) -> list[str]:
        """The ways in which too few of the cases could have failed."""
        if not self.cases:
            return ["no case was run"]
        return [
            f"{self.tags[tag]} of {self.cases} cases had '{tag}'; {share:.0%} are needed"
            for tag, share in needs.items()
            if self.tags[tag] < share * self.cases
        ]

    def examine(self, holds: Property, case: object, clock: Clock = UNLIMITED) -> bool:
        """Count the case. False if it is a counterexample, as one that causes a crash is too."""
        try:
            if clock.left() < 0:
                raise OutOfTime(OUT_OF_TIME)
            for tags in holds(case):
                if isinstance(tags, Skipped):
                    self.ended_by(tags)
                else:
                    self.cases += 1
                    for tag in tags:
                        self.tags[tag] += 1
                if clock.left() < 0:  # One input can hold many slow cases.
                    raise OutOfTime(OUT_OF_TIME)
        except Exception as error:
            self.ended_by(error, case)
            return isinstance(error, Skipped | Undecided)
        return True

    def ended_by(self, error: Exception, case: object = None) -> "Tally":
        """Record why a case was not seen through."""
        if isinstance(error, Skipped):
            self.passed_over[str(error)] += 1
            self.met_a_time_limit |= isinstance(error, OutOfTime)
        elif isinstance(error, Undecided):
            self.undecided = self.undecided or str(error)  # The first case is the smallest.
        else:
            if not isinstance(error, Failure):
                error = Failure(CRASH, f"{type(error).__name__}: {error}", case=case)
            self.cases += 1
            self.counterexample = error.counterexample
        return self
