"""PARTITION → KNAPSACK, to show how to bring a source problem of one's own.

PARTITION asks whether a list of positive integers splits into two parts of equal sum.
A witness is the set of positions in one part.
"""

from itertools import combinations, product
from random import Random

from hypothesis import strategies as st

from upmclp import KNAPSACK, Knapsack, Problem, Reduction


def is_half(numbers, part):
    positions = set(part) & set(range(len(numbers)))
    return len(positions) == len(part) and 2 * sum(numbers[i] for i in part) == sum(numbers)


def parts(numbers):
    positions = range(len(numbers))
    return (part for size in positions for part in combinations(positions, size))


def of_size(n):
    """Long numbers are hard for a solver. The last one evens out the others, or just fails to."""
    draw = Random(n)
    numbers = [2 * draw.randrange(1, 2**n) for _ in range(n)]
    last = abs(sum(numbers[::2]) - sum(numbers[1::2])) or 2
    return [[*numbers, last], [*numbers, last + 1]]


PARTITION = Problem(
    name="PARTITION",
    check=is_half,
    guesses=parts,
    strategy=st.lists(st.integers(1, 6), min_size=1, max_size=8)
    | st.lists(st.integers(min_value=1), min_size=1, max_size=3).map(lambda half: half * 2),
    small_instances=lambda: (
        numbers for n in range(1, 6) for numbers in product(range(1, 5), repeat=n)
    ),
    of_size=of_size,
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
