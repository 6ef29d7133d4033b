"""Small helpers for reductions whose vertices or variables are numbers."""

from collections.abc import Sequence


def starts(first: int, lengths: Sequence[int]) -> list[int]:
    """Where each of some blocks of numbers begins, if they follow each other from `first` on.

    >>> starts(10, [3, 0, 2])
    [10, 13, 13]
    """
    found = []
    for length in lengths:
        found.append(first)
        first += length
    return found


def neighbours(edges: Sequence[tuple[int, int]], vertex: int) -> list[int]:
    after = [b for a, b in edges if a == vertex]
    before = [a for a, b in edges if b == vertex]
    return [*after, *before]


def steps(cycle: Sequence[int]) -> list[tuple[int, int]]:
    """Each vertex with the next, and the last with the first.

    >>> steps([4, 5, 6])
    [(4, 5), (5, 6), (6, 4)]
    """
    later = [vertex for place, vertex in enumerate(cycle) if place > 0]
    return list(zip(cycle, [*later, cycle[0]], strict=True))
