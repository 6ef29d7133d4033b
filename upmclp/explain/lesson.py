"""A lesson: all that is needed to explain one reduction, apart from running it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from problems.views.layout import Layout
from reductions.reduction import Reduction
from upmclp.explain.prose import Prose
from verify.paper_problems.ends import source_of

LayOut: TypeAlias = Callable[[Any, Any], Layout]
"""Takes a source instance and its gadget."""
A_YES = "A YES"
A_NO = "A NO"


class Case(NamedTuple):
    """One example."""

    title: str
    source: Any
    remark: str = ""
    altered: Reduction | None = None
    """In place of the lesson's reduction, to show why a part of it is needed."""
    witnesses: tuple[Any, Any] = (None, None)
    """Of the source and of the target, if there are any that the reader must be able to pick."""


def no_layout(_source: Any, _gadget: Any) -> Layout:
    return Layout()


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """In each text, a blank line ends a paragraph. A user's reduction has only the first fields."""

    reduction: Reduction
    construction: str
    cases: Sequence[Case] = ()
    """By default, the source problem's own YES and NO."""
    forward: str = ""
    backward: str = ""
    """The two directions of the proof."""
    layout: LayOut = no_layout
    claim: str = ""
    """Its id, if that is not the reduction's name."""
    shape: str = ""
    """For Up-MCLP: the kind of network, as in "on a star"."""
    promise: str = ""
    """What Coq proves of the gadget, besides what it proves of every reduction."""
    theorem: str = ""
    """Such as "Theorem 3"."""
    worked: Callable[[Prose, Any], None] | None = None
    """Writes the sections on one source instance, in place of those that any reduction gets."""

    @property
    def id(self) -> str:
        return self.claim or self.reduction.name

    @property
    def title(self) -> str:
        source, target = self.reduction.ends
        statement = f"{source} reduces to {target} {self.shape}".strip()
        return f"{self.theorem}: {statement}" if self.theorem else statement

    @property
    def all_cases(self) -> Sequence[Case]:
        presentation = source_of(self.reduction).presentation
        if self.cases or presentation is None:
            return self.cases
        return yes_and_no(*presentation.examples())


def yes_and_no(yes: Any, no: Any) -> list[Case]:
    return [Case(A_YES, yes), Case(A_NO, no)]
