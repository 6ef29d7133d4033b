"""One facility on a forest. A table belongs to a directed edge, so all sites can share it."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from problems.network import Edge
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest
from solvers.pareto.tables import Move, Table, Tables
from solvers.pareto.traceback import offer_traced
from solvers.trees.by_pieces import PieceTable
from solvers.trees.combine import combine
from solvers.trees.levels import TooManyLevels, crossings, levels_for
from solvers.trees.site_bounds import site_bounds

_SITES_TRIED_ALONE = 3
"""The best site is usually among the first few, and its weight then rules out most of the rest."""
_SMALL_TABLES = 200_000
"""If nodes times levels times spends stay below this, all sites share their tables at once."""

_Parts: TypeAlias = Callable[[int], tuple[list[int], list[Table]]]
"""For a site: the facilities that are placed already, and the tables that add to their weight."""


def one_facility(network: Indexed, trees: list[Forest[int]], tables: Tables) -> None:
    """Try the sites in the order of their bounds, until no bound beats the best weight.

    Where tables are large, the first few sites get their own, which need fewer levels.
    """
    search = tables.search
    # A site that is no hub does best by covering only itself, so this stands for all of those.
    heaviest = max(sorted(network.hosts), key=network.weights.__getitem__)
    search.offer(network.weights[heaviest], partial(network.solution, [heaviest], {}))

    forest = {node: link for tree in trees for node, link in tree.items()}
    sites = [node for node in forest if network.is_source(node)]
    if len(sites) > 1:
        bounds = site_bounds(network, forest, search)
    else:
        bounds = dict.fromkeys(sites, tables.total)
    sites.sort(key=lambda node: -bounds[node])

    cells = len(forest) * (network.radius + 1) * (network.budget + 1)
    tried_alone = 0 if cells < _SMALL_TABLES else _SITES_TRIED_ALONE
    behind = network.weights[heaviest]  # The most that the sites already tried can cover.
    ahead = [*(bounds[site] for site in sites), 0]  # The same for the sites from each rank on.

    def tighten(site: int, others: int, bound: int) -> None:
        bounds[site] = min(bounds[site], bound)
        search.offer_bound(max(bounds[site], others))

    for rank, site in enumerate(sites):
        search.offer_bound(max(behind, bounds[site]))
        search.check()
        if bounds[site] <= search.cutoff():
            return
        search.tell(f"site {rank + 1} of at most {len(sites)}")
        if rank < tried_alone:
            parts = _new_parts(network, [site], tables)
        elif rank == tried_alone:
            rivals = [node for node in sites[rank:] if bounds[node] > search.cutoff()]
            parts = _new_parts(network, rivals, tables)

        placed, groups = parts(site)
        stored = tables.stored
        own = tables.point(sum(network.weights[node] for node in placed))
        others = max(behind, ahead[rank + 1])
        offer = partial(offer_traced, search, placed)
        combine([own, *groups], tables, offer, partial(tighten, site, others))
        tables.stored = stored  # Only the branches are kept for the next site.
        if rank < tried_alone:
            del parts, groups  # Or they would stay in memory while the next are made.
        behind = max(behind, bounds[site])
    search.offer_bound(behind)


def _new_parts(network: Indexed, sites: list[int], tables: Tables) -> _Parts:
    """Drop the tables so far, and make ones that serve any of these sites."""
    tables.stored = tables.taken
    tables.lost = 0
    try:
        branches = _Branches(network, sites, tables)
    except TooManyLevels:
        # A table of pieces places the facility itself, on the best of all the sites.
        whole = PieceTable(network, sites, tables).outcomes
        return lambda _: ([], [whole])
    return lambda site: ([site], branches.around_site(site))


class _Branches:
    """The tables of the directed edges, each made when a site first needs it."""

    def __init__(self, network: Indexed, sites: list[int], tables: Tables) -> None:
        self._network = network
        self._tables = tables
        self._levels = levels_for(network, sites, tables)
        self._around = {
            v: [(other, edge) for other, edge in network.around[v] if other in self._levels]
            for v in self._levels
        }
        self._position = {
            (v, other): i for v in self._around for i, (other, _) in enumerate(self._around[v])
        }
        self._served: dict[tuple[int, int], Table] = {}
        """[p, v] is what v's side of the edge can cover, at each level of v, if p serves it."""
        self._prefix_sums: dict[int, list[Table]] = {}
        """[v][i] is the node v with its first i branches."""
        self._suffix_sums: dict[int, list[Table]] = {}
        """[v][i] is its last i + 1 branches. A prefix and a suffix can leave out any one branch."""

    def around_site(self, site: int) -> list[Table]:
        """One table for each branch of a facility at `site`."""
        missing = self._missing(site, parent=None)
        for parent, node in missing:
            missing += self._missing(node, parent)
        for parent, node in reversed(missing):  # Outer edges come first.
            self._served[parent, node] = self._serve(parent, node)
        return [self._branch(site, *link, top_only=True) for link in self._around[site]]

    def _missing(self, node: int, parent: int | None) -> list[tuple[int, int]]:
        """The edges that lead on from the node, and have no table yet."""
        onward = ((node, child) for child, _ in self._around[node] if child != parent)
        return [arc for arc in onward if arc not in self._served]

    def _serve(self, parent: int, node: int) -> Table:
        """The node with all its branches but the parent's."""
        tables = self._tables
        links = self._around[node]
        before = self._position[node, parent]
        after = len(links) - 1 - before
        if node not in self._prefix_sums:
            own = tables.point(self._network.weights[node], len(self._levels[node]))
            self._prefix_sums[node] = [own]
            self._suffix_sums[node] = []

        prefixes = self._prefix_sums[node]
        while len(prefixes) <= before:
            add = tables.add if len(prefixes) > 1 else tables.add_weight
            prefixes.append(add(prefixes[-1], self._branch(node, *links[len(prefixes) - 1])))
        suffixes = self._suffix_sums[node]
        while len(suffixes) < after:
            branch = self._branch(node, *links[-1 - len(suffixes)])
            suffixes.append(tables.add(suffixes[-1], branch) if suffixes else branch)

        if not after:
            return prefixes[before]
        add = tables.add if before else tables.add_weight
        return add(prefixes[before], suffixes[after - 1])

    def _branch(self, node: int, child: int, edge: Edge, top_only: bool = False) -> Table:
        """Fold into one table the edge's upgrade, and the choice to leave the child uncovered."""
        levels = self._levels[node][-1:] if top_only else self._levels[node]
        served = self._served[node, child]
        if len(self._around[child]) == 1 and self._levels[child][-1] == 0:
            return self._tables.leaf(served, edge, levels)
        ours, theirs, spend = crossings(levels, self._levels[child], edge)
        passed_down = Move(served, source=theirs, target=ours, spend=spend, edge=edge)
        return self._tables.best(self._tables.nothing(len(levels)), passed_down)
