"""Whether some numbers beside a square of distances could be the distances to one more place.

Only the digits before a decimal mark are looked at, since the mark is not yet known.
"""

import re
from collections.abc import Iterator
from itertools import combinations

_MOST_PLACES = 50
"""The first so many give evidence enough."""
_UNITS = re.compile(r"[0-9]{1,30}")
_GROUPED = re.compile(r"[0-9]{1,3}(\s[0-9]{3})+")
_MAY_BE_THOUSANDS = re.compile(r"[0-9][^0-9][0-9]{3}(?![0-9])")
"""Such as 1,200, which may be a thousand times more than its first digits."""
_FLOAT = re.compile(r"[0-9]{1,9}(\.[0-9]*)?([eE]\+?0*[0-9])?")


def as_whole(cell: str) -> str:
    """A whole number such as 1.0 or 28 004, in plain digits. Any other cell stays."""
    if _GROUPED.fullmatch(cell):
        return "".join(cell.split())
    if _FLOAT.fullmatch(cell) and not cell.isdigit() and float(cell).is_integer():
        return str(int(float(cell)))
    return cell


def units_of(cell: str) -> int | None:
    """None if the cell does not start with a digit."""
    digits = _UNITS.match(as_whole(cell))
    return int(digits[0]) if digits else None


def share_of_broken_triangles(numbers: list[int], square: list[list[str]]) -> float:
    """Two places of the square make a triangle with the further one. It is broken if one side is
    longer than the other two, by more than their decimals could explain."""
    broken = [
        not abs(a - b) - 1 <= between <= a + b for a, b, between in _triangles(numbers, square)
    ]
    return sum(broken) / max(1, len(broken))


def remoteness(numbers: list[int], square: list[list[str]]) -> float:
    """How many times further that place would be from all others than any two of those are apart.
    It is 0 if that cannot be told."""
    sample = (cell for cells in square[:_MOST_PLACES] for cell in cells[:_MOST_PLACES])
    if any(map(_MAY_BE_THOUSANDS.search, sample)):
        return 0
    largest = max((between for _, _, between in _triangles(numbers, square)), default=0)
    return min(numbers) / largest if largest else 0


def _triangles(numbers: list[int], square: list[list[str]]) -> Iterator[tuple[int, int, int]]:
    for i, j in combinations(range(min(len(numbers), _MOST_PLACES)), 2):
        between = units_of(square[i][j])
        if between is not None:
            yield numbers[i], numbers[j], between
