"""Exercise 5: SUBSET SUM to PARTITION. It maps back every witness that `forward` makes. Fix it."""

from upmclp import PARTITION, SUBSET_SUM, Partition, Reduction


def build(problem):
    """Put two numbers at the end. They never share a half, and the first lacks just the target."""
    total = sum(problem.numbers)
    return Partition([*problem.numbers, 2 * total + problem.target, total + 3 * problem.target])


def forward(problem, chosen):
    return [*chosen, len(problem.numbers)]


def backward(problem, part):
    first_new = len(problem.numbers)
    return [i for i in range(first_new) if i in part]


REDUCTION = Reduction(
    build, forward, backward, name="exercise-5", source=SUBSET_SUM, target=PARTITION
)
