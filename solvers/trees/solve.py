"""Split a forest into its trees, and share the facilities and the budget between them."""

from problems.network import Instance
from solvers.common.answer import Answer
from solvers.common.clock import UNLIMITED, Clock
from solvers.common.indexed import indexed
from solvers.common.walks import Forest, hang
from solvers.trees.combine import combine
from solvers.trees.many_facilities import tree_outcomes
from solvers.trees.one_facility import one_facility
from solvers.trees.tables import Tables, trace


def solve_forest(instance: Instance, clock: Clock = UNLIMITED) -> Answer:
    """Exact for any rational data. The time is pseudo-polynomial in R, and in B or the weights.

    >>> from problems.generators import example_one
    >>> solve_forest(example_one()).bound
    7
    """
    network = indexed(instance, integer_upgrades=True)
    tables = Tables(network, clock)
    forest: Forest[int] = {}
    for node in network.around:
        if node not in forest and network.is_hub(node):
            forest |= hang(network.around, node)
    if instance.facilities == 1:
        return one_facility(network, forest, tables)
    roots = [node for node, link in forest.items() if link is None]
    choice = combine([tree_outcomes(network, root, tables) for root in roots], tables)
    return network.answer(*trace(choice.picks), choice.bound, choice.stopped)
