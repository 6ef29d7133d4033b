"""A forest in which a few nodes, the *centres*, have very many leaves.

One table for such a tree would take the leaves one by one, and keep a long list for each. But once
a centre's level is known, its leaves have nothing to do with each other. They are then parts of
their own, beside the trees, and `combine` rules out most of their choices.

So this is branch and bound over the levels of the centres. For a range of levels, the centre need
have only the lowest, while its leaves get the highest. That can only cover too much, and for one
level it is exact. The centre of a star has just the top level, or none.
"""

import heapq
from collections.abc import Callable, Collection
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from problems.network import Edge
from solvers.common.arrays import Column
from solvers.common.indexed import Indexed
from solvers.common.walks import hang_each
from solvers.pareto.tables import Move, Table, Tables, from_any_level, one_level
from solvers.pareto.traceback import offer_traced
from solvers.trees.combine import bound_of, combine
from solvers.trees.levels import levels_for
from solvers.trees.many_facilities import Subtree, subtree_of

_MOST_CENTRES = 4
"""With more, the cases are too many."""
_NO_LEVEL = -1
"""It comes before the positions in a centre's list of levels. No leaf is then served."""


def centres_of(network: Indexed, least_leaves: int) -> set[int]:
    """The nodes with so many leaves; or none, if plain tables are likely to be quicker."""
    hubs = (node for node, around in network.around.items() if len(around) >= least_leaves)
    centres = {hub for hub in hubs if len(_leaves_of(network, hub)) >= least_leaves}
    # The cases multiply with each centre. So the more there are, the wider the tables must be.
    width = min(network.budget, network.total)
    worth_it = len(centres) <= _MOST_CENTRES and width >= least_leaves * len(centres) ** 2
    return centres if worth_it else set()


def _leaves_of(network: Indexed, node: int) -> list[tuple[int, Edge]]:
    """Its neighbours that never need to cover more than themselves."""
    return [link for link in network.around[node] if not network.is_hub(link[0])]


class _Case(NamedTuple):
    bound: int
    ranges: dict[int, range]
    """For each centre, the positions of the levels that it may have."""


