"""How a case can end, other than by passing."""

import pickle
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from problems.errors import clipped
from problems.formats.one_line import Written, written
from problems.showing import ShowsItself

CRASH = "crash"
NOT_POLYNOMIAL = "not polynomial"
OUT_OF_TIME = "the time for this method was up"
_MADE_BY_A_MAP = ("target", "target_witness", "source_witness")
_LONGEST_MADE = 2_000
"""In characters: about a screenful."""


@dataclass(frozen=True)
class Counterexample(ShowsItself):
    kind: str
    message: str
    shown: dict[str, Written]
    is_symptom: bool = False
    """Whether it may be only the effect of another fault. If that is found too, it is reported."""
    pickled: dict[str, bytes] = field(default_factory=dict, compare=False, repr=False)
    """What is shown, in a form that can leave its process."""

    def value(self, name: str) -> Any:
        """The object that is shown under that name; its text, if it cannot be copied; or None."""
        with suppress(Exception):
            return pickle.loads(self.pickled[name])
        return self.shown[name].text if name in self.shown else None

    @property
    def _input(self) -> str:
        """The text of what a reduction or an algorithm was given."""
        shown = self.shown.get("source") or self.shown.get("instance")
        return shown.text if shown else ""

    @property
    def length(self) -> int:
        """Of two counterexamples, the shorter is easier to follow."""
        return len(self._input)

    def texts(self) -> dict[str, str]:
        """The input that refutes a claim is always whole. What a map made of it may be vast."""
        texts = {}
        for name, (_, text) in self.shown.items():
            left_out = len(text) - _LONGEST_MADE
            if name in _MADE_BY_A_MAP and left_out > 0:
                more = f"[and {left_out:,} more characters, which --json gives]"
                text = f"{text[:_LONGEST_MADE]} {more}"
            texts[name.replace("_", " ")] = text
        return texts

    def lines(self) -> list[str]:
        shown = [f"{name}: {text}" for name, text in self.texts().items()]
        return [f"{self.kind}: {self.message}", *shown]

    def data(self) -> dict[str, Any]:
        """For JSON."""
        shown = {name: value.data for name, value in self.shown.items()}
        return {"kind": self.kind, "message": self.message, **shown}

    def __repr__(self) -> str:
        source = f", on {clipped(self._input, 80)}" if self._input else ""
        return f"<Counterexample: {self.kind}{source}>"


class Failure(Exception):
    """A property is false. Each keyword names an instance or a witness that shows it."""

    is_symptom = False

    def __init__(self, kind: str, message: str, **shown: object) -> None:
        super().__init__(f"{kind}: {message}")
        given = {name: value for name, value in shown.items() if value is not None}
        pickled = {}
        for name, value in given.items():
            with suppress(Exception):  # A user's objects can be anything.
                pickled[name] = pickle.dumps(value)
        texts = {name: written(value) for name, value in given.items()}
        self.counterexample = Counterexample(kind, message, texts, self.is_symptom, pickled)

    def reword(self, name: str, text: str) -> None:
        """Show one of the values in these words. Its JSON stays."""
        shown = self.counterexample.shown
        shown[name] = shown[name]._replace(text=text)


class Symptom(Failure):
    """A failure that may be only the effect of another fault."""

    is_symptom = True


class Skipped(Exception):
    """A case is out of a method's reach. It is not counted, and the notes say how many were."""


class OutOfTime(Skipped):
    """It is out of reach by the clock, so a quicker or idler machine might have counted it."""
