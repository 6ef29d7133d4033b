"""KNAPSACK: its solver, its guesses, and its instances."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import chain, product, starmap
from random import Random

from hypothesis import strategies as st

from problems.clock import UNLIMITED, Clock, Stopped
from problems.knapsack import Item, Knapsack
from solvers.knapsack.solve import knapsack_dp
from verify.decision.common import lowered, numbers_near, parts, renumbered, some_of, subsets

Case = tuple[Knapsack, list[int]]


def solve(knapsack: Knapsack, clock: Clock = UNLIMITED) -> list[int] | None:
    best, target = knapsack_dp(knapsack, clock), knapsack.target or 0
    if best.value < target <= best.upper_bound:
        raise Stopped("the knapsack DP met a limit")
    return list(best.items) if best.value >= target else None


def guesses(knapsack: Knapsack) -> Iterator[list[int]]:
    return subsets(range(len(knapsack.items)))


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


def at_every_target(knapsack: Knapsack) -> Iterator[Knapsack]:
    return map(knapsack.with_target, range(1, int(sum(item.value for item in knapsack.items)) + 2))


def _of_size(items: int, bits: int) -> Iterator[tuple[Knapsack, list[int] | None]]:
    """With values close to the weights, no greedy rule or bound gives the answer away."""
    draw = Random(f"{items} {bits}")
    weights = [2 * draw.randrange(2 ** (bits - 2), 2 ** (bits - 1)) for _ in range(items)]
    packing = draw.sample(range(items), (items + 1) // 2)
    half, rows = sum(weights[i] for i in packing), [(weight, weight) for weight in weights]
    yield Knapsack(rows, half, half), packing
    yield Knapsack(rows, half + 1, half + 1), None  # All the weights are even.
    values = [draw.randrange(1, 2**bits) for _ in range(items)]
    weights[0] += 1
    yield Knapsack(zip(weights, values, strict=True), half, sum(values) // 2 + 1), None


GROWING = {
    "items": lambda size: _of_size(size, 4),
    "digits": lambda size: _of_size(4, size + 1),
    # A table over the totals is small if either the items or the digits are few.
    "both": lambda size: _of_size(size, size + 1),
}


def made_of(number: int) -> Iterator[Knapsack]:
    """The number as a weight, a value, K and U, in the first item and in the last."""
    for others, item in product(([], [(2, 3)], [(1, 1), (3, 2)]), ((number, 1), (1, number))):
        for items in dict.fromkeys([(item, *others), (*others, item)]):
            capacities = sorted({item[0], item[0] + 3, number - 1, number})
            yield from (Knapsack(items, capacity, number) for capacity in capacities)


def planted(draw: Random, size: int, _: int, number: int) -> Case:
    """K and U are what the packing achieves, or far off; or K just misses one more item."""
    weights, values = (numbers_near(draw, size, number) for _ in range(2))
    packing, total = some_of(draw, size), sum(weights)
    weight, value = (sum(column[i] for i in packing) for column in (weights, values))
    missed = weight + draw.choice(weights) - 1
    capacity = draw.choice((weight, weight, missed, missed, total + 2, 1000 * total))
    target = draw.choice((value, value, 1))
    return Knapsack(zip(weights, values, strict=True), capacity, target), packing


def tightened(knapsack: Knapsack, packing: list[int]) -> Knapsack:
    return knapsack.with_target(knapsack.value_of(packing) + 1)


def smaller(knapsack: Knapsack, packing: list[int]) -> Iterator[Case]:
    """K and U stay, or else they keep their distance from what the packing achieves."""
    capacity, target = int(knapsack.capacity), int(knapsack.target or 0)
    rows = [(int(item.weight), int(item.value)) for item in knapsack.items]
    fewer = (([rows[i] for i in x], renumbered(packing, x)) for x in parts(range(len(rows))))
    lower = (([*zip(x[::2], x[1::2], strict=True)], packing) for x in lowered([*chain(*rows)]))
    for items, some in chain(fewer, lower):
        less = Knapsack(items, capacity, target)
        room = capacity - knapsack.weight_of(packing) + less.weight_of(some)
        goal = target - knapsack.value_of(packing) + less.value_of(some)
        yield from ((Knapsack(items, max(1, room), max(1, goal)), some), (less, some))
    yield from ((Knapsack(rows, k, u), packing) for k, u in lowered([capacity, target]))
