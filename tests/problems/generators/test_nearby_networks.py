from random import Random

import pytest

from problems.generators.families import Networks
from problems.generators.nearby_networks import in_order, mutated
from problems.generators.tied_networks import tied_network
from upmclp import Edge, Instance, solve


@pytest.mark.parametrize("shape", ["star", "path", "tree", "any"])
def test_to_put_a_network_in_order_keeps_its_optimum(shape):
    for seed in range(10):
        drawn = tied_network(Random(seed), Networks(shape), 5)
        ordered = in_order(drawn)
        assert solve(ordered).covered_weight == solve(drawn).covered_weight
        if shape == "path":
            assert [edge.id for edge in ordered.edges] == [(0, 1), (1, 2), (2, 3), (3, 4)]


def test_changes_reach_other_sizes_but_not_beyond_the_limit():
    draw = Random(0)
    instance = tied_network(draw, Networks("tree"), 4)
    assert {len(mutated(draw, instance, 5).weights) for _ in range(200)} >= {3, 4, 5}
    assert max(len(mutated(draw, instance, 4).weights) for _ in range(200)) == 4


def test_a_network_of_another_shape_or_with_too_few_nodes_does_not_fit():
    fork = Instance(dict.fromkeys(range(4), 1), [Edge(0, leaf, 1) for leaf in (1, 2, 3)], radius=1)
    apart = Instance(fork.weights, [Edge(0, 1, 1), Edge(1, 2, 1), Edge(2, 0, 1)], radius=1)
    assert Networks("star").fitted(fork) == fork
    assert Networks("path").fitted(fork) is None
    assert Networks("star", facilities=5).fitted(fork) is None
    assert Networks("any").fitted(apart) is None
