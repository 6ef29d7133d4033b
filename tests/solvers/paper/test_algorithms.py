"""Details of the paper's algorithms that do not show in an optimum."""

from fractions import Fraction

import pytest

from benchmarks.networks import random_network
from problems.clock import Clock, Stopped
from problems.network import example_one
from solvers.paper.algorithm_one import algorithm_one
from solvers.paper.algorithm_two import TreeTable, algorithm_two
from solvers.paper.binary_tree import binary_tree
from solvers.paper.reach import cheapest_upgrades, costs_both_ways, reach_costs
from solvers.paper.rounding import rounding_steps
from solvers.paper.star_greedy import star_greedy
from upmclp import Edge, Instance, Solution, check, solve

ROW = [Edge("a", "b", 2, 1), Edge("b", "c", 2, 1)]


@pytest.mark.parametrize("algorithm", [star_greedy, algorithm_one, algorithm_two])
def test_each_algorithm_keeps_the_clock_and_names_a_site_when_nothing_weighs(algorithm):
    weightless = Instance(dict.fromkeys("abc", 0), ROW, radius=1, budget=1)
    answer = algorithm(weightless)
    assert (answer.bound, check(weightless, answer.solution).valid) == (0, True)
    with pytest.raises(Stopped):
        algorithm(weightless, Clock(deadline=0))


def test_the_cheapest_edges_are_upgraded_first():
    dear, cheap, spare = (
        Edge(0, 1, 4, 3, cost=2),
        Edge(1, 2, 4, 1, cost=1),
        Edge(2, 3, 1, 1, cost=5),
    )
    assert cheapest_upgrades([dear, cheap, spare], 6) == {cheap: 1, dear: 2, spare: 0}
    assert reach_costs([dear, cheap, spare], 6, budget=5) == [0, 0, 3, 5]
    assert reach_costs([dear, cheap, spare], Fraction(15, 2), budget=1) == [0, 0, Fraction(1, 2)]


def test_the_binary_conversion_is_the_papers():
    edges = [Edge("r", v, 5, 2, 3) for v in "wxyz"] + [Edge("w", "t", 5, 2, 3)]
    tree = binary_tree(Instance(dict.fromkeys("rwxyzt", 7), edges, radius=1), "r")
    real, added = (7, 5, 2, 3), (0, 0, 0, 1)
    assert {
        str(node): [(str(c), (tree.weights[c], e.length, e.max_upgrade, e.cost)) for c, e in below]
        for node, below in tree.children.items()
        if below
    } == {
        "r": [("w", real), ("a1", added)],
        "a1": [("x", real), ("a2", added)],
        "a2": [("y", real), ("z", real)],
        "w": [("t", real), ("a3", added)],
    }
    assert tree.root == "r"
    for parent in "rw":
        child, edge = tree.children[parent][1]
        assert (edge.source, edge.target) == (parent, child)


def test_the_table_holds_the_distances_and_budgets_of_algorithm_2_and_no_more():
    table = TreeTable(example_one(), "v1")
    assert [table.f("v3", 1, b) for b in range(4)] == [2, 4, 5, 5]
    assert table.f("v4", 3, 0) == 0
    for outside in (("v1", 1, 0), ("v2", 0, 4)):
        with pytest.raises(KeyError):
            table.f(*outside)


def test_algorithm_2_estimates_its_table_before_filling_it():
    with pytest.raises(Stopped, match="tables would need"):
        algorithm_two(
            Instance({"a": 1, "b": 1}, [Edge("a", "b", 10**4)], 10**4, budget=10**4),
            Clock(deadline=0),
        )


@pytest.mark.parametrize(
    ("cost", "case", "amounts"),
    [(1, "case 2, shift up", [1, Fraction(1, 4)]), (2, "case 2, shift down", [Fraction(1, 4), 1])],
)
def test_rounding_names_its_edges_and_shifts_up_on_a_tie(cost, case, amounts):
    top, low, idle = Edge("a", "b", 2, 1, cost), ROW[1], Edge("a", "z", 9, 1)
    instance = Instance(dict.fromkeys("abcz", 1), [top, low, idle], radius=3, budget=9)
    start = Solution("a", {top.id: 0.75, low.id: 0.5, idle.id: 0.5})
    unused, shift, _ = rounding_steps(instance, start)
    assert (unused.case, unused.edge, unused.below) == ("unused edge", idle, [])
    assert (shift.case, shift.edge, shift.below) == (case, top, [low])
    assert [shift.solution.upgrade(*edge.id) for edge in (top, low)] == amounts


@pytest.mark.medium
@pytest.mark.parametrize(
    ("algorithm", "shape", "nodes", "radius", "budget"),
    [(algorithm_one, "path", 12, 16, 14), (algorithm_two, "tree", 8, 9, 7)],
)
def test_a_budget_that_must_be_split_between_branches(algorithm, shape, nodes, radius, budget):
    for seed in range(40):
        instance = random_network(shape, nodes, radius=radius, budget=budget, seed=seed)
        answer = algorithm(instance)
        assert check(instance, answer.solution).covered_weight == answer.bound
        assert answer.bound == solve(instance, solver="tree").covered_weight, seed


def test_rounding_looks_past_integer_edges_and_stops_at_the_first_integer():
    edges = [Edge(i, i + 1, 4, 3) for i in range(3)]
    instance = Instance(dict.fromkeys(range(4), 1), edges, radius=9, budget=9)
    [shift, last] = rounding_steps(instance, Solution([0], {(0, 1): 1.25, (1, 2): 1, (2, 3): 2.25}))
    assert (shift.below, shift.solution.upgrades) == (
        [edges[2]],
        {(0, 1): 1.5, (1, 2): 1, (2, 3): 2},
    )
    assert last.solution.upgrades == {(0, 1): 1, (1, 2): 1, (2, 3): 2}


def test_an_unused_edge_is_rounded_down_and_not_away():
    instance = Instance({"a": 1, "b": 1}, [Edge("a", "b", 9, 3)], radius=1, budget=9)
    [step] = rounding_steps(instance, Solution("a", {("a", "b"): 2.5}))
    assert step.solution.upgrades == {("a", "b"): 2}


def test_algorithm_2_goes_on_beyond_a_node_at_exactly_the_radius():
    row = [Edge(i, i + 1, 1, max_upgrade=int(i in (0, 3))) for i in range(4)]
    instance = Instance(dict.fromkeys(range(5), 1), row, radius=1, budget=2)
    assert algorithm_two(instance).solution == Solution([2], {(0, 1): 1, (3, 4): 1})


@pytest.mark.parametrize("site", [0, 2])
def test_pricing_keeps_the_clock_on_either_side(site):
    with pytest.raises(Stopped):
        costs_both_ways(ROW, site, 1, 1, Clock(deadline=0))
