"""SET COVER: its solver, and its instances at random, in full and ever larger."""

from collections.abc import Iterator
from itertools import combinations
from random import Random

from hypothesis import strategies as st

from problems.textbook import SetCover
from solvers.common.clock import UNLIMITED, Clock


def solve(problem: SetCover, clock: Clock = UNLIMITED) -> list[int] | None:
    """Try each set that holds the rarest uncovered element. A set that was tried is then barred."""
    holders = [
        {i for i, members in enumerate(problem.sets) if element in members}
        for element in range(problem.elements)
    ]
    pending: list[tuple[set[int], set[int]]] = [(set(), set())]
    while pending:
        clock.check()
        chosen, barred = pending.pop()
        options = sorted((sets - barred for sets in holders if chosen.isdisjoint(sets)), key=len)
        if not options:
            return sorted(chosen)
        needed, spoken_for = 0, set[int]()  # Elements that share no set each need one of their own.
        for sets in options:
            if spoken_for.isdisjoint(sets):
                needed, spoken_for = needed + 1, spoken_for | sets
        if len(chosen) + needed <= problem.size:
            rarest = sorted(options[0])
            pending += [(chosen | {i}, barred | set(rarest[:n])) for n, i in enumerate(rarest)]
    return None


@st.composite
def instances(draw: st.DrawFn) -> SetCover:
    elements = draw(st.integers(1, 5))
    members = st.lists(st.integers(0, elements - 1), min_size=1, max_size=4)
    sets = draw(st.lists(members, min_size=1, max_size=4))
    if draw(st.booleans()):  # So that it is the size that decides, and not a stray element.
        sets.append([x for x in range(elements) if not any(x in chosen for chosen in sets)])
    return SetCover(elements, sets, draw(st.sampled_from([2, 1, 2, 3, 0])))


def small_instances() -> Iterator[SetCover]:
    for elements in range(4):
        subsets = [s for count in range(elements + 1) for s in combinations(range(elements), count)]
        for count in range(3):
            for sets in combinations(subsets, count):
                yield from (SetCover(elements, sets, size) for size in range(count + 1))


def of_size(size: int) -> Iterator[SetCover]:
    """Some disjoint triples hold everything, among as many random triples."""
    draw = Random(size)
    sets = [draw.sample(range(3 * size), 3) for _ in range(size)]
    sets += [[3 * i, 3 * i + 1, 3 * i + 2] for i in range(size)]
    yield from (SetCover(3 * size, sets, most) for most in (size, size - 1))
