"""The limits that every solver keeps: time, memory, and how near the optimum is near enough."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from problems.numbers import Number

TABLE_BYTES = 1_200_000_000


class Stopped(Exception):
    """A solver met a limit. The message says which."""


@dataclass(frozen=True)
class Clock:
    deadline: float = math.inf
    tell: Callable[[str], None] = lambda _: None
    """Takes a few words on progress."""
    gap: Number = 0
    """A solver may stop once its weight is within this share of its bound."""

    def settles(self, weight: Number, bound: Number) -> bool:
        return weight >= (1 - self.gap) * bound

    def left(self) -> float:
        return self.deadline - time.monotonic()

    def check(self) -> None:
        if time.monotonic() > self.deadline:
            raise Stopped("the time limit was reached")

    def share(self, part: float) -> "Clock":
        """A clock that ends after that part of the time left."""
        return replace(self, deadline=time.monotonic() + part * self.left())

    def within(self, seconds: float | None) -> "Clock":
        if seconds is None:
            return self
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))


UNLIMITED = Clock()


def require_memory(size: int) -> None:
    """Call this with an estimate in bytes, before allocating."""
    if size > TABLE_BYTES:
        raise Stopped(f"its tables would need more than {TABLE_BYTES / 10**9:g} GB")
