"""What a claim is: a statement, the checks behind it, and what one run of a check finds."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import partial
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from problems.clock import UNLIMITED, Clock
from problems.formats.writing import Written, written

T = TypeVar("T")
Verdict: TypeAlias = Literal["holds", "refuted", "undecided"]
Cases: TypeAlias = Iterator["set[str] | Skipped"]
"""One set of tags for each case checked. Tags count the cases that could have failed."""
Property: TypeAlias = Callable[[Any], Cases]

CRASH, NOT_POLYNOMIAL = "crash", "not polynomial"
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
    shown: dict[str, Written]


class Failure(Exception):
    """A property is false. Each keyword names an instance or a witness that shows it."""

    def __init__(self, kind: str, message: str, **shown: object) -> None:
        super().__init__(f"{kind}: {message}")
        given = {name: written(value) for name, value in shown.items() if value is not None}
        self.counterexample = Counterexample(kind, message, given)


class Undecided(Exception):
    """A solver met a limit, so the case is evidence for nothing."""


class Skipped(Exception):
    """A case is out of a method's reach. It is not counted, and the notes say how many were."""


class StepCounts(NamedTuple):
    """The work that an algorithm did at each size, beside the values of its stated bound."""

    algorithm: str
    variable: str
    bound: str
    counted: list[tuple[int, int]]
    stated: list[tuple[int, float]]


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
    remark: str | None = None
    gap: str = ""
    """What the remark says was left out, in a few words for a summary."""
    reached: tuple[str, str] | None = None
    """The scope and the size, if they are known only once the check has run."""
    steps: StepCounts | None = None

    def shortfalls(self, needs: Mapping[str, float]) -> list[str]:
        return [
            f"{self.tags[tag]} of {self.cases} cases had '{tag}'; {share:.0%} are needed"
            for tag, share in needs.items()
            if self.tags[tag] < share * self.cases
        ] + ["no case was run"] * (not self.cases)

    def examine(self, holds: Property, case: object, clock: Clock = UNLIMITED) -> bool:
        """Count the case. False if it is a counterexample, as one that causes a crash is too."""
        try:
            if clock.left() < 0:
                raise Skipped(OUT_OF_TIME)
            for tags in holds(case):
                if isinstance(tags, Skipped):
                    self.passed_over[str(tags)] += 1
                else:
                    self.cases += 1
                    for tag in tags:
                        self.tags[tag] += 1
                if clock.left() < 0:  # One case can hold many slow ones.
                    raise Skipped(OUT_OF_TIME)
        except Exception as error:
            self.ended_by(error, case)
            return isinstance(error, Skipped | Undecided)
        return True

    def ended_by(self, error: Exception, case: object = None) -> "Tally":
        """Record why a case was not seen through."""
        if isinstance(error, Skipped):
            self.passed_over[str(error)] += 1
        elif isinstance(error, Undecided):
            self.undecided = str(error)
        else:
            if not isinstance(error, Failure):
                error = Failure(CRASH, f"{type(error).__name__}: {error}", case=case)
            self.cases, self.counterexample = self.cases + 1, error.counterexample
        return self


@dataclass(frozen=True)
class Joint:
    """How to run a check that shares most of its work with others. A run does theirs at once."""

    run_all: Callable[[list[Any], int, int], list[Tally]]
    """Takes the parts, the seed and the number of the shard, and gives a tally for each part."""
    part: Any

    def __call__(self, seed: int, shard: int) -> Tally:
        return self.run_all([self.part], seed, shard)[0]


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
    gap: str = ""
    """What a summary says if it gives no evidence. By default that follows from the method."""
    name: str = ""
    """By this the report finds its evidence."""

    def named(self, name: str) -> "Check":
        return replace(self, name=name)


Checks: TypeAlias = Callable[[Effort], list[Check]]


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    checks: Checks
    expected: Verdict = "holds"
    section: str = ""
    remark: str = ""
    """For the report: the mend of a slip, or what follows from the verdict."""
    major: bool = False
    """Whether a slip changes a result or breaks a proof. Others are misprints, or harm nothing."""


def claim(section: str, name: str, statement: str, remark: str = "") -> Callable[[Checks], Claim]:
    """Decorates the function that lists the checks of a statement that should hold."""
    return lambda checks: Claim(name, statement, checks, "holds", section, remark)


paper, ours, tool = (partial(claim, section) for section in ("paper", "ours", "tools"))
"""`claim` for a result of the paper, for one of ours, and for a solver or a judge of the others."""


def needed(name: str, statement: str, check: Check) -> Claim:
    """A result without one of its assumptions. A counterexample shows that it is needed."""
    return Claim(f"without-{name}", statement, lambda _: [check], "refuted", "assumptions")


def broken(name: str, statement: str, *checks: Check) -> Claim:
    """A variant that is wrong on purpose. The checks must catch it."""
    return Claim(f"broken-{name}", statement, lambda _: [*checks], "refuted", "broken")


def erratum(name: str, printed: str, check: Check, mend: str, major: bool = False) -> Claim:
    """A slip in the arXiv text. The claim paraphrases what is printed, and should be refuted."""
    return Claim(f"erratum-{name}", printed, lambda _: [check], "refuted", "errata", mend, major)


WEAKLY_HARD = "NP-hard, but pseudo-polynomial on integers"


class MapRow(NamedTuple):
    """A row of the complexity map. `claims` has the ids that back an algorithm and count its steps,
    `reduction` those that back the hardness, and `lemma` the tested part of a written proof."""

    network: str
    facilities: str
    uniform: str
    complexity: str
    whose: str
    claims: str = ""
    reduction: str = ""
    lemma: str = ""
