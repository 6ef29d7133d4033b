"""The steps: every upgrade that one site could need, as a tree of choices.

With uniform costs, moving an upgrade towards its facility loses nothing. So in some optimum, a
site's upgrades are full along some paths from it, and partial only on their last edges. A step
shortens the last edge of such a path just enough to gain more nodes, or to make it full. It can
be taken only after its parent. With varied costs, the lowest stands for all, which gives a bound.
docs/solving/algorithms.md has the proof.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import sparse

from problems.network import Edge
from problems.numbers import Number
from solvers.common.arrays import Column
from solvers.networks.distances import Distances


@dataclass(frozen=True)
class Steps:
    """One entry for each step, by depth. A root opens a site, and is its own parent."""

    parent: Column
    depth: Column
    site: Column
    edge: Column
    amount: Column
    """By how much more the step shortens that edge, in the grains of `Distances`."""
    gains: sparse.csr_array
    """The nodes that the step brings within R."""

    @cached_property
    def layers(self) -> list[slice]:
        """The roots; their children; and so on."""
        ends = np.bincount(self.depth).cumsum().tolist()
        return [slice(start, end) for start, end in pairwise([0, *ends])]

    def take(self, kept: Column) -> "Steps":
        """The steps at those positions, which must include their parents."""
        new_position = np.zeros(len(self.parent), np.int64)
        new_position[kept] = np.arange(len(kept))
        return Steps(
            parent=new_position[self.parent[kept]],
            depth=self.depth[kept],
            site=self.site[kept],
            edge=self.edge[kept],
            amount=self.amount[kept],
            gains=self.gains[kept],
        )

    def upgrades(self, taken: Iterable[int], distances: Distances) -> dict[Edge, Number]:
        """What the steps at those positions buy, in the network's own units."""
        grains: Counter[Edge] = Counter()
        for step in taken:
            if self.amount[step]:
                grains[distances.network.edges[self.edge[step]]] += int(self.amount[step])
        return {edge: min(edge.max_upgrade, n * distances.grain) for edge, n in grains.items()}
