"""PARTITION reduces to KNAPSACK. Each number becomes an item with that weight and that value."""

from upmclp import KNAPSACK, PARTITION, Knapsack, Reduction


def build(problem):
    """To double each number keeps half of the total whole."""
    numbers = problem.numbers
    return Knapsack([(2 * x, 2 * x) for x in numbers], capacity=sum(numbers), target=sum(numbers))


def same(problem, chosen):
    return chosen


REDUCTION = Reduction(build, same, same, name="partition", source=PARTITION, target=KNAPSACK)
