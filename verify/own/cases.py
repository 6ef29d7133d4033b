"""Knapsacks on which a reader's reduction is likely to go wrong, if it does anywhere."""

from collections.abc import Iterator
from random import Random

from problems.knapsack import Knapsack
from reductions import Reduction
from verify.smt.fidelity import reachable

_EDGES = (2**31, 2**32, 2**53, 2**63, 2**64, 10**30, 2**15, 10**9)
_COUNTS = (1, 2, 3, 6, 7, 9, 12, 13, 16, 4, 20)
_MOST_CONSTANTS = 12
_MOST_ITEMS = 70


def wide_knapsack(draw: Random, turn: int) -> Knapsack:
    """Many items, or numbers at the edge of a machine type, or K and U far from the totals."""
    count, edge = _COUNTS[turn % len(_COUNTS)], draw.choice(_EDGES)

    def column(large: bool) -> list[int]:
        if not large:
            return [draw.randint(1, draw.choice((9, 9, 60))) for _ in range(count)]
        # Each number is next to the edge, or else their total is.
        base = draw.choice((edge, edge, edge // count, edge // 2))
        return [
            max(1, base + draw.randint(-2, 2)) if draw.random() < 0.8 else draw.randint(1, 9)
            for _ in range(count)
        ]

    weights, values = (column(draw.random() < (0.5 if count <= 13 else 0)) for _ in range(2))

    def limit(numbers: list[int]) -> int:
        some, total = sum(x for x in numbers if draw.random() < 0.5), sum(numbers)
        far = (1, min(numbers) - 1, total, total + 2, 3 * total, 1000 * total, edge - 1, edge + 1)
        return max(1, draw.choice(far) if draw.random() < 0.4 else some + draw.choice((0, 0, -1)))

    return Knapsack(zip(weights, values, strict=True), limit(weights), limit(values))


def around_constants(reduction: Reduction) -> Iterator[Knapsack]:
    """Each number that the code mentions, as a weight, a value, K, U and the number of items."""
    found = reachable([reduction.build, reduction.forward, reduction.backward])
    constants = sorted({abs(x) for x in found if type(x) is int and 4 < abs(x) < 10**300})
    for constant in constants[-_MOST_CONSTANTS:]:
        for x in (constant, constant + 1, constant - 1, 2 * constant):
            for others in ([], [(2, 3)], [(1, 1), (3, 2)]):
                for item in ((x, 1), (1, x)):
                    for items in ([item, *others], [*others, item]):
                        for capacity in (item[0], item[0] + 3, x):
                            yield Knapsack(items, capacity, x)
        for count in (constant, constant + 1) if constant < _MOST_ITEMS else ():
            items = [(1 + i % 3, 1 + i % 4) for i in range(count)]
            yield from (Knapsack(items, capacity, 1) for capacity in (count, 3 * count))
