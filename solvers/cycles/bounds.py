"""Upper bounds for a choice of openings, even before every block has one."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from functools import reduce

import numpy as np

from problems.clock import Clock, require_memory
from problems.network import Edge
from solvers.common.arrays import Column
from solvers.common.indexed import Indexed, position_of
from solvers.common.walks import Forest, around_of, hang, hang_each
from solvers.cycles.layout import Choice
from solvers.cycles.openings import Opening
from solvers.cycles.profits import Profits, ProfitTables
from solvers.trees.site_bounds import MULTIPLIERS

_AROUND_THE_BEST = np.array([0.5, 0.75, 0.88, 1, 1.13, 1.33, 2])
"""Each forest has a best multiplier of its own, which lies near that of the first forest."""
_FEW_TRIES = 6
"""For so few, it takes longer to look for good multipliers than to use all the rough ones."""
_REMEMBERED_FOR_A_TRY = 20
"""About so many tables are used again by each further opening. To keep more only costs time."""
_LEVELS = (16, 256)
"""The radius is cut into from so few to so many grains. More of them give a tighter bound."""
_FIRST_LEVELS = 32
"""These are enough to choose the multipliers."""
_CELLS = 15_000_000
"""The grains are as fine as keeps one array for each node and each opening within this."""


class OpeningBounds:
    """A block that has no opening yet counts with the best of all its openings, at each entry.

    Blocks get their openings from the top down. So when a block's turn comes, all that hangs below
    it is still undecided, and its tables from the start are still right.
    """

    def __init__(
        self, network: Indexed, roots: list[int], blocks: Sequence[Choice], tables: ProfitTables
    ) -> None:
        """The `roots` are one node of each component. The `blocks` come from the top down."""
        self._tables = tables
        self._blocks = blocks
        self._stored = 0

        # The core is the blocks that have a choice, and those that lead from a root to one.
        self._core: list[int] = []
        self._outside_the_core = [self._counted(tables.node(v)) for v in network.around]
        """For each node: itself, and the blocks outside the core that hang from it."""
        self._core_below: dict[int, list[int]] = defaultdict(list)
        self._opened: dict[int, list[Profits]] = {}
        """For a block of the core, with all that hangs below it: the table of each opening."""
        self._undecided: dict[int, Profits] = {}
        """The best of those."""
        for number in reversed(range(len(blocks))):
            self._add_block(number)
        self._core.reverse()

        self._roots = [root for root in roots if root in self._core_below]
        plain = (self._outside_the_core[v] for v in roots if v not in self._core_below)
        self._plain_components = reduce(tables.joined, map(tables.apart, plain), tables.nothing)

    def _counted(self, table: Profits) -> Profits:
        self._stored += table.nbytes
        require_memory(self._stored)
        return table

    def _add_block(self, number: int) -> None:
        tables = self._tables
        block, openings = self._blocks[number]

        def at(node: int) -> Profits:
            return tables.nothing if node == block.top else self._with_undecided(node, number)

        opened = []
        for opening in openings:
            tree = hang(around_of(opening.kept(block.edges)), block.top)
            opened.append(self._counted(self._fold(tree, opening.used, at)))

        leads_to_a_choice = any(node in self._core_below for node in block.nodes - {block.top})
        if len(openings) > 1 or leads_to_a_choice:
            self._core.append(number)
            self._core_below[block.top].append(number)
            self._opened[number] = opened
            self._undecided[number] = reduce(tables.either, opened)
        else:
            so_far = self._outside_the_core[block.top]
            self._outside_the_core[block.top] = tables.joined(so_far, opened[0])

    def _with_undecided(self, node: int, after: int) -> Profits:
        """The node, with what hangs from it; but of the core, only the blocks after that one."""
        later = (self._undecided[n] for n in self._core_below.get(node, ()) if n > after)
        return reduce(self._tables.joined, later, self._outside_the_core[node])

    def _fold(
        self, tree: Forest[int], used: Container[int], at: Callable[[int], Profits]
    ) -> Profits:
        """The table of a tree at its root. `at` gives what each node brings by itself."""
        tables = self._tables
        done = {node: at(node) for node in tree}
        for node, link in reversed(tree.items()):  # Children come before their parent.
            if link:
                parent, edge = link
                branch = tables.across(done.pop(node), edge, position_of(edge) in used)
                done[parent] = tables.joined(done[parent], branch)
        [table] = done.values()
        return table

    def of_each_opening(self, number: int, chosen: dict[int, Opening]) -> list[int]:
        """For that block. Each block before it must have one opening, or be among the `chosen`."""
        tables = self._tables
        rest = self._all_but(number, chosen)
        return [min(tables.bounds(tables.joined(rest, own))) for own in self._opened[number]]

    def _all_but(self, number: int, chosen: dict[int, Opening]) -> Profits:
        """The network without that block and what hangs below it, seen from the block's top."""
        tables = self._tables
        edges: list[Edge] = []
        used: set[int] = set()
        for earlier in self._core[: self._core.index(number)]:
            block, openings = self._blocks[earlier]
            opening = chosen.get(earlier, openings[0])
            edges += opening.kept(block.edges)
            used |= opening.used

        starts = [self._blocks[number].block.top, *self._roots]
        own, *others = (
            self._fold(tree, used, lambda node: self._with_undecided(node, number))
            for tree in hang_each(around_of(edges), starts)
        )
        apart: Iterable[Profits] = map(tables.apart, others)
        return reduce(tables.joined, [*apart, own], self._plain_components)

    def for_each_multiplier(self) -> list[int]:
        """The bounds of a network in which no block has a choice."""
        return self._tables.bounds(self._plain_components)


def bounds_for(
    network: Indexed, roots: list[int], blocks: Sequence[Choice], clock: Clock
) -> OpeningBounds:
    """With multipliers that suit the network, and as many levels as there is room for."""
    tries = sum(len(choice.openings) - 1 for choice in blocks)
    multipliers = (
        MULTIPLIERS if tries <= _FEW_TRIES else _multipliers(network, roots, blocks, clock)
    )
    arrays = len(network.weights) + sum(len(choice.openings) for choice in blocks)
    cells_for_a_level = arrays * (network.new_facilities + 1) * len(multipliers)
    levels = int(np.clip(_CELLS // cells_for_a_level, *_LEVELS))
    remembered = _REMEMBERED_FOR_A_TRY * tries
    tables = ProfitTables(
        network, multipliers, clock, most_levels=levels, worth_remembering=remembered
    )
    return OpeningBounds(network, roots, blocks, tables)


def forest_bound(network: Indexed, roots: list[int], blocks: Sequence[Choice], clock: Clock) -> int:
    """For a network whose blocks have one opening each."""
    return min(_for_each_multiplier(network, roots, blocks, clock))


def _multipliers(
    network: Indexed, roots: list[int], blocks: Sequence[Choice], clock: Clock
) -> Column:
    """Those around the one that gives the first forest its lowest bound."""
    bounds = _for_each_multiplier(network, roots, blocks, clock)
    best = MULTIPLIERS[bounds.index(min(bounds))]
    return np.unique((best * _AROUND_THE_BEST).astype(np.int64))


def _for_each_multiplier(
    network: Indexed, roots: list[int], blocks: Sequence[Choice], clock: Clock
) -> list[int]:
    """The bound of the forest that the first opening of each block leaves."""
    first_forest = [Choice(block, [Opening(ways[0].unused)]) for block, ways in blocks]
    tables = ProfitTables(network, MULTIPLIERS, clock, most_levels=_FIRST_LEVELS)
    return OpeningBounds(network, roots, first_forest, tables).for_each_multiplier()
