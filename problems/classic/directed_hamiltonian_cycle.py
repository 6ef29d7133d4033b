"""DIRECTED HAMILTONIAN CYCLE: does some cycle follow the arcs, and visit each vertex exactly once?

An instance is a `Digraph`. A witness lists the vertices in order, from any start. A digraph with
fewer than two vertices has no cycle.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from random import Random
from typing import TYPE_CHECKING

from problems.classic import cycles
from problems.classic.graphs import Digraph, Vertex
from problems.classic.z3_search import search
from problems.clock import Clock
from problems.generators.graphs import drawn_edges, every_edge_set
from problems.problem import Family, Generators, Problem
from problems.views.orders import CycleView
from problems.views.view import Presentation
from problems.witnesses import ORDER, subsets

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def _solve(digraph: Digraph, clock: Clock) -> list[Vertex] | None:
    count = len(digraph.labels)
    if count < 2:
        return None
    arcs = list(dict.fromkeys(digraph.numbered().arcs))
    with search(len(arcs), clock) as values:
        cycle = cycles.one_directed_cycle(values, count, arcs)
    return None if cycle is None else [digraph.labels[v] for v in cycle]


@cache
def _strategy() -> SearchStrategy[Digraph]:
    """Half of the digraphs hold a path through all the vertices, which may or may not close."""
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> Digraph:
        vertices = draw(st.integers(3, 6))
        arcs = drawn_edges(draw, vertices, directed=True)
        if draw(st.booleans()):
            arcs += cycles.steps_of(draw(st.permutations(range(vertices))))[:-1]
        return cycles.with_links(Digraph, vertices, arcs)

    return instances()


def _small() -> Iterator[Digraph]:
    """Every digraph on up to three vertices. Then two pairs of opposite arcs, with any of four arcs
    between them: there, to give each vertex an arc in and an arc out is not enough."""
    for vertices in range(4):
        for arcs in every_edge_set(vertices, directed=True):
            yield Digraph(vertices, arcs)
    pairs = [(0, 1), (1, 0), (2, 3), (3, 2)]
    for between in subsets([(1, 2), (3, 0), (2, 1), (0, 2)]):
        yield Digraph(4, pairs + between)


def _hard(size: int) -> Iterator[tuple[Digraph, list[int] | None]]:
    return cycles.hard_graphs(Digraph, size)


def _planted(draw: Random, size: int, rules: int, _: int) -> tuple[Digraph, list[int]]:
    return cycles.planted(Digraph, draw, size, rules)


def _examples() -> tuple[Digraph, Digraph]:
    yes = Digraph(3, [(0, 1), (1, 2), (2, 0), (0, 2)])
    no = Digraph(3, [(0, 1), (1, 0), (1, 2), (2, 1)])
    return yes, no


DIRECTED_HAMILTONIAN_CYCLE = Problem.define(
    name="DIRECTED HAMILTONIAN CYCLE",
    instance_type=Digraph,
    witness_kind=ORDER,
    check=cycles.accepts,
    why_rejected=cycles.fault,
    solve=_solve,
    guesses=cycles.guesses,
    size_of=cycles.size_of,
    presentation=Presentation(
        asks=(
            "An arc leads from one vertex to another. Does some cycle along the arcs visit each "
            "vertex exactly once?"
        ),
        witness="the order of its vertices",
        view=CycleView,
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=_small,
        offered=cycles.has_three_vertices,
        families=(Family(_hard),),
        planted=_planted,
        tightened=cycles.without_a_step,
        smaller=cycles.smaller_graphs,
    ),
)
