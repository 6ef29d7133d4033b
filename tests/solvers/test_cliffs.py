"""A small change to an easy instance must leave it easy.

Each solve gets an amount of work, which is the same on every machine. Times are in the benchmarks.
"""

from dataclasses import replace
from itertools import combinations

import pytest

from benchmarks.networks import (
    beside,
    deep_weighted_tree,
    distance_table,
    double_star,
    grid,
    plain_tree,
    random_network,
    ring,
    wide_star,
    with_island,
    with_shortcuts,
    with_useless_edge,
)
from solvers import choose
from upmclp import Edge, solve

pytestmark = pytest.mark.medium


@pytest.fixture
def solved(monkeypatch):
    """Gives the proved result, and the work that it took."""
    searches = []
    usual = choose.result_of
    monkeypatch.setattr(choose, "result_of", lambda s, *more: searches.append(s) or usual(s, *more))

    def run(instance, **options):
        result = solve(instance, **options)
        assert result.status == "optimal"
        return result, searches[-1].work

    return run


def with_a_dear_edge(tree):
    """Its bound would let it be crossed, but the budget does not."""
    return replace(tree, edges=[*tree.edges, Edge(7, 150, 90, 89, cost=1)])


def with_a_light_town(tree):
    town = grid(5, 1, 1, 1)
    return beside(tree, replace(town, weights=dict.fromkeys(town.weights, 1)))


def with_second_lanes(tree):
    """Ten cycles of two edges each."""
    lanes = [replace(edge, length=edge.length + 1) for edge in tree.edges[5:205:20]]
    return replace(tree, edges=[*tree.edges, *lanes])


@pytest.mark.parametrize(
    ("change", "solver", "right", "most"),
    [
        (with_useless_edge, "tree", 11_548, 1),
        (with_a_dear_edge, "tree", 11_548, 1),
        (with_island, "cycles", 11_548, 2),
        (with_a_light_town, "components", 11_548, 2),
        (with_second_lanes, "cycles", 11_548, 4),
        (lambda tree: with_shortcuts(tree, 1), "cycles", 11_566, 3),
        (lambda tree: with_shortcuts(tree, 2), "cycles", 11_664, 3),
    ],
)
def test_a_tree_with_a_little_more(solved, change, solver, right, most):
    _, for_the_tree = solved(plain_tree())
    result, work = solved(change(plain_tree()))
    assert (result.solver, result.covered_weight, result.floating_point) == (solver, right, False)
    assert work <= most * for_the_tree


@pytest.mark.parametrize(
    ("nodes", "seed", "right", "most"),
    [(300, 0, 4_190, 2), (300, 1, 3_520, 2), (600, 1, 4_374, 2), (60, 0, 3_060, 14)],
    ids=["300", "300 again", "600", "nearly all covered, so unrolling counts nodes twice"],
)
def test_a_ring_takes_a_few_paths(solved, nodes, seed, right, most):
    _, for_the_path = solved(ring(nodes, seed, closed=False))
    result, work = solved(ring(nodes, seed))
    assert (result.solver, result.covered_weight) == ("cycles", right)
    assert work <= most * for_the_path


def test_a_useless_edge_leaves_the_papers_algorithms_their_shapes():
    star = random_network("star", 40, radius=5, budget=9, unit_weights=True)
    path = random_network("path", 40, radius=9, budget=9)
    for instance, solver in ((star, "star-greedy"), (path, "algorithm1")):
        changed = replace(instance, edges=[Edge(3, 9, 1000), *instance.edges])
        result = solve(changed)
        assert (result.solver, result.covered_weight) == (solver, solve(instance).covered_weight)


def test_a_long_path_keeps_its_solver_beside_a_tree():
    both = beside(ring(120, closed=False), plain_tree(12))
    result = solve(both)
    assert (result.solver, result.upper_bound) == (
        "components",
        solve(both, solver="tree").upper_bound,
    )


def test_a_dense_network_goes_to_milp_whole():
    clique = [Edge(a, b, 3 + (a * b) % 5, 1) for a, b in combinations(range(8), 2)]
    town = replace(plain_tree(8), edges=clique, radius=3, facilities=2)
    assert solve(beside(town, plain_tree(5))).solver == "milp"
    stopped = solve(grid(6, 18, 10, 2), solver="cycles").stopped
    assert stopped == "cycles stopped: the network has too many cycles"


@pytest.mark.parametrize(
    ("make", "right"),
    [
        (lambda: wide_star(3_000), 75_790),
        (lambda: replace(wide_star(3_000), existing=[5]), 75_690),
        (lambda: double_star(700), 17_289),
        (lambda: double_star(3_000, facilities=1), 64_400),
    ],
    ids=["two facilities", "one of them on a satellite", "two centres", "and one facility"],
)
def test_a_wide_star_needs_little_memory(monkeypatch, solved, make, right):
    monkeypatch.setattr("problems.clock.TABLE_BYTES", 100_000_000)
    result, _ = solved(make())
    assert (result.solver, result.covered_weight) == ("tree", right)


@pytest.mark.parametrize(("seed", "right"), [(3, 2_680), (4, 2_909), (5, 3_253)])
def test_the_tables_do_not_hold_up_milp(solved, seed, right):
    _, alone = solved(deep_weighted_tree(55, seed), solver="milp")
    result, work = solved(deep_weighted_tree(55, seed))
    assert (result.solver, result.covered_weight) == ("milp", right)
    assert work <= 1.6 * alone + 200_000


def test_a_table_of_distances_is_proved(solved):
    result, work = solved(distance_table(100, seed=2))
    assert result.covered_weight == 3_356
    assert work < 2_000_000


@pytest.mark.slow
def test_the_largest_cases(solved):
    assert solved(wide_star(10_000))[0].covered_weight == 252_467
    assert solved(distance_table(100))[0].covered_weight == 3_087
