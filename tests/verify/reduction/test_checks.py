"""What the checks of a reduction reach, and what they say of what they did not."""

from dataclasses import replace
from itertools import combinations
from random import Random

import numpy as np
import pytest

import upmclp as u
from tests.support import shown, source_in_json
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.reduction.checks import (
    AWKWARD_NUMBERS,
    EVERY_WITNESS,
    MAPPED,
    SMALL,
    SOLVED,
    Examination,
)
from verify.reduction.examiner import Examiner


@pytest.mark.medium
def test_without_guesses_the_verdict_says_what_was_not_tried(outcome, cases):
    found = outcome("FORGETS_THE_EARS", "exhaustive", SOLVED)
    assert (found.verdict, found.strength.endswith("; not every witness")) == ("holds", True)
    assert "backward saw only the solver's witnesses of DOMINATING SET" in found.notes[-1]
    assert "guesses=" in found.notes[-1]

    forgetful = cases["FORGETS_THE_EARS"]
    for solve in (forgetful.target.solve, None):
        listed = replace(forgetful.target, guesses=cases["small_sets"], solve=solve)
        found = shown(outcome(replace(forgetful, target=listed), EVERY_WITNESS))
        assert found["source"] == "vertices: 2; edges: 0-1; choose at most 1"
        assert found["target_witness"] == "[(0, 1)]"


def test_forward_gets_every_witness_too(outcome):
    def forward(problem, chosen):
        return chosen if chosen == u.SUBSET_SUM.solve(problem) else []

    found = outcome(replace(u.SUBSET_SUM_TO_KNAPSACK, forward=forward), EVERY_WITNESS)
    assert source_in_json(found) == "SubsetSum(numbers=(1, 1), target=1)"


@pytest.mark.parametrize(
    ("value", "source"),
    [
        (lambda x: x + (x == 4242), "numbers=(4242,)"),
        (lambda x: x + (x == 2**7), "numbers=(128,)"),
        (lambda x: int(float(x)), f"numbers=({2**53 + 1},)"),
    ],
)
def test_constants_and_large_numbers_reach_another_source(outcome, value, source):
    def build(problem):
        return u.Knapsack([(x, value(x)) for x in problem.numbers], problem.target, problem.target)

    def tight(problem):
        return u.Knapsack([(value(x), x) for x in problem.numbers], problem.target, problem.target)

    found = (
        outcome(replace(u.SUBSET_SUM_TO_KNAPSACK, build=f), AWKWARD_NUMBERS) for f in (build, tight)
    )
    assert any(source in source_in_json(each) for each in found if each.counterexample)


@pytest.mark.slow
def test_a_constant_is_tried_as_a_size(outcome):
    def backward(_, cover):
        return [vertex % 200 for vertex in cover]

    found = outcome(replace(u.VERTEX_COVER_TO_SET_COVER, backward=backward), MAPPED)
    assert "vertices=201, edges=((" in source_in_json(found)


def test_a_users_strategy_is_steered_to_the_constants(outcome, cases):
    def build(numbers):
        rows = [(2 * x + (x == 987_654_321), 2 * x) for x in numbers]
        return u.Knapsack(rows, sum(numbers), sum(numbers))

    found = outcome(replace(cases["FLOAT_HALF"], build=build), AWKWARD_NUMBERS)
    assert "987654321" in source_in_json(found)


def test_our_own_textbook_claims_catch_a_fault_that_needs_six_variables():
    def lenient(formula):
        graph = u.SAT_TO_VERTEX_COVER.build(formula)
        return replace(graph, size=graph.size + (formula.variables >= 6))

    checks = Examination(Examiner(replace(u.SAT_TO_VERTEX_COVER, build=lenient)), Effort.STANDARD)
    found = next(filter(None, (c.run(0, 0).counterexample for c in checks.checks(1)[3:])))
    assert "variables: 6;" in found.shown["source"].text


def test_a_no_that_became_yes_is_found_with_no_solver():
    def lenient(problem):
        short = len(problem.numbers) > 100
        return u.Knapsack(
            [(x, x) for x in problem.numbers], problem.target, problem.target - short or 1
        )

    reduction = replace(u.SUBSET_SUM_TO_KNAPSACK, build=lenient)
    examiner = Examiner(reduction)
    with pytest.raises(Failure, match="bad backward witness"):
        list(examiner.there_and_back((u.SubsetSum([7] * 101, 7), [0])))


@pytest.mark.parametrize("reduction", [u.SAT_TO_VERTEX_COVER, u.VERTEX_COVER_TO_SET_COVER, u.STAR])
def test_a_larger_instance_is_made_stricter_until_it_is_a_no(reduction):
    examiner = Examiner(reduction)
    [case] = examiner.source.larger(Random(0), 14, 0, 60)
    first, *_, last = examiner.up_to_a_no(case)
    assert ("YES" in first, last) == (True, {"NO"})


@pytest.mark.medium
def test_the_witness_maps_may_read_what_build_noted(outcome):
    noted = {}

    def build(graph):
        noted.update(graph=graph)
        return u.VERTEX_COVER_TO_SET_COVER.build(graph)

    def same(graph, chosen):
        assert noted["graph"] == graph
        return chosen

    noting = replace(u.VERTEX_COVER_TO_SET_COVER, build=build, forward=same, backward=same)
    assert outcome(noting, "growth", MAPPED).verdict == "holds"


def test_a_solver_that_disagrees_with_its_checker_refutes_nothing(outcome, cases):
    wrong = replace(cases["EARS"].target, solve=lambda _: [])
    found = outcome(replace(cases["EARS"], target=wrong), SMALL, EVERY_WITNESS)
    assert found.verdict == "undecided"
    assert "the solve and the check of DOMINATING SET disagree" in found.notes[0]


@pytest.mark.medium
def test_a_checker_may_change_its_arrays(outcome):
    def build(graph):
        joined = np.zeros((graph.vertices, graph.vertices), int)
        for edge in graph.edges:
            joined[edge] = 1
        return joined, graph.size

    def check(instance, cover):
        instance[0][cover], instance[0][:, cover] = 0, 0
        return len(cover) <= instance[1] and not instance[0].any()

    def guesses(instance):
        return (list(c) for k in range(5) for c in combinations(range(len(instance[0])), k))

    matrix = u.Problem(name="MATRIX", check=check, guesses=guesses)
    same = replace(u.VERTEX_COVER_TO_SET_COVER, build=build, target=matrix)
    assert outcome(same, SMALL, EVERY_WITNESS).verdict == "holds"


def test_an_altered_built_in_problem_gets_only_its_own_instances(outcome):
    def build(formula):
        assert formula.variables == 3
        return u.SAT_TO_VERTEX_COVER.build(formula)

    three = u.THREE_SAT.strategy.map(
        lambda f: u.Formula(3, [[max(-3, min(3, x)) for x in c] for c in f.clauses])
    )
    source = replace(u.THREE_SAT, strategy=three, small_instances=None, of_size=None)
    found = outcome(replace(u.SAT_TO_VERTEX_COVER, build=build, source=source))
    assert found.verdict == "holds"
    assert found.strength.endswith("no larger instances; growth not measured")
