"""HAMILTONIAN CYCLE: does some cycle visit each vertex exactly once?

An instance is a `Graph`. A witness lists the vertices in order, from any start and in either
direction. A graph with fewer than three vertices has no cycle.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from random import Random
from typing import TYPE_CHECKING

from problems.classic import cycles
from problems.classic.graphs import Graph, Vertex, neighbour_sets
from problems.classic.z3_search import at_least_one, exactly, search
from problems.clock import Clock
from problems.generators.graphs import Edges, drawn_edges, every_edge_set, simple
from problems.problem import Family, Generators, Problem
from problems.views.orders import CycleView
from problems.views.view import Presentation
from problems.witnesses import ORDER

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def _solve(graph: Graph, clock: Clock) -> list[Vertex] | None:
    """The switch i says that the cycle takes the edge i - 1.

    Z3 first picks two edges at each vertex. Those make one cycle or several. If they make several,
    each of them is told to have an edge to the rest, and Z3 picks again.
    """
    count = len(graph.labels)
    if count < 3:
        return None
    edges = simple(graph.numbered().edges)
    touching: list[list[int]] = [[] for _ in range(count)]
    for switch, edge in enumerate(edges, 1):
        for end in edge:
            touching[end].append(switch)

    with search(len(edges), clock) as values:
        values.require(exactly(2, switches) for switches in touching)
        while (taken := values.true_switches()) is not None:
            found = _cycles_of(count, [edges[switch - 1] for switch in taken])
            if len(found) == 1:
                return [graph.labels[v] for v in found[0]]
            for cycle in found:
                inside = set(cycle)
                at_the_cycle = (switch for v in cycle for switch in touching[v])
                ways_out = (s for s in at_the_cycle if not inside.issuperset(edges[s - 1]))
                values.require([at_least_one(ways_out)])
    return None


def _cycles_of(count: int, edges: Edges) -> list[list[int]]:
    """Each vertex has two of these edges."""
    around = neighbour_sets(count, edges)
    found = []
    unseen = set(range(count))
    while unseen:
        cycle: list[int] = []
        onward = unseen
        while onward:
            cycle.append(min(onward))
            unseen.remove(cycle[-1])
            onward = around[cycle[-1]] & unseen
        found.append(cycle)
    return found


@cache
def _strategy() -> SearchStrategy[Graph]:
    """Half of the graphs hold a path through all the vertices, which may or may not close."""
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> Graph:
        vertices = draw(st.integers(3, 7))
        edges = drawn_edges(draw, vertices)
        if draw(st.booleans()):
            edges += cycles.steps_of(draw(st.permutations(range(vertices))))[:-1]
        return cycles.with_links(Graph, vertices, edges)

    return instances()


def _small() -> Iterator[Graph]:
    """Every graph on up to four vertices. Then two triangles, which are apart, or joined by one
    edge, or by two: there, to give each vertex two edges is not enough."""
    for vertices in range(5):
        for edges in every_edge_set(vertices):
            yield Graph(vertices, edges)
    triangles = [*cycles.steps_of([0, 1, 2]), *cycles.steps_of([3, 4, 5])]
    for between in ([], [(0, 3)], [(0, 3), (0, 4)], [(0, 3), (1, 4)]):
        yield Graph(6, triangles + between)


def _hard(size: int) -> Iterator[tuple[Graph, list[int] | None]]:
    return cycles.hard_graphs(Graph, size)


def _planted(draw: Random, size: int, rules: int, _: int) -> tuple[Graph, list[int]]:
    return cycles.planted(Graph, draw, size, rules)


def _examples() -> tuple[Graph, Graph]:
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (0, 2)]
    return Graph(5, [*edges, (4, 0)]), Graph(5, [*edges, (4, 2)])


HAMILTONIAN_CYCLE = Problem.define(
    name="HAMILTONIAN CYCLE",
    instance_type=Graph,
    witness_kind=ORDER,
    check=cycles.accepts,
    why_rejected=cycles.fault,
    solve=_solve,
    guesses=cycles.guesses,
    size_of=cycles.size_of,
    presentation=Presentation(
        asks="Does some cycle along the edges of a graph visit each vertex exactly once?",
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
