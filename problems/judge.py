"""How the checks of a reduction get the answers of a problem. Most problems need only the plain
judge, which calls their solver and their checker. A problem may bring its own, to share work."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeAlias

from problems.numbers import Number


class Patience(NamedTuple):
    """How far to go for one instance. What takes more is skipped."""

    seconds: float | None = None
    """For one of our solvers."""
    steps: int | None = None
    """Executed lines of a solver. Unlike seconds, they are the same on every machine."""
    guesses: int = 10_000


class Judge(Protocol):
    def fault(self, instance: Any, witness: Any) -> str | None:
        """Why this is no witness, or None if it is one."""

    def some_witnesses(self, instance: Any) -> list[Any]:
        """At least one, or none for NO. Raises Skipped if that takes too long."""

    def all_witnesses(self, instance: Any) -> list[Any]:
        """Raises Skipped if the guesses are too many."""

    def require_offset(self, source: Any, offset: Callable[[Any], Number]) -> None:
        """The instance last asked about was built from that source. Raises Failure if their optima
        are known, and do not differ by the offset."""


NewJudge: TypeAlias = Callable[[Patience], Judge]
