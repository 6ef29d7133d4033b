"""The record of a problem: its guesses, its generators, and what a copy keeps."""

import pickle
from dataclasses import replace
from itertools import islice, product
from random import Random

import pytest

import upmclp as u
from problems.classic.catalogue import CLASSIC_PROBLEMS
from problems.judge import Patience
from verify.engine.fuzzing import fuzz
from verify.reduction.ends import End

each_problem = pytest.mark.parametrize(
    "problem", [*CLASSIC_PROBLEMS, u.KNAPSACK, u.UP_MCLP], ids=lambda problem: problem.name
)


@each_problem
def test_the_guesses_hold_a_witness_exactly_if_there_is_one(problem):
    guessing, answers = replace(problem, solve=None), set()
    generators = problem.generators
    instances = generators.small() if generators.small else generators.made_of(5)
    for instance in islice(instances, 0, None, 5):
        answers.add(yes := problem.solve(instance) is not None)
        assert (guessing.solve(instance) is not None) == yes
    assert answers == {True, False}


@each_problem
def test_larger_instances_come_with_the_right_witnesses(problem):
    generators = problem.generators
    for size in (2, 3, 6):
        (yes, witness), (no, none), *_ = generators.families[-1].cases(size)
        assert (problem.check(yes, witness), none, problem.solve(no)) == (True, None, None)
    for size in (2, 13, 130):
        instance, witness = generators.planted(Random(size), size, size, 2**64)
        assert problem.check(instance, witness)
        assert not problem.check(generators.tightened(instance, witness), witness)


def test_no_generated_formula_has_an_empty_clause():
    case = u.THREE_SAT.generators.planted(Random(0), 5, 9, 0)
    smaller = [formula for formula, _ in u.THREE_SAT.generators.smaller(*case)]
    formulas = [*u.THREE_SAT.small_instances(), *u.THREE_SAT.of_size(7), *smaller]
    assert {len(clause) for formula in formulas for clause in formula.clauses} == {1, 2, 3}


def test_a_problem_solves_by_its_present_guesses():
    even = u.Problem(name="EVEN", check=lambda n, half: 2 * half == n, guesses=range)
    assert (even.solve(6), even.solve(7)) == (3, None)
    assert replace(even, check=lambda n, third: 3 * third == n).solve(6) == 2
    with pytest.raises(u.InputError, match="EVEN needs solve or guesses"):
        replace(even, guesses=None)
    with pytest.raises(u.InputError, match="guesses of EVEN: expected a function"):
        u.check_reduction(replace(u.STAR, target=replace(even, guesses=[1, 2])))


@each_problem
def test_a_problem_can_be_pickled_whole(problem):
    copy = pickle.loads(pickle.dumps(problem))
    instance, witness = copy.generators.planted(Random(0), 4, 4, 60)
    assert (copy, copy.strategy) == (problem, problem.strategy)
    assert copy.check(instance, witness)
    assert copy.check(instance, copy.solve(instance))


@each_problem
def test_an_altered_copy_keeps_only_the_public_fields(problem):
    copy = replace(problem, name="MINE")
    assert (copy.strategy, copy.of_size) == (problem.strategy, problem.of_size)
    assert (copy.generators, copy.instance_type, copy.new_judge) == (None, None, None)


@pytest.mark.parametrize("problem", [u.KNAPSACK, u.UP_MCLP], ids=lambda problem: problem.name)
def test_the_papers_problems_are_narrowed_by_their_strategy_alone(problem):
    narrowed = replace(problem, strategy=problem.strategy.filter(bool))
    assert (narrowed.small_instances, narrowed.of_size, narrowed.generators) == (None, None, None)


@pytest.mark.parametrize("problem", CLASSIC_PROBLEMS, ids=lambda problem: problem.name)
@pytest.mark.medium
def test_all_that_a_user_is_offered_is_legal_and_as_a_textbook_sets_it(problem):
    end = End(problem, Patience(), textbook_only=True)
    instances = [*problem.small_instances(), *problem.of_size(2), *problem.of_size(3)]
    instances += problem.generators.rare() if problem.generators.rare else []
    for seed, size in product(range(6), (2, 4, 7)):
        [case] = end.larger(Random(seed), size, seed % 2, 60)
        stricter = end.tightened(*case)
        instances += [case[0], *filter(None, [stricter]), *(x for x, _ in end.smaller(case))]
    drawing = fuzz(lambda x: instances.append(x) or (), problem.strategy, 60, scope="", seed_key="")
    drawing.run(0, 0)
    assert all(map(problem.legal, instances))
    assert all(map(problem.generators.offered or bool, instances))


def test_no_graph_is_offered_without_a_vertex_or_with_a_size_of_nothing():
    offered = list(u.VERTEX_COVER.small_instances())
    assert min(min(graph.vertices, graph.size) for graph in offered) == 1
    assert u.VertexCover(0, [], 0) in u.VERTEX_COVER.generators.small()
    for problem in (u.HAMILTONIAN_CYCLE, u.DIRECTED_HAMILTONIAN_CYCLE):
        assert min(graph.vertices for graph in problem.small_instances()) == 3


def test_legal_says_whether_an_instance_belongs():
    short = u.Formula(3, [(1, 2, 3), (1, -1, 2)])
    problems = (u.SAT, u.THREE_SAT, u.EXACT_THREE_SAT, u.CLIQUE)
    assert [problem.legal(short) for problem in problems] == [True, True, False, False]
    assert not u.THREE_COLOURING.legal(u.Clique(1, [], 1))
    assert [u.KNAPSACK.legal(u.Knapsack([(1, 1)], 1, x)) for x in (1, None)] == [True, False]
    assert u.Problem(name="ANY", check=max, guesses=range).legal(None)
