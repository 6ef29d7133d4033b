"""KNAPSACK: its solver, its instances, and the other ways to write a packing."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product, starmap
from random import Random

from hypothesis import strategies as st

from problems.knapsack import Item, Knapsack, packing_fault
from solvers.common.clock import UNLIMITED, Clock, Stopped
from solvers.knapsack_dp import knapsack_dp

_MACHINE_LIMITS = (2**31, 2**32, 2**53, 2**63, 2**64, 10**30, 2**15, 10**9)
_COUNTS = (1, 2, 3, 6, 7, 9, 12, 13, 16, 4, 20)


def solve(knapsack: Knapsack, clock: Clock = UNLIMITED) -> list[int] | None:
    best, target = knapsack_dp(knapsack, clock), knapsack.target or 0
    if best.value < target <= best.upper_bound:
        raise Stopped("the knapsack DP met a limit")
    return list(best.items) if best.value >= target else None


def other_packings(knapsack: Knapsack, packing: list[int]) -> Iterator[list[int]]:
    """The same items in other orders; and, if they suffice, fewer."""
    if len(packing) > 1:
        yield packing[::-1]
    if len(packing) > 2:
        yield [*packing[1:], packing[0]]
    for fewer in (packing[1:], packing[:-1]):
        if packing and packing_fault(knapsack, fewer) is None:
            yield fewer


@cache
def instances(most_items: int = 6) -> st.SearchStrategy[Knapsack]:
    """Positive integers, now and then beyond 64 bits, with a target anywhere up to a sure NO.

    The capacity is the weight of a subset, give or take 1, so items often exceed it.
    """

    @cache
    def each_from(choices: range, count: int) -> st.SearchStrategy[tuple[int, ...]]:
        """A draw costs Hypothesis more than solving a small case does, so they are few."""
        return st.sampled_from(list(product(choices, repeat=count)))

    @st.composite
    def knapsacks(draw: st.DrawFn) -> Knapsack:
        huge, items = draw(st.integers(0, 9)) == 5, []
        for _ in range(draw(st.integers(1, most_items))):
            weight, value = draw(each_from(range(1, 10), 2))
            last = draw(each_from(range(3), 2)) if huge else (0, 0)
            items.append(((weight << 64 * huge) + last[0], (value << 64 * huge) + last[1]))
        taken = draw(each_from(range(2), len(items)))
        subset = sum(weight * bit for (weight, _), bit in zip(items, taken, strict=True))
        capacity = max(1, subset + draw(st.sampled_from([0, -1, 1])))
        return Knapsack(items, capacity, draw(st.integers(1, sum(v for _, v in items) + 1)))

    return knapsacks()


def drawn(draw: Random, count: int, edge: int, share_large: float) -> Knapsack:
    """With that chance the weights lie near `edge`, and so do the values. K and U are the sums of
    subsets, or else far from the totals."""

    def column(large: bool) -> list[int]:
        if not large:
            return [draw.randint(1, draw.choice((9, 9, 60))) for _ in range(count)]
        # Each number is next to the edge, or else their total is.
        base = draw.choice((edge, edge, edge // count, edge // 2))
        near = (draw.random() < 0.8 for _ in range(count))
        return [max(1, base + draw.randint(-2, 2)) if yes else draw.randint(1, 9) for yes in near]

    def limit(numbers: list[int]) -> int:
        some, total = sum(x for x in numbers if draw.random() < 0.5), sum(numbers)
        far = (1, min(numbers) - 1, total, total + 2, 3 * total, 1000 * total, edge - 1, edge + 1)
        return max(1, draw.choice(far) if draw.random() < 0.4 else some + draw.choice((0, 0, -1)))

    weights, values = (column(draw.random() < share_large) for _ in range(2))
    return Knapsack(zip(weights, values, strict=True), limit(weights), limit(values))


def wide(draw: Random, turn: int) -> Knapsack:
    """Many items, or numbers at the limit of a machine type."""
    count = _COUNTS[turn % len(_COUNTS)]
    return drawn(draw, count, draw.choice(_MACHINE_LIMITS), 0.5 if count <= 13 else 0)


@dataclass(frozen=True)
class KnapsackGrid:
    items: int
    weight: int
    value: int

    def __call__(self) -> Iterator[Knapsack]:
        kinds = list(starmap(Item, product(range(1, self.weight + 1), range(1, self.value + 1))))
        for count in range(1, self.items + 1):
            for items in product(kinds, repeat=count):
                for capacity in range(1, int(sum(item.weight for item in items)) + 1):
                    yield Knapsack(items, capacity)

    def __str__(self) -> str:
        return (
            f"every list of up to {self.items} items with weights 1 to {self.weight} and values "
            f"1 to {self.value}, every K up to the total weight, every U up to the total value + 1"
        )


def _of_size(items: int, bits: int) -> Iterator[Knapsack]:
    """With values close to the weights, no greedy rule or bound gives the answer away."""
    draw = Random(f"{items} {bits}")
    weights = [2 * draw.randrange(2 ** (bits - 2), 2 ** (bits - 1)) for _ in range(items)]
    half = sum(draw.sample(weights, items // 2))
    rows = [(weight, weight) for weight in weights]
    yield Knapsack(rows, half, half)  # YES.
    yield Knapsack(rows, half + 1, half + 1)  # NO: all the weights are even.
    values = [draw.randrange(1, 2**bits) for _ in range(items)]
    weights[0] += 1
    yield Knapsack(zip(weights, values, strict=True), half, sum(values) // 2 + 1)


GROWING = {
    "items": lambda size: _of_size(size, 4),
    "digits": lambda size: _of_size(4, size + 1),
    # A table over the totals is small if either the items or the digits are few.
    "both": lambda size: _of_size(size, size + 1),
}
