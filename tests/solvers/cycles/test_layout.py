"""The blocks of a network, and the ways to open them."""

from random import Random

import networkx as nx
import pytest

from problems.clock import UNLIMITED
from problems.generators.networks import network
from solvers.common.indexed import ends, indexed, position_of
from solvers.cycles.blocks import blocks_below
from solvers.cycles.openings import openings
from upmclp import Edge, Instance


def numbered(edges, radius=1_000):
    nodes = {end for edge in edges for end in ends(edge)}
    instance = Instance(dict.fromkeys(sorted(nodes), 1), edges, radius)
    return indexed(instance, integer_upgrades=True)


@pytest.mark.parametrize("seed", range(20))
def test_the_blocks_are_those_of_networkx_and_come_from_the_top_down(seed):
    town = numbered(network(Random(seed), "network", 14).edges)
    blocks = blocks_below(town.around, 0)
    nodes = [frozenset(end for edge in block.edges for end in ends(edge)) for block in blocks]
    assert set(nodes) == set(
        map(frozenset, nx.biconnected_components(nx.Graph(map(ends, town.edges))))
    )
    assert sum(len(block.edges) for block in blocks) == len(town.edges)
    for number, block in enumerate(blocks):
        assert nodes[number] & {0}.union(*nodes[:number]) == {block.top}


def test_each_spanning_tree_of_a_small_block_is_one_opening():
    clique = numbered([Edge(a, b, 5) for a in range(4) for b in range(a)])
    [block] = blocks_below(clique.around, 0)
    trees = {
        frozenset(map(position_of, way.kept(block.edges)))
        for way in openings(clique, block, UNLIMITED)
    }
    assert len(trees) == 16


@pytest.mark.parametrize(("radius", "tries"), [(2, 3), (5, 5), (6, 7), (100, 30)])
def test_a_ring_is_opened_only_within_a_stretch_that_no_facility_spans(radius, tries):
    ring = numbered([Edge(v, (v + 1) % 30, 2) for v in range(30)], radius)
    [block] = blocks_below(ring.around, 0)
    assert len(list(openings(ring, block, UNLIMITED))) == tries
