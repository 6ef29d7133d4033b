"""NumPy kernels on piecewise-linear functions of one integer. All arithmetic is exact."""

from typing import Any, NamedTuple

import numpy as np

from solvers.common.arrays import Column, interleaved, merged


class Pieces(NamedTuple):
    """Piece i begins at `start[i]` with `value[i]`, and lasts until the next one begins.

    The first and the last piece are flat, and go on for ever.

    >>> ramp = Pieces(np.array([-1, 0, 9]), np.array([0, 0, 18]), np.array([0, 2, 0]))
    >>> lower(ramp, flat(7, int)).at(np.arange(6)).tolist()
    [0, 2, 4, 6, 7, 7]
    """

    start: Column
    value: Column
    slope: Column

    def cut(self, points: Column) -> "Pieces":
        """The same lines, begun anew at each of the points."""
        piece = self.start[1:].searchsorted(points, "right")
        slope = self.slope[piece]
        return Pieces(points, self.value[piece] + slope * (points - self.start[piece]), slope)

    def at(self, points: Column) -> Column:
        return self.cut(points).value

    def take(self, index: Any) -> "Pieces":
        return Pieces(self.start[index], self.value[index], self.slope[index])

    def moved(self, right: int, up: int = 0) -> "Pieces":
        return Pieces(self.start + right, self.value + up, self.slope)

    def between(self, first: int, last: int, elsewhere: int) -> "Pieces":
        """This function from `first` to `last`, and the constant `elsewhere` outside them."""
        ends = np.array([first - 1, first, last + 1], self.start.dtype)
        i, j = self.start.searchsorted(ends[1:] - [0, 1], "right")  # The pieces that begin inside.
        part = self.cut(np.concatenate([ends[:2], self.start[i:j], ends[2:]]))
        part.value[[0, -1]] = elsewhere
        part.slope[[0, -1]] = 0
        return part

    def repeated(self, origins: Column) -> "Pieces":
        """A copy at each of the origins. They must lie far enough apart."""
        starts = (origins[:, None] + self.start).ravel()
        return Pieces(starts, np.tile(self.value, len(origins)), np.tile(self.slope, len(origins)))

    def corners(self, below: int) -> tuple[Column, Column]:
        """The first and last point of each piece, with their values, where those are `below`."""
        first, value, slope = self.take(slice(-1))
        last = self.start[1:] - 1
        points = interleaved(first, last)
        values = interleaved(value, value + slope * (last - first))
        wanted = values < below
        return points[wanted], values[wanted]


def flat(value: int, dtype: type) -> Pieces:
    """The constant function."""
    return Pieces(np.array([-1], dtype), np.array([value], dtype), np.array([0], dtype))


def plus(f: Pieces, g: Pieces) -> Pieces:
    """The sum of two functions."""
    points = merged(f.start, g.start)
    f = f.cut(points)
    g = g.cut(points)
    return Pieces(points, f.value + g.value, f.slope + g.slope)


def lower(f: Pieces, g: Pieces) -> Pieces:
    """The lesser of two functions at each integer."""
    # On common pieces, each function is one line, and two lines cross at most once.
    points = merged(f.start, g.start)
    f = f.cut(points)
    g = g.cut(points)
    difference = f.value - g.value
    rise = f.slope - g.slope
    difference_at_end = difference.copy()
    difference_at_end[:-1] += rise[:-1] * (points[1:] - points[:-1] - 1)

    f_leads = (difference < 0) | ((difference == 0) & (rise <= 0))
    least = Pieces(points, np.minimum(f.value, g.value), np.where(f_leads, f.slope, g.slope))
    crossed = np.where(f_leads, difference_at_end > 0, difference_at_end < 0).nonzero()[0]
    if not len(crossed):
        return _joined(least)

    # So far into each crossed piece, the other line takes over, and a new piece begins.
    offset = -difference[crossed] // rise[crossed] + 1
    on_f = f.value[crossed] + f.slope[crossed] * offset
    on_g = g.value[crossed] + g.slope[crossed] * offset
    other_slope = f.slope[crossed] + g.slope[crossed] - least.slope[crossed]
    new = Pieces(points[crossed] + offset, np.minimum(on_f, on_g), other_slope)
    both = Pieces(*map(np.concatenate, zip(least, new, strict=True)))
    in_order = np.concatenate([np.arange(len(points)), crossed]).argsort(kind="stable")
    return _joined(both.take(in_order))


def _joined(f: Pieces) -> Pieces:
    """Join neighbours that lie on one line. This changes the slopes of `f` in place."""
    start, value, slope = f
    width = start[1:] - start[:-1]
    climb = value[1:] - value[:-1]
    # A piece of one point may take its successor's slope. Without that, ties would leave ever
    # more of them behind.
    lone = 1 + ((width == 1) & (climb == slope[1:]))[1:].nonzero()[0]
    slope[lone] = slope[lone + 1]
    bends = np.ones(len(start), bool)
    bends[1:] = (slope[1:] != slope[:-1]) | (climb != slope[:-1] * width)
    return f.take(bends)
