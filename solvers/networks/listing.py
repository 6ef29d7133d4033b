"""List the steps of some sites, by growing all their fully upgraded paths one edge at a time."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from problems.clock import Clock, Stopped
from solvers.common.arrays import Column, spread
from solvers.networks.distances import NO_EDGE, Distances
from solvers.networks.steps import Steps

MOST_STEPS = 3_000_000
"""About 0.5 GB while they are sorted. Sums over twice as many multipliers would overflow."""
_SAMPLE = 10_000
"""Sites are listed in even samples with so many distances, to foresee too many steps early."""
_PAIRS_AT_ONCE = 100_000
"""Paths that still want more nodes than this are split in two, which bounds the memory."""


class _Paths(NamedTuple):
    """Fully upgraded paths with equally many edges, one in each row."""

    nodes: Column
    """From the site to the tip."""
    distance: Column
    """Of each of those nodes from the site."""
    spent: Column
    """The sum of the path's upgrades."""
    last_step: Column
    """The step that completes the path."""
    depth: Column
    """Of that step."""
    wanted: sparse.csr_array
    """The nodes that are not covered yet, but could be from further on."""

    def take(self, rows: slice) -> "_Paths":
        return _Paths(*(column[rows] for column in self))


class _Extensions(NamedTuple):
    """Each entry is one of those paths with one more edge."""

    path: Column
    """Its row among the paths."""
    edge: Column
    tip: Column
    """The far end of that edge."""
    distance: Column
    """Of the tip from the site, once the edge is fully upgraded."""
    max_upgrade: Column


class _Needs(NamedTuple):
    """Each entry says that a node comes within R if an extension's edge is upgraded so much."""

    extension: Column
    node: Column
    upgrade: Column
    met: Column
    """Whether the edge's bound allows that. If not, the rest must come from edges further on."""


class _NewSteps(NamedTuple):
    """The steps on the edges of some extensions."""

    number: Column
    """Among all the steps that are listed."""
    extension: Column
    depth: Column
    of_need: Column
    """For each need, the position here of the step that meets it, or else makes its edge full."""


