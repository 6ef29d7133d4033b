"""What all views have in common.

A reader makes a witness by setting some *controls*, such as one switch for each variable. A *pick*
lists the option that each control is set to. A view only translates between picks, witnesses and
marks. Whether a pick is right is always left to the problem's checker.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple, TypeAlias

from problems.choices import subset_fault
from problems.diagrams.diagram import CHOSEN, Diagram, Mark, Marks
from problems.views.layout import Layout

Pick: TypeAlias = tuple[int, ...]
Control: TypeAlias = Sequence[Marks]
"""For each option, how it shows."""


class Press(NamedTuple):
    """What it does to press a part of the diagram."""

    control: int
    option: int | None = None
    """None for the next one, and after the last the first."""


class Listing(NamedTuple):
    """An instance as a table, for where there are no pictures."""

    headers: Sequence[str]
    rows: Sequence[Sequence[object]]


class Drawing(NamedTuple):
    diagram: Diagram
    marks: Marks
    caption: str


class View:
    """A subclass sets these attributes, and writes the methods that are not written here."""

    instance: Any
    diagram: Diagram
    facts: str
    """What the diagram does not show, such as the size of the set that is wanted."""
    how_to_pick: str
    controls: Sequence[Control]
    presses: dict[str, Press]
    """By the key of the part."""

    def listing(self) -> Listing:
        raise NotImplementedError

    def witness(self, pick: Pick) -> Any:
        """Right or wrong."""
        raise NotImplementedError

    def pick_of(self, witness: Any) -> Pick | None:
        """None if no pick gives it, as when it has the wrong form."""
        raise NotImplementedError

    def in_words(self, pick: Pick) -> str:
        raise NotImplementedError

    def effects(self, pick: Pick) -> Marks:
        """What follows from a pick, such as the clauses that it makes true."""
        return {}

    @property
    def blank(self) -> Pick:
        return (0,) * len(self.controls)

    def picks(self) -> Iterator[Pick]:
        """Every pick, each `settled`."""
        return product(*(range(len(options)) for options in self.controls))

    def near(self, pick: Pick) -> Iterator[Pick]:
        """Those that one press leads to."""
        for control, options in enumerate(self.controls):
            for option in range(len(options)):
                yield (*pick[:control], option, *pick[control + 1 :])

    def goes_wrong(self, pick: Pick) -> bool:
        """Whether the last step of this beginning of a pick is one that nothing later can mend.

        A view with too many picks to list says so, and lists each only up to its first such step.
        """
        return False

    def settled(self, pick: Pick) -> Pick:
        """As far as its first wrong step."""
        beginnings = (pick[:length] for length in range(1, len(pick)))
        return next(filter(self.goes_wrong, beginnings), pick)

    def is_whole(self, pick: Pick) -> bool:
        """Whether a settled pick has the form of a witness, so that a map may be tried on it."""
        return True

    def question(self, pick: Pick) -> tuple[Any, Any]:
        """An instance and a witness, on which the checker's verdict is that of a settled pick."""
        return self.instance, self.witness(pick)

    def own_marks(self, pick: Pick) -> dict[str, Mark]:
        marks: dict[str, Mark] = {}
        for options, option in zip(self.controls, pick, strict=True):
            marks |= options[option]
        return marks

    def marks(self, pick: Pick) -> Marks:
        return {**self.own_marks(pick), **self.effects(self.settled(pick))}

    def rules(self) -> dict[str, Any]:
        """For a page, as JSON: how a press changes a pick, if that is not just by `presses`."""
        return {}


class SubsetView(View):
    """The witness lists some `members`, and each has a switch."""

    members: Sequence[Any]
    names: Sequence[str]

    def switches(self, members: Sequence[Any], keys: Sequence[str], names: Sequence[str]) -> None:
        self.members = members
        self.names = names
        self.controls = [[{}, {key: CHOSEN}] for key in keys]
        self.presses = {key: Press(control) for control, key in enumerate(keys)}

    def witness(self, pick: Pick) -> Any:
        return [member for member, on in zip(self.members, pick, strict=True) if on]

    def pick_of(self, witness: Any) -> Pick | None:
        known = self.members if isinstance(self.members, range) else set(self.members)
        if subset_fault(witness, known, "members"):
            return None
        chosen = set(witness)
        return tuple(int(member in chosen) for member in self.members)

    def in_words(self, pick: Pick) -> str:
        chosen = [name for name, on in zip(self.names, pick, strict=True) if on]
        return f"choose {'; '.join(chosen) or 'nothing'}"


@dataclass(frozen=True, kw_only=True)
class Presentation:
    """How a problem is shown to a person."""

    asks: str
    """Its question, for a reader who has seen no other."""
    witness: str
    """Completes the words "A witness is"."""
    view: Callable[[Any, Layout, Sequence[Any]], View]
    """Takes an instance, its layout, and some witnesses that a reader must be able to pick."""
    examples: Callable[[], tuple[Any, Any]]
    """A small YES, and a small NO."""
