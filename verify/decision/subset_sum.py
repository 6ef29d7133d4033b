"""SUBSET SUM: its solver, and its instances at random, in full and ever larger."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from random import Random

from hypothesis import strategies as st

from problems.textbook import SubsetSum
from solvers.common.clock import UNLIMITED, Clock, require_memory


def solve(problem: SubsetSum, clock: Clock = UNLIMITED) -> list[int] | None:
    """List the sums of each half of the numbers, and look for two that make the target."""

    def sums(positions: range) -> dict[int, tuple[int, ...]]:
        found: dict[int, tuple[int, ...]] = {0: ()}
        for i in positions:
            clock.check()
            require_memory(2_000 * len(found))
            more = {total + problem.numbers[i]: (*chosen, i) for total, chosen in found.items()}
            found = {total: more[total] for total in more if total <= problem.target} | found
        return found

    count = len(problem.numbers)
    first, second = sums(range(count // 2)), sums(range(count // 2, count))
    matches = (total for total in first if problem.target - total in second)
    return next(([*first[total], *second[problem.target - total]] for total in matches), None)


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


def of_size(size: int) -> Iterator[SubsetSum]:
    draw = Random(size)
    numbers = [2 * draw.randrange(2 ** (size - 1), 2**size) for _ in range(size)]
    yield from (SubsetSum(numbers, sum(numbers[::2]) + odd) for odd in (0, 1))