def list_steps(distances: Distances, sites: list[int], clock: Clock) -> Steps:
    """Raises Stopped if there would be too many."""
    listing = _Listing(distances)
    samples = min(1 + distances.at_best.nnz // _SAMPLE, len(sites))
    for sample in range(samples):
        # Give up early if the samples so far have twice their share of the steps.
        most_so_far = MOST_STEPS * min(1, 2 * (sample + 1) / samples)
        pending = [listing.roots(np.array(sites[sample::samples]))]
        while pending:
            paths = pending.pop()
            clock.check(500 + paths.wanted.nnz / 4 + paths.nodes.size / 4)
            if listing.count > most_so_far:
                raise Stopped("there are too many steps")
            half = len(paths.nodes) // 2
            if paths.wanted.nnz > _PAIRS_AT_ONCE and half:
                pending += [paths.take(slice(half)), paths.take(slice(half, None))]
            elif paths.wanted.nnz:
                pending.append(listing.extend(paths))
    return _without_dead_ends(listing.by_depth())


def _without_dead_ends(steps: Steps) -> Steps:
    """Keep the roots, and each step that gains a node or leads to one that does."""
    useful = (np.diff(steps.gains.indptr) > 0) | (steps.depth == 0)
    for layer in reversed(steps.layers):
        useful[steps.parent[layer][useful[layer]]] = True
    return steps.take(np.flatnonzero(useful))


class _Listing:
    """The steps so far. They are numbered as they come, and each comes after its parent."""

    def __init__(self, distances: Distances) -> None:
        self._distances = distances
        self.count = 0
        self._batches: list[Steps] = []

        # Each edge is two arcs. Those that leave v are the `_degree[v]` from `_first_arc[v]` on.
        tails = distances.ends.ravel()
        heads = distances.ends[::-1].ravel()
        arcs = tails.argsort(kind="stable")
        self._degree = np.bincount(tails, minlength=len(distances.weights))
        self._first_arc = self._degree.cumsum() - self._degree
        self._head = heads[arcs]
        self._edge = arcs % max(1, len(distances.length))

    def roots(self, sites: Column) -> _Paths:
        """List the steps that open the sites. Gives their paths of no edges."""
        distances = self._distances
        pairs = distances.as_built[sites].tocoo()  # A row is a site, and a column a node.
        is_near = distances.far - pairs.data <= distances.radius
        has_weight = distances.weights[pairs.col] > 0
        from_a_hub = np.array([distances.network.is_hub(site) for site in sites])[pairs.row]
        free = has_weight & is_near
        paid = has_weight & ~is_near & from_a_hub
        gains = self._node_sets(pairs.row[free], pairs.col[free], len(sites))
        wanted = self._node_sets(pairs.row[paid], pairs.col[paid], len(sites))

        zeros = np.zeros(len(sites), np.int64)
        own = self.count + np.arange(len(sites))
        self._record(
            Steps(parent=own, depth=zeros, site=sites, edge=zeros, amount=zeros, gains=gains)
        )
        return _Paths(
            nodes=sites[:, None],
            distance=zeros[:, None],
            spent=zeros,
            last_step=own,
            depth=zeros,
            wanted=wanted,
        )

    def extend(self, paths: _Paths) -> _Paths:
        """List the steps on each edge beyond the paths. Gives the paths that are one longer."""
        extensions = self._shortest_extensions(paths)
        needs = self._upgrades_needed(paths, extensions)
        steps = self._add_steps(paths, extensions, needs)
        return self._still_wanting(paths, extensions, needs, steps)

    def _shortest_extensions(self, paths: _Paths) -> _Extensions:
        """The ways on from each tip that stay within R, and could be shortest paths."""
        distances = self._distances
        tips = paths.nodes[:, -1]
        path, arc = spread(self._first_arc[tips], self._degree[tips])
        edge = self._edge[arc]
        tip = self._head[arc]
        distance = paths.distance[path, -1] + distances.shortest[edge]

        earlier_nodes = paths.nodes[path]
        revisits = earlier_nodes == tip[:, None]
        # A path that is beaten by leaving it earlier, on edges as built, is never a shortest one.
        shortcut = self._between(distances.as_built, earlier_nodes, tip[:, None])
        beaten = paths.distance[path] + shortcut < distance[:, None]
        usable = (distance <= distances.radius) & ~(revisits | beaten).any(axis=1)

        max_upgrade = distances.length[edge] - distances.shortest[edge]
        columns = (path, edge, tip, distance, max_upgrade)
        extensions = _Extensions(*(column[usable] for column in columns))
        return self._without_dearer_detours(paths, extensions)

    def _without_dearer_detours(self, paths: _Paths, extensions: _Extensions) -> _Extensions:
        """Drop an extension if an edge from an earlier node of its path does the same for less.

        That edge must bring the tip nearer as built, and no further away when both are full. It
        can then match any upgrade of the extension with a smaller one. In a table of distances
        every pair is an edge, so this drops most of the paths.
        """
        path = extensions.path
        earlier_nodes = paths.nodes[path, :-1]
        earlier_distance = paths.distance[path, :-1]
        direct = self._distances.edges_between(earlier_nodes, extensions.tip[:, None])

        as_built = extensions.distance + extensions.max_upgrade
        nearer_as_built = earlier_distance + self._distances.length[direct] < as_built[:, None]
        when_full = earlier_distance + self._distances.shortest[direct]
        as_near_when_full = when_full <= extensions.distance[:, None]
        dearer = ((direct != NO_EDGE) & nearer_as_built & as_near_when_full).any(axis=1)
        return _Extensions(*(column[~dearer] for column in extensions))

    def _upgrades_needed(self, paths: _Paths, extensions: _Extensions) -> _Needs:
        """For each wanted node that an extension could still bring within R and within B."""
        distances = self._distances
        pairs = paths.wanted[extensions.path].tocoo()  # A row is an extension, a column a node.
        onward_at_best = self._between(distances.at_best, extensions.tip[pairs.row], pairs.col)
        in_reach = extensions.distance[pairs.row] + onward_at_best <= distances.radius
        extension = pairs.row[in_reach].astype(np.int64)
        node = pairs.col[in_reach]

        # The node's distance less R, if nothing beyond the path is upgraded.
        excess_at_tip = extensions.distance + extensions.max_upgrade - distances.radius
        onward = self._between(distances.as_built, extensions.tip[extension], node)
        upgrade = excess_at_tip[extension] + onward
        met = upgrade <= extensions.max_upgrade[extension]

        affordable = paths.spent[extensions.path][extension] + upgrade <= distances.budget
        return _Needs(*(column[affordable] for column in (extension, node, upgrade, met)))

    def _add_steps(self, paths: _Paths, extensions: _Extensions, needs: _Needs) -> _NewSteps:
        """An edge gets a step for each different need that it meets. If some need is larger, its
        last step makes it full. Each step is the parent of the next."""
        far = self._distances.far  # No upgrade is this large, so one key can hold two numbers.
        on_this_edge = np.minimum(needs.upgrade, extensions.max_upgrade[needs.extension])
        keys, of_need = np.unique(needs.extension * far + on_this_edge, return_inverse=True)
        extension, upgrade_so_far = divmod(keys, far)  # In order, by extension and then by upgrade.

        position = np.arange(len(keys))
        number = self.count + position
        rank = position - extension.searchsorted(extension)  # Among the steps of its edge.
        path = extensions.path[extension]
        depth = paths.depth[path] + rank + 1
        steps = Steps(
            parent=np.where(rank > 0, number - 1, paths.last_step[path]),
            depth=depth,
            site=paths.nodes[path, 0],
            edge=extensions.edge[extension],
            amount=upgrade_so_far - np.where(rank > 0, np.roll(upgrade_so_far, 1), 0),
            gains=self._node_sets(of_need[needs.met], needs.node[needs.met], len(keys)),
        )
        self._record(steps)
        return _NewSteps(number, extension, depth, of_need)

    def _still_wanting(
        self, paths: _Paths, extensions: _Extensions, needs: _Needs, steps: _NewSteps
    ) -> _Paths:
        """The extensions whose full upgrade leaves some need unmet, as paths."""
        unmet = ~needs.met
        full_step, row_of_need = np.unique(steps.of_need[unmet], return_inverse=True)
        extension = steps.extension[full_step]
        path = extensions.path[extension]
        return _Paths(
            nodes=np.column_stack([paths.nodes[path], extensions.tip[extension]]),
            distance=np.column_stack([paths.distance[path], extensions.distance[extension]]),
            spent=paths.spent[path] + extensions.max_upgrade[extension],
            last_step=steps.number[full_step],
            depth=steps.depth[full_step],
            wanted=self._node_sets(row_of_need, needs.node[unmet], len(full_step)),
        )

    def by_depth(self) -> Steps:
        """All the steps that were listed, in the order that `Steps` promises."""
        batches = self._batches
        steps = Steps(
            parent=np.concatenate([batch.parent for batch in batches]),
            depth=np.concatenate([batch.depth for batch in batches]),
            site=np.concatenate([batch.site for batch in batches]),
            edge=np.concatenate([batch.edge for batch in batches]),
            amount=np.concatenate([batch.amount for batch in batches]),
            gains=sparse.vstack([batch.gains for batch in batches], "csr"),
        )
        return steps.take(steps.depth.argsort(kind="stable"))

    def _record(self, batch: Steps) -> None:
        self._batches.append(batch)
        self.count += len(batch.parent)

    def _node_sets(self, rows: Column, nodes: Column, height: int) -> sparse.csr_array:
        """So many sets of nodes, as the rows of a matrix. The set `rows[i]` holds `nodes[i]`."""
        ones = np.ones(len(rows), np.int64)
        return sparse.csr_array((ones, (rows, nodes)), (height, len(self._distances.weights)))

    def _between(self, table: sparse.csr_array, a: Column, b: Column) -> Column:
        """The distance from each a to its b, by a table of `Distances`; or `far` if it has none."""
        a, b = np.broadcast_arrays(a, b)
        if not a.size:  # SciPy refuses an empty index.
            return np.zeros(a.shape, np.int64)
        entries: Column = table[a.flatten(), b.flatten()].reshape(a.shape)
        return self._distances.far - entries.astype(np.int64)
