import math
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

from problems.shape import shape_of
from upmclp import Edge, InputError, Instance, generate, read_network, solve, to_networkx

SHAPES = ["star", "path", "tree", "grid", "complete"]


@pytest.mark.parametrize("nodes", [1, 2, 12])
@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_has_its_nodes_and_its_edges(shape, nodes):
    instance = generate(shape, nodes, radius=50)
    graph = to_networkx(instance)
    assert (len(graph), nx.is_connected(graph)) == (nodes, True)
    if shape == "complete":
        at = instance.positions
        assert len(instance.edges) == math.comb(nodes, 2)
        assert all(
            0 <= e.length - math.dist(at[e.source], at[e.target]) < 1 for e in instance.edges
        )
    elif shape == "grid":
        assert nodes < 12 or nx.is_isomorphic(graph, nx.grid_2d_graph(3, 4))
    else:
        assert getattr(shape_of(instance), shape)


def test_a_seed_always_gives_the_same_instance():
    path = generate("path", 3, seed=7, radius=10, budget=2)
    assert path.weights == {0: 5, 1: 27, 2: 45}
    assert path.edges == (Edge(0, 1, 27, 0, 2), Edge(1, 2, 92, 13, 3))
    assert generate("path", 3, seed=8, radius=10, budget=2) != path


def test_other_costs_leave_all_else_as_it_was():
    usual = generate("tree", 30, radius=9, budget=1)
    uniform = generate("tree", 30, radius=9, budget=1, costs=5)
    assert uniform == replace(usual, edges=[replace(edge, cost=5) for edge in usual.edges])


def test_numbers_fill_their_ranges():
    tree = generate(
        "tree", 300, radius=1, weights=(0, 2), lengths="4..6", bounds=5, costs=range(2, 4)
    )
    assert set(tree.weights.values()) == {0, 1, 2}
    assert {(edge.length, edge.max_upgrade) for edge in tree.edges} == {(4, 4), (5, 5), (6, 5)}
    assert {edge.cost for edge in tree.edges} == {2, 3}
    shares = generate("path", 300, radius=1, lengths=100, bounds="10%..12%")
    assert {edge.max_upgrade for edge in shares.edges} == {10, 11, 12}


@pytest.mark.medium
@pytest.mark.parametrize("percent", [0, 35, 70, 100])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_share_is_the_least_radius_that_covers_it(shape, percent):
    instance = generate(shape, 9, facilities=2, radius=f"{percent}%", budget="12.5%")
    wanted = Fraction(percent, 100) * sum(instance.weights.values())

    def covered(radius):
        return solve(
            replace(instance, radius=radius, budget=0), solver="brute-force"
        ).covered_weight

    assert covered(instance.radius) >= wanted
    assert instance.radius == 0 or covered(instance.radius - Fraction(1, 100)) < wanted
    assert 8 * instance.budget == sum(edge.cost * edge.max_upgrade for edge in instance.edges)


def test_a_given_graph_keeps_its_lengths_and_its_sites():
    edges = [Edge("a", "b", Fraction(25, 10), 2), Edge("b", "c", Fraction(71, 10))]
    given = Instance(dict.fromkeys("abc", 0), edges, 1, threshold=1, existing=["c"], facilities=2)
    dressed = generate(given, radius="100%", bounds="50%")
    assert [(e.id, float(e.length), float(e.max_upgrade)) for e in dressed.edges] == [
        (("a", "b"), 2.5, 1.2),
        (("b", "c"), 7.1, 3.5),
    ]
    assert (dressed.existing, dressed.facilities, dressed.threshold) == ({"c"}, 2, None)
    assert (dressed.radius, min(dressed.weights.values()) > 0) == (Fraction(5, 2), True)


def test_a_bare_networkx_graph_gets_lengths_and_is_not_changed():
    graph = nx.petersen_graph()
    assert len({edge.length for edge in generate(graph, radius=5).edges}) > 5
    assert nx.utils.graphs_equal(graph, nx.petersen_graph())


@pytest.mark.medium
def test_the_command_writes_what_the_function_gives(run, root):
    assert (
        run("generate", "grid", "--nodes", 9, "--seed", 3, "--costs", 1, "-o", "g.json").code == 0
    )
    assert read_network("g.json") == generate("grid", 9, seed=3, costs=1)
    ran = run("generate", root / "examples/roads.csv", "--radius", "100%")
    assert (ran.code, len(ran.json["nodes"])) == (0, 6)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("ring --nodes 5", "'ring' is neither a file nor one of star, path"),
        ("tree", "a tree needs a number of nodes, such as --nodes 40"),
        ("tree --nodes 0", "at least one node"),
        ("tree --nodes many", "nodes 'many' is not a finite number"),
        ("complete --nodes 5000", "12,497,500 edges; the limit is 1,000,000"),
        ("complete --nodes 5 --lengths 3", "lengths do not apply"),
        ("tree --nodes 5 --weights 1-9", "weights '1-9': expected a whole number, or a range"),
        ("tree --nodes 5 --weights 9..1", "the range is empty"),
        ("tree --nodes 5 --costs 0..2", "a cost must be more than 0"),
        ("tree --nodes 5 --bounds 150%", "more than the whole length"),
        ("tree --nodes 5 --radius 101%", "radius '101%' is more than the whole"),
        ("tree --nodes 5 --facilities 6", "facilities 6 is out of range"),
    ],
)
def test_bad_input(run, arguments, words):
    ran = run("generate", *arguments.split())
    assert (ran.code, ran.out) == (2, "")
    assert words in ran.err


def test_a_share_that_no_radius_covers_is_refused():
    with pytest.raises(InputError, match="at no radius can p = 1 cover"):
        generate(nx.empty_graph(3), radius="100%")
