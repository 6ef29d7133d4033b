"""Bound all the ways to open a ring at once, by one longer path.

Say that the edges e1, ..., ek of a stretch are to be tried. Drop e1, and at the end that this
leaves, append copies of e1, ..., ek-1 and of their nodes. This *unrolls* the ring. Whichever edge
of the stretch is dropped from the ring, the path that is left is a piece of the unrolled one. So
the optimum of the unrolled path is an upper bound.

Its solution fits the ring too. It covers as much there, unless it counts both a node and its copy.
So this one solve nearly always settles a long ring.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number
from solvers.common.indexed import Indexed, ends, position_of
from solvers.common.plan import Plan
from solvers.common.search import Search
from solvers.common.subsearch import Subsearch
from solvers.cycles.forests import quickest_method
from solvers.cycles.layout import Choice


def has_only_rings_and_paths(network: Indexed) -> bool:
    """And every site is free, so that a facility may stand on any copy of a node."""
    no_junctions = all(len(links) <= 2 for links in network.around.values())
    return no_junctions and not network.instance.restricted


def bound_by_unrolling(search: Search, blocks: Sequence[Choice]) -> int:
    """Offer the solution of the unrolled network, and its bound. Gives that bound."""
    unrolled = _Unrolled(search.network, blocks)
    paths = unrolled.instance()
    inner = Subsearch(search, paths)  # Its weights are in the search's unit already.
    inner.target = search.target
    inner.want_more_than(search.weight)
    try:
        inner.finish(quickest_method(paths))
    finally:  # At a limit too, what it has found is worth keeping.
        unrolled.offer(inner.best_solution(), search)
        search.offer_bound(inner.bound)
    return inner.bound


class _Unrolled:
    """The copies of nodes are numbered on from the network's own."""

    def __init__(self, network: Indexed, blocks: Sequence[Choice]) -> None:
        self._network = network
        self._original_node: dict[Node, int] = {node: node for node in network.around}
        """For each node of the paths, the network's node that it stands for."""
        self._original_edge: dict[Edge, Edge] = {}
        """The same for each edge."""
        for block, openings in blocks:
            for edge in openings[0].kept(block.edges):
                self._original_edge[edge] = edge
            if len(openings) > 1:
                edge_at = {position_of(edge): edge for edge in block.edges}
                self._append([edge_at[position] for way in openings for position in way.unused])

    def _append(self, stretch: list[Edge]) -> None:
        """The stretch is in order along its ring."""
        first, second, *_ = stretch
        a, b = ends(first)
        # Invariant: `tip` ends the path so far, and its original is where the next edge starts.
        # For the first edge, that is the end which the second edge does not have.
        tip = b if a in ends(second) else a
        for edge in stretch[:-1]:
            [reached] = set(ends(edge)) - {self._original_node[tip]}
            copy = len(self._original_node)
            self._original_node[copy] = reached
            self._original_edge[replace(edge, source=tip, target=copy)] = edge
            tip = copy

    def instance(self) -> Instance:
        network = self._network
        return Instance(
            {node: network.weights[original] for node, original in self._original_node.items()},
            list(self._original_edge),
            radius=network.radius,
            budget=network.budget,
            facilities=network.instance.facilities,
        )

    def offer(self, solution: Solution, search: Search) -> None:
        """Roll a solution of the paths up again. An edge gets the larger of its two upgrades."""
        network = self._network
        sites = {self._original_node[site] for site in solution.facilities}
        upgrades: dict[Edge, Number] = {}
        for edge, original in self._original_edge.items():
            upgrades[original] = max(upgrades.get(original, 0), solution.upgrade(*edge.id))
        plan, _ = Plan(list(sites), upgrades).weighed(network)
        search.offer(plan.weight, partial(network.solution, sites, upgrades))
