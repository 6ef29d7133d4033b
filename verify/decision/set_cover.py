"""SET COVER: its solver, its guesses, and its instances."""

from collections.abc import Iterator
from itertools import combinations
from random import Random

from hypothesis import strategies as st

from problems.clock import UNLIMITED, Clock
from problems.textbook import SetCover
from reductions import vertex_cover_set_cover
from verify.decision.common import parts, renumbered, some_of, subsets
from verify.decision.vertex_cover import hidden_cover

Case = tuple[SetCover, list[int]]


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


def guesses(problem: SetCover) -> Iterator[list[int]]:
    return subsets(range(len(problem.sets)), problem.size)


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


GROWING = {"size": lambda n: ((vertex_cover_set_cover.build(g), w) for g, w in hidden_cover(n))}


def planted(draw: Random, size: int, rules: int, _: int) -> Case:
    """There are `size` sets. Each element is in a chosen set, and in up to three others."""
    chosen = some_of(draw, size, min(rules, size // 2))
    holders = [{draw.choice(chosen), *some_of(draw, size, 3)} for _ in range(rules)]
    sets = [[x for x in range(rules) if i in holders[x]] for i in range(size)]
    return SetCover(rules, sets, min(size, len(chosen) + draw.choice((0, 0, 1, 2)))), chosen


def tightened(problem: SetCover, chosen: list[int]) -> SetCover:
    return SetCover(problem.elements, problem.sets, len(chosen) - 1)


def smaller(problem: SetCover, chosen: list[int]) -> Iterator[Case]:
    elements, sets, spare = problem.elements, problem.sets, problem.size - len(chosen)
    for kept in parts(range(elements)):
        yield SetCover(len(kept), [renumbered(x, kept) for x in sets], problem.size), chosen
    for some in [*parts(chosen), *[chosen] * bool(spare)]:
        yield SetCover(elements, sets, len(some)), some
    for kept in parts(range(len(sets))):
        some, left = renumbered(chosen, kept), [sets[i] for i in kept]
        if some:  # It takes over what the others held.
            held = {x for i in some for x in left[i]}
            left[some[0]] = sorted({*left[some[0]], *set(range(elements)) - held})
        yield SetCover(elements, left, len(some) + spare), some
