"""Lists of edges on the vertices 0, 1, ..., for the generators of the textbook problems."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, permutations
from random import Random
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from hypothesis.strategies import DrawFn

Edges: TypeAlias = list[tuple[int, int]]


def _all_pairs(vertices: int, directed: bool) -> Edges:
    pairs = permutations(range(vertices), 2) if directed else combinations(range(vertices), 2)
    return list(pairs)


def every_edge_set(vertices: int, *, directed: bool = False) -> Iterator[Edges]:
    """Those with the fewest edges come first."""
    pairs = _all_pairs(vertices, directed)
    for count in range(len(pairs) + 1):
        yield from map(list, combinations(pairs, count))


def drawn_edges(draw: DrawFn, vertices: int, *, directed: bool = False) -> Edges:
    """Hypothesis decides on each pair, so that it can shrink a graph edge by edge."""
    from hypothesis import strategies as st

    coin = st.booleans()
    return [pair for pair in _all_pairs(vertices, directed) if draw(coin)]


def random_pairs(draw: Random, vertices: int, count: int) -> Edges:
    """With loops and repetitions. The first has the last vertex, where faults gather."""
    return [
        (draw.randrange(vertices), draw.randrange(vertices) if i else vertices - 1)
        for i in range(count)
    ]


def simple(edges: Iterable[tuple[int, int]]) -> Edges:
    """Without loops and without repetitions."""
    return list({frozenset(edge): edge for edge in edges if edge[0] != edge[1]}.values())


def scrambled(draw: Random, edges: Iterable[tuple[int, int]]) -> Edges:
    """A simple graph, whose edges come in any order and name either end first."""
    turned = [(a, b) if draw.random() < 0.5 else (b, a) for a, b in simple(edges)]
    draw.shuffle(turned)
    return turned


def induced(edges: Iterable[Sequence[int]], kept: Sequence[int]) -> Edges:
    """The edges between the kept vertices, which are numbered anew."""
    number = {vertex: i for i, vertex in enumerate(kept)}
    return [(number[a], number[b]) for a, b in edges if a in number and b in number]
