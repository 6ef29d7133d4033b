"""CLIQUE. A witness lists the chosen vertices."""

from __future__ import annotations

import math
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
from problems.generators.draws import some_of
from problems.generators.graphs import drawn_edges, random_pairs, scrambled
from problems.problem import Family, Generators, Problem
from problems.views.vertex_sets import VertexSetView, edges_inside
from problems.views.view import Presentation

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@dataclass(frozen=True, repr=False)
class Clique(GraphWithSize, Question, Immutable):
    """CLIQUE: are there at least `size` vertices of which every two are joined?

    >>> Clique(3, [(0, 1)], size=2).fault([0, 2])
    'the edge 0-2 is missing'
    """

    wants_many = True

    def fault(self, witness: Any) -> str | None:
        if fault := self.choice_fault(witness):
            return fault
        edges = set(self.edges)
        for a, b in combinations(witness, 2):
            if (a, b) not in edges and (b, a) not in edges:
                return f"the edge {self.link_in_words(a, b)} is missing"
        return None


def _solve(graph: Clique, clock: Clock) -> Collection[Vertex] | None:
    """Grow a clique by one vertex at a time, for as long as a colouring leaves it hope.

    A clique has at most one vertex of each colour. So if it lacks k vertices, it needs one whose
    colour is the k-th or a later one, and only those are tried.
    """
    around = neighbour_sets(len(graph.labels), graph.numbered().edges)
    # Each branch has its clique, and the vertices that are joined to all of that.
    pending: list[tuple[list[int], set[int]]] = [([], set(range(len(around))))]
    while pending:
        clock.check()
        clique, candidates = pending.pop()
        lacking = graph.size - len(clique)
        if not candidates and lacking <= 0:
            return vertex_sets.with_labels(graph, clique)
        earlier: set[int] = set()
        for colour, vertices in enumerate(_colour_classes(candidates, around), 1):
            for v in vertices:
                if colour >= lacking:
                    pending.append(([*clique, v], earlier & around[v]))
                earlier.add(v)
    return None


def _colour_classes(vertices: set[int], around: list[set[int]]) -> list[list[int]]:
    """Each vertex takes the first colour that none of its neighbours has."""
    classes: list[list[int]] = []
    for v in sorted(vertices):
        for members in classes:
            if around[v].isdisjoint(members):
                members.append(v)
                break
        else:
            classes.append([v])
    return classes


def _guesses(graph: Clique) -> Iterator[list[Vertex]]:
    return vertex_sets.pairwise_sets(graph, joined=True)


@cache
def _strategy() -> SearchStrategy[Clique]:
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> Clique:
        vertices = draw(st.integers(2, 7))
        size = draw(st.integers(1, min(vertices, 4)))
        return Clique(vertices, drawn_edges(draw, vertices), size)

    return instances()


def _small() -> Iterator[Clique]:
    return vertex_sets.every_small(Clique)


def _hidden_clique(size: int) -> Iterator[tuple[Clique, Collection[int] | None]]:
    """Groups of three with no edge inside, so a clique has at most one of each. Most other pairs
    are joined, and among them all the pairs of a hidden clique."""
    draw = Random(size)
    label = draw.sample(range(3 * size), 3 * size)
    missing = min(0.5, 2 / size)
    edges = [
        (label[a], label[b])
        for a, b in combinations(range(3 * size), 2)
        if a // 3 != b // 3 and (a % 3 == b % 3 == 0 or draw.random() > missing)
    ]
    yield Clique(3 * size, edges, size), label[::3]
    yield Clique(3 * size, edges, size + 1), None


def _planted(draw: Random, size: int, rules: int, _: int) -> tuple[Clique, list[int]]:
    """The clique has about as many edges as the rest. The size may leave some slack."""
    chosen = some_of(draw, size, 1 + math.isqrt(2 * rules))
    edges = scrambled(draw, [*combinations(chosen, 2), *random_pairs(draw, size, rules)])
    slack = draw.choice((0, 0, 1, 2))
    return Clique(size, edges, max(1, len(chosen) - slack)), chosen


def _examples() -> tuple[Clique, Clique]:
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (0, 2)]
    return Clique(5, edges, size=3), Clique(5, edges, size=4)


CLIQUE = Problem.define(
    name="CLIQUE",
    instance_type=Clique,
    witness_kind=vertex_sets.VERTEX_SET,
    check=Clique.accepts,
    why_rejected=Clique.fault,
    solve=_solve,
    guesses=_guesses,
    size_of=vertex_sets.size_of,
    presentation=Presentation(
        asks=(
            "Does a graph have at least k vertices of which every two are joined by an edge? The "
            "number k is called the size."
        ),
        witness="such a set of vertices",
        view=partial(VertexSetView, edges_inside),
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=_small,
        offered=vertex_sets.has_a_textbook_size,
        families=(Family(_hidden_clique),),
        planted=_planted,
        tightened=vertex_sets.just_beyond,
        smaller=vertex_sets.smaller_graphs,
    ),
)
