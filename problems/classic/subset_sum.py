"""SUBSET SUM. A witness lists the positions of the chosen numbers."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement
from random import Random
from typing import TYPE_CHECKING, Any, TypeAlias

from problems.choices import subset_fault
from problems.classic.meet_in_the_middle import meet_in_the_middle
from problems.classic.question import Question
from problems.classic.validation import at_least
from problems.clock import Clock
from problems.errors import in_digits, listed
from problems.frozen import Immutable, set_fields
from problems.generators.draws import numbers_near, some_of
from problems.generators.shrinking import lowered, parts, renumbered
from problems.problem import Family, Generators, Problem, Size
from problems.views.layout import Layout
from problems.views.numbers import DigitsView
from problems.views.view import Presentation
from problems.witnesses import SUBSET, subsets

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@dataclass(frozen=True, repr=False)
class SubsetSum(Question, Immutable):
    """SUBSET SUM: do some of the positive numbers add up to exactly the target?"""

    numbers: Sequence[int]
    target: int

    def __post_init__(self) -> None:
        numbers = tuple(at_least(x, 1, "number") for x in listed(self.numbers, "numbers"))
        at_least(len(numbers), 1, "the count of numbers")
        set_fields(self, numbers=numbers, target=at_least(self.target, 1, "target"))

    def in_words(self) -> str:
        return f"numbers {', '.join(map(str, self.numbers))}; target {self.target}"

    def fault(self, witness: Any) -> str | None:
        if fault := subset_fault(witness, range(len(self.numbers)), "positions"):
            return fault
        total = sum(self.numbers[i] for i in witness)
        if total != self.target:
            wanted = in_digits(self.target)
            return f"the chosen numbers add up to {in_digits(total)}, and not to {wanted}"
        return None


_Solved: TypeAlias = tuple[SubsetSum, Collection[int]]


def _solve(problem: SubsetSum, clock: Clock) -> Collection[int] | None:
    """Each number is a list of two entries: 0, if it is left out, and itself."""
    taken = meet_in_the_middle([(0, x) for x in problem.numbers], problem.target, clock)
    if taken is None:
        return None
    return [i for i, is_taken in enumerate(taken) if is_taken]


def _guesses(problem: SubsetSum) -> Iterator[list[int]]:
    return subsets(range(len(problem.numbers)))


def _size_of(problem: SubsetSum) -> Size:
    return Size({"numbers": len(problem.numbers)}, max(*problem.numbers, problem.target))


@cache
def _strategy() -> SearchStrategy[SubsetSum]:
    """The target is the sum of a subset, or just misses it."""
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> SubsetSum:
        largest = draw(st.sampled_from([9, 60, 2**64]))
        numbers = draw(st.lists(st.integers(1, largest), min_size=1, max_size=8))
        total = sum(x for x in numbers if draw(st.booleans()))
        miss = draw(st.sampled_from([0, 1, 0, -1]))
        return SubsetSum(numbers, max(1, total + miss))

    return instances()


def _small() -> Iterator[SubsetSum]:
    for count in range(1, 4):
        for numbers in combinations_with_replacement(range(1, 6), count):
            for target in range(1, sum(numbers) + 2):
                yield SubsetSum(numbers, target)


def _adding_up(numbers: Sequence[int], chosen: Collection[int]) -> _Solved:
    """The instance whose target is the sum of the chosen numbers."""
    return SubsetSum(numbers, sum(numbers[i] for i in chosen) or 1), chosen


def _long_numbers(size: int) -> Iterator[tuple[SubsetSum, Collection[int] | None]]:
    """As many bits as numbers. They are all even, so an odd target is a NO."""
    draw = Random(size)
    numbers = [2 * draw.randrange(2 ** (size - 1), 2**size) for _ in range(size)]
    problem, chosen = _adding_up(numbers, draw.sample(range(size), (size + 1) // 2))
    yield problem, chosen
    yield _tightened(problem, chosen), None


def _made_of(number: int) -> Iterator[SubsetSum]:
    for numbers in ([number], [number, 1], [2, number], [number - 1, 1, 3], [number, 3, number]):
        for more in (0, 1, -1, 3, number):
            yield SubsetSum(numbers, number + more)


def _planted(draw: Random, size: int, _: int, number: int) -> _Solved:
    return _adding_up(numbers_near(draw, size, number), some_of(draw, size))


def _tightened(problem: SubsetSum, _: Collection[int]) -> SubsetSum:
    return SubsetSum(problem.numbers, problem.target + 1)


def _smaller(problem: SubsetSum, chosen: Collection[int]) -> Iterator[_Solved]:
    for kept in parts(range(len(problem.numbers))):
        yield _adding_up([problem.numbers[i] for i in kept], renumbered(chosen, kept))
    for numbers in lowered(problem.numbers):
        yield _adding_up(numbers, chosen)


def _view(problem: SubsetSum, layout: Layout, _: object) -> DigitsView:
    return DigitsView(problem, layout, target=problem.target)


def _examples() -> tuple[SubsetSum, SubsetSum]:
    numbers = [3, 5, 6, 8]
    return SubsetSum(numbers, target=14), SubsetSum(numbers, target=10)


SUBSET_SUM = Problem.define(
    name="SUBSET SUM",
    instance_type=SubsetSum,
    witness_kind=SUBSET,
    check=SubsetSum.accepts,
    why_rejected=SubsetSum.fault,
    solve=_solve,
    guesses=_guesses,
    size_of=_size_of,
    presentation=Presentation(
        asks="Do some of the given numbers add up to exactly a target?",
        witness="such a choice of numbers",
        view=_view,
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=_small,
        families=(Family(_long_numbers),),
        planted=_planted,
        tightened=_tightened,
        smaller=_smaller,
        made_of=_made_of,
    ),
)
