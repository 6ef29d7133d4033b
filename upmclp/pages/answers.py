"""What the Python says of each pick that a reader can make. A page only looks that up.

So a page holds no copy of a checker or of a reduction. For a built-in example it holds the answer
to every pick. Where the picks are too many, it holds those near the start or near a witness.
"""

from collections import deque
from collections.abc import Hashable, Sequence
from itertools import islice
from typing import Any, Generic, NamedTuple, TypeVar

from problems.diagrams.diagram import Mark, Marks
from problems.errors import clipped
from problems.views.view import Pick, View
from upmclp.explain.example import Side
from verify.reduction.examiner import fault_of

T = TypeVar("T", bound=Hashable)
MOST_PICKS = 20_000
"""For one side. So many take the checker about a second, and the page a few hundred kilobytes."""
_NONE = -1


class Answer(NamedTuple):
    fault: str | None
    """Why the checker rejects the pick, or None."""
    effects: Marks
    image: Pick | None
    """What the witness map makes of it, as a pick of the other side."""
    remark: str
    """Why there is no such pick, if the map was tried."""


class Answers(NamedTuple):
    of_picks: dict[Pick, Answer]
    """By the settled pick."""
    is_complete: bool


def answers_of(sides: Sequence[Side], favoured: Sequence[Sequence[Pick]]) -> list[Answers]:
    """For the source and the target. Each side has some `favoured` picks, such as a witness.

    Each image is a pick that the reader can go on from, and so is answered too.
    """
    tables: list[dict[Pick, Answer]] = [{}, {}]
    pending: deque[tuple[int, Pick]] = deque()
    complete = []
    for here, side in enumerate(sides):
        listed = list(islice(side.view.picks(), MOST_PICKS + 1))
        complete.append(len(listed) <= MOST_PICKS)
        if not complete[here]:
            listed = _nearest(side.view, [side.view.blank, *favoured[here]])
        pending += [(here, pick) for pick in listed]

    # Each image that has been met is answered or pending, so the tables end up closed under images.
    seen_images: set[tuple[int, Pick]] = set()
    while pending:
        here, pick = pending.popleft()
        there = 1 - here
        pick = sides[here].view.settled(pick)
        if pick in tables[here]:
            continue
        answer = _answer(sides[here], sides[there], pick)
        tables[here][pick] = answer
        if answer.image is None or (there, answer.image) in seen_images:
            continue
        seen_images.add((there, answer.image))
        pending.append((there, answer.image))

        # A reader will try small changes to a witness's image, which a partial table may lack.
        has_room = len(pending) + len(tables[there]) < 2 * MOST_PICKS
        if answer.fault is None and not complete[there] and has_room:
            pending += [(there, near) for near in sides[there].view.near(answer.image)]
    return list(map(Answers, tables, complete))


def _nearest(view: View, seeds: list[Pick]) -> list[Pick]:
    """Those that the fewest presses lead to from one of the seeds."""
    found = dict.fromkeys(seeds)
    pending = deque(found)
    while pending and len(found) < MOST_PICKS:
        new = [pick for pick in view.near(pending.popleft()) if pick not in found]
        found |= dict.fromkeys(new)
        pending += new
    return list(found)


def _answer(side: Side, other: Side, pick: Pick) -> Answer:
    fault = fault_of(side.end, *side.view.question(pick))
    effects = side.view.effects(pick)
    if not side.view.is_whole(pick):
        return Answer(fault, effects, None, "")
    image = side.carry(side.view.witness(pick), is_right=fault is None)
    if image.error:
        # A map owes nothing for a wrong pick, so its error is of no interest.
        remark = "" if fault else f"{side.carry.name} fails on this witness: {image.error}."
        return Answer(fault, effects, None, remark)
    as_a_pick = other.view.pick_of(image.witness)
    if as_a_pick is not None or fault:
        return Answer(fault, effects, as_a_pick, "")
    its_fault = other.fault(image.witness)
    verdict = f"no witness: {its_fault}" if its_fault else "a witness"
    made = clipped(other.in_words(image.witness), 200)
    remark = f"{side.carry.name} gives {made}, which the picture cannot show. It is {verdict}."
    return Answer(fault, effects, None, remark)


class _Numbering(Generic[T]):
    """Gives each different value a number, so that a page holds it only once."""

    def __init__(self) -> None:
        self._numbers: dict[T, int] = {}

    def __call__(self, value: T | None) -> int:
        return _NONE if value is None else self._numbers.setdefault(value, len(self._numbers))

    @property
    def values(self) -> list[T]:
        return list(self._numbers)


def as_data(side: Side, answers: Answers) -> dict[str, Any]:
    """For page.js, whose function `lookUp` says how it is read."""
    view = side.view
    texts: _Numbering[str] = _Numbering()
    images: _Numbering[Pick] = _Numbering()
    marks: _Numbering[tuple[str, Mark]] = _Numbering()
    rows: _Numbering[tuple[Any, ...]] = _Numbering()

    def numbered(some: Marks) -> tuple[int, ...]:
        return tuple(map(marks, some.items()))

    row_of = {
        pick: rows(
            (
                texts(answer.fault),
                numbered(answer.effects),
                images(answer.image),
                texts(answer.remark or None),
                int(view.goes_wrong(pick)),
            )
        )
        for pick, answer in answers.of_picks.items()
    }
    controls = [list(map(numbered, options)) for options in view.controls]
    return {
        "tree": _as_a_tree(row_of),
        "answers": rows.values,
        "texts": texts.values,
        "images": images.values,
        "marks": [[key, *mark] for key, mark in marks.values],
        "controls": controls,
        "presses": view.presses,
        "blank": view.blank,
        "witness": side.pick_of(side.witness),
        **view.rules(),
    }


def _as_a_tree(row_of: dict[Pick, int]) -> list[tuple[int, ...]]:
    """The nodes of a decision tree, with the root last. Subtrees that are alike are kept once.

    A node stands for the beginning of some picks. It has the row of that very pick, and then its
    child for each option that could come next.
    """
    nodes: _Numbering[tuple[int, ...]] = _Numbering()

    def node_of(picks: list[Pick], depth: int) -> int:
        row = _NONE
        by_option: dict[int, list[Pick]] = {}
        for pick in picks:
            if len(pick) == depth:
                row = row_of[pick]
            else:
                by_option.setdefault(pick[depth], []).append(pick)
        options = range(max(by_option, default=_NONE) + 1)
        children = [node_of(by_option[x], depth + 1) if x in by_option else _NONE for x in options]
        return nodes((row, *children))

    node_of(list(row_of), depth=0)
    return nodes.values
