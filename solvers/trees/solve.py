"""Split a forest into its trees, and share the facilities and the budget between them."""

from functools import partial

from solvers.common.indexed import Indexed
from solvers.common.search import Search
from solvers.common.walks import Forest, hang_each
from solvers.trees.aims import coarse_to_fine
from solvers.trees.by_pieces import PieceTable
from solvers.trees.by_weight import WeightTable
from solvers.trees.combine import combine
from solvers.trees.levels import NARROW, TooManyLevels
from solvers.trees.many_facilities import tree_outcomes
from solvers.trees.one_facility import one_facility
from solvers.trees.tables import Table, Tables, offer_traced

_LIGHT, _FEW_SITES = 3, 2


def solve_forest(search: Search) -> None:
    """Exact for any rational data. With uniform weights and costs, the time is polynomial.
    Otherwise it is pseudo-polynomial in R, and in B or the weights.

    >>> from problems.network import example_one
    >>> Search(example_one()).run(solve_forest).bound
    7
    """
    network = search.network
    trees = list(hang_each(network.around, filter(network.is_hub, network.around), search))
    solve = one_facility if search.instance.facilities == 1 else _several
    coarse_to_fine(search, partial(solve, network, trees))


def _several(network: Indexed, trees: list[Forest[int]], tables: Tables) -> None:
    groups = [_outcomes(network, list(tree), tables) for tree in trees]
    combine(groups, tables, partial(offer_traced, tables.search, []), tables.search.limit)


def _outcomes(network: Indexed, nodes: list[int], tables: Tables) -> Table:
    try:
        if _suits_arrays(network, nodes):
            return WeightTable(network, nodes[0], tables).outcomes
        return tree_outcomes(network, nodes[0], tables)
    except TooManyLevels:
        return PieceTable(network, [v for v in nodes if v in network.hosts], tables).outcomes


def _suits_arrays(network: Indexed, nodes: list[int]) -> bool:
    """Lists of outcomes do better where weights vary, where levels are few, and on stars."""
    light = sum(network.weights[v] for v in nodes) <= _LIGHT * len(nodes)
    return light and network.radius >= NARROW and sum(map(network.is_source, nodes)) >= _FEW_SITES
