"""PARTITION. A witness lists the positions of the numbers in one half."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement
from random import Random
from typing import TYPE_CHECKING, Any, TypeAlias

from problems.choices import subset_fault
from problems.classic.question import Question
from problems.classic.validation import at_least, integer
from problems.clock import Clock, require_memory
from problems.errors import InputError, in_digits, listed
from problems.frozen import Immutable, set_fields
from problems.generators.draws import numbers_near, some_of
from problems.generators.shrinking import lowered, parts, renumbered
from problems.problem import Family, Generators, Problem, Size
from problems.views.layout import Layout
from problems.views.numbers import DigitsView
from problems.views.view import Presentation
from problems.witnesses import SUBSET, Accepts, Variation, WitnessKind, subsets

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

_BYTES_FOR_A_DIFFERENCE = 300
"""An entry of the solver's table, and one of the next table."""


@dataclass(frozen=True, repr=False)
class Partition(Question, Immutable):
    """PARTITION: can the positive numbers be split into two halves with the same sum?

    >>> Partition([1, 2, 3]).fault([0])
    'the chosen numbers add up to 1, and the others to 5'
    """

    numbers: Sequence[int]

    def __post_init__(self) -> None:
        numbers = tuple(integer(x, "number") for x in listed(self.numbers, "numbers"))
        at_least(len(numbers), 1, "the count of numbers")
        for position, number in enumerate(numbers):
            if number < 1:
                raise InputError(f"the number {number}, at position {position}, is not positive")
        set_fields(self, numbers=numbers)

    def in_words(self) -> str:
        return f"numbers {', '.join(map(str, self.numbers))}"

    def fault(self, witness: Any) -> str | None:
        if fault := subset_fault(witness, range(len(self.numbers)), "positions"):
            return fault
        chosen = sum(self.numbers[i] for i in witness)
        others = sum(self.numbers) - chosen
        if chosen != others:
            rest = in_digits(others)
            return f"the chosen numbers add up to {in_digits(chosen)}, and the others to {rest}"
        return None


_Solved: TypeAlias = tuple[Partition, Collection[int]]


def _solve(problem: Partition, clock: Clock) -> Collection[int] | None:
    """Deal out the numbers, largest first, and keep each difference between the two halves that
    the numbers still to come could make up. SUBSET SUM has another solver, as it is compared
    with this one."""
    numbers = problem.numbers
    to_come = sum(numbers)
    if to_come % 2:
        return None
    largest_first = sorted(range(len(numbers)), key=lambda i: -numbers[i])
    # For each difference, the positions in the heavier half, as the bits of a number.
    heavier = {0: 0}
    dealt = 0
    for position in largest_first:
        clock.check()
        require_memory(2 * _BYTES_FOR_A_DIFFERENCE * len(heavier))
        number = numbers[position]
        bit = 1 << position
        to_come -= number
        onto_heavier = {d + number: half | bit for d, half in heavier.items()}
        still_heavier = {d - number: half for d, half in heavier.items() if d >= number}
        overtaken = {number - d: (dealt ^ half) | bit for d, half in heavier.items() if d < number}
        after = onto_heavier | still_heavier | overtaken
        heavier = {d: half for d, half in after.items() if d <= to_come}
        dealt |= bit
    if not heavier:
        return None
    return [i for i in range(len(numbers)) if heavier[0] >> i & 1]


def _guesses(problem: Partition) -> Iterator[list[int]]:
    return subsets(range(len(problem.numbers)))


def _either_half(problem: Partition, half: Any, accepts: Accepts) -> list[Variation]:
    """The other half is a witness too."""
    chosen = set(half)
    other = [i for i in range(len(problem.numbers)) if i not in chosen]
    return [Variation(other), *SUBSET.variations(problem, half, accepts)]


def _size_of(problem: Partition) -> Size:
    return Size({"numbers": len(problem.numbers)}, max(problem.numbers))


def _evened_out(numbers: Sequence[int], chosen: Collection[int]) -> _Solved:
    """One more number, if it is needed, makes the chosen ones and the others into equal halves."""
    surplus = 2 * sum(numbers[i] for i in chosen) - sum(numbers)
    if surplus == 0:
        return Partition(numbers), chosen
    half = list(chosen) if surplus > 0 else [*chosen, len(numbers)]
    return Partition([*numbers, abs(surplus)]), half


@cache
def _strategy() -> SearchStrategy[Partition]:
    """The last number evens out two halves, or just fails to."""
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> Partition:
        largest = draw(st.sampled_from([9, 60, 2**64]))
        numbers = draw(st.lists(st.integers(1, largest), min_size=1, max_size=7))
        chosen = [i for i in range(len(numbers)) if draw(st.booleans())]
        *others, last = _evened_out(numbers, chosen)[0].numbers
        return Partition([*others, last + draw(st.sampled_from([0, 1, 0, 2]))])

    return instances()


def _small() -> Iterator[Partition]:
    for count in range(1, 5):
        yield from map(Partition, combinations_with_replacement(range(1, 6), count))


def _long_numbers(size: int) -> Iterator[tuple[Partition, Collection[int] | None]]:
    """As many bits as numbers. They are multiples of 4, so with a 2 beside them they are a NO."""
    draw = Random(size)
    numbers = [4 * draw.randrange(2 ** (size - 1), 2**size) for _ in range(size)]
    problem, half = _evened_out(numbers, draw.sample(range(size), size // 2))
    yield problem, half
    yield Partition([*problem.numbers, 2]), None


def _made_of(number: int) -> Iterator[Partition]:
    for numbers in ([number], [number, 1], [2, number], [number, 3, number]):
        for more in (0, 1, -1, 2):
            yield Partition([*numbers, sum(numbers) + more])


def _planted(draw: Random, size: int, _: int, number: int) -> _Solved:
    count = max(1, size - 1)
    return _evened_out(numbers_near(draw, count, number), some_of(draw, count))


def _tightened(problem: Partition, _: Collection[int]) -> Partition:
    """The last number grows by 2 if it is even, and else by 1, which makes the total odd."""
    *others, last = problem.numbers
    return Partition([*others, last + 2 - last % 2])


def _smaller(problem: Partition, half: Collection[int]) -> Iterator[_Solved]:
    """The last number is left out, and worked out anew. Or else the instance could grow."""
    *numbers, _ = problem.numbers
    chosen = [i for i in half if i < len(numbers)]
    for kept in parts(range(len(numbers))):
        yield _evened_out([numbers[i] for i in kept], renumbered(chosen, kept))
    for less in lowered(numbers):
        yield _evened_out(less, chosen)


def _view(problem: Partition, layout: Layout, _: object) -> DigitsView:
    return DigitsView(problem, layout, target=None)


def _examples() -> tuple[Partition, Partition]:
    return Partition([3, 5, 6, 8]), Partition([3, 5, 6, 10])


PARTITION = Problem.define(
    name="PARTITION",
    instance_type=Partition,
    witness_kind=WitnessKind(name="half", variations=_either_half),
    check=Partition.accepts,
    why_rejected=Partition.fault,
    solve=_solve,
    guesses=_guesses,
    size_of=_size_of,
    presentation=Presentation(
        asks="Can the given numbers be split into two halves with the same sum?",
        witness="one of those halves",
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
