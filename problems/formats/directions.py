"""Files often list a road once for each direction. The model's edges have none."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from problems.errors import InputError, note, option
from problems.network import Edge, edge_name, keyed
from problems.numbers import Number, show

_NOISE = 10**12
"""Decimals that agree to one part in this many differ only by floating-point noise."""


def merge_directions(
    edges: list[Edge],
    where: Callable[[int], str],
    directed: Sequence[bool],
    one_way: Sequence[bool],
    undirected: bool,
) -> list[Edge]:
    """Make one edge of a road that is listed both ways with the same data.

    An edge is `directed` if its format says so, and `one_way` if only a column does.
    """
    listed = {(edge.source, edge.target) for edge in edges}
    two_way = [i for i, edge in enumerate(edges) if (edge.target, edge.source) in listed]

    def group(i: int, exact: bool, backwards: bool = False) -> tuple[object, ...]:
        # In an undirected file, different keys say that two edges are meant.
        e = edges[i]
        ends = (e.target, e.source) if backwards else (e.source, e.target)
        return *ends, None if directed[i] else e.key, exact and _data(e)

    def pair_up(candidates: list[int], exact: bool) -> dict[int, int]:
        """For each second listing, the first."""
        waiting: dict[tuple[object, ...], list[int]] = defaultdict(list)
        pairs = {}
        for i in candidates:
            partners = waiting[group(i, exact, backwards=True)]
            fits = (
                j
                for j in reversed(partners)
                if exact or all(map(_alike, _data(edges[i]), _data(edges[j])))
            )
            if (j := next(fits, None)) is None:
                waiting[group(i, exact)].append(i)
            else:
                partners.remove(j)
                pairs[i] = j
        return pairs

    same = pair_up(two_way, exact=True)
    matched = {*same, *same.values()}
    alike = pair_up([i for i in two_way if i not in matched], exact=False)
    matched |= {*alike, *alike.values()}
    if two_way or any(directed) or any(one_way):
        lone = [i for i in range(len(edges)) if i not in matched]
        _remark_on(lone, edges, where, directed, undirected)
        if not undirected and (marked := [i for i in lone if one_way[i]]):
            note(
                f"{where(marked[0])}: roads marked one-way are used both ways ({len(marked):,} in "
                f"all), since Up-MCLP has no directions; {option('undirected', True)} accepts that"
            )
    kept = [i for i in range(len(edges)) if i not in same] if same else range(len(edges))
    return _without_noise({i: edges[i] for i in kept}, alike) if alike else [edges[i] for i in kept]


def _without_noise(edges: dict[int, Edge], twins: dict[int, int]) -> list[Edge]:
    """The keys are given out first, so that a solution that names either twin still fits."""
    ends = {node: 0 for edge in edges.values() for node in (edge.source, edge.target)}
    named = dict(zip(edges, keyed(list(edges.values()), ends), strict=True))
    for second, first in twins.items():
        a, b = named[first], named.pop(second)
        length = min(a.length, b.length)
        bound = min(length, max(a.max_upgrade, b.max_upgrade))
        named[first] = Edge(
            a.source, a.target, length, bound, min(a.cost, b.cost), a.key, (a.key, b.key)
        )
    listings: dict[frozenset[object], int] = defaultdict(int)
    for edge in named.values():
        listings[frozenset((edge.source, edge.target))] += 1
    return [
        replace(edge, key=edges[i].key)
        if listings[frozenset((edge.source, edge.target))] == 1
        else edge
        for i, edge in named.items()
    ]


def _remark_on(
    lone: list[int],
    edges: list[Edge],
    where: Callable[[int], str],
    directed: Sequence[bool],
    undirected: bool,
) -> None:
    by_ends = {(edges[i].source, edges[i].target): edges[i] for i in lone}
    noted = False
    for i in lone:
        edge = edges[i]
        back = by_ends.get((edge.target, edge.source))
        if directed[i] and not undirected:
            raise InputError(
                f"{where(i)}: the graph is directed, and {_difference(edge, back)}; "
                f"pass {option('undirected', True)} to let every edge be used both ways"
            )
        if back and not directed[i] and edge.key is None and not noted:
            note(f"{where(i)}: {_difference(edge, back)}; such pairs stay two parallel edges")
            noted = True


def _data(edge: Edge) -> tuple[Number, Number, Number]:
    return edge.length, edge.max_upgrade, edge.cost


def _alike(a: Number, b: Number) -> bool:
    return a == b or (
        a.denominator * b.denominator > 1 and (max(a, b) - min(a, b)) * _NOISE <= max(a, b)
    )


def _difference(edge: Edge, back: Edge | None) -> str:
    def data(e: Edge) -> str:
        return f"({', '.join(map(show, _data(e)))})"

    name = edge_name((edge.source, edge.target))
    if back is None:
        return f"{name} has no matching edge back"
    return f"{name} has (length, max_upgrade, cost) {data(edge)} one way and {data(back)} back"
