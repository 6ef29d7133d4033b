"""The errors for a file that holds the other kind of instance."""

from problems.errors import InputError
from problems.formats.disk import Source


def network_expected(source: Source) -> InputError:
    return InputError(f"{source.name}: this looks like a knapsack, and a network was expected")


def knapsack_expected(source: Source) -> InputError:
    return InputError(f"{source.name}: this looks like a network, and a knapsack was expected")
