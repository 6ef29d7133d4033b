"""The limits that all long work keeps: time and memory."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

TABLE_BYTES = 1_200_000_000
TIME_IS_UP = "the time limit was reached"


class Stopped(Exception):
    """A solver met a limit. The message says which."""


def _tell_nobody(_: str) -> None:
    """Progress is dropped unless the caller asks for it."""


@dataclass(eq=False)
class Clock:
    """When long work must stop. The caller makes one, and hands it to the solver."""

    deadline: float = math.inf
    tell: Callable[[str], None] = _tell_nobody
    """Takes a few words on progress."""
    now: Callable[[], float] = time.monotonic
    """Reads the time. With a counter in its place, work stops at the same point on any machine."""
    interrupt: Callable[[], None] | None = None
    """Is called whenever the deadline is checked, and may raise Stopped for a reason of its own."""

    def left(self) -> float:
        """The seconds until the deadline. They are negative once it has passed."""
        return self.deadline - self.now()

    def check(self, work: float = 1) -> None:
        """Call this in long loops. A `Search` also counts the `work` done since the last call."""
        if self.interrupt:
            self.interrupt()
        if self.now() > self.deadline:
            raise Stopped(TIME_IS_UP)

    def within(self, seconds: float | None) -> "Clock":
        """A clock that runs out after those seconds, or with this one if that is sooner."""
        if seconds is None:
            return self
        deadline = min(self.deadline, self.now() + seconds)
        return Clock(deadline=deadline, tell=self.tell, now=self.now, interrupt=self.interrupt)


UNLIMITED = Clock()


def require_memory(size: int) -> None:
    """Call this with an estimate in bytes, before allocating."""
    if size > TABLE_BYTES:
        raise Stopped(f"its tables would need more than {TABLE_BYTES / 10**9:g} GB")
