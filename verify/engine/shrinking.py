"""Make a failing case smaller, where Hypothesis did not draw it and so cannot."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import TypeVar

from problems.clock import Clock

T = TypeVar("T")


def shrunk(
    case: T, smaller: Callable[[T], Iterable[T]], still_fails: Callable[[T], bool], clock: Clock
) -> T:
    """Take each smaller case that still fails. A pass goes on from where it last succeeded, and
    the passes end when a whole one finds nothing, or with the time."""
    start = 0
    while True:
        for position, candidate in islice(enumerate(smaller(case)), start, None):
            if clock.left() < 0:
                return case
            if candidate != case and still_fails(candidate):
                case = candidate
                start = position
                break
        else:
            if start == 0:
                return case
            start = 0
