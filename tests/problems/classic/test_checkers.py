"""A built-in checker says why it rejects a witness, and never raises an error."""

from random import Random

import numpy as np
import pytest

import upmclp as u
from problems.classic.catalogue import CLASSIC_PROBLEMS

PATH = [(0, 1), (1, 2)]
FORMULA = u.Formula(2, [(1, 2), (-1,)])


@pytest.mark.parametrize(
    ("problem", "instance", "witness", "reason"),
    [
        (u.THREE_SAT, FORMULA, [1], "it leaves clause 2, (not x1), false"),
        (u.THREE_SAT, FORMULA, [-1, 2], "-1 is none of the 2 variables, counted from 1"),
        (u.SAT, FORMULA, {1: False, 2: False}, "it leaves clause 1, (x1 or x2), false"),
        (u.SAT, FORMULA, {2: "no"}, "it gives 2 the value 'no', and not True or False"),
        (u.CLIQUE, u.Clique(3, PATH, 2), [0, 2], "the edge 0-2 is missing"),
        (u.CLIQUE, u.Clique(3, PATH, 2), [1, 1], "it lists 1 twice"),
        (u.CLIQUE, u.Clique(3, PATH, 2), [1], "and must choose at least 2"),
        (u.INDEPENDENT_SET, u.IndependentSet(3, PATH, 1), [2, 1], "both ends of the edge 1-2"),
        (u.VERTEX_COVER, u.VertexCover(3, PATH, 1), [0], "neither end of the edge 1-2"),
        (u.VERTEX_COVER, u.VertexCover(3, PATH, 1), {1: False}, "not be a dict with False"),
        (u.KNAPSACK, u.Knapsack([(1, 1)], 1, 1), {0: False}, "not be a dict with False"),
        (u.DOMINATING_SET, u.DominatingSet(3, PATH, 1), [0], "the vertex 2 is not chosen"),
        (u.SET_COVER, u.SetCover(2, [[0], [1]], 2), [0], "no chosen set holds the element 1"),
        (u.THREE_COLOURING, u.Graph(3, PATH), {0: 0, 1: 0, 2: 1}, "edge 0-1 have the colour 0"),
        (u.THREE_COLOURING, u.Graph(3, PATH), {0: 0, 1: 1}, "the vertex 2 has no colour"),
        (u.THREE_COLOURING, u.Graph(3, PATH), {0: 1, 1: 2, 2: 3}, "the colour 3, not 0, 1 or 2"),
        (u.HAMILTONIAN_CYCLE, u.Graph(3, PATH), [0, 1, 2], "the edge 2-0 is missing"),
        (u.HAMILTONIAN_CYCLE, u.Graph(3, PATH), [0, 1], "it never visits 2"),
        (u.HAMILTONIAN_CYCLE, u.Graph(3, PATH), {0, 1, 2}, "a set has no order"),
        (u.HAMILTONIAN_CYCLE, u.Graph(2, [(0, 1)]), [0, 1], "a cycle needs at least 3 vertices"),
        (u.DIRECTED_HAMILTONIAN_CYCLE, u.Digraph(3, PATH), [2, 1, 0], "the arc 2->1 is missing"),
        (u.TSP, u.Tsp([[0, 2], [3, 0]], 4), [1, 0], "length 5, more than the limit 4"),
        (u.PARTITION, u.Partition([1, 3]), [0], "add up to 1, and the others to 3"),
        (u.SUBSET_SUM, u.SubsetSum([1, 3], 3), [0], "add up to 1, and not to 3"),
        (u.K_SUM, u.KSum([[1], [3]], 4), [0, 1], "1 is none of the 1 positions of list 2"),
    ],
)
def test_a_rejection_has_its_reason(problem, instance, witness, reason):
    assert reason in problem.why_rejected(instance, witness)
    assert not problem.check(instance, witness)


@pytest.mark.parametrize(
    "assignment",
    [{1: False, 2: True}, {2: 1}, {1: 0, 2: 1}, {1: np.False_, 2: np.True_}, dict.fromkeys([2])],
)
def test_an_assignment_may_be_a_dict(assignment):
    assert FORMULA.accepts(assignment)
    assert not u.Formula(2, [(1, -2)]).accepts(assignment)


@pytest.mark.parametrize("problem", CLASSIC_PROBLEMS, ids=lambda problem: problem.name)
def test_nonsense_is_rejected_without_an_error(problem):
    instance, _ = problem.generators.planted(Random(1), 5, 5, 60)
    table = np.zeros((2, 2))
    for nonsense in (None, 3, "ab", [[0]], [None], [0.5], {9: []}, {9: table}, table, iter([0])):
        assert not problem.check(instance, nonsense)


def test_a_number_of_thousands_of_digits_is_rejected_like_any_other():
    huge = 10**5_000
    assert not u.SubsetSum([huge], 1).accepts([0])
    assert not u.SubsetSum([1], 1).accepts([huge])
    assert not u.KSum([[huge]], 1).accepts([0])
    assert not u.Partition([huge]).accepts([0])
    assert not u.Tsp([[huge]], 1).accepts([0])
