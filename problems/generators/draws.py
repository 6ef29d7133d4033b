"""Random choices that aim at where faults gather."""

from random import Random


def some_of(draw: Random, count: int, most: int | None = None) -> list[int]:
    """At least one of that many positions, in any order. Faults gather at the last one."""
    chosen = draw.sample(range(count), draw.randint(1, min(count, most or count)))
    last = count - 1
    if last not in chosen and draw.random() >= 0.5:
        chosen[0] = last
    return chosen


def numbers_near(draw: Random, count: int, number: int) -> list[int]:
    """Most of them lie next to the number, or their total does; or else all are small."""
    share_near = draw.choice((0, 0.8, 0.8))
    base = draw.choice((number, number, number, number // count, number // 2, 2 * number))
    numbers = []
    for _ in range(count):
        near = max(1, base + draw.choice((0, 0, 0, 1, -1, 2)))
        numbers.append(near if draw.random() < share_near else draw.randint(1, 9))
    return numbers
