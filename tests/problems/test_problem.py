"""The record of a problem: its guesses, its generators, and what a copy keeps."""

import pickle
from dataclasses import replace
from itertools import islice
from random import Random

import pytest

import upmclp as u
from problems.classic.catalogue import CLASSIC_PROBLEMS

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
