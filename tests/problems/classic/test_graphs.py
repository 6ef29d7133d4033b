"""Graphs with labels, their way to networkx and back, and what the new instances refuse."""

from dataclasses import replace
from random import Random

import networkx as nx
import numpy as np
import pytest

import upmclp as u
from problems.classic.catalogue import CLASSIC_PROBLEMS
from problems.classic.graphs import HasVertices

each_graph_problem = pytest.mark.parametrize(
    "problem",
    [problem for problem in CLASSIC_PROBLEMS if issubclass(problem.instance_type, HasVertices)],
    ids=lambda problem: problem.name,
)
LABELS = ["a", ("b", 1), 0, frozenset([2]), -7, 2.5]


def labelled(problem):
    graph, _ = problem.generators.planted(Random(0), 6, 6, 0)
    links = [(LABELS[a], LABELS[b]) for a, b in graph.links]
    return graph, replace(graph, vertices=LABELS, **{graph.links_field: links})


@each_graph_problem
def test_labels_serve_the_solver_the_guesses_and_the_variations(problem):
    graph, named = labelled(problem)
    assert named.numbered() == graph
    witness = problem.solve(named)
    assert set(witness) <= set(LABELS)
    others = problem.witness_kind.variations(named, witness, lambda x: problem.check(named, x))
    guessed = next(guess for guess in problem.guesses(named) if problem.check(named, guess))
    assert all(problem.check(named, x) for x in [witness, guessed, *(x.witness for x in others)])
    assert not problem.check(named, problem.solve(graph))


@each_graph_problem
def test_a_graph_goes_to_networkx_and_back(problem):
    for graph in labelled(problem):
        back = type(graph).from_networkx(u.to_networkx(graph))
        assert nx.utils.graphs_equal(back.to_networkx(), graph.to_networkx())
        assert (back.vertices, len(back.links)) == (graph.vertices, len(graph.links))


def test_a_label_that_is_listed_twice_is_one_vertex():
    assert u.Graph(["a", "b", "a"], [{"a", "b"}]).vertices == ("a", "b")


def test_numpys_integers_are_plain_numbers():
    assert u.Clique(np.int64(2), np.array([[0, 1]]), np.int8(2)) == u.Clique(2, [(0, 1)], 2)
    assert u.Tsp(np.eye(2, dtype=int), np.int64(0)) == u.Tsp([[1, 0], [0, 1]], 0)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: u.Graph(2, [(0, 2)]), "edge 1: 2 is none of the 2 vertices, counted from 0"),
        (lambda: u.Graph(["a", "b"], [("a", "c")]), "edge 1: 'c' is none of the 2 vertices"),
        (lambda: u.Graph(2, [("a", "b")]), "for labels, give a list of vertices"),
        (lambda: u.Graph([[0], [1]], []), r"\[0\] cannot be a label"),
        (lambda: u.Graph(3, [0, 1]), "edge 1: its ends: expected a pair, not 0"),
        (lambda: u.Digraph(3, [(0, 1), (1, 1)]), "arc 2: it needs two different ends"),
        (lambda: u.Clique(3, [], -1), "size -1 is negative"),
        (lambda: u.Clique.from_networkx(nx.path_graph(2)), "Clique needs a size"),
        (lambda: u.Digraph.from_networkx(nx.path_graph(2)), "needs a graph that is directed"),
        (lambda: u.Graph.from_networkx([(0, 1)]), "expected a networkx graph"),
        (lambda: u.Graph([None], []).to_networkx(), "does not allow None"),
        (lambda: u.Partition([1, -2]), "the number -2, at position 1, is not positive"),
        (lambda: u.Tsp([[0, 1], [1]], 2), "from city 1: there are 1, but the table has 2 rows"),
        (lambda: u.Tsp([[0, 0.5], [1, 0]], 2), "the distance 0.5 is not an integer"),
        (lambda: u.Cnf(2, [(1,), (1, 3)]), "clause 2: literal 3 names none of the 2 variables"),
    ],
)
def test_bad_arguments(make, message):
    with pytest.raises(u.InputError, match=message):
        make()
