"""What the commands that check claims share: a run of claims, its details, and its exit code."""

from __future__ import annotations

import os
import re
import shlex
import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING, NamedTuple

from upmclp.cli.output import FAILED, UNDECIDED, complain, say
from upmclp.terminal import progress, terminal_width
from verify.engine.effort import Effort

if TYPE_CHECKING:
    from verify.engine.claim import Claim
    from verify.engine.outcome import Outcome
    from verify.engine.run import Load


def run_with_progress(
    load: Load, effort: Effort, seed: int, jobs: int, **replay: str
) -> list[Outcome]:
    from verify.engine.run import run_claims
    from verify.proofs.coq import NOT_INSTALLED

    with progress("Checking claims", bar=True) as show, redirect_stdout(sys.stderr):
        outcomes = run_claims(load, effort, seed, jobs, show, **replay)
    if any(check.tool_missing for outcome in outcomes for check in outcome.not_applied):
        complain(f"note: {NOT_INSTALLED}")
    return outcomes


class UsersClaim(NamedTuple):
    """A user's reduction, algorithm or conjecture, as the command line names it."""

    flag: str
    reference: str

    def load(self) -> list[Claim]:
        if self.flag == "--reduction":
            from verify.reduction.users import load_claims

            return load_claims(self.reference)
        from verify.algorithm import users

        return users.load_claims(self.reference, self.flag)

    def run(self, effort: Effort, seed: int, jobs: int) -> Outcome:
        replay = f"upmclp verify {self.flag} {_as_typed(self.reference)}"
        [outcome] = run_with_progress(self.load, effort, seed, jobs, replay=replay)
        return outcome


def _as_typed(argument: str) -> str:
    """cmd.exe knows only double quotes, inside which other shells still expand a few things."""
    if re.fullmatch(r"[\w./:-]+", argument):
        return argument
    expands = os.name != "nt" and re.search(r'["$`!]|\\\\', argument)
    return shlex.quote(argument) if expands else f'"{argument}"'


def say_details(outcomes: list[Outcome]) -> None:
    from upmclp.report.overview import details

    for outcome in outcomes:
        text = details(outcome, terminal_width())
        if text:
            say(f"\n{text}")


def exit_code(outcomes: list[Outcome]) -> int:
    surprises = [outcome for outcome in outcomes if not outcome.as_expected]
    if not surprises:
        return 0
    return UNDECIDED if all(outcome.met_a_limit for outcome in surprises) else FAILED
