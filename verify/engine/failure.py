"""How a case can end, other than by passing."""

from dataclasses import dataclass

from problems.formats.one_line import Written, written

CRASH = "crash"
NOT_POLYNOMIAL = "not polynomial"
OUT_OF_TIME = "the time for this method was up"


@dataclass(frozen=True)
class Counterexample:
    kind: str
    message: str
    shown: dict[str, Written]


class Failure(Exception):
    """A property is false. Each keyword names an instance or a witness that shows it."""

    def __init__(self, kind: str, message: str, **shown: object) -> None:
        super().__init__(f"{kind}: {message}")
        given = {name: written(value) for name, value in shown.items() if value is not None}
        self.counterexample = Counterexample(kind, message, given)


class Skipped(Exception):
    """A case is out of a method's reach. It is not counted, and the notes say how many were."""


class OutOfTime(Skipped):
    """It is out of reach by the clock, so a quicker or idler machine might have counted it."""
