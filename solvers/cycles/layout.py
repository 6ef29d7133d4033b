"""What a network is made of: its components, their blocks, and the ways to open each."""

from itertools import islice
from typing import NamedTuple

from problems.clock import Clock, Stopped
from solvers.common.indexed import Indexed
from solvers.common.search import Search
from solvers.common.walks import hang_each
from solvers.cycles.blocks import Block, blocks_below
from solvers.cycles.openings import Opening, openings

_ALWAYS_FEW = 20
"""So many openings take no time to try."""
_OPENINGS_FOR_A_PAIR = 1 / 8
"""A component of n nodes may have this times n² openings, since the time of `milp` grows much
faster with the nodes than that of one opening."""
_MOST_CYCLES = 8
"""A block with more nearly always has too many openings, so they are not even counted."""


class Choice(NamedTuple):
    """A block, and the ways to open it."""

    block: Block
    openings: list[Opening]


class Component(NamedTuple):
    nodes: list[int]
    """The first is the root, from which its blocks hang."""
    blocks: list[Choice] | None
    """Each comes after the one that it hangs from. None if they have too many openings."""

    @property
    def has_few_cycles(self) -> bool:
        """Whether to open them is likely to be quicker than `milp`."""
        if self.blocks is None:
            return False
        tries = sum(len(choice.openings) - 1 for choice in self.blocks)
        return tries <= max(_ALWAYS_FEW, _OPENINGS_FOR_A_PAIR * len(self.nodes) ** 2)


def layout_of(search: Search) -> tuple[list[int], list[Choice]]:
    """The root of each component; and all blocks, from the top down. Raises Stopped if a component
    has too many openings."""
    roots = []
    blocks = []
    for component in components_of(search.network, search, search.tuning.most_openings):
        if component.blocks is None:
            raise Stopped("the network has too many cycles")
        roots.append(component.nodes[0])
        blocks += component.blocks
    return roots, blocks


def components_of(network: Indexed, clock: Clock, most_openings: int) -> list[Component]:
    """Each component may have so many openings, not counting the blocks that have no cycle."""
    trees = hang_each(network.around, network.around, clock)
    return [_component(network, list(tree), clock, most_openings) for tree in trees]


def _component(network: Indexed, nodes: list[int], clock: Clock, most_openings: int) -> Component:
    clock.check(4 * len(nodes))
    blocks = blocks_below(network.around, nodes[0])
    if any(len(block.edges) > 1 and block.cycles > _MOST_CYCLES for block in blocks):
        return Component(nodes, None)

    opened = []
    for block in blocks:
        if len(block.edges) == 1:
            opened.append(Choice(block, [Opening()]))
            continue
        ways = list(islice(openings(network, block, clock), most_openings + 1))
        most_openings -= len(ways)
        if most_openings < 0:
            return Component(nodes, None)
        opened.append(Choice(block, ways))
    return Component(nodes, opened)
