"""Networks near a given one: simpler ones, to shrink it; and a random one, to search from it.

What they give may have left the family, so a caller passes it through `Networks.fitted`.
"""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any, NamedTuple

from problems.errors import InputError
from problems.generators.networks import with_edges, with_lengths_times
from problems.generators.shrinking import parts
from problems.network import Edge, Instance, Node
from problems.numbers import Number, common_unit, ratio
from problems.shape import shape_of

_Change = Callable[[Number], Number]
_LENGTHS = ("length", "max_upgrade")


class _Place(NamedTuple):
    """Some numbers of a network, which change together."""

    nodes: Collection[Node] = ()
    """Those whose weights change."""
    edges: Collection[int] = ()
    """The positions of those whose `fields` change."""
    fields: Collection[str] = ()
    limits: Collection[str] = ()
    """Any of "radius" and "budget"."""


def complexity(instance: Instance) -> tuple[Number, ...]:
    """Lower is simpler."""
    on_edges = [x for e in instance.edges for x in (e.length, e.max_upgrade, e.cost)]
    numbers = [*instance.weights.values(), *on_edges, instance.radius, instance.budget]
    return (
        len(instance.weights),
        len(instance.edges),
        zeros_beyond_the_paper(instance),
        instance.facilities,
        sum(number.denominator for number in numbers),
        sum(number.numerator for number in numbers),
    )


def zeros_beyond_the_paper(instance: Instance) -> int:
    """It has no radius of 0 and no edge that can shrink to nothing, so an example is more
    convincing without those."""
    return [instance.radius, *(e.length - e.max_upgrade for e in instance.edges)].count(0)


def simpler(instance: Instance) -> Iterator[Instance]:
    """The boldest first. Not every one is lower by `complexity`."""
    nodes = list(instance.weights)
    for kept in parts(nodes):
        yield _on_nodes(instance, kept)
    for edge in instance.edges:
        yield _contracted(instance, edge)
        yield _contracted(instance, edge, adding_weights=True)
        yield replace(instance, edges=[other for other in instance.edges if other is not edge])
    if instance.facilities > 1:
        yield replace(instance, facilities=1)
        yield replace(instance, facilities=instance.facilities - 1)
        for node in nodes:
            fewer = replace(instance, facilities=instance.facilities - 1)
            yield _on_nodes(fewer, [other for other in nodes if other != node])
    yield _in_whole_units(instance)
    for change in _LOWERINGS:
        for place in _places(instance):
            with suppress(InputError):
                yield _changed(instance, place, change)


def _less_a_share(share: int, number: Number) -> Number:
    return math.ceil(number * Fraction(share - 1, share))


_LOWERINGS: tuple[_Change, ...] = (
    lambda _: 0,
    lambda number: min(number, 1),
    lambda number: min(number, 2),
    lambda number: number // 2**16,
    lambda number: number // 2,
    *(partial(_less_a_share, share) for share in (2, 8, 64)),
    lambda number: math.ceil(number) - 1,
)


def mutated(draw: Random, instance: Instance, most_nodes: int) -> Instance:
    """With one or two small changes. Its numbers stay whole, and its nodes are 0, 1 and so on."""
    for _ in range(draw.choice((1, 1, 2))):
        with suppress(InputError):
            instance = _changed_once(draw, instance, most_nodes)
    return instance


def _changed_once(draw: Random, instance: Instance, most_nodes: int) -> Instance:
    """Four times in five, it is the numbers at one place that change."""
    chance = draw.random()
    if chance < 0.06 and instance.edges:
        return _contracted(instance, draw.choice(instance.edges))
    if chance < 0.12 and instance.edges and len(instance.weights) < most_nodes:
        return _with_a_leaf(draw, instance)
    if chance < 0.15:
        return replace(instance, facilities=instance.facilities + draw.choice((-1, 1)))
    if chance < 0.2:
        return _doubled_but_for(draw.choice(list(instance.weights)), instance)
    small = draw.randint(0, 4)
    changes: tuple[_Change, ...] = (
        lambda number: number + 1,
        lambda number: number - 1,
        lambda number: 2 * number,
        lambda number: number // 2,
        lambda number: number + 1 + number // 8,
        lambda number: number - 1 - number // 8,
        lambda _: small,
    )
    place = draw.choice(list(_places(instance)))
    return _changed(instance, place, draw.choice(changes))


def _places(instance: Instance) -> Iterator[_Place]:
    """First the numbers that must change together to keep a network's character; then each."""
    every_edge = range(len(instance.edges))
    yield _Place(nodes=instance.weights)
    yield _Place(edges=every_edge, fields=_LENGTHS, limits=["radius", "budget"])
    yield _Place(edges=every_edge, fields=["length"], limits=["radius"])
    yield _Place(edges=every_edge, fields=["cost"], limits=["budget"])
    yield _Place(edges=every_edge, fields=["max_upgrade"])
    yield _Place(limits=["radius"])
    yield _Place(limits=["budget"])
    for node in instance.weights:
        yield _Place(nodes=[node])
    for edge in every_edge:
        for fields in (_LENGTHS, ["cost"]):
            yield _Place(edges=[edge], fields=fields, limits=["budget"])
        for fields in (_LENGTHS, ["length"], ["max_upgrade"], ["cost"]):
            yield _Place(edges=[edge], fields=fields)


