"""Several facilities on a forest that holds a star with many satellites.

One table for the star would take its satellites one by one, and keep a long list for each. But once
it is known whether the centre has a facility, the satellites have nothing to do with each other.
They then join the other trees as parts of their own, and `combine` rules out most of their choices.
"""

import heapq
from functools import partial

import numpy as np

from problems.network import Edge
from solvers.common.indexed import Indexed
from solvers.pareto.tables import Table, Tables, one_level
from solvers.pareto.traceback import offer_traced
from solvers.trees.combine import combine


def is_centre(network: Indexed, node: int) -> bool:
    """Whether its tree is a star, in which only a facility on this node need cover any other."""
    satellites = (other for other, _ in network.around[node])
    return network.is_source(node) and not any(map(network.is_hub, satellites))


def with_a_wide_star(network: Indexed, centre: int, others: list[Table], tables: Tables) -> None:
    """The `others` are the tables of the other trees."""
    search = tables.search
    bound_without = 0
    if centre not in network.existing:
        bound_without = _bound_without_the_centre(network, centre, others, tables)

    def offer_bound(bound_with: int) -> None:
        search.offer_bound(max(bound_with, bound_without))

    own = tables.point(network.weights[centre])
    satellites = [_satellite(network, node, edge, tables) for node, edge in network.around[centre]]
    with tables.keeping_back(facilities=0 if centre in network.existing else 1):
        offer = partial(offer_traced, search, [centre])
        combine([own, *satellites, *others], tables, offer, offer_bound)


def _bound_without_the_centre(
    network: Indexed, centre: int, others: list[Table], tables: Tables
) -> int:
    """Solve the case in which it has no facility. A satellite can then cover only itself."""
    hosts = [node for node, _ in network.around[centre] if node in network.hosts]
    heaviest = heapq.nlargest(tables.facilities, hosts, key=network.weights.__getitem__)
    nothing = tables.point(0)
    satellites = [_or_a_facility(nothing, network, node, tables) for node in heaviest]

    bounds: list[int] = []
    offer = partial(offer_traced, tables.search, [])
    combine([nothing, *satellites, *others], tables, offer, bounds.append)
    return min(bounds)


def _satellite(network: Indexed, node: int, edge: Edge, tables: Tables) -> Table:
    """It stays uncovered, or is covered from the centre, or gets a facility of its own."""
    top_level = np.array([network.radius], tables.dtype)
    from_the_centre = tables.leaf(tables.point(network.weights[node]), edge, top_level)
    if node not in network.hosts:
        return from_the_centre
    return _or_a_facility(from_the_centre, network, node, tables)


def _or_a_facility(table: Table, network: Indexed, node: int, tables: Tables) -> Table:
    on_its_own = one_level(tables.point(network.weights[node]), 0, site=node)
    return tables.best(one_level(table, 0), on_its_own)
