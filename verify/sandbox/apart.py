"""A check of a user's code, which runs in a process of its own."""

from dataclasses import replace

from problems.errors import Undecided
from verify.engine.check import Check
from verify.engine.tally import Tally
from verify.sandbox.guard import isolated

_MOST_TURNS = 16
"""A check is meant to take a few times the seconds of its effort, and never so many times."""
_SPARE_SECONDS = 60


def run_apart(check: Check, seconds: float, may_be_skipped: bool) -> Check:
    """If the process gives no result, the check is undecided, or else skipped."""
    last_resort = _MOST_TURNS * seconds + _SPARE_SECONDS

    def run(seed: int, shard: int) -> Tally:
        try:
            return isolated(lambda: check.run(seed, shard), last_resort)
        except Undecided as reason:
            return Tally(skipped=str(reason)) if may_be_skipped else Tally(undecided=str(reason))

    return replace(check, run=run, group=None)
