"""The limits that all long work keeps: time and memory."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

TABLE_BYTES = 1_200_000_000
TIME_IS_UP = "the time limit was reached"


class Stopped(Exception):
    """A solver met a limit. The message says which."""


@dataclass(eq=False)
class Clock:
    deadline: float = math.inf
    tell: Callable[[str], None] = lambda _: None
    """Takes a few words on progress."""

    def left(self) -> float:
        return self.deadline - time.monotonic()

    def check(self, work: float = 1) -> None:
        """Call this in long loops. A `Search` also counts the `work` done since the last call."""
        if time.monotonic() > self.deadline:
            raise Stopped(TIME_IS_UP)

    def within(self, seconds: float | None) -> "Clock":
        if seconds is None:
            return self
        return Clock(min(self.deadline, time.monotonic() + seconds), self.tell)


UNLIMITED = Clock()


def require_memory(size: int) -> None:
    """Call this with an estimate in bytes, before allocating."""
    if size > TABLE_BYTES:
        raise Stopped(f"its tables would need more than {TABLE_BYTES / 10**9:g} GB")
