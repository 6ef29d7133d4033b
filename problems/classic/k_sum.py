"""k-SUM. None of the generated instances has more than four lists."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from random import Random
from typing import TYPE_CHECKING, Any, TypeAlias

from problems.choices import has_an_order, is_among, none_of
from problems.classic.meet_in_the_middle import meet_in_the_middle
from problems.classic.question import Question
from problems.classic.validation import at_least
from problems.clock import Clock
from problems.errors import in_digits, listed, located, quoted
from problems.frozen import Immutable, set_fields
from problems.generators.draws import numbers_near
from problems.generators.shrinking import lowered, parts
from problems.numbers import whole
from problems.problem import Family, Generators, Problem
from problems.views.numbers import ListsView
from problems.views.view import Presentation
from problems.witnesses import ASSIGNMENT

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@dataclass(frozen=True, repr=False)
class KSum(Question, Immutable):
    """k-SUM: does one entry of each list add up to the target? No entry is negative.

    A witness gives a position in each list, in the order of the lists.

    >>> KSum([[3, 1], [2, 5]], target=6).accepts([1, 1])
    True
    """

    lists: Sequence[Sequence[int]]
    target: int

    def __post_init__(self) -> None:
        lists = []
        for number, entries in enumerate(listed(self.lists, "lists"), 1):
            with located(f"list {number}"):
                lists.append(tuple(whole(x, "entry") for x in listed(entries, "entries")))
                at_least(len(lists[-1]), 1, "the count of entries")
        at_least(len(lists), 1, "the count of lists")
        set_fields(self, lists=tuple(lists), target=whole(self.target, "target"))

    def in_words(self) -> str:
        lists = ", ".join(f"[{', '.join(map(str, entries))}]" for entries in self.lists)
        return f"lists {lists}; target {self.target}"

    def fault(self, witness: Any) -> str | None:
        if not has_an_order(witness) or len(witness) != len(self.lists):
            return f"it must list one position for each list, and is {quoted(witness)}"
        total = 0
        for number, (entries, position) in enumerate(zip(self.lists, witness, strict=True), 1):
            positions = range(len(entries))
            if not is_among(position, positions):
                return none_of(position, positions, f"positions of list {number}")
            total += entries[position]
        if total != self.target:
            wanted = in_digits(self.target)
            return f"the chosen entries add up to {in_digits(total)}, and not to {wanted}"
        return None


_Solved: TypeAlias = tuple[KSum, list[int]]


def _solve(problem: KSum, clock: Clock) -> list[int] | None:
    return meet_in_the_middle(problem.lists, problem.target, clock)


def _guesses(problem: KSum) -> Iterator[list[int]]:
    return map(list, product(*(range(len(entries)) for entries in problem.lists)))


@cache
def _strategy() -> SearchStrategy[KSum]:
    """The target is a sum of entries, or just misses it."""
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> KSum:
        entry = st.integers(0, draw(st.sampled_from([9, 3, 10**9, 2**64])))
        lists = draw(st.lists(st.lists(entry, min_size=1, max_size=3), min_size=1, max_size=3))
        total = sum(draw(st.sampled_from(entries)) for entries in lists)
        miss = draw(st.sampled_from([0, 1, 0, -1]))
        return KSum(lists, max(0, total + miss))

    return instances()


def small_k_sums() -> Iterator[KSum]:
    for count in (1, 2):
        for lists in product([(0,), (1,), (1, 1), (2, 0)], repeat=count):
            for target in range(sum(map(max, lists)) + 2):
                yield KSum(lists, target)


def _adding_up(lists: Sequence[Sequence[int]], chosen: list[int]) -> _Solved:
    """The instance whose target is the sum of the chosen entries."""
    target = sum(entries[i] for entries, i in zip(lists, chosen, strict=True))
    return KSum(lists, target), chosen


def _three_lists(size: int) -> Iterator[tuple[KSum, list[int] | None]]:
    """As many bits as entries in a list. They are all even, so an odd target is a NO."""
    draw = Random(size)
    lists = [[2 * draw.randrange(2**size) for _ in range(size)] for _ in range(3)]
    problem, chosen = _adding_up(lists, [draw.randrange(size) for _ in lists])
    yield problem, chosen
    yield _tightened(problem, chosen), None


def _made_of(number: int) -> Iterator[KSum]:
    for lists in ([[number]], [[1, number - 1], [1]]):
        yield KSum(lists, number)
        yield KSum(lists, number + 1)


def _planted(draw: Random, size: int, _: int, number: int) -> _Solved:
    """There are `size` entries in all."""
    entries = numbers_near(draw, size, number)
    count = draw.randint(1, min(4, size))
    lists = [entries[b::count] for b in range(count)]
    return _adding_up(lists, [draw.randrange(len(each)) for each in lists])


def _tightened(problem: KSum, _: list[int]) -> KSum:
    return KSum(problem.lists, problem.target + 1)


def _smaller(problem: KSum, chosen: list[int]) -> Iterator[_Solved]:
    lists = problem.lists
    for kept in parts(range(len(lists))):
        yield _adding_up([lists[b] for b in kept], [chosen[b] for b in kept])
    for b, entries in enumerate(lists):
        for simpler in [*parts(entries), *lowered(entries)]:
            nearest = [*chosen[:b], min(chosen[b], len(simpler) - 1), *chosen[b + 1 :]]
            yield _adding_up([*lists[:b], simpler, *lists[b + 1 :]], nearest)


def _examples() -> tuple[KSum, KSum]:
    lists = [[0, 3], [2, 5]]
    return KSum(lists, target=5), KSum(lists, target=6)


K_SUM = Problem.define(
    name="k-SUM",
    instance_type=KSum,
    witness_kind=ASSIGNMENT,
    check=KSum.accepts,
    why_rejected=KSum.fault,
    solve=_solve,
    guesses=_guesses,
    presentation=Presentation(
        asks="Does one entry from each of some lists add up to exactly a target?",
        witness="such a choice of entries",
        view=ListsView,
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=small_k_sums,
        families=(Family(_three_lists),),
        planted=_planted,
        tightened=_tightened,
        smaller=_smaller,
        made_of=_made_of,
    ),
)
