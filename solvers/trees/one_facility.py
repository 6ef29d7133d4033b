"""One facility on a forest. A table belongs to a directed edge, so all sites can share it."""

from collections.abc import Callable
from functools import partial

from problems.network import Edge
from solvers.common.indexed import Indexed
from solvers.common.walks import Forest
from solvers.trees.by_pieces import PieceTable
from solvers.trees.combine import combine
from solvers.trees.levels import TooManyLevels, crossings, levels_for
from solvers.trees.site_bounds import site_bounds
from solvers.trees.tables import Move, Table, Tables, offer_traced

_SITES_TRIED_ALONE = 3
_SMALL_TABLES = 200_000


def one_facility(network: Indexed, trees: list[Forest[int]], tables: Tables) -> None:
    """Try the sites in the order of their bounds, until no bound beats the best weight.

    Where tables are large, the first few sites get their own, which need fewer levels.
    """
    search, heaviest = tables.search, max(sorted(network.hosts), key=network.weights.__getitem__)
    search.offer(network.weights[heaviest], partial(network.solution, [heaviest], {}))
    forest = {node: link for tree in trees for node, link in tree.items()}
    hubs = [node for node in forest if network.is_source(node)]
    bounds = site_bounds(network, forest, search) if hubs[1:] else dict.fromkeys(hubs, tables.total)
    hubs.sort(key=lambda node: -bounds[node])

    small = len(forest) * (network.radius + 1) * (network.budget + 1) < _SMALL_TABLES
    alone = 0 if small else _SITES_TRIED_ALONE
    # The most that the sites already tried can cover; and the sites from each rank on.
    behind, ahead = network.weights[heaviest], [*(bounds[site] for site in hubs), 0]

    def limit(site: int, others: int, bound: int) -> None:
        bounds[site] = min(bounds[site], bound)
        search.limit(max(bounds[site], others))

    for rank, site in enumerate(hubs):
        search.limit(max(behind, bounds[site]))
        search.check()
        if bounds[site] <= search.enough():
            return
        search.tell(f"site {rank + 1} of at most {len(hubs)}")
        if rank <= alone:
            rivals = [node for node in hubs[rank:] if bounds[node] > search.enough()]
            tables.stored = tables.lost = 0
            parts = _parts(network, [site] if rank < alone else rivals, tables)
        placed, groups = parts(site)
        stored, own = tables.stored, tables.point(sum(network.weights[v] for v in placed))
        offer, others = partial(offer_traced, search, placed), max(behind, ahead[rank + 1])
        combine([own, *groups], tables, offer, partial(limit, site, others))
        tables.stored, behind = stored, max(behind, bounds[site])
    search.limit(behind)


def _parts(
    network: Indexed, sites: list[int], tables: Tables
) -> Callable[[int], tuple[list[int], list[Table]]]:
    """For any of the sites: what is placed already, and the tables that add to its weight. A table
    of pieces places the facility itself, on the best of them all."""
    try:
        branches = _Branches(network, sites, tables)
    except TooManyLevels:
        whole = PieceTable(network, sites, tables).outcomes
        return lambda _: ([], [whole])
    return lambda site: ([site], branches.around_site(site))


class _Branches:
    """served[p, v] is what v's side of the edge can cover, for each level of v, when fed by p."""

    def __init__(self, network: Indexed, sites: list[int], tables: Tables) -> None:
        self.network, self.tables = network, tables
        self.levels = levels_for(network, sites, tables)
        self.around = {
            v: [(other, edge) for other, edge in network.around[v] if other in self.levels]
            for v in self.levels
        }
        self.served: dict[tuple[int, int], Table] = {}
        # Running sums over a node's branches, from each end of its list, let any one be left out.
        self.from_left: dict[int, list[Table]] = {}
        self.from_right: dict[int, list[Table]] = {}
        self.place = {
            (v, other): i for v in self.around for i, (other, _) in enumerate(self.around[v])
        }

    def around_site(self, site: int) -> list[Table]:
        """One table for each branch of a facility at `site`."""
        pending = [
            (site, other) for other, _ in self.around[site] if (site, other) not in self.served
        ]
        for parent, node in pending:
            pending += [
                (node, c)
                for c, _ in self.around[node]
                if c != parent and (node, c) not in self.served
            ]
        for parent, node in reversed(pending):
            self.served[parent, node] = self._serve(parent, node)
        return [self._branch(site, *link, top_only=True) for link in self.around[site]]

    def _serve(self, parent: int, node: int) -> Table:
        links, skip = self.around[node], self.place[node, parent]
        if node not in self.from_left:
            own = self.tables.point(self.network.weights[node], len(self.levels[node]))
            self.from_left[node], self.from_right[node] = [own], []
        left, right = self.from_left[node], self.from_right[node]
        while len(left) <= skip:
            add = self.tables.add if len(left) > 1 else self.tables.add_weight
            left.append(add(left[-1], self._branch(node, *links[len(left) - 1])))
        after = len(links) - 1 - skip
        while len(right) < after:
            branch = self._branch(node, *links[-1 - len(right)])
            right.append(self.tables.add(right[-1], branch) if right else branch)
        add = self.tables.add if skip else self.tables.add_weight
        return add(left[skip], right[after - 1]) if after else left[skip]

    def _branch(self, node: int, child: int, edge: Edge, top_only: bool = False) -> Table:
        """Fold into one table the edge's upgrade, and the choice to leave the child uncovered."""
        levels = self.levels[node][-1:] if top_only else self.levels[node]
        if len(self.around[child]) == 1 and self.levels[child][-1] == 0:
            return self.tables.leaf(self.served[node, child], edge, levels)
        giver, taker, price = crossings(levels, self.levels[child], edge)
        nothing = self.tables.nothing(len(levels))
        return self.tables.best(nothing, Move(self.served[node, child], taker, giver, price, edge))
