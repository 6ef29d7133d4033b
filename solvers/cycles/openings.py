"""The ways to open the cycles of a block, so that a tree is left.

Serve each covered node by a shortest route from its nearest facility. Those routes form a forest,
so they leave an edge of every cycle unused. More is true of a long cycle. Edges in a row that are
all used belong to one facility, so after the upgrades they are at most 2R long. A *stretch* of a
cycle that cannot be made so short therefore holds an unused edge, and only its edges need a try.
"""

import operator
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from problems.clock import Clock
from problems.network import Edge
from problems.numbers import Number
from solvers.common.indexed import Indexed, position_of
from solvers.common.walks import around_of, fully_upgraded, hang, route_to_root
from solvers.cycles.blocks import Block
from solvers.paper.reach import cheapest_upgrades


class Opening(NamedTuple):
    """The solutions whose routes avoid some edges, and take some others. Edges are positions."""

    unused: frozenset[int] = frozenset()
    used: frozenset[int] = frozenset()

    def kept(self, edges: list[Edge]) -> list[Edge]:
        return [edge for edge in edges if position_of(edge) not in self.unused]


def openings(network: Indexed, block: Block, clock: Clock) -> Iterator[Opening]:
    """The routes of some optimum fit one of these, and no routes fit two.

    Some edge of a stretch is the first that is unused. So each try drops one edge, and marks those
    before it as used. For a single cycle, the openings come in the order of their stretch.
    """
    cycles = block.cycles
    pending = [Opening()]
    while pending:
        opening = pending.pop()
        if len(opening.unused) == cycles:
            yield opening
            continue
        clock.check(3 * len(block.edges))
        cycle = _shortest_cycle_found(opening.kept(block.edges), block.top)
        stretch = _best_stretch(network, cycle, opening.used, clock)
        for i in reversed(range(len(stretch))):
            pending.append(Opening(opening.unused | {stretch[i]}, opening.used.union(stretch[:i])))


def _shortest_cycle_found(edges: list[Edge], root: int) -> list[Edge]:
    """Each edge outside a spanning tree closes a cycle. This is the shortest of those, in order."""
    tree = hang(around_of(edges), root)
    in_tree = {position_of(link[1]) for link in tree.values() if link}
    cycles = []
    for closing in edges:
        if position_of(closing) not in in_tree:
            up = [edge for _, edge in route_to_root(tree, closing.source)]
            down = [edge for _, edge in route_to_root(tree, closing.target)]
            while up and down and up[-1] is down[-1]:
                up.pop()
                down.pop()
            cycles.append([*up, *reversed(down), closing])
    return min(cycles, key=len)


def _best_stretch(
    network: Indexed, cycle: list[Edge], used: frozenset[int], clock: Clock
) -> list[int]:
    """The fewest edges of which one must be unused. Those known to be used are left out."""

    def in_doubt(edges: list[Edge]) -> list[int]:
        return [position_of(edge) for edge in edges if position_of(edge) not in used]

    needless = _needless_edge(cycle)
    if needless:
        return in_doubt([needless])

    best = in_doubt(cycle)
    twice_around = cycle + cycle
    # Invariant: from `first`, no stretch that ends before `end` is too long for one facility.
    end = 0
    for first in range(len(cycle)):
        while end - first < len(cycle) and _can_be_spanned(network, twice_around[first:end]):
            clock.check(5 + end - first)
            end += 1
        best = min(best, in_doubt(twice_around[first:end]), key=len)
    return best


def _needless_edge(cycle: list[Edge]) -> Edge | None:
    """One that some optimum does without, whatever else it does."""
    # No shortest route takes an edge that the rest of the cycle beats even as built.
    all_around = sum(edge.length for edge in cycle)
    for edge in cycle:
        if fully_upgraded(edge) > all_around - edge.length:
            return edge

    # Nor does it need the worse of two parallel edges. Of two equal ones, the later goes.
    if len(cycle) == 2:
        better, worse = sorted(cycle, key=lambda edge: (_drawbacks(edge), position_of(edge)))
        if all(map(operator.le, _drawbacks(better), _drawbacks(worse))):
            return worse
    return None


def _drawbacks(edge: Edge) -> tuple[Number, ...]:
    return edge.length, fully_upgraded(edge), edge.cost


def _can_be_spanned(network: Indexed, stretch: list[Edge]) -> bool:
    """Whether the routes of one facility could take all these edges.

    They would enter the stretch at one node, and reach both its ends from there.
    """
    radius = network.radius
    along = [0, *accumulate(map(fully_upgraded, stretch))]
    if not any(along[-1] - radius <= entry <= radius for entry in along):
        return False
    upgrades = cheapest_upgrades(stretch, 2 * radius)
    return sum(edge.cost * amount for edge, amount in upgrades.items()) <= network.budget
