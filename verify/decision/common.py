"""What the problems share: subsets as witnesses, awkward numbers, and ways to make both smaller."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product
from random import Random
from typing import TypeVar

from problems.clock import Clock, require_memory

T = TypeVar("T")
_MOVES = 12
_REACH = 3  # A gadget numbers its alternatives side by side.


def subsets(positions: range, most: int | None = None) -> Iterator[list[int]]:
    """Smallest first."""
    counts = range(len(positions) + 1)[: None if most is None else most + 1]
    return (list(chosen) for count in counts for chosen in combinations(positions, count))


def meet_in_the_middle(
    lists: Sequence[Sequence[int]], target: int, clock: Clock
) -> list[int] | None:
    """A position in each list, whose entries add up to the target. List the sums of each half of
    the lists, and look for two that fit together."""

    def sums(half: Sequence[Sequence[int]]) -> dict[int, tuple[int, ...]]:
        found: dict[int, tuple[int, ...]] = {0: ()}
        for entries in half:
            clock.check()
            require_memory(1_000 * len(found) * len(entries))
            pairs = product(enumerate(entries), found.items())
            found = {t + x: (*before, i) for (i, x), (t, before) in pairs if t + x <= target}
        return found

    first, second = sums(lists[: len(lists) // 2]), sums(lists[len(lists) // 2 :])
    return next(([*first[t], *second[target - t]] for t in first if target - t in second), None)


def other_subsets(chosen: list[int], accepts: Callable[[list[int]], bool]) -> list[list[int]]:
    """The same positions in other orders, and the first and last stops of a random walk that
    drops one, adds one or swaps one, as long as the checker agrees."""
    draw, walk = Random(sum(chosen)), [chosen]
    for move in range(_MOVES):
        old = draw.choice(walk[-1] or [0])
        new, rest = old + draw.randint(-_REACH, _REACH), [x for x in walk[-1] if x != old]
        moved = (rest, [*walk[-1], new], [new, *rest])[move % 3]
        if new != old and accepts(moved):
            walk.append(moved)
    orders = [chosen[::-1], chosen[1:] + chosen[:1]][: max(0, len(chosen) - 1)]
    return orders + walk[1:2] + walk[2:][-1:]


def some_of(draw: Random, count: int, most: int | None = None) -> list[int]:
    """At least one of that many positions, in any order. Faults gather at the last one."""
    chosen = draw.sample(range(count), draw.randint(1, min(count, most or count)))
    return chosen if count - 1 in chosen or draw.random() < 0.5 else [count - 1, *chosen[1:]]


def numbers_near(draw: Random, count: int, number: int) -> list[int]:
    """Most of them lie next to the number, or their total does; or else all are small."""
    share = draw.choice((0, 0.8, 0.8))
    base = draw.choice((number, number, number, number // count, number // 2, 2 * number))
    near = (base + draw.choice((0, 0, 0, 1, -1, 2)) for _ in range(count))
    return [max(1, x) if draw.random() < share else draw.randint(1, 9) for x in near]


def parts(whole: Sequence[T]) -> Iterator[list[T]]:
    """What is left without either half, then without each quarter, and so on to each element."""
    width = len(whole)
    while width > 1:
        width = (width + 1) // 2
        yield from ([*whole[:i], *whole[i + width :]] for i in range(0, len(whole), width))


def lowered(numbers: Sequence[int]) -> Iterator[list[int]]:
    """One of the numbers is 1, or less by a half, by a quarter, and so on."""
    for i, x in enumerate(numbers):
        cuts = [x - 1, *(x >> shift for shift in range(1, x.bit_length()))]
        yield from ([*numbers[:i], x - cut, *numbers[i + 1 :]] for cut in cuts if cut)


def renumbered(chosen: Sequence[int], kept: list[int]) -> list[int]:
    """The positions that the chosen have among those that are kept."""
    return [kept.index(x) for x in chosen if x in kept]
