"""SET COVER. A witness lists the positions of the chosen sets."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product
from random import Random
from typing import TYPE_CHECKING, Any, TypeAlias

from problems.choices import subset_fault
from problems.classic.question import Question
from problems.classic.validation import groups_of
from problems.classic.vertex_cover import hidden_cover
from problems.clock import Clock
from problems.frozen import Immutable, set_fields
from problems.generators.draws import some_of
from problems.generators.shrinking import parts, renumbered
from problems.numbers import whole
from problems.problem import Family, Generators, Problem, Size
from problems.views.sets import SetsView
from problems.views.view import Presentation
from problems.witnesses import SUBSET, subsets

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@dataclass(frozen=True, repr=False)
class SetCover(Question, Immutable):
    """SET COVER: do at most `size` of the sets hold all the elements 0, 1, ... between them?"""

    elements: int
    sets: Sequence[Sequence[int]]
    size: int

    def __post_init__(self) -> None:
        set_fields(self, elements=whole(self.elements, "elements"), size=whole(self.size, "size"))
        set_fields(self, sets=groups_of(self.sets, "set", self.elements, "elements"))

    def in_words(self) -> str:
        sets = ", ".join("{" + ", ".join(map(str, members)) + "}" for members in self.sets)
        return f"elements: {self.elements}; sets: {sets or 'none'}; choose at most {self.size}"

    def fault(self, witness: Any) -> str | None:
        if fault := subset_fault(witness, range(len(self.sets)), "sets"):
            return fault
        if len(witness) > self.size:
            return f"it chooses {len(witness)} of the sets, and must choose at most {self.size}"
        held = {x for i in witness for x in self.sets[i]}
        for element in range(self.elements):
            if element not in held:
                return f"no chosen set holds the element {element}"
        return None


_Solved: TypeAlias = tuple[SetCover, Collection[int]]


def _solve(problem: SetCover, clock: Clock) -> Collection[int] | None:
    """Try each set that holds the rarest uncovered element. A set that was tried is then barred."""
    holders = [
        {i for i, members in enumerate(problem.sets) if element in members}
        for element in range(problem.elements)
    ]
    pending: list[tuple[set[int], set[int]]] = [(set(), set())]
    while pending:
        clock.check()
        chosen, barred = pending.pop()
        # For each uncovered element, the sets that could still cover it.
        options = sorted((sets - barred for sets in holders if chosen.isdisjoint(sets)), key=len)
        if not options:
            return sorted(chosen)
        needed = 0  # Elements that share no set each need one of their own.
        spoken_for: set[int] = set()
        for sets in options:
            if spoken_for.isdisjoint(sets):
                needed += 1
                spoken_for |= sets
        if len(chosen) + needed <= problem.size:
            rarest = sorted(options[0])
            pending += [(chosen | {i}, barred | set(rarest[:n])) for n, i in enumerate(rarest)]
    return None


def _guesses(problem: SetCover) -> Iterator[list[int]]:
    return subsets(range(len(problem.sets)), problem.size)


def _size_of(problem: SetCover) -> Size:
    return Size({"sets": len(problem.sets), "elements": problem.elements}, problem.size)


@cache
def _strategy() -> SearchStrategy[SetCover]:
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> SetCover:
        elements = draw(st.integers(1, 5))
        members = st.lists(st.integers(0, elements - 1), min_size=1, max_size=4)
        sets = draw(st.lists(members, min_size=1, max_size=4))
        if draw(st.booleans()):  # So that it is the size that decides, and not a stray element.
            sets.append([x for x in range(elements) if not any(x in chosen for chosen in sets)])
        return SetCover(elements, sets, size=min(len(sets), draw(st.sampled_from([2, 1, 1, 3]))))

    return instances()


def small_set_covers() -> Iterator[SetCover]:
    for elements in range(4):
        every_set = list(subsets(range(elements)))
        for count in range(3):
            for sets, size in product(combinations(every_set, count), range(count + 1)):
                yield SetCover(elements, sets, size)


def _is_offered(problem: SetCover) -> bool:
    """Textbooks ask for a positive number of sets, and for no more than there are."""
    return problem.elements >= 1 and 1 <= problem.size <= len(problem.sets)


def _edges_as_elements(size: int) -> Iterator[tuple[SetCover, Collection[int] | None]]:
    """A hard VERTEX COVER is a hard SET COVER: each vertex is the set of its edges."""
    for graph, cover in hidden_cover(size):
        sets: list[list[int]] = [[] for _ in range(graph.vertices)]
        for element, edge in enumerate(graph.edges):
            for end in edge:
                sets[end].append(element)
        yield SetCover(len(graph.edges), sets, graph.size), cover


def _planted(draw: Random, size: int, rules: int, _: int) -> _Solved:
    """There are `size` sets. Each element is in a chosen set, and in up to three others."""
    chosen = some_of(draw, size, min(rules, size // 2))
    holders = [{draw.choice(chosen), *some_of(draw, size, 3)} for _ in range(rules)]
    sets = [[x for x in range(rules) if i in holders[x]] for i in range(size)]
    slack = draw.choice((0, 0, 1, 2))
    return SetCover(rules, sets, min(size, len(chosen) + slack)), chosen


def _tightened(problem: SetCover, chosen: Collection[int]) -> SetCover:
    return SetCover(problem.elements, problem.sets, len(chosen) - 1)


def _smaller(problem: SetCover, chosen: Collection[int]) -> Iterator[_Solved]:
    elements = problem.elements
    sets = problem.sets
    slack = problem.size - len(chosen)
    for kept in parts(range(elements)):
        yield (
            SetCover(len(kept), [renumbered(members, kept) for members in sets], problem.size),
            chosen,
        )
    for part in parts(list(chosen)):
        yield SetCover(elements, sets, len(part)), part
    if slack:
        yield SetCover(elements, sets, len(chosen)), chosen
    for kept in parts(range(len(sets))):
        part = renumbered(chosen, kept)
        left = [sets[i] for i in kept]
        if part:  # One chosen set takes over what the dropped ones held.
            uncovered = set(range(elements)) - {x for i in part for x in left[i]}
            left[part[0]] = sorted({*left[part[0]], *uncovered})
        yield SetCover(elements, left, len(part) + slack), part


def _examples() -> tuple[SetCover, SetCover]:
    sets = [(0, 1), (1,), (1, 2)]
    return SetCover(3, sets, size=2), SetCover(3, sets, size=1)


SET_COVER = Problem.define(
    name="SET COVER",
    instance_type=SetCover,
    witness_kind=SUBSET,
    check=SetCover.accepts,
    why_rejected=SetCover.fault,
    solve=_solve,
    guesses=_guesses,
    size_of=_size_of,
    presentation=Presentation(
        asks=(
            "Do at most k of some sets hold all the elements between them? The number k is called "
            "the size."
        ),
        witness="such a choice of sets, a cover",
        view=SetsView,
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=small_set_covers,
        offered=_is_offered,
        families=(Family(_edges_as_elements),),
        planted=_planted,
        tightened=_tightened,
        smaller=_smaller,
    ),
)
