"""SUBSET SUM: its solver, its guesses, and its instances."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from random import Random

from hypothesis import strategies as st

from problems.clock import UNLIMITED, Clock
from problems.textbook import SubsetSum
from verify.decision.common import (
    lowered,
    meet_in_the_middle,
    numbers_near,
    parts,
    renumbered,
    some_of,
    subsets,
)

Case = tuple[SubsetSum, list[int]]


def solve(problem: SubsetSum, clock: Clock = UNLIMITED) -> list[int] | None:
    taken = meet_in_the_middle([(0, x) for x in problem.numbers], problem.target, clock)
    return taken and [i for i, yes in enumerate(taken) if yes]


def guesses(problem: SubsetSum) -> Iterator[list[int]]:
    return subsets(range(len(problem.numbers)))


@st.composite
def instances(draw: st.DrawFn) -> SubsetSum:
    """The target is the sum of a subset, or just misses it."""
    largest = draw(st.sampled_from([9, 60, 2**64]))
    numbers = draw(st.lists(st.integers(1, largest), min_size=1, max_size=8))
    total = sum(x for x in numbers if draw(st.booleans()))
    return SubsetSum(numbers, max(1, total + draw(st.sampled_from([0, 1, 0, -1]))))


def small_instances() -> Iterator[SubsetSum]:
    for count in range(1, 4):
        for numbers in combinations_with_replacement(range(1, 6), count):
            yield from (SubsetSum(numbers, target) for target in range(1, sum(numbers) + 2))


def _long_numbers(size: int) -> Iterator[tuple[SubsetSum, list[int] | None]]:
    """As many bits as numbers. They are all even, so an odd target is a NO."""
    draw = Random(size)
    numbers = [2 * draw.randrange(2 ** (size - 1), 2**size) for _ in range(size)]
    yield (case := _adding_up(numbers, draw.sample(range(size), (size + 1) // 2)))
    yield tightened(*case), None


GROWING = {"size": _long_numbers}


def _adding_up(numbers: Sequence[int], chosen: list[int]) -> Case:
    return SubsetSum(numbers, sum(numbers[i] for i in chosen) or 1), chosen


def made_of(number: int) -> Iterator[SubsetSum]:
    for numbers in ([number], [number, 1], [2, number], [number - 1, 1, 3], [number, 3, number]):
        yield from (SubsetSum(numbers, number + more) for more in (0, 1, -1, 3, number))


def planted(draw: Random, size: int, _: int, number: int) -> Case:
    return _adding_up(numbers_near(draw, size, number), some_of(draw, size))


def tightened(problem: SubsetSum, _: list[int]) -> SubsetSum:
    return SubsetSum(problem.numbers, problem.target + 1)


def smaller(problem: SubsetSum, chosen: list[int]) -> Iterator[Case]:
    for kept in parts(range(len(problem.numbers))):
        yield _adding_up([problem.numbers[i] for i in kept], renumbered(chosen, kept))
    yield from (_adding_up(numbers, chosen) for numbers in lowered(problem.numbers))
