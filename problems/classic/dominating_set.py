"""DOMINATING SET. A witness lists the chosen vertices."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache, partial
from random import Random
from typing import TYPE_CHECKING, Any

from problems.classic import vertex_sets
from problems.classic.graphs import GraphWithSize, Vertex, neighbour_sets
from problems.classic.question import Question
from problems.clock import Clock
from problems.frozen import Immutable
from problems.generators.graphs import drawn_edges, random_pairs, scrambled
from problems.in_full import in_full
from problems.problem import Family, Generators, Problem
from problems.views.vertex_sets import VertexSetView, first_vertex_undominated
from problems.views.view import Presentation

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@dataclass(frozen=True, repr=False)
class DominatingSet(GraphWithSize, Question, Immutable):
    """DOMINATING SET: can at most `size` vertices be chosen, so that each other vertex is joined
    to a chosen one? A chosen vertex *dominates* itself and its neighbours.

    >>> DominatingSet(3, [(0, 1)], size=2).fault([0])
    'the vertex 2 is not chosen, and has no chosen neighbour'
    """

    def fault(self, witness: Any) -> str | None:
        if fault := self.choice_fault(witness):
            return fault
        chosen = set(witness)
        dominated = set(chosen)
        for edge in self.edges:
            if not chosen.isdisjoint(edge):
                dominated.update(edge)
        for vertex in self.labels:
            if vertex not in dominated:
                return f"the vertex {in_full(vertex)} is not chosen, and has no chosen neighbour"
        return None


def _solve(graph: DominatingSet, clock: Clock) -> Collection[Vertex] | None:
    """Take the undominated vertex that the fewest could dominate, and try each of those."""
    count = len(graph.labels)
    reach = [near | {v} for v, near in enumerate(neighbour_sets(count, graph.numbered().edges))]
    # Each branch has its chosen vertices, the undominated ones, and those that it may not choose.
    pending: list[tuple[list[int], set[int], set[int]]] = [([], set(range(count)), set())]
    while pending:
        clock.check()
        chosen, waiting, barred = pending.pop()
        options = sorted((reach[v] - barred for v in sorted(waiting)), key=len)
        if len(chosen) + _count_of_disjoint(options) > graph.size:
            continue
        if not waiting:
            return vertex_sets.with_labels(graph, chosen)
        tried: list[int] = []
        branches = []
        for v in sorted(options[0], key=lambda v: (-len(reach[v] & waiting), v)):
            gain = reach[v] & waiting
            # A vertex is no use if one that was tried would dominate all that it does.
            if not any(gain <= reach[other] for other in tried):
                branches.append(([*chosen, v], waiting - gain, barred.union(tried)))
            tried.append(v)
        pending += reversed(branches)
    return None


def _count_of_disjoint(options: list[set[int]]) -> int:
    """Vertices that have no option in common each need a chosen vertex of their own."""
    count = 0
    spoken_for: set[int] = set()
    for vertices in options:
        if spoken_for.isdisjoint(vertices):
            count += 1
            spoken_for |= vertices
    return count


@cache
def _strategy() -> SearchStrategy[DominatingSet]:
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> DominatingSet:
        vertices = draw(st.integers(2, 7))
        size = draw(st.integers(1, (vertices + 1) // 2))
        return DominatingSet(vertices, drawn_edges(draw, vertices), size)

    return instances()


def _small() -> Iterator[DominatingSet]:
    return vertex_sets.every_small(DominatingSet)


def _hidden_centres(size: int) -> Iterator[tuple[DominatingSet, Collection[int] | None]]:
    """Triangles, each with a corner that has no other edge, and so each needs a vertex of its own.
    The further vertices are each joined to three corners, of which one is in the witness."""
    draw = Random(size)
    label = draw.sample(range(7 * size), 7 * size)
    hidden = label[:size]
    rivals = label[size : 2 * size]
    edges = []
    for centre, rival, lone in zip(hidden, rivals, label[2 * size : 3 * size], strict=True):
        edges += [(centre, rival), (centre, lone), (rival, lone)]
    for further in label[3 * size :]:
        corners = (draw.choice(hidden), draw.choice(rivals), draw.choice(hidden + rivals))
        edges += [(further, corner) for corner in corners]
    edges = scrambled(draw, edges)
    yield DominatingSet(7 * size, edges, size), hidden
    if size > 1:
        yield DominatingSet(7 * size, edges, size - 1), None


def _planted(draw: Random, size: int, rules: int, _: int) -> tuple[DominatingSet, list[int]]:
    """The size may leave some slack."""
    edges = scrambled(draw, random_pairs(draw, size, rules))
    chosen = vertex_sets.greedy_choice(draw, size, edges)
    slack = draw.choice((0, 0, 1, 2))
    return DominatingSet(size, edges, min(size, len(chosen) + slack)), chosen


def _examples() -> tuple[DominatingSet, DominatingSet]:
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (0, 2)]
    return DominatingSet(5, edges, size=2), DominatingSet(5, edges, size=1)


DOMINATING_SET = Problem.define(
    name="DOMINATING SET",
    instance_type=DominatingSet,
    witness_kind=vertex_sets.VERTEX_SET,
    check=DominatingSet.accepts,
    why_rejected=DominatingSet.fault,
    solve=_solve,
    guesses=vertex_sets.at_most_size,
    size_of=vertex_sets.size_of,
    presentation=Presentation(
        asks=(
            "A vertex dominates itself and its neighbours. Does a graph have at most k vertices "
            "that dominate all the others? The number k is called the size."
        ),
        witness="such a set of vertices",
        view=partial(VertexSetView, first_vertex_undominated),
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=_small,
        offered=vertex_sets.has_a_textbook_size,
        families=(Family(_hidden_centres),),
        planted=_planted,
        tightened=vertex_sets.just_beyond,
        smaller=vertex_sets.smaller_graphs,
    ),
)
