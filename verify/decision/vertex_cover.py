"""VERTEX COVER: its solver, and its instances at random, in full and ever larger."""

from collections.abc import Iterator
from itertools import combinations
from random import Random

from hypothesis import strategies as st

from problems.textbook import VertexCover
from solvers.common.clock import UNLIMITED, Clock


def solve(problem: VertexCover, clock: Clock = UNLIMITED) -> list[int] | None:
    """A cover holds the busiest vertex, or else all of its neighbours."""
    pending: list[set[int]] = [set()]
    while pending:
        clock.check()
        chosen = pending.pop()
        edges = [edge for edge in problem.edges if chosen.isdisjoint(edge)]
        matched: set[int] = set()  # Edges that share no end each need a vertex of their own.
        for edge in edges:
            if matched.isdisjoint(edge):
                matched.update(edge)
        if len(chosen) + len(matched) // 2 > problem.size:
            continue
        if not edges:
            return sorted(chosen)
        ends = [end for edge in edges for end in edge]
        busiest = max(ends, key=ends.count)
        neighbours = {end for edge in edges if busiest in edge for end in edge} - {busiest}
        pending += [chosen | neighbours, chosen | {busiest}]
    return None


@st.composite
def instances(draw: st.DrawFn) -> VertexCover:
    vertices = draw(st.integers(2, 7))
    edges = [pair for pair in combinations(range(vertices), 2) if draw(st.booleans())]
    return VertexCover(vertices, edges, draw(st.integers(0, 2 * vertices // 3)))


def small_instances() -> Iterator[VertexCover]:
    for vertices in range(5):
        pairs = list(combinations(range(vertices), 2))
        for edges in (some for n in range(len(pairs) + 1) for some in combinations(pairs, n)):
            yield from (VertexCover(vertices, edges, size) for size in range(max(1, vertices)))


def of_size(size: int) -> Iterator[VertexCover]:
    """Pairs that need a vertex each, and further edges that the even vertices also cover."""
    draw = Random(size)
    edges = [[2 * i, 2 * i + 1] for i in range(size)]
    edges += [draw.sample(range(0, 2 * size, 2), 2) for _ in range(2 * size)]
    yield from (VertexCover(2 * size, edges, most) for most in (size, size - 1))
