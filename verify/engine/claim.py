"""A claim: a statement, with the checks that could refute it."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from typing import Literal, TypeAlias

from verify.engine.check import Check
from verify.engine.effort import Effort

Verdict: TypeAlias = Literal["holds", "refuted", "undecided"]
Checks: TypeAlias = Callable[[Effort], list[Check]]


class Section(StrEnum):
    """In the order in which the claims are listed. `--claim` takes these values."""

    PAPER = "paper"
    OURS = "ours"
    TEXTBOOK = "textbook"
    ERRATA = "errata"
    ASSUMPTIONS = "assumptions"
    STEPS = "steps"
    TOOLS = "tools"
    BROKEN = "broken"
    SLACK = "slack"


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    checks: Checks
    _: KW_ONLY
    expected: Verdict = "holds"
    section: Section | None = None
    remark: str = ""
    """For the report: the correction of a slip, or what follows from the verdict."""
    major: bool = False
    """Whether a slip changes a result or breaks a proof. Others are misprints, or harm nothing."""
    needs_every_check: bool = True
    """Our claims list the evidence that they must have, and are undecided if a check turns out not
    to apply. Only a missing Coq is excused. A user's reduction gets whichever checks do apply."""


def claim(
    section: Section, name: str, statement: str, remark: str = ""
) -> Callable[[Checks], Claim]:
    """Decorates the function that lists the checks of a statement that should hold."""
    return lambda checks: Claim(name, statement, checks, section=section, remark=remark)


def needed(name: str, statement: str, check: Check) -> Claim:
    """A result without one of its assumptions. A counterexample shows that it is needed."""
    return Claim(
        f"without-{name}",
        statement,
        lambda _: [check],
        expected="refuted",
        section=Section.ASSUMPTIONS,
    )


def broken(name: str, statement: str, *checks: Check) -> Claim:
    """A variant that is wrong on purpose. The checks must catch it."""
    return Claim(
        f"broken-{name}",
        statement,
        lambda _: list(checks),
        expected="refuted",
        section=Section.BROKEN,
    )


def erratum(
    name: str, printed: str, check: Check, *, correction: str, major: bool = False
) -> Claim:
    """A slip in the arXiv text. The claim paraphrases what is printed, and should be refuted."""
    return Claim(
        f"erratum-{name}",
        printed,
        lambda _: [check],
        expected="refuted",
        section=Section.ERRATA,
        remark=correction,
        major=major,
    )
