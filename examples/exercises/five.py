"""Exercise 5: SUBSET SUM to PARTITION. It maps back every witness that `forward` makes. Fix it."""

from itertools import combinations

from upmclp import SUBSET_SUM, Problem, Reduction


def parts(numbers):
    return (
        part for size in range(len(numbers)) for part in combinations(range(len(numbers)), size)
    )


def is_half(numbers, part):
    return 2 * sum(numbers[i] for i in part) == sum(numbers)


PARTITION = Problem(name="PARTITION", check=is_half, guesses=parts)


def build(problem):
    """Put two numbers at the end. They never share a half, and the first lacks just the target."""
    total = sum(problem.numbers)
    return [*problem.numbers, 2 * total + problem.target, total + 3 * problem.target]


def forward(problem, chosen):
    return [*chosen, len(problem.numbers)]


def backward(problem, part):
    first_new = len(problem.numbers)
    return [i for i in range(first_new) if i in part]


REDUCTION = Reduction(
    build, forward, backward, name="exercise-5", source=SUBSET_SUM, target=PARTITION
)
