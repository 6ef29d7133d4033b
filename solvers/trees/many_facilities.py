"""Several facilities on one tree, by the table of docs/paper/tree-theorem.md on Pareto lists."""

from typing import NamedTuple

from problems.network import Edge
from solvers.common.arrays import Column
from solvers.common.indexed import Indexed
from solvers.common.walks import hang
from solvers.pareto.tables import (
    Move,
    Table,
    Tables,
    from_any_level,
    one_level,
    same_levels,
    to_all_levels,
)
from solvers.trees.levels import crossings, levels_for


class Subtree(NamedTuple):
    """The tables of a node and all that lies below it."""

    alone: Table
    """With no help from its parent. This has one level."""
    served: Table
    """The top node is covered from above, at each level."""
    serving: Table
    """A facility inside covers the top node, at each level, and so may reach further up."""


def tree_outcomes(network: Indexed, root: int, tables: Tables) -> Table:
    """The best weight of the tree that holds the hub `root`, by facilities used and spend."""
    tree = hang(network.around, root, tables.search)
    sites = [node for node in tree if network.is_source(node)]
    if not sites:
        return tables.point(0)
    if len(tree) == 1:  # A small radius leaves many such nodes, and they need no levels.
        new_site = None if root in network.existing else root
        covered = one_level(tables.point(network.weights[root]), 0, site=new_site)
        return tables.best(one_level(tables.point(0), 0), covered)
    levels = levels_for(network, sites, tables)
    done: dict[int, Subtree] = {}
    for node in reversed(tree):  # Children come before their parent.
        branches = [(v, edge, done.pop(v)) for v, edge in network.around[node] if v in done]
        done[node] = subtree_of(network, node, branches, levels, tables)
    return done[root].alone


def subtree_of(
    network: Indexed,
    node: int,
    branches: list[tuple[int, Edge, Subtree]],
    levels: dict[int, Column],
    tables: Tables,
) -> Subtree:
    """The recurrence. Each branch is a child, the edge to it, and its finished tables."""
    count = len(levels[node])
    # Invariant: these describe the node with the branches so far.
    served = tables.point(network.weights[node], count)
    uncovered = tables.point(0)
    from_a_branch: Table | None = None  # A facility in one of those branches covers the node.

    for child, edge, below in branches:
        # A covered node may pass its spare radius down to the child, or leave it alone.
        ours, theirs, spend = crossings(levels[node], levels[child], edge)
        passed_down = Move(below.served, source=theirs, target=ours, spend=spend, edge=edge)
        taking = tables.best(to_all_levels(below.alone, count), passed_down)

        # The facility that covers the node is in an earlier branch, or in this one.
        ways = [tables.add(from_a_branch, taking)] if from_a_branch else []
        if network.is_hub(child):
            theirs, ours, spend = crossings(levels[child], levels[node], edge)
            passed_up = Move(below.serving, source=theirs, target=ours, spend=spend, edge=edge)
            ways.append(tables.add(served, tables.best(passed_up)))
        if len(ways) > 1:
            from_a_branch = tables.best(*(same_levels(way, count) for way in ways))
        elif ways:
            from_a_branch = ways[0]

        served = tables.add(served, taking)
        uncovered = tables.add(uncovered, below.alone)

    sources = []
    if node in network.hosts:  # A facility on the node itself gives it the top level.
        new_site = None if node in network.existing else node
        sources.append(one_level(served, count - 1, site=new_site, target=count - 1))
    if from_a_branch:
        sources.append(same_levels(from_a_branch, count))
    serving = tables.best(*sources)
    alone = tables.best(one_level(uncovered, 0), from_any_level(serving, count))
    return Subtree(alone, served, serving)
