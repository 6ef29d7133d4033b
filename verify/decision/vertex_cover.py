"""VERTEX COVER: its solver, its guesses, and its instances."""

import math
from collections.abc import Iterator
from itertools import combinations
from random import Random

from hypothesis import strategies as st

from problems.clock import UNLIMITED, Clock
from problems.textbook import VertexCover
from verify.decision.common import parts, renumbered, some_of, subsets

Case = tuple[VertexCover, list[int]]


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


def guesses(problem: VertexCover) -> Iterator[list[int]]:
    return subsets(range(problem.vertices), problem.size)


@st.composite
def instances(draw: st.DrawFn) -> VertexCover:
    vertices = draw(st.integers(2, 7))
    edges = [pair for pair in combinations(range(vertices), 2) if draw(st.booleans())]
    return VertexCover(vertices, edges, draw(st.integers(0, 2 * vertices // 3)))


def small_instances() -> Iterator[VertexCover]:
    for vertices in range(5):
        pairs = list(combinations(range(vertices), 2))
        for edges in (some for n in range(len(pairs) + 1) for some in combinations(pairs, n)):
            yield from (VertexCover(vertices, edges, size) for size in range(vertices + 1))


def hidden_cover(size: int) -> Iterator[tuple[VertexCover, list[int] | None]]:
    """Triangles, each of which needs two vertices, and edges that those vertices also cover.

    Two thirds of those edges end at a vertex outside the cover, so no degree gives the cover away.
    """
    draw = Random(size)
    label = draw.sample(range(3 * size), 3 * size)
    outside, cover = label[::3], label[1::3] + label[2::3]
    edges = [pair for i in range(size) for pair in combinations(label[3 * i : 3 * i + 3], 2)]
    wanted = int(size * (6 + math.log2(size)))  # Two triangles allow 14. Fewer are too easy.
    while len(edges := _simple(edges)) < wanted and size > 1:
        others = (draw.choice((outside, outside, cover)) for _ in range(wanted - len(edges)))
        edges += [(draw.choice(cover), draw.choice(some)) for some in others]
    yield (case := (VertexCover(3 * size, edges, 2 * size), cover))
    yield tightened(*case), None


GROWING = {"size": hidden_cover}


def _simple(edges: list[tuple[int, int]]) -> list[tuple[int, int]]:
    return list({frozenset(edge): edge for edge in edges if edge[0] != edge[1]}.values())


def planted(draw: Random, size: int, rules: int, _: int) -> Case:
    """An edge may name either end first. The size may leave room to spare."""
    cover = some_of(draw, size, min(rules, size // 2))
    ends = [(draw.choice(cover), draw.randrange(size) if i else size - 1) for i in range(rules)]
    edges = [(a, b) if draw.random() < 0.5 else (b, a) for a, b in ends]
    if size > 12:  # Two edges whose ends read alike when written together, as 1-12 and 11-2 do.
        ten = 100 if size > 120 else 10
        end = draw.randrange(ten + ten // 5, min(size, 2 * ten))
        edges, cover = [*edges, (1, end), (11, end - ten)], [*{*cover, 1, 11}]
    room = min(size, len(cover) + draw.choice((0, 0, 1, 2)))
    return VertexCover(size, _simple(edges), room), cover


def tightened(problem: VertexCover, cover: list[int]) -> VertexCover:
    return VertexCover(problem.vertices, problem.edges, max(0, len(cover) - 1))


def smaller(problem: VertexCover, cover: list[int]) -> Iterator[Case]:
    vertices, edges, spare = problem.vertices, problem.edges, problem.size - len(cover)
    yield from ((VertexCover(vertices, some, problem.size), cover) for some in parts(edges))
    for some in [*parts(cover), *[cover] * bool(spare)]:
        yield VertexCover(vertices, edges, len(some)), some
    for kept in parts(range(vertices)):
        left = [ends for edge in edges if len(ends := renumbered(edge, kept)) == 2]
        some = renumbered(cover, kept)
        yield VertexCover(len(kept), left, min(len(kept), len(some) + spare)), some
