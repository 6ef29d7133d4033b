"""PARTITION → KNAPSACK, to show how to bring a source problem of one's own.

PARTITION asks whether a list of positive integers splits into two parts of equal sum.
A witness is the set of positions in one part.
"""

from itertools import combinations, product

from hypothesis import strategies as st

from upmclp import KNAPSACK, Knapsack, Problem, Reduction


def is_half(numbers, part):
    positions = set(part) & set(range(len(numbers)))
    return len(positions) == len(part) and 2 * sum(numbers[i] for i in part) == sum(numbers)


def find_half(numbers):
    parts = (
        part for size in range(len(numbers)) for part in combinations(range(len(numbers)), size)
    )
    return next((part for part in parts if is_half(numbers, part)), None)


PARTITION = Problem(
    name="PARTITION",
    solve=find_half,
    check=is_half,
    strategy=st.lists(st.integers(1, 6), min_size=1, max_size=8),
    small_instances=lambda: (
        numbers for n in range(1, 6) for numbers in product(range(1, 5), repeat=n)
    ),
)


def build(numbers):
    """Doubling each number keeps half of the total whole."""
    return Knapsack([(2 * x, 2 * x) for x in numbers], capacity=sum(numbers), target=sum(numbers))


REDUCTION = Reduction(
    build,
    forward=lambda numbers, part: part,
    backward=lambda numbers, packing: packing,
    name="partition",
    source=PARTITION,
    target=KNAPSACK,
)
