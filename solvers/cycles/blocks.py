"""Split a network into blocks: the largest parts that no single node cuts in two.

An edge that lies on no cycle is a block of its own. Every cycle lies within one block.
"""

from collections.abc import Iterator
from typing import NamedTuple

from problems.network import Edge
from solvers.common.indexed import ends
from solvers.common.walks import Around


class Block(NamedTuple):
    top: int
    """The node by which it hangs from the rest of its component."""
    edges: list[Edge]

    @property
    def nodes(self) -> set[int]:
        return {end for edge in self.edges for end in ends(edge)}

    @property
    def cycles(self) -> int:
        """How many edges must go, to leave a tree."""
        return len(self.edges) - len(self.nodes) + 1


class _Visit(NamedTuple):
    node: int
    came_by: Edge | None
    links_left: Iterator[tuple[int, Edge]]
    edges_before: int
    """How many edges were waiting for a block when the walk took `came_by`."""


def blocks_below(around: Around[int], root: int) -> list[Block]:
    """The blocks of the root's component. Each comes after the one that it hangs from.

    This is the depth-first walk of Hopcroft and Tarjan. networkx has it too, but drops parallel
    edges, and takes longer to load than most of these networks take to solve.
    """
    depth = {root: 0}
    highest = {root: 0}  # The least depth that one edge back reaches from a node's subtree.
    waiting: list[Edge] = []
    blocks = []
    stack = [_Visit(root, None, iter(around[root]), 0)]
    while stack:
        visit = stack[-1]
        node = visit.node
        for other, edge in visit.links_left:
            if other not in depth:
                depth[other] = highest[other] = depth[node] + 1
                stack.append(_Visit(other, edge, iter(around[other]), len(waiting)))
                waiting.append(edge)
                break
            if edge is not visit.came_by and depth[other] < depth[node]:
                highest[node] = min(highest[node], depth[other])
                waiting.append(edge)
        else:
            stack.pop()
            if stack:
                parent = stack[-1].node
                highest[parent] = min(highest[parent], highest[node])
                if highest[node] >= depth[parent]:  # Nothing leads from here around the parent.
                    blocks.append(Block(parent, waiting[visit.edges_before :]))
                    del waiting[visit.edges_before :]
    return blocks[::-1]
