"""Whether the numbers along the top of a square are the ids of its places, or distances.

An array cannot hold a blank, so its ids come with a number in the corner, and that is often 0. It
then looks just like a matrix with no labels and one more place.
"""

import re
from itertools import combinations, pairwise

_FEWEST_IDS = 3
"""Two numbers in a row say nothing about whether they are ids."""
_OUT_OF_SCALE = 3
"""A place is seldom so many times further from all others than any two of those are apart."""
_UNITS = re.compile(r"[0-9]{1,30}")
_FLOAT = re.compile(r"[0-9]{1,9}(\.[0-9]*)?([eE]\+?0*[0-9])?")


def as_whole(cell: str) -> str:
    """A whole number that is written as a float, in plain digits. Any other cell stays."""
    if _FLOAT.fullmatch(cell) and not cell.isdigit() and float(cell).is_integer():
        return str(int(float(cell)))
    return cell


def must_be_ids(top: list[str], inner: list[list[str]]) -> bool:
    """They count up by one, and make no sense as distances beside the `inner` ones."""
    numbers = _rising(top)
    return _steps(numbers) == {1} and _are_no_distances(numbers, inner)


def could_be_ids(top: list[str], inner: list[list[str]]) -> bool:
    """They rise, and either do so evenly or make no sense as distances."""
    numbers = _rising(top)
    return len(_steps(numbers)) == 1 or (bool(numbers) and _are_no_distances(numbers, inner))


def _rising(cells: list[str]) -> list[int]:
    """The numbers, if there are enough, and they are whole and rise. Otherwise none."""
    wholes = [*map(as_whole, cells)]
    if len(wholes) < _FEWEST_IDS or not all(map(_UNITS.fullmatch, wholes)):
        return []
    numbers = [*map(int, wholes)]
    return numbers if min(_steps(numbers)) > 0 else []


def _steps(numbers: list[int]) -> set[int]:
    return {after - before for before, after in pairwise(numbers)}


def _are_no_distances(numbers: list[int], inner: list[list[str]]) -> bool:
    """They are out of scale, or break the triangle inequality by more than its decimals could."""
    largest = 0
    for i, j in combinations(range(len(numbers)), 2):
        units = _UNITS.match(as_whole(inner[i][j]))
        if units:
            between = int(units[0])
            if not numbers[j] - numbers[i] - 1 <= between <= numbers[i] + numbers[j]:
                return True
            largest = max(largest, between)
    return 0 < _OUT_OF_SCALE * largest < numbers[0]
