"""Run a reduction on one instance: build the target, solve both ends, and make their views."""

from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, NamedTuple

from problems.errors import clipped
from problems.formats.one_line import written
from problems.judge import Patience
from problems.views.graph_drawing import MOST_LABELLED
from problems.views.layout import Layout
from problems.views.view import Drawing, Pick, View
from reductions.reduction import MAPS, Reduction
from upmclp.explain.drawings import drawing_of, view_of
from upmclp.explain.lesson import Case, Lesson
from verify.engine.failure import OutOfTime, Skipped
from verify.reduction.ends import End
from verify.reduction.examiner import Examiner, error_in_words, fault_of
from verify.sandbox.copies import own_copy
from verify.sandbox.guard import guarded

_SECONDS_FOR_A_CALL = 3
_MOST_SEEN = 256
"""The images of so many picks of the source are offered to the view of the target."""
_LONGEST_WORDS = 700


class Image(NamedTuple):
    """What a witness map made of something; or else why it made nothing."""

    witness: Any = None
    error: str = ""


class WitnessMap:
    """`forward` or `backward`, on one source instance. It may be tried on what is no witness."""

    def __init__(self, examiner: Examiner, name: str, source: Any) -> None:
        self.name = name
        self._function = getattr(examiner.reduction, name)
        self._source = source
        start = examiner.source if name == "forward" else examiner.target
        self._usual_form = start.problem.witness_kind.usual_form
        self._overran: set[bool] = set()
        """Once it has overrun on a witness, it is tried on no other. So too for wrong picks."""

    def __call__(self, witness: Any, is_right: bool = True) -> Image:
        if is_right in self._overran:
            return Image(error="it was not tried, since it did not end on another")
        try:
            given = self._usual_form(own_copy(witness))
            return Image(self._function(own_copy(self._source), given))
        except OutOfTime as reason:
            self._overran.add(is_right)
            return Image(error=str(reason))
        except Exception as error:
            return Image(error=error_in_words(error))


@dataclass(frozen=True, kw_only=True)
class Side:
    """The source or the target."""

    end: End
    view: View
    answer: str
    """YES, NO or undecided, by its own solver."""
    witness: Any
    """That solver's, or None."""
    carry: WitnessMap
    """To the other side."""

    @property
    def instance(self) -> Any:
        return self.view.instance

    def pick_of(self, witness: Any) -> Pick | None:
        """None also if no witness is given."""
        return None if witness is None else self.view.pick_of(witness)

    def fault(self, witness: Any) -> str | None:
        return fault_of(self.end, self.instance, witness)

    def in_words(self, witness: Any) -> str:
        pick = self.view.pick_of(witness)
        words = written(witness).text if pick is None else self.view.in_words(pick)
        return clipped(words, _LONGEST_WORDS)


@dataclass(frozen=True, kw_only=True)
class Example:
    case: Case
    source: Side
    target: Side
    layout: Layout

    def drawings(self, witness: Any) -> list[Drawing]:
        """Both sides, with a witness of the source and its image, if one is given."""
        image = None if witness is None else self.source.carry(witness).witness
        return [
            drawing_of(self.source.view, witness, f"{self.source.end.name}."),
            drawing_of(self.target.view, image, f"{self.target.end.name}."),
        ]


def run_example(lesson: Lesson, case: Case, solving: bool = True) -> Example:
    """Raises Failure if `build` gives no instance. Without `solving`, neither answer is decided."""
    of_the_source, of_the_target = case.witnesses
    examiner = _patient_examiner(case.altered or lesson.reduction)
    built = examiner.build(case.source)
    layout = lesson.layout(case.source, built) if _is_small(examiner.target, built) else Layout()

    def side(end: End, instance: Any, name: str, layout: Layout, seen: list[Any]) -> Side:
        answer, witness = _solved(end, instance) if solving else ("undecided", None)
        known = [one for one in [*seen, witness] if one is not None]
        return Side(
            end=end,
            view=view_of(end.problem, instance, layout, known),
            answer=answer,
            witness=witness,
            carry=WitnessMap(examiner, name, case.source),
        )

    source = side(examiner.source, case.source, "forward", Layout(), [of_the_source])
    picked = map(source.view.witness, islice(source.view.picks(), _MOST_SEEN if solving else 0))
    known = [one for one in [of_the_source, source.witness, *picked] if one is not None]
    judged = [(one, source.fault(one) is None) for one in known]
    right_first = sorted(judged, key=lambda pair: not pair[1])
    images = [source.carry(one, is_right).witness for one, is_right in right_first]
    target = side(examiner.target, built, "backward", layout, [of_the_target, *images])
    return Example(case=case, source=source, target=target, layout=layout)


def _is_small(end: End, instance: Any) -> bool:
    """A gadget that is too large to label is drawn like any other instance."""
    size_of = end.problem.size_of
    return size_of is None or next(iter(size_of(instance).parts.values())) <= MOST_LABELLED


def _patient_examiner(reduction: Reduction) -> Examiner:
    """A user's map that overruns costs only that call. The limits hold in a process of its own."""
    limited: dict[str, Any] = {
        name: guarded(getattr(reduction, name), name, _SECONDS_FOR_A_CALL, soft=True)
        for name in MAPS
    }
    return Examiner(replace(reduction, **limited), patience=Patience(seconds=5))


def _solved(end: End, instance: Any) -> tuple[str, Any]:
    try:
        witness = end.witness(instance)
    except Skipped:
        return "undecided", None
    return "NO" if witness is None else "YES", witness
