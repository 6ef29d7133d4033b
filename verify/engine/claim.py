"""The vocabulary of the suite: claims, the checks behind them, and what a check finds."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal, TypeAlias, TypeVar

from problems.formats.writing import Written, written

T = TypeVar("T")
Verdict: TypeAlias = Literal["holds", "refuted", "undecided"]
Cases: TypeAlias = Iterator["set[str] | Skipped"]
"""One set of tags for each case checked. Tags count the cases that could have failed."""
Property: TypeAlias = Callable[[Any], Cases]

CRASH = "crash"
OUT_OF_TIME = "the time for this method was up"


class Effort(StrEnum):
    QUICK = "quick"
    STANDARD = "standard"
    DEEP = "deep"

    def pick(self, quick: T, standard: T, deep: T) -> T:
        return {"quick": quick, "standard": standard, "deep": deep}[self.value]


@dataclass(frozen=True)
class Counterexample:
    kind: str
    message: str
    exhibits: dict[str, Written]


class Failure(Exception):
    """A property is false. Each keyword names an instance or a witness that shows it."""

    def __init__(self, kind: str, message: str, **shown: object) -> None:
        super().__init__(f"{kind}: {message}")
        exhibits = {name: written(value) for name, value in shown.items() if value is not None}
        self.counterexample = Counterexample(kind, message, exhibits)


class Undecided(Exception):
    """A solver met a limit, so the case is evidence for nothing."""


class Skipped(Exception):
    """A case is out of a method's reach. It is not counted, and the notes say how many were."""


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
    passed_over: Counter[str] = field(default_factory=Counter)
    """The cases that were skipped, by reason."""
    deadline: float = math.inf
    """After this moment, cases are skipped."""
    remark: str | None = None
    reached: tuple[str, str] | None = None
    """The scope and the size, if they are known only once the check has run."""
    series: list[tuple[int, int]] = field(default_factory=list)

    def shortfalls(self, needs: Mapping[str, float]) -> list[str]:
        return [
            f"{self.tags[tag]} of {self.cases} cases had '{tag}'; {share:.0%} are needed"
            for tag, share in needs.items()
            if self.tags[tag] < share * self.cases
        ] + ["no case was run"] * (not self.cases)

    def examine(self, holds: Property, case: object) -> None:
        """Count the case, or raise Failure. A crash is a failure too, with the case that did it."""
        try:
            if time.monotonic() > self.deadline:
                raise Skipped(OUT_OF_TIME)
            for tags in holds(case):
                if isinstance(tags, Skipped):
                    self.passed_over[str(tags)] += 1
                else:
                    self.cases += 1
                    self.tags.update(tags)
                if time.monotonic() > self.deadline:  # One case can hold many slow ones.
                    raise Skipped(OUT_OF_TIME)
        except Skipped as reason:
            self.passed_over[str(reason)] += 1
        except Undecided as reason:
            self.undecided = str(reason)
        except Exception as error:
            self.cases += 1
            if isinstance(error, Failure):
                raise
            raise Failure(CRASH, f"{type(error).__name__}: {error}", case=case) from error


@dataclass(frozen=True)
class Check:
    """One method applied to one claim. Its shards do not depend on the number of processes."""

    method: str
    scope: str
    run: Callable[[int, int], Tally]
    """Takes the seed and the number of the shard."""
    shards: int = 1
    needs: Mapping[str, float] = field(default_factory=dict)
    """The least share of the cases that must carry each tag."""
    size: str = ""
    """The scope in two or three words, for a summary."""
    optional: bool = False
    """Whether the claim can hold even if every case of this check is skipped."""


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    checks: Callable[[Effort], list[Check]]
    expected: Verdict = "holds"
    remark: str = ""
    """For the report: the mend of a slip, or what follows from the verdict."""
