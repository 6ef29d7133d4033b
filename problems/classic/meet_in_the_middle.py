"""The solver that SUBSET SUM and k-SUM share."""

from collections.abc import Sequence
from itertools import product

from problems.clock import Clock, require_memory


def meet_in_the_middle(
    lists: Sequence[Sequence[int]], target: int, clock: Clock
) -> list[int] | None:
    """A position in each list, whose entries add up to the target. List the sums of each half of
    the lists, and look for two that fit together."""
    middle = len(lists) // 2
    first = _sums(lists[:middle], target, clock)
    second = _sums(lists[middle:], target, clock)
    for total, positions in first.items():
        if target - total in second:
            return [*positions, *second[target - total]]
    return None


def _sums(lists: Sequence[Sequence[int]], most: int, clock: Clock) -> dict[int, tuple[int, ...]]:
    """Each sum up to `most` of one entry from every list, with positions that give it."""
    found: dict[int, tuple[int, ...]] = {0: ()}
    for entries in lists:
        clock.check()
        require_memory(1_000 * len(found) * len(entries))
        pairs = product(enumerate(entries), found.items())
        found = {t + x: (*before, i) for (i, x), (t, before) in pairs if t + x <= most}
    return found
