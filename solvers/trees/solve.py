"""Split a forest into its trees, and share the facilities and the budget between them."""

from contextlib import suppress
from functools import partial

from solvers.common.indexed import Indexed
from solvers.common.search import Search
from solvers.common.walks import Forest, hang_each
from solvers.pareto.approximation import coarse_to_fine
from solvers.pareto.tables import Table, Tables
from solvers.pareto.traceback import offer_traced
from solvers.trees.by_pieces import PieceTable
from solvers.trees.by_weight import WeightTable
from solvers.trees.combine import combine
from solvers.trees.levels import NARROW, TooManyLevels
from solvers.trees.many_facilities import tree_outcomes
from solvers.trees.one_facility import one_facility
from solvers.trees.wide_hubs import WideHubs, centres_of

_LIGHT = 3
"""Up to this mean weight, a full array over the weights is quicker than lists of outcomes."""
_FEW_SITES = 2
"""A tree with fewer useful sites is a star, whose lists stay short."""


def solve_forest(search: Search) -> None:
    """Exact for any rational data. With uniform weights and costs, the time is polynomial.
    Otherwise it is pseudo-polynomial in R, and in B or the weights.

    >>> from problems.network import example_one
    >>> Search(example_one()).run(solve_forest).bound
    7
    """
    network = search.network
    hubs = filter(network.is_hub, network.around)
    trees = list(hang_each(network.around, hubs, search))
    centres = centres_of(network, search.tuning.wide_hub)
    if search.instance.facilities == 1 and len(centres) == 1:
        centres = set()  # One facility makes the branches of its site independent anyway.
    coarse_to_fine(search, partial(_solve, network, trees, centres))


def _solve(network: Indexed, trees: list[Forest[int]], centres: set[int], tables: Tables) -> None:
    search = tables.search
    hubs = None
    if centres:
        with suppress(TooManyLevels):
            hubs = WideHubs(network, centres, tables)
    if hubs:
        others = (tree for tree in trees if centres.isdisjoint(tree))
        hubs.solve([_outcomes(network, list(tree), tables) for tree in others])
    elif search.instance.facilities == 1:
        one_facility(network, trees, tables)
    else:
        groups = [_outcomes(network, list(tree), tables) for tree in trees]
        combine(groups, tables, partial(offer_traced, search, []), search.offer_bound)


def _outcomes(network: Indexed, nodes: list[int], tables: Tables) -> Table:
    """The best weight of one tree by facilities and spend, from the table that suits it."""
    try:
        if _suits_arrays(network, nodes):
            return WeightTable(network, nodes[0], tables).outcomes
        return tree_outcomes(network, nodes[0], tables)
    except TooManyLevels:
        return PieceTable(network, [v for v in nodes if v in network.hosts], tables).outcomes


def _suits_arrays(network: Indexed, nodes: list[int]) -> bool:
    """Lists of outcomes do better where weights vary, where levels are few, and on stars."""
    light = sum(network.weights[v] for v in nodes) <= _LIGHT * len(nodes)
    many_levels = network.radius >= NARROW
    return light and many_levels and sum(map(network.is_source, nodes)) >= _FEW_SITES
