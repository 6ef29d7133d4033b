"""The steps: every upgrade that one site could need, as a tree of choices.

With uniform costs, moving an upgrade towards its facility loses nothing. So in some optimum, a
site's upgrades are full along some paths from it, and partial only on their last edges. A step
shortens the last edge of such a path just enough to gain more nodes, or to make it full. It can
be taken only after its parent. With varied costs, the lowest stands for all, which gives a bound.
docs/algorithms.md has the proof.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from solvers.common.clock import Clock, Stopped
from solvers.networks.distances import Distances
from solvers.trees.pareto import Column, spread

MOST_STEPS = 3_000_000
"""About 0.5 GB while they are sorted. Sums over twice as many prices would overflow."""
_SAMPLE = 10_000
"""Sites are listed in even samples with so many distances, to foresee too many steps early."""
_PAIRS_AT_ONCE = 100_000


@dataclass(frozen=True)
class Steps:
    """One entry for each step, by depth. A root opens a site, and is its own parent."""

    parent: Column
    depth: Column
    site: Column
    edge: Column
    amount: Column
    gains: sparse.csr_array
    """The nodes that the step brings within R."""

    @cached_property
    def layers(self) -> list[slice]:
        """The roots; their children; and so on."""
        return [slice(*span) for span in pairwise([0, *np.bincount(self.depth).cumsum().tolist()])]

    def take(self, kept: Column) -> "Steps":
        """The steps at those positions, which must include their parents."""
        position = np.zeros(len(self.parent), np.int64)
        position[kept] = np.arange(len(kept))
        columns = (self.depth, self.site, self.edge, self.amount, self.gains)
        return Steps(position[self.parent[kept]], *(column[kept] for column in columns))


class _Paths(NamedTuple):
    """Fully upgraded paths with equally many edges, one in each row."""

    nodes: Column
    distance: Column
    """Of each of those nodes from the site."""
    spent: Column
    step: Column
    depth: Column
    wanted: sparse.csr_array
    """The nodes that are not covered yet, but could be from further on."""


def list_steps(distances: Distances, sites: list[int], clock: Clock) -> Steps:
    """Raises Stopped if there would be too many."""
    listing = _Listing(distances)
    samples = min(1 + distances.at_best.nnz // _SAMPLE, len(sites))
    for sample in range(samples):
        pending = [listing.roots(np.array(sites[sample::samples]))]
        while pending:
            paths = pending.pop()
            clock.check(500 + paths.wanted.nnz / 4 + paths.nodes.size / 4)
            if listing.count > MOST_STEPS * min(1, 2 * (sample + 1) / samples):
                raise Stopped("there are too many steps")
            if paths.wanted.nnz > _PAIRS_AT_ONCE and (half := len(paths.step) // 2):
                for part in (slice(half), slice(half, None)):
                    pending.append(_Paths(*(column[part] for column in paths)))
            elif paths.wanted.nnz:
                pending.append(listing.extend(paths))

    *columns, gains = zip(*listing.parts, strict=True)
    parent, depth, site, edge, amount = map(np.concatenate, columns)
    steps = Steps(parent, depth, site, edge, amount, sparse.vstack(gains, "csr"))
    steps = steps.take(steps.depth.argsort(kind="stable"))
    useful = (np.diff(steps.gains.indptr) > 0) | (steps.depth == 0)
    for layer in reversed(steps.layers):
        useful[steps.parent[layer][useful[layer]]] = True
    return steps.take(np.flatnonzero(useful))


class _Listing:
    def __init__(self, distances: Distances) -> None:
        self._distances, self.count = distances, 0
        self.parts: list[tuple[Column, ...]] = []
        tails = distances.ends.ravel()
        arcs = tails.argsort(kind="stable")
        self._degree = np.bincount(tails, minlength=len(distances.weights))
        self._first = self._degree.cumsum() - self._degree
        self._head, self._edge = distances.ends[::-1].ravel()[arcs], arcs % max(1, len(tails) // 2)

    def roots(self, sites: Column) -> _Paths:
        d, zero = self._distances, np.zeros(len(sites), np.int64)
        reach = d.as_built[sites].tocoo()
        free, weighs = d.far - reach.data <= d.radius, d.weights[reach.col] > 0
        hub = np.array([d.network.is_hub(site) for site in sites])[reach.row]
        masks = (weighs & free, weighs & ~free & hub)
        gains, wanted = (self._table(reach.row[x], reach.col[x], len(sites)) for x in masks)
        steps = self._add(self.count + np.arange(len(sites)), zero, sites, zero, zero, gains)
        return _Paths(sites[:, None], zero[:, None], zero, steps, zero, wanted)

    def extend(self, paths: _Paths) -> _Paths:
        """List the steps on each edge beyond the paths. Gives the paths that are one longer."""
        d, tips = self._distances, paths.nodes[:, -1]
        path, arc = spread(self._first[tips], self._degree[tips])
        nodes, node, edge = paths.nodes[path], self._head[arc, None], self._edge[arc]
        end = paths.distance[path, -1] + d.shortest[edge]
        # A path that is beaten by leaving it earlier, on edges as built, is never a shortest one.
        beaten = paths.distance[path] + self._between(d.as_built, nodes, node) < end[:, None]
        kept = (end <= d.radius) & ~(beaten | (nodes == node)).any(axis=1)
        path, node, edge, end = path[kept], node[kept, 0], edge[kept], end[kept]
        room = d.length[edge] - d.shortest[edge]

        pairs = paths.wanted[path].tocoo()
        kept = end[pairs.row] + self._between(d.at_best, node[pairs.row], pairs.col) <= d.radius
        row, target = pairs.row[kept].astype(np.int64), pairs.col[kept]
        need = (end + room - d.radius)[row] + self._between(d.as_built, node[row], target)
        kept = paths.spent[path][row] + need <= d.budget
        row, target, need = row[kept], target[kept], need[kept]

        # Each edge has a step for each different need, and a last one that makes it full.
        keys, step = np.unique(row * d.far + np.minimum(need, room[row]), return_inverse=True)
        (owner, upgrade), index, met = divmod(keys, d.far), np.arange(len(keys)), need <= room[row]
        rank, above = index - owner.searchsorted(owner), path[owner]
        parent = np.where(rank, self.count + index - 1, paths.step[above])
        amount = upgrade - np.where(rank, np.roll(upgrade, 1), 0)
        depth = paths.depth[above] + rank + 1
        gains = self._table(step[met], target[met], len(keys))
        steps = self._add(parent, depth, paths.nodes[above, 0], edge[owner], amount, gains)

        last, longer = np.unique(step[~met], return_inverse=True)
        on, above = owner[last], above[last]
        return _Paths(
            np.column_stack([paths.nodes[above], node[on]]),
            np.column_stack([paths.distance[above], end[on]]),
            paths.spent[above] + room[on],
            steps[last],
            depth[last],
            self._table(longer, target[~met], len(last)),
        )

    def _add(self, *columns: Column) -> Column:
        self.parts.append(columns)
        self.count += len(columns[0])
        return np.arange(self.count - len(columns[0]), self.count)

    def _table(self, rows: Column, nodes: Column, height: int) -> sparse.csr_array:
        ones = np.ones(len(rows), np.int64)
        return sparse.csr_array((ones, (rows, nodes)), (height, len(self._distances.weights)))

    def _between(self, table: sparse.csr_array, a: Column, b: Column) -> Column:
        a, b = np.broadcast_arrays(a, b)
        found: Column = table[a.flatten(), b.flatten()].reshape(a.shape) if a.size else a
        return self._distances.far - found.astype(np.int64)