class WideHubs:
    """The trees that hold the centres. Raises TooManyLevels."""

    def __init__(self, network: Indexed, centres: Collection[int], tables: Tables) -> None:
        self._network = network
        self._tables = tables
        self._leaves = {centre: _leaves_of(network, centre) for centre in centres}
        self._tables_of_leaves = lru_cache(4 * len(centres))(self._new_tables_of_leaves)
        self._trees = list(hang_each(network.around, centres, tables.search))
        self._levels: dict[int, Column] = {}
        for tree in self._trees:
            self._levels |= levels_for(network, list(filter(network.is_source, tree)), tables)

        self._spine: list[int] = []
        """The centres and the nodes above them, children first. Their tables depend on the case."""
        self._fixed: dict[int, Subtree] = {}
        """The tables of all other nodes, but for the centres' leaves."""
        left_out = {leaf for leaves in self._leaves.values() for leaf, _ in leaves}
        on_the_spine = set(centres)
        for tree in self._trees:
            for node, link in reversed(tree.items()):
                if node in on_the_spine:
                    self._spine.append(node)
                    if link:
                        parent, _ = link
                        on_the_spine.add(parent)
                elif node not in left_out:
                    self._fixed[node] = self._subtree(node, self._fixed)

    def _subtree(self, node: int, done: dict[int, Subtree]) -> Subtree:
        branches = [(v, edge, done[v]) for v, edge in self._network.around[node] if v in done]
        return subtree_of(self._network, node, branches, self._levels, self._tables)

    def solve(self, others: list[Table]) -> None:
        """The `others` are the tables of the trees that have no centre."""
        tables = self._tables
        search = tables.search
        stored_before = tables.stored
        lost_before = tables.lost
        every_level = {v: range(_NO_LEVEL, len(self._levels[v])) for v in self._leaves}

        # Invariant: a solution covers at most `behind`, or keeps the bound of a pending case.
        behind = 0
        pending = [_Case(tables.total, every_level)]
        while pending:
            bound, ranges = pending.pop()
            elsewhere = max([behind, *(case.bound for case in pending)])
            search.offer_bound(max(elsewhere, bound))
            if bound <= search.cutoff():
                behind = max(behind, bound)
                continue
            groups = self._groups(ranges, others)
            in_doubt = [centre for centre in ranges if len(ranges[centre]) > 1]
            if groups and in_doubt:
                bound = min(bound, bound_of(groups, tables))
                pending += [_Case(bound, narrower) for narrower in self._split(ranges, in_doubt)]
            elif groups:
                behind = max(behind, self._best_of(groups, partial(self._offer_bound, elsewhere)))
            # The tables of this case are dropped, and with them their memory and their loss.
            tables.stored = stored_before
            tables.lost = lost_before
        search.offer_bound(behind)

    def _split(self, ranges: dict[int, range], in_doubt: list[int]) -> list[dict[int, range]]:
        """Halve the range whose leaves get the highest level. The top level goes alone, since a
        facility on the centre is nearly always best."""
        centre = max(in_doubt, key=lambda v: self._levels[v][ranges[v][-1]])
        positions = ranges[centre]
        has_the_top = positions.stop == len(self._levels[centre])
        cut = -1 if has_the_top else len(positions) // 2
        return [ranges | {centre: half} for half in (positions[:cut], positions[cut:])]

    def _offer_bound(self, elsewhere: int, bound: int) -> None:
        self._tables.search.offer_bound(max(elsewhere, bound))

    def _best_of(self, groups: list[Table], tell: Callable[[int], None]) -> int:
        """Offer their best solution, and give their bound. `tell` hears of each on the way."""
        bounds = []

        def note(bound: int) -> None:
            bounds.append(bound)
            tell(bound)

        combine(groups, self._tables, partial(offer_traced, self._tables.search, []), note)
        return min(bounds)

    def _groups(self, ranges: dict[int, range], others: list[Table]) -> list[Table]:
        """What `combine` chooses from; nothing if the centres cannot have those levels."""
        done = dict(self._fixed)
        for node in self._spine:
            done[node] = self._subtree(node, done)
            if node in ranges and ranges[node].start != _NO_LEVEL:
                done[node] = self._covered(node, done[node], ranges[node].start)
        trees = self._tables.point(0)
        for tree in self._trees:
            trees = self._tables.add(trees, done[next(iter(tree))].alone)
        if not len(trees.outcomes.level):
            return []
        leaves = (table for v in ranges for table in self._tables_of_leaves(v, ranges[v][-1]))
        return [trees, *leaves, *others]

    def _covered(self, centre: int, subtree: Subtree, lowest: int) -> Subtree:
        """Only the outcomes in which the centre has a level from that position up."""
        tables = self._tables
        count = len(self._levels[centre])
        kept = np.arange(lowest, count)
        served = tables.best(Move(subtree.served, kept, kept))
        serving = tables.best(Move(subtree.serving, kept, kept))
        return Subtree(tables.best(from_any_level(serving, count)), served, serving)

    def _new_tables_of_leaves(self, centre: int, position: int) -> list[Table]:
        """Each stays uncovered, or is served from that level, or gets a facility of its own."""
        tables = self._tables
        weights = self._network.weights
        leaves = self._leaves[centre]
        if position == _NO_LEVEL:  # Only the heaviest could be worth a facility.
            hosts = [leaf for leaf, _ in leaves if leaf in self._network.hosts]
            heaviest = heapq.nlargest(tables.facilities, hosts, key=weights.__getitem__)
            return [self._or_a_facility(tables.point(0), leaf) for leaf in heaviest]
        level = self._levels[centre][[position]]
        return [
            self._or_a_facility(tables.leaf(tables.point(weights[leaf]), edge, level), leaf)
            for leaf, edge in leaves
        ]

    def _or_a_facility(self, table: Table, leaf: int) -> Table:
        if leaf not in self._network.hosts:
            return table
        on_its_own = one_level(self._tables.point(self._network.weights[leaf]), 0, site=leaf)
        return self._tables.best(one_level(table, 0), on_its_own)
