"""What the grader says of one submission."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from problems.errors import clipped
from problems.frozen import set_fields
from reductions.reduction import MAPS
from verify.engine.failure import Counterexample

GROWTH = "growth"
PARTS = (*MAPS, GROWTH)
"""Each gets a mark of its own."""
_CAUSES_FIRST = ("build", GROWTH, "forward", "backward")
_LONGEST_MESSAGE = 400
"""An error's text can be a flood too."""

PartVerdict: TypeAlias = Literal["holds", "refuted", "undecided", "missing", "not checked"]
FileVerdict: TypeAlias = Literal["holds", "refuted", "undecided", "error"]


@dataclass(frozen=True)
class Mark:
    """The verdict on one part."""

    verdict: PartVerdict
    message: str = ""
    """What is wrong; or, if it holds, the evidence."""
    failure: str | None = None
    """The kind of fault, in a few words."""
    counterexample: Counterexample | None = None

    def __post_init__(self) -> None:
        set_fields(self, message=clipped(self.message, _LONGEST_MESSAGE))


@dataclass(frozen=True)
class Grade:
    file: str
    verdict: FileVerdict
    decisive: Mark
    """The mark that gives the verdict its reason."""
    marks: dict[str, Mark]
    """For each of the PARTS."""

    @classmethod
    def of_marks(cls, file: str, marks: dict[str, Mark]) -> "Grade":
        """The worst part decides."""
        worst_first: dict[PartVerdict, FileVerdict] = {
            "refuted": "refuted",
            "missing": "error",
            "undecided": "undecided",
        }
        for of_a_part, of_the_file in worst_first.items():
            faulty = [marks[part] for part in _CAUSES_FIRST if marks[part].verdict == of_a_part]
            if faulty:
                # A part that another's fault kept from being judged has no failure of its own.
                decisive = next((mark for mark in faulty if mark.failure), faulty[0])
                return cls(file, of_the_file, decisive, marks)
        caveat = "" if marks[GROWTH].verdict == "holds" else "polynomial time was not checked"
        return cls(file, "holds", Mark("holds", caveat), marks)

    @classmethod
    def of_error(cls, file: str, failure: str, message: str) -> "Grade":
        """Nothing could be judged."""
        marks = dict.fromkeys(PARTS, Mark("not checked"))
        return cls(file, "error", Mark("not checked", message, failure), marks)

    def data(self) -> dict[str, Any]:
        """For JSON."""
        found = self.decisive.counterexample
        return {
            "file": self.file,
            "verdict": self.verdict,
            "failure": self.decisive.failure,
            "message": self.decisive.message,
            **{part: self.marks[part].verdict for part in PARTS},
            "counterexample": found.data() if found else None,
        }
