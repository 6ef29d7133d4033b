"""From the edges that a file lists, with or without directions, to those of Up-MCLP.

A listing is known by its position in the file. It is an *arc* if its format says that it is
directed, and *one-way* if only a column does. An arc needs a matching arc back, unless the
caller accepts the loss of directions. A one-way road only gets a note.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from problems.errors import InputError, note, option
from problems.formats.cells import truth_or_none
from problems.formats.fields import Fields
from problems.formats.records import Where
from problems.network import Edge, edge_name, keyed
from problems.numbers import Number, show

_NOISE = 10**12
"""Decimals that agree to one part in this many differ only by floating-point noise."""


def undirected_edges(
    listings: list[Edge], fields: Fields, directed: bool | Sequence[bool], undirected: bool
) -> list[Edge]:
    """Drop self-loops, and make one edge of a road that is listed both ways with the same data."""
    kept = _without_loops(listings, fields.where)
    is_arc = [directed] * len(listings) if isinstance(directed, bool) else directed
    fields.convert("oneway", _is_one_way)
    is_one_way = fields["oneway"]

    # Pair the listings that are equal first, so that none is taken by one that is only alike.
    listed_ends = {(edge.source, edge.target) for edge in listings}
    two_way = [i for i, edge in kept.items() if (edge.target, edge.source) in listed_ends]
    equal = _paired(two_way, listings, is_arc, exact=True)
    paired = {*equal, *equal.values()}
    alike = _paired([i for i in two_way if i not in paired], listings, is_arc, exact=False)
    paired |= {*alike, *alike.values()}

    if two_way or any(is_arc) or any(is_one_way):
        lone = {i: edge for i, edge in kept.items() if i not in paired}
        _review_lone(lone, fields.where, is_arc, undirected)
        if not undirected:
            _note_one_way([i for i in lone if is_one_way[i]], fields.where)

    for second in equal:
        del kept[second]
    if alike:
        return _merged(kept, alike)
    return list(kept.values())


def _without_loops(listings: list[Edge], where: Where) -> dict[int, Edge]:
    kept = {i: edge for i, edge in enumerate(listings) if edge.source != edge.target}
    loops = [i for i in range(len(listings)) if i not in kept]
    if loops:
        note(f"{where(loops[0])}: dropped a self-loop ({len(loops)} in all)")
    return kept


def _is_one_way(cell: object) -> bool:
    """OpenStreetMap writes -1 for a road that is one-way against the order of its nodes."""
    return bool(truth_or_none(cell)) or str(cell) == "-1"


def _paired(
    positions: list[int], listings: list[Edge], is_arc: Sequence[bool], exact: bool
) -> dict[int, int]:
    """For each second listing of a road, the first. Its data are equal, or else just alike."""
    waiting: dict[tuple[object, ...], list[int]] = defaultdict(list)
    first_of = {}
    for position in positions:
        edge = listings[position]
        # Two listings can be paired only within a group. In an undirected file, different keys
        # say that two edges are meant.
        group = (None if is_arc[position] else edge.key, _data(edge) if exact else None)
        partners = waiting[edge.target, edge.source, group]
        for partner in reversed(partners):
            if exact or _alike_edges(edge, listings[partner]):
                partners.remove(partner)
                first_of[position] = partner
                break
        else:
            waiting[edge.source, edge.target, group].append(position)
    return first_of


def _merged(edges: dict[int, Edge], first_of: dict[int, int]) -> list[Edge]:
    """Make one edge of each pair that is alike, with the more favourable of their data."""
    # The keys are given out first, so that a solution that names either listing still fits.
    nodes = {node: 0 for edge in edges.values() for node in (edge.source, edge.target)}
    with_keys = dict(zip(edges, keyed(list(edges.values()), nodes), strict=True))
    for second, first in first_of.items():
        there = with_keys[first]
        back = with_keys.pop(second)
        length = min(there.length, back.length)
        with_keys[first] = Edge(
            there.source,
            there.target,
            length=length,
            max_upgrade=min(length, max(there.max_upgrade, back.max_upgrade)),
            cost=min(there.cost, back.cost),
            key=there.key,
            merged_keys=(there.key, back.key),
        )

    # An edge that is left without a parallel gets back the key that the file gave it, if any.
    parallels = Counter(frozenset((edge.source, edge.target)) for edge in with_keys.values())
    merged = []
    for position, edge in with_keys.items():
        if parallels[frozenset((edge.source, edge.target))] == 1:
            edge = replace(edge, key=edges[position].key)
        merged.append(edge)
    return merged


def _review_lone(
    lone: dict[int, Edge], where: Where, is_arc: Sequence[bool], undirected: bool
) -> None:
    """Refuse an arc without a partner, and note the first road whose two listings differ."""
    by_ends = {(edge.source, edge.target): edge for edge in lone.values()}
    noted = False
    for position, edge in lone.items():
        back = by_ends.get((edge.target, edge.source))
        if is_arc[position] and not undirected:
            raise InputError(
                f"{where(position)}: the graph is directed, and {_difference(edge, back)}; "
                f"pass {option('undirected', True)} to let every edge be used both ways"
            )
        if back and not is_arc[position] and edge.key is None and not noted:
            difference = _difference(edge, back)
            note(f"{where(position)}: {difference}; such pairs stay two parallel edges")
            noted = True


def _note_one_way(positions: list[int], where: Where) -> None:
    if positions:
        note(
            f"{where(positions[0])}: roads marked one-way are used both ways "
            f"({len(positions):,} in all), since Up-MCLP has no directions; "
            f"{option('undirected', True)} accepts that"
        )


def _data(edge: Edge) -> tuple[Number, Number, Number]:
    return edge.length, edge.max_upgrade, edge.cost


def _alike_edges(one: Edge, other: Edge) -> bool:
    return all(_alike(a, b) for a, b in zip(_data(one), _data(other), strict=True))


def _alike(a: Number, b: Number) -> bool:
    """Integers are taken at their word, however large."""
    if a == b:
        return True
    if a.denominator == 1 and b.denominator == 1:
        return False
    return max(a - b, b - a) * _NOISE <= max(a, b)


def _difference(edge: Edge, back: Edge | None) -> str:
    def data(listing: Edge) -> str:
        return f"({', '.join(show(number) for number in _data(listing))})"

    name = edge_name((edge.source, edge.target))
    if back is None:
        return f"{name} has no matching edge back"
    return f"{name} has (length, max_upgrade, cost) {data(edge)} one way and {data(back)} back"
