"""The limits on time and memory that every solver keeps."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

TABLE_BYTES = 1_200_000_000


class Stopped(Exception):
    """A solver met a limit. The message says which."""


@dataclass(frozen=True)
class Clock:
    deadline: float = math.inf
    tell: Callable[[str], None] = lambda _: None
    """Takes a few words on progress."""

    def left(self) -> float:
        return self.deadline - time.monotonic()

    def check(self) -> None:
        if time.monotonic() > self.deadline:
            raise Stopped("the time limit was reached")

    def share(self, part: float) -> "Clock":
        """A clock that ends after that part of the time left."""
        return Clock(time.monotonic() + part * self.left(), self.tell)

    def within(self, seconds: float | None) -> "Clock":
        if seconds is None:
            return self
        return Clock(min(self.deadline, time.monotonic() + seconds), self.tell)


UNLIMITED = Clock()


def require_memory(size: int) -> None:
    """Call this with an estimate in bytes, before allocating."""
    if size > TABLE_BYTES:
        raise Stopped(f"its tables would need more than {TABLE_BYTES / 10**9:g} GB")
