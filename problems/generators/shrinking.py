"""Ways to make a counterexample smaller, the boldest first."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")


def parts(whole: Sequence[T]) -> Iterator[list[T]]:
    """What is left without either half, then without each quarter, and so on to each element."""
    width = len(whole)
    while width > 1:
        width = (width + 1) // 2
        for start in range(0, len(whole), width):
            yield [*whole[:start], *whole[start + width :]]


def lowered(numbers: Sequence[int]) -> Iterator[list[int]]:
    """One of the numbers is 1, or less by a half, by a quarter, and so on."""
    for i, number in enumerate(numbers):
        cuts = [number - 1, *(number >> shift for shift in range(1, number.bit_length()))]
        for cut in filter(None, cuts):
            yield [*numbers[:i], number - cut, *numbers[i + 1 :]]


def renumbered(chosen: Iterable[int], kept: list[int]) -> list[int]:
    """The positions that the chosen have among those that are kept."""
    return [kept.index(x) for x in chosen if x in kept]
