"""INDEPENDENT SET. A witness lists the chosen vertices."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations
from random import Random
from typing import TYPE_CHECKING, Any

from problems.classic import vertex_sets
from problems.classic.graphs import GraphWithSize, Vertex, neighbour_sets
from problems.classic.question import Question
from problems.clock import Clock
from problems.frozen import Immutable
from problems.generators.graphs import drawn_edges, random_pairs, scrambled
from problems.problem import Family, Generators, Problem
from problems.views.vertex_sets import VertexSetView, first_edge_inside
from problems.views.view import Presentation

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@dataclass(frozen=True, repr=False)
class IndependentSet(GraphWithSize, Question, Immutable):
    """INDEPENDENT SET: are there at least `size` vertices of which no two are joined?

    >>> IndependentSet(3, [(0, 1)], size=2).fault([0, 1])
    'it chooses both ends of the edge 0-1'
    """

    wants_many = True

    def fault(self, witness: Any) -> str | None:
        if fault := self.choice_fault(witness):
            return fault
        chosen = set(witness)
        for a, b in self.edges:
            if a in chosen and b in chosen:
                return f"it chooses both ends of the edge {self.link_in_words(a, b)}"
        return None


def _solve(graph: IndependentSet, clock: Clock) -> Collection[Vertex] | None:
    """Take a vertex with the fewest neighbours, or else one of those neighbours.

    A set that has none of them could take that vertex too, so nothing is lost.
    """
    around = neighbour_sets(len(graph.labels), graph.numbered().edges)
    # Each branch has its chosen vertices, and those that are still free to be chosen.
    pending: list[tuple[list[int], set[int]]] = [([], set(range(len(around))))]
    while pending:
        clock.check()
        chosen, free = pending.pop()
        if len(chosen) + _count_of_cliques(free, around) < graph.size:
            continue
        if not free:
            return vertex_sets.with_labels(graph, chosen)
        loneliest = min(free, key=lambda v: (len(around[v] & free), v))
        near = around[loneliest] & free
        # If its neighbours are all joined, it can stand in for whichever of them is chosen.
        is_enough = all(near - {v} <= around[v] for v in near)
        options = [loneliest] if is_enough else [loneliest, *sorted(near)]
        # An option that has been tried is left out of the later ones.
        for place, v in reversed(list(enumerate(options))):
            pending.append(([*chosen, v], free - around[v] - set(options[: place + 1])))
    return None


def _count_of_cliques(vertices: set[int], around: list[set[int]]) -> int:
    """Split the vertices into cliques. An independent set has at most one vertex of each."""
    left = set(vertices)
    count = 0
    while left:
        count += 1
        candidates = left
        while candidates:
            v = min(candidates)
            left.remove(v)
            candidates = candidates & around[v]
    return count


def _guesses(graph: IndependentSet) -> Iterator[list[Vertex]]:
    return vertex_sets.pairwise_sets(graph, joined=False)


@cache
def _strategy() -> SearchStrategy[IndependentSet]:
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> IndependentSet:
        vertices = draw(st.integers(2, 7))
        return IndependentSet(vertices, drawn_edges(draw, vertices), draw(st.integers(1, vertices)))

    return instances()


def _small() -> Iterator[IndependentSet]:
    return vertex_sets.every_small(IndependentSet)


def _hidden_set(size: int) -> Iterator[tuple[IndependentSet, Collection[int] | None]]:
    """Triangles, each of which gives at most one vertex, and edges that spare one of each.

    Two thirds of those edges end at a vertex of the hidden set, so no degree gives that away.
    """
    draw = Random(size)
    label = draw.sample(range(3 * size), 3 * size)
    hidden = label[::3]
    triangles = [pair for i in range(size) for pair in combinations(label[3 * i : 3 * i + 3], 2)]
    rest = label[1::3] + label[2::3]
    sides = (hidden, hidden, rest)
    others = [(draw.choice(rest), draw.choice(draw.choice(sides))) for _ in range(6 * size)]
    edges = scrambled(draw, triangles + others)
    yield IndependentSet(3 * size, edges, size), hidden
    yield IndependentSet(3 * size, edges, size + 1), None


def _planted(draw: Random, size: int, rules: int, _: int) -> tuple[IndependentSet, list[int]]:
    """No vertex can be added to the witness. The size may leave some slack."""
    edges = scrambled(draw, random_pairs(draw, size, rules))
    chosen = vertex_sets.greedy_choice(draw, size, edges)
    slack = draw.choice((0, 0, 1, 2))
    return IndependentSet(size, edges, max(1, len(chosen) - slack)), chosen


def _examples() -> tuple[IndependentSet, IndependentSet]:
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (1, 3)]
    return IndependentSet(5, edges, size=3), IndependentSet(5, edges, size=4)


INDEPENDENT_SET = Problem.define(
    name="INDEPENDENT SET",
    instance_type=IndependentSet,
    witness_kind=vertex_sets.VERTEX_SET,
    check=IndependentSet.accepts,
    why_rejected=IndependentSet.fault,
    solve=_solve,
    guesses=_guesses,
    size_of=vertex_sets.size_of,
    presentation=Presentation(
        asks=(
            "Does a graph have at least k vertices of which no two are joined by an edge? The "
            "number k is called the size."
        ),
        witness="such a set of vertices",
        view=partial(VertexSetView, first_edge_inside),
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=_small,
        offered=vertex_sets.has_a_textbook_size,
        families=(Family(_hidden_set),),
        planted=_planted,
        tightened=vertex_sets.just_beyond,
        smaller=vertex_sets.smaller_graphs,
    ),
)
