"""k-SUM: its solver, its guesses, and its instances. None of them has more than four lists."""

from collections.abc import Iterator, Sequence
from itertools import product
from random import Random

from hypothesis import strategies as st

from problems.clock import UNLIMITED, Clock
from problems.textbook import KSum
from verify.decision.common import lowered, meet_in_the_middle, numbers_near, parts

Case = tuple[KSum, list[int]]


def solve(problem: KSum, clock: Clock = UNLIMITED) -> list[int] | None:
    return meet_in_the_middle(problem.lists, problem.target, clock)


def guesses(problem: KSum) -> Iterator[list[int]]:
    return map(list, product(*(range(len(entries)) for entries in problem.lists)))


@st.composite
def instances(draw: st.DrawFn) -> KSum:
    """The target is a sum of entries, or just misses it."""
    entry = st.integers(0, draw(st.sampled_from([9, 3, 10**9, 2**64])))
    lists = draw(st.lists(st.lists(entry, min_size=1, max_size=3), min_size=1, max_size=3))
    total = sum(draw(st.sampled_from(entries)) for entries in lists)
    return KSum(lists, max(0, total + draw(st.sampled_from([0, 1, 0, -1]))))


def small_instances() -> Iterator[KSum]:
    for count in (1, 2):
        for lists in product([(0,), (1,), (1, 1), (2, 0)], repeat=count):
            yield from (KSum(lists, target) for target in range(sum(map(max, lists)) + 2))


def _three_lists(size: int) -> Iterator[tuple[KSum, list[int] | None]]:
    """As many bits as entries in a list. They are all even, so an odd target is a NO."""
    draw = Random(size)
    lists = [[2 * draw.randrange(2**size) for _ in range(size)] for _ in range(3)]
    yield (case := _adding_up(lists, [draw.randrange(size) for _ in lists]))
    yield tightened(*case), None


GROWING = {"size": _three_lists}


def _adding_up(lists: Sequence[Sequence[int]], chosen: list[int]) -> Case:
    return KSum(lists, sum(entries[i] for entries, i in zip(lists, chosen, strict=True))), chosen


def made_of(number: int) -> Iterator[KSum]:
    for lists in ([[number]], [[1, number - 1], [1]]):
        yield from (KSum(lists, number + more) for more in (0, 1))


def planted(draw: Random, size: int, _: int, number: int) -> Case:
    """There are `size` entries in all."""
    entries, count = numbers_near(draw, size, number), draw.randint(1, min(4, size))
    lists = [entries[b::count] for b in range(count)]
    return _adding_up(lists, [draw.randrange(len(each)) for each in lists])


def tightened(problem: KSum, _: list[int]) -> KSum:
    return KSum(problem.lists, problem.target + 1)


def smaller(problem: KSum, chosen: list[int]) -> Iterator[Case]:
    lists = problem.lists
    for kept in parts(range(len(lists))):
        yield _adding_up([lists[b] for b in kept], [chosen[b] for b in kept])
    for b, entries in enumerate(lists):
        for less in [*parts(entries), *lowered(entries)]:
            nearest = [*chosen[:b], min(chosen[b], len(less) - 1), *chosen[b + 1 :]]
            yield _adding_up([*lists[:b], less, *lists[b + 1 :]], nearest)
