"""Small NumPy idioms that the tuned solvers share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Column: TypeAlias = NDArray[Any]
"""An array of machine numbers, or of Python integers where 64 bits could overflow."""

MACHINE_LIMIT = 2**60
"""A few numbers below this can be added within 64 bits."""


def spread(start: Column, count: Column) -> tuple[Column, Column]:
    """Every pair (i, j) with start[i] <= j < start[i] + count[i]: a double loop, as two arrays.

    >>> [x.tolist() for x in spread(np.array([5, 0]), np.array([2, 1]))]
    [[0, 0, 1], [5, 6, 0]]
    """
    owner = np.arange(len(count)).repeat(count)
    pairs_before = count.cumsum() - count
    return owner, np.arange(len(owner)) + (start - pairs_before)[owner]


def interleaved(a: Column, b: Column) -> Column:
    """a[0], b[0], a[1], b[1], and so on."""
    return np.stack([a, b], axis=1).ravel()


def first_of_each(ordered: Column) -> Column:
    """Where each different value of a sorted array first stands."""
    is_new = np.ones(len(ordered), bool)
    is_new[1:] = ordered[1:] != ordered[:-1]
    return is_new.nonzero()[0]


def merged(*ordered: Column) -> Column:
    """The different values of some sorted arrays, in order."""
    points = np.concatenate(ordered)
    points.sort(kind="stable")  # It finds the runs, and so takes linear time.
    return points[first_of_each(points)]
