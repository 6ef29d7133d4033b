"""How many cases a run tries."""

from enum import StrEnum
from typing import TypeVar

T = TypeVar("T")


class Effort(StrEnum):
    QUICK = "quick"
    STANDARD = "standard"
    DEEP = "deep"

    def pick(self, quick: T, standard: T, deep: T) -> T:
        """The one of the three that goes with this effort."""
        return {Effort.QUICK: quick, Effort.STANDARD: standard, Effort.DEEP: deep}[self]
