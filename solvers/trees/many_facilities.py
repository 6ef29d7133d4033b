"""Several facilities on one tree."""

import numpy as np

from solvers.common.indexed import Indexed
from solvers.common.walks import hang
from solvers.trees.levels import crossings, levels_for
from solvers.trees.tables import Move, Table, Tables, one_level, same_levels, to_all_levels


def tree_outcomes(network: Indexed, root: int, tables: Tables) -> Table:
    """The best weight of the tree that holds the hub `root`, by facilities used and spend.

    Each subtree has three tables: `alone`, with no help from its parent; `served`, where its
    top node is covered from above, by level; and `serving`, where a facility inside it covers
    the top node, by level, and may reach further up.
    """
    tree = hang(network.around, root, tables.search)
    if not (sites := [node for node in tree if network.is_source(node)]):
        return tables.point(0)
    levels = levels_for(network, sites, tables)
    done: dict[int, tuple[Table, Table, Table]] = {}
    for node, above in reversed(tree.items()):
        count = len(levels[node])
        served = tables.point(network.weights[node], count)
        uncovered = tables.point(0)
        through_child: list[Move] = []
        for child, edge in network.around[node]:
            if above and child == above[0]:
                continue
            alone, child_served, child_serving = done.pop(child)
            giver, taker, price = crossings(levels[node], levels[child], edge)
            taking = tables.best(
                to_all_levels(alone, count), Move(child_served, taker, giver, price, edge)
            )
            ways = [tables.add(move.table, taking) for move in through_child]
            if network.is_hub(child):
                giver, taker, price = crossings(levels[child], levels[node], edge)
                ways.append(
                    tables.add(served, tables.best(Move(child_serving, giver, taker, price, edge)))
                )
            if len(ways) > 1:
                ways = [tables.best(*(same_levels(way, count) for way in ways))]
            through_child = [same_levels(way, count) for way in ways]
            served = tables.add(served, taking)
            uncovered = tables.add(uncovered, alone)
        if node in network.hosts:
            site = None if node in network.existing else node
            through_child.insert(0, one_level(served, count - 1, site=site, target=count - 1))
        serving = tables.best(*through_child)
        any_level = Move(serving, np.arange(count), np.zeros(count, np.int64))
        done[node] = (tables.best(one_level(uncovered, 0), any_level), served, serving)
    return done[root][0]
