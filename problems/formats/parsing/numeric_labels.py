"""Whether the numbers along the top of a square are the ids of its places, or distances.

An array cannot hold a blank, so its ids come with a number in the corner, and that is often 0. It
then looks just like a matrix with no labels and one more place.
"""

from itertools import pairwise

from problems.formats.parsing.plausible import (
    as_whole,
    remoteness,
    share_of_broken_triangles,
    units_of,
)

_FEWEST_IDS = 3
"""Two numbers in a row say little about whether they are ids."""
_FEWEST_FOR_A_PATTERN = 4
"""Three distances often rise evenly, or are 1 to 3 in some order, by chance."""
_OUT_OF_SCALE = 3
"""A place is seldom so remote."""
_FAR_OUT_OF_SCALE = 20
"""Even in a table that was made up with no care for its triangles, none is so remote."""


def must_be_ids(top: list[str], inner: list[list[str]]) -> bool:
    """It takes two signs, such as a pattern and a triangle that they break with the `inner`."""
    numbers = _different_wholes(top)
    if len(numbers) < _FEWEST_IDS:
        return False
    break_a_triangle = share_of_broken_triangles(numbers, inner) > 0
    if _steps(numbers) == {1}:
        return break_a_triangle or remoteness(numbers, inner) > _OUT_OF_SCALE
    if len(numbers) >= _FEWEST_FOR_A_PATTERN and _follow_a_pattern(numbers):
        return break_a_triangle  # Places along a road also rise evenly, but break none.
    return break_a_triangle and remoteness(numbers, inner) > _FAR_OUT_OF_SCALE


def could_be_ids(top: list[str], inner: list[list[str]]) -> bool:
    """One such sign is enough for a doubt."""
    numbers = _different_wholes(top)
    if not numbers:
        return False
    break_a_triangle = share_of_broken_triangles(numbers, inner) > 0
    if len(numbers) < _FEWEST_IDS:
        return break_a_triangle and _count_places(numbers)
    is_remote = remoteness(numbers, inner) > _OUT_OF_SCALE
    return _follow_a_pattern(numbers) or break_a_triangle or is_remote


def _different_wholes(cells: list[str]) -> list[int]:
    """The numbers, if all are whole and no two are equal. Otherwise none."""
    wholes = (units_of(cell) for cell in cells if as_whole(cell).isdigit())
    numbers = [number for number in wholes if number is not None]
    return numbers if len(set(numbers)) == len(cells) else []


def _steps(numbers: list[int]) -> set[int]:
    return {after - before for before, after in pairwise(numbers)}


def _follow_a_pattern(numbers: list[int]) -> bool:
    rise_evenly = len(_steps(numbers)) == 1 and numbers[0] < numbers[1]
    return rise_evenly or _count_places(numbers)


def _count_places(numbers: list[int]) -> bool:
    """From 0 or from 1, in any order."""
    return min(numbers) <= 1 and _steps(sorted(numbers)) == {1}
