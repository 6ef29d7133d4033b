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
from typing import Any

from problems.errors import InputError
from problems.generators.networks import with_edges, with_lengths_times
from problems.generators.shrinking import parts
from problems.network import Edge, Instance, Node
from problems.numbers import Number, common_unit, ratio
from problems.shape import shape_of

_Change = Callable[[Number], Number]
_Place = Callable[[_Change], Instance]
"""Some numbers of a network. Given a change of one number, it gives the network with those
changed. It raises InputError if that breaks a rule, as a bound above its length does."""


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
                yield place(change)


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
    return draw.choice(list(_places(instance)))(draw.choice(changes))


def _places(instance: Instance) -> Iterator[_Place]:
    """First the numbers that must change together to keep a network's character; then each."""
    nodes = list(instance.weights)
    edges = instance.edges

    def at_weights(chosen: Collection[Node], change: _Change) -> Instance:
        weights = {v: change(w) if v in chosen else w for v, w in instance.weights.items()}
        return replace(instance, weights=weights)

    def at_edges(chosen: Collection[Edge], fields: tuple[str, ...], change: _Change) -> Instance:
        def changed(edge: Edge) -> Edge:
            numbers: dict[str, Any] = {field: change(getattr(edge, field)) for field in fields}
            return replace(edge, **numbers)

        return with_edges(instance, lambda edge: changed(edge) if edge in chosen else edge)

    def with_limits(place: _Place, limits: tuple[str, ...], change: _Change) -> Instance:
        changed: dict[str, Any] = {name: change(getattr(instance, name)) for name in limits}
        return replace(place(change), **changed)

    def nowhere(_: _Change) -> Instance:
        return instance

    lengths = ("length", "max_upgrade")
    yield partial(at_weights, nodes)
    yield partial(with_limits, partial(at_edges, edges, lengths), ("radius", "budget"))
    yield partial(with_limits, partial(at_edges, edges, ("length",)), ("radius",))
    yield partial(with_limits, partial(at_edges, edges, ("cost",)), ("budget",))
    yield partial(at_edges, edges, ("max_upgrade",))
    yield partial(with_limits, nowhere, ("radius",))
    yield partial(with_limits, nowhere, ("budget",))
    for node in nodes:
        yield partial(at_weights, [node])
    for edge in edges:
        for fields in (lengths, ("cost",)):
            yield partial(with_limits, partial(at_edges, [edge], fields), ("budget",))
        for fields in (lengths, ("length",), ("max_upgrade",), ("cost",)):
            yield partial(at_edges, [edge], fields)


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