def _changed(instance: Instance, place: _Place, change: _Change) -> Instance:
    """Raises InputError if that breaks a rule, as a bound above its edge's length does."""

    def new_values(owner: Edge | Instance, names: Collection[str]) -> dict[str, Any]:
        return {name: change(getattr(owner, name)) for name in names}

    weights = {v: change(w) if v in place.nodes else w for v, w in instance.weights.items()}
    edges = list(instance.edges)
    for position in place.edges:
        edges[position] = replace(edges[position], **new_values(edges[position], place.fields))
    return replace(instance, weights=weights, edges=edges, **new_values(instance, place.limits))


def _on_nodes(instance: Instance, nodes: Sequence[Node]) -> Instance:
    """Only these stay. They are numbered from 0, in this order."""
    number = {node: position for position, node in enumerate(nodes)}
    weights: dict[Node, Number] = {number[node]: instance.weights[node] for node in nodes}
    edges = [
        replace(edge, source=number[edge.source], target=number[edge.target])
        for edge in instance.edges
        if edge.source in number and edge.target in number
    ]
    facilities = min(instance.facilities, len(weights))
    return Instance(weights, edges, instance.radius, instance.budget, facilities)


def _contracted(instance: Instance, edge: Edge, adding_weights: bool = False) -> Instance:
    """The edge's lighter end is gone. The other end has its edges, and perhaps its weight."""
    gone, kept = sorted((edge.source, edge.target), key=instance.weights.__getitem__)
    moved = {gone: kept}
    edges = [
        replace(e, source=moved.get(e.source, e.source), target=moved.get(e.target, e.target))
        for e in instance.edges
        if {e.source, e.target} != {gone, kept}
    ]
    weights = dict(instance.weights)
    if adding_weights:
        weights[kept] += weights[gone]
    others = [node for node in weights if node != gone]
    return _on_nodes(replace(instance, weights=weights, edges=edges), others)


def _with_a_leaf(draw: Random, instance: Instance) -> Instance:
    """A copy of some edge, with a copy of one of its ends. It hangs from either end."""
    model = draw.choice(instance.edges)
    leaf = len(instance.weights)
    parent, twin = draw.sample((model.source, model.target), 2)
    return replace(
        instance,
        weights={**instance.weights, leaf: instance.weights[twin]},
        edges=[*instance.edges, replace(model, source=parent, target=leaf)],
    )


def _doubled_but_for(node: Node, instance: Instance) -> Instance:
    """The node's weight and its edges' costs become half as much, beside all others.

    A worst case often has one part that is tiny beside the rest. No change of one number leads
    there, since the rest must stay in proportion.
    """

    def dearer(edge: Edge) -> Edge:
        return edge if node in (edge.source, edge.target) else replace(edge, cost=2 * edge.cost)

    weights = {v: weight if v == node else 2 * weight for v, weight in instance.weights.items()}
    return replace(with_edges(instance, dearer), weights=weights, budget=2 * instance.budget)


def _in_whole_units(instance: Instance) -> Instance:
    """The same instance, in the largest units that make its lengths, costs and weights whole."""
    lengths = (x for edge in instance.edges for x in (edge.length, edge.max_upgrade))
    scaled = with_lengths_times(instance, ratio(1, common_unit([instance.radius, *lengths])))
    cost_unit = common_unit(edge.cost for edge in instance.edges)
    weight_unit = common_unit(instance.weights.values())
    return replace(
        with_edges(scaled, lambda edge: replace(edge, cost=ratio(edge.cost, cost_unit))),
        weights={node: ratio(weight, weight_unit) for node, weight in instance.weights.items()},
        budget=ratio(scaled.budget, cost_unit),
    )


def in_order(instance: Instance) -> Instance:
    """The same connected network, numbered for a reader: a path from one end, and any other
    outwards from a node with the most edges."""
    import networkx as nx

    graph: nx.Graph[Node] = nx.Graph((edge.source, edge.target) for edge in instance.edges)
    graph.add_nodes_from(instance.weights)
    pick = min if shape_of(instance).path else max
    first = pick(instance.weights, key=lambda node: len(graph[node]))
    numbered = _on_nodes(instance, list(nx.bfs_tree(graph, first)))

    def from_the_lower_end(edge: Edge) -> Edge:
        ends: Any = edge.id
        return replace(edge, source=min(ends), target=max(ends))

    edges = sorted(map(from_the_lower_end, numbered.edges), key=lambda edge: edge.id)
    return replace(numbered, edges=edges)
