"""VERTEX COVER. A witness lists the chosen vertices."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations
from random import Random
from typing import TYPE_CHECKING, Any, TypeAlias

from problems.classic import vertex_sets
from problems.classic.graphs import GraphWithSize, Vertex
from problems.classic.question import Question
from problems.clock import Clock
from problems.frozen import Immutable
from problems.generators.draws import some_of
from problems.generators.graphs import drawn_edges, simple
from problems.problem import Family, Generators, Problem
from problems.views.vertex_sets import VertexSetView, first_edge_untouched
from problems.views.view import Presentation

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@dataclass(frozen=True, repr=False)
class VertexCover(GraphWithSize, Question, Immutable):
    """VERTEX COVER: do at most `size` of the vertices touch every edge?

    >>> VertexCover(3, [(0, 1), (1, 2)], size=1).fault([0])
    'it chooses neither end of the edge 1-2'
    """

    def fault(self, witness: Any) -> str | None:
        if fault := self.choice_fault(witness):
            return fault
        chosen = set(witness)
        for a, b in self.edges:
            if a not in chosen and b not in chosen:
                return f"it chooses neither end of the edge {self.link_in_words(a, b)}"
        return None


_Solved: TypeAlias = tuple[VertexCover, Collection[int]]


def _solve(problem: VertexCover, clock: Clock) -> Collection[Vertex] | None:
    """A cover holds the busiest vertex, or else all of its neighbours."""
    all_edges = problem.numbered().edges
    pending: list[set[int]] = [set()]
    while pending:
        clock.check()
        chosen = pending.pop()
        edges = [edge for edge in all_edges if chosen.isdisjoint(edge)]
        matched: set[int] = set()  # Edges that share no end each need a vertex of their own.
        for edge in edges:
            if matched.isdisjoint(edge):
                matched.update(edge)
        if len(chosen) + len(matched) // 2 > problem.size:
            continue
        if not edges:
            return vertex_sets.with_labels(problem, chosen)
        ends = [end for edge in edges for end in edge]
        busiest = max(ends, key=ends.count)
        neighbours = {end for edge in edges if busiest in edge for end in edge} - {busiest}
        pending += [chosen | neighbours, chosen | {busiest}]
    return None


@cache
def _strategy() -> SearchStrategy[VertexCover]:
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> VertexCover:
        vertices = draw(st.integers(2, 7))
        edges = drawn_edges(draw, vertices)
        return VertexCover(vertices, edges, size=draw(st.integers(1, 2 * vertices // 3)))

    return instances()


def _small() -> Iterator[VertexCover]:
    return vertex_sets.every_small(VertexCover)


def hidden_cover(size: int) -> Iterator[tuple[VertexCover, Collection[int] | None]]:
    """Triangles, each of which needs two vertices, and edges that those vertices also cover.

    Two thirds of those edges end at a vertex outside the cover, so no degree gives the cover away.
    """
    draw = Random(size)
    label = draw.sample(range(3 * size), 3 * size)
    outside = label[::3]
    cover = label[1::3] + label[2::3]
    edges = [pair for i in range(size) for pair in combinations(label[3 * i : 3 * i + 3], 2)]
    wanted = int(size * (6 + math.log2(size)))  # Two triangles allow 14. Fewer are too easy.
    while len(edges) < wanted and size > 1:
        for _ in range(wanted - len(edges)):
            other_side = draw.choice((outside, outside, cover))
            edges.append((draw.choice(cover), draw.choice(other_side)))
        edges = simple(edges)
    yield VertexCover(3 * size, edges, 2 * size), cover
    yield VertexCover(3 * size, edges, 2 * size - 1), None


def _planted(draw: Random, size: int, rules: int, _: int) -> _Solved:
    """An edge may name either end first. The size may leave some slack."""
    cover = some_of(draw, size, min(rules, size // 2))
    # The first edge has the last vertex, where faults gather.
    ends = [(draw.choice(cover), draw.randrange(size) if i else size - 1) for i in range(rules)]
    edges = [(a, b) if draw.random() < 0.5 else (b, a) for a, b in ends]
    if size > 12:  # Two edges whose ends read alike when written together, as 1-12 and 11-2 do.
        ten = 100 if size > 120 else 10
        end = draw.randrange(ten + ten // 5, min(size, 2 * ten))
        edges += [(1, end), (11, end - ten)]
        cover = list({*cover, 1, 11})
    slack = draw.choice((0, 0, 1, 2))
    return VertexCover(size, simple(edges), min(size, len(cover) + slack)), cover


def _examples() -> tuple[VertexCover, VertexCover]:
    edges = [(0, 1), (1, 2), (2, 3), (0, 2)]
    return VertexCover(5, edges, size=2), VertexCover(5, edges, size=1)


VERTEX_COVER = Problem.define(
    name="VERTEX COVER",
    instance_type=VertexCover,
    witness_kind=vertex_sets.VERTEX_SET,
    check=VertexCover.accepts,
    why_rejected=VertexCover.fault,
    solve=_solve,
    guesses=vertex_sets.at_most_size,
    size_of=vertex_sets.size_of,
    presentation=Presentation(
        asks=(
            "Does a graph have at most k vertices that touch every edge? The number k is called "
            "the size."
        ),
        witness="such a set of vertices, a cover",
        view=partial(VertexSetView, first_edge_untouched),
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=_small,
        offered=vertex_sets.has_a_textbook_size,
        families=(Family(hidden_cover),),
        planted=_planted,
        tightened=vertex_sets.just_beyond,
        smaller=vertex_sets.smaller_graphs,
    ),
)
