"""A user's algorithms and conjectures: their verdicts, and what a mistake in their code does."""

import os
import time
from dataclasses import replace
from fractions import Fraction
from importlib import import_module

import numpy as np
import pytest

from problems.shape import shape_of
from upmclp import (
    Algorithm,
    Conjecture,
    InputError,
    Networks,
    Solution,
    check,
    check_algorithm,
    check_conjecture,
    read_network,
    solve,
)
from verify.algorithm import users
from verify.algorithm.trial import AWKWARD, LARGER, RANDOM, SMALL, STEERED, TIES
from verify.engine.effort import Effort
from verify.engine.outcome import Outcome

TREES = Networks("tree", facilities=1)


@pytest.fixture
def ideas(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "tests" / "cases")
    return vars(import_module("conjectures")) | vars(import_module("more_conjectures"))


@pytest.fixture
def trial(ideas, monkeypatch):
    """Run the named checks, or all. They get enough time for the slowest machine."""
    monkeypatch.setattr(users, "_CHECK_SECONDS", (30, 30, 30))
    monkeypatch.setattr(users, "_SHRINKING_SECONDS", (30, 30, 30))

    def run(subject, *names, effort=Effort.QUICK):
        claim = users.claim_of(ideas[subject] if type(subject) is str else subject)
        chosen = [one for one in claim.checks(effort) if not names or one.name in names]
        found = [(one, [one.run(0, shard) for shard in range(one.shards)]) for one in chosen]
        return Outcome.gather(claim, found, "")

    return run


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    ["RATIO_ON_UNIFORM", "INNER_NODE_IF_AFFORDABLE", "GREEDY_IS_THREE_QUARTERS", "NO_IDLE_SPEND"],
)
def test_what_is_true_holds(trial, name):
    outcome = trial(name)
    assert outcome.verdict_in_words == "holds: tested only"
    assert outcome.named(TIES)[0].cases >= 100


REFUTED = {
    "RATIO_IS_OPTIMAL": (SMALL, 3),
    "RATIO_IS_TWO_THIRDS": (STEERED, 3),
    "LOCATE_FIRST_IS_HALF": (TIES, 4),
    "CONCAVE_IN_BUDGET": (LARGER, 2),
    "CONCAVE_IN_FACILITIES": (TIES, 6),
    "INNER_NODE": (RANDOM, 3),
    "GREEDY_IS_FOUR_FIFTHS": (TIES, 6),
    "FLOATS": (AWKWARD, 3),
    "SPECIAL_BUDGET": (AWKWARD, 2),
    "SHORTEST_ROUTES": (TIES, 5),
    "NESTED": (TIES, 7),
    "ALL_OR_NOTHING": (TIES, 2),
    "CONCAVE_IF_UNIFORM": (TIES, 7),
}
"""A check that finds each by itself, and the most nodes that it may leave."""


@pytest.mark.slow
@pytest.mark.parametrize("name", REFUTED)
def test_what_is_false_is_refuted_by_a_small_network_of_its_family(trial, ideas, name):
    which, most_nodes = REFUTED[name]
    effort = Effort.QUICK if which == STEERED else Effort.STANDARD
    instance = trial(name, which, effort=effort).counterexample.value("instance")
    subject = ideas[name]
    family = subject.on

    assert len(instance.weights) <= most_nodes
    assert family.fitted(instance) == instance
    assert family.where is None or family.where(instance)
    if isinstance(subject, Conjecture):
        assert not subject.holds(instance)
    else:
        weight = check(instance, subject.solve(instance)).covered_weight
        assert weight is None or weight < subject.ratio * solve(instance).covered_weight


@pytest.mark.slow
def test_a_size_in_the_code_is_tried_and_shrunk_to(trial):
    assert len(trial("SPECIAL_SIZE", LARGER).counterexample.value("instance").edges) == 21


@pytest.mark.slow
def test_the_search_is_steered_to_the_worst_ratio(trial, ideas):
    outcome = trial("RATIO_IS_HALF", STEERED, effort=Effort.STANDARD)
    instance = outcome.worst.shown.value("instance")
    covered = check(instance, ideas["by_ratio"](instance)).covered_weight
    assert outcome.verdict == "holds"
    assert outcome.worst.ratio == Fraction(covered, solve(instance).covered_weight)
    assert Fraction(1, 2) < outcome.worst.ratio < Fraction(52, 100)
    assert len(instance.weights) == 3
    assert outcome.data()["worst"]["ratio"] == outcome.worst.ratio


@pytest.mark.medium
def test_a_table_that_cannot_take_huge_numbers_holds_with_a_caveat(trial):
    outcome = trial("TABLE", AWKWARD)
    assert outcome.verdict_in_words == "holds: tested only; not on all awkward numbers"
    assert any("beyond any memory" in note for note in outcome.notes)


@pytest.mark.medium
@pytest.mark.parametrize(
    "where",
    [
        lambda instance: False,
        lambda instance: len(instance.weights) < 3,
        lambda instance: instance.radius == 10 and instance.budget == 1,
    ],
)
def test_a_where_that_lets_too_few_through_is_undecided(trial, where):
    outcome = trial(Conjecture("true", lambda _: True, replace(TREES, where=where)), SMALL, TIES)
    assert (outcome.verdict, outcome.met_a_limit) == ("undecided", True)
    assert "`where` let through only" in outcome.notes[0]


@pytest.mark.medium
def test_code_too_slow_to_see_enough_networks_is_undecided(trial, monkeypatch):
    monkeypatch.setattr(users, "_CHECK_SECONDS", (0.1, 0.1, 0.1))
    outcome = trial(Conjecture("slow", lambda _: time.sleep(0.1) or True, TREES), TIES)
    assert outcome.verdict == "undecided"
    assert "different networks" in outcome.notes[0]


@pytest.mark.medium
@pytest.mark.parametrize(
    "family",
    [
        Networks("star", 2, ["costs", "bounds"]),
        Networks("path", None, ["weights"]),
        Networks("tree", 9, ["bounds"]),
        Networks("any", None, ["costs"], where=lambda instance: len(instance.weights) % 2),
    ],
    ids=str,
)
def test_every_instance_that_is_tried_belongs_to_the_family(trial, family):
    def belongs(instance):
        edges = instance.edges
        values = {
            "weights": set(instance.weights.values()),
            "costs": {edge.cost for edge in edges},
            "bounds": {edge.max_upgrade for edge in edges},
        }
        reachable = solve(replace(instance, radius=10**40, facilities=1)).covered
        assert len(reachable) == len(instance.weights) or not all(instance.weights.values())
        assert family.shape == "any" or getattr(shape_of(instance), family.shape)
        assert family.facilities in (None, instance.facilities)
        assert all(len(values[name]) <= 1 for name in family.uniform)
        assert all(edge.key is None for edge in edges)
        return family.where is None or bool(family.where(instance))

    assert trial(Conjecture("belongs", belongs, family)).verdict == "holds"


def divides_by_the_budget(instance):
    return 1 / instance.budget


@pytest.mark.medium
@pytest.mark.parametrize(
    ("holds", "words"),
    [
        (divides_by_the_budget, "holds raised ZeroDivisionError"),
        (lambda instance: None, "holds returned None, which is not True or False"),
        (lambda instance: (False for _ in "a"), "holds returned [False], which is not"),
        (lambda instance: os._exit(1), "the process ended abruptly during holds"),
    ],
)
def test_a_mistake_in_a_conjecture_does_not_refute_it(trial, holds, words):
    outcome = trial(Conjecture("mistaken", holds, TREES), SMALL)
    assert outcome.verdict == "undecided"
    assert words in outcome.notes[0]


@pytest.mark.medium
def test_numpys_truth_values_are_answers(trial):
    small = Conjecture("small", lambda one: np.less(len(one.weights), 3), TREES)
    assert len(trial(small, SMALL).counterexample.value("instance").weights) == 3


def loops(instance):
    while True:
        pass


@pytest.mark.medium
def test_an_endless_loop_is_stopped_at_its_line(trial, monkeypatch):
    monkeypatch.setattr(users, "CALL_SECONDS", 0.2)
    outcome = trial(Algorithm("loops", loops, TREES), SMALL)
    assert outcome.verdict == "undecided"
    assert outcome.notes[0].startswith("test_users.py, line ")
    assert "solve did not end within 0.2 s" in outcome.notes[0]


def forges_the_weights(instance):
    instance.weights.update(dict.fromkeys(instance.weights, 0))
    return Solution([0])


@pytest.mark.medium
@pytest.mark.parametrize(
    ("algorithm", "kind", "words"),
    [
        (divides_by_the_budget, "crash", "test_users.py, line"),
        (lambda instance: 7, "wrong solution", "solve returned 7, which is not a Solution"),
        (lambda instance: Solution([]), "wrong solution", "it has 0 facilities, not 1"),
        (forges_the_weights, "not optimal", "it covers 0, and the optimum is 1"),
    ],
)
def test_a_mistake_in_an_algorithm_refutes_it(trial, algorithm, kind, words):
    found = trial(Algorithm("mistaken", algorithm, TREES), SMALL).counterexample
    assert found.kind == kind
    assert words in found.message


@pytest.mark.medium
def test_code_for_whole_numbers_is_told_of_fractions(trial, ideas):
    found = trial(replace(ideas["TABLE"], on=ideas["STARS"]), RANDOM).counterexample
    assert found.kind == "crash"
    assert "may be fractions, unless `where` leaves those out" in found.message


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Networks("ring"), "shape 'ring' is not one of star, path, tree, any"),
        (lambda: Networks("tree", 0), "facilities 0 is too few"),
        (lambda: Networks("tree", uniform=["lengths"]), "'lengths' is not one of weights"),
        (lambda: Networks("tree", where=True), "where: expected a function"),
        (lambda: Algorithm("a", solve, "tree"), "on: expected a family"),
        (lambda: Algorithm("a", None, TREES), "solve: expected a function"),
        (lambda: Algorithm("a", solve, TREES, ratio=2), "so write 1/2"),
        (lambda: Conjecture(solve, solve, TREES), "name: expected a text"),
        (lambda: check_algorithm(Conjecture("a", solve, TREES)), "expected an Algorithm"),
        (lambda: check_conjecture(Conjecture("a", solve, TREES), effort="all"), "effort 'all'"),
    ],
)
def test_bad_arguments_are_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()


@pytest.mark.medium
@pytest.mark.filterwarnings("ignore::upmclp.InputNote")
def test_from_python_the_error_holds_the_objects_and_draws_them(ideas):
    with pytest.raises(AssertionError, match="not optimal") as caught:
        check_algorithm(ideas["RATIO_IS_OPTIMAL"], effort="quick")
    error = caught.value
    weights = [
        check(error.instance, one).covered_weight
        for one in vars(error).values()
        if isinstance(one, Solution)
    ]
    assert (error.verdict, weights) == ("refuted", [2, 3])
    assert error.worst_ratio <= Fraction(2, 3)
    assert error._repr_html_().count("<figure") == 3

    found = check_algorithm(ideas["RATIO_IS_HALF"], effort="quick")
    assert "worst ratio found" in found
    assert Fraction(1, 2) < found.worst_ratio < Fraction(3, 5)
    assert shape_of(found.worst_instance).star


@pytest.mark.medium
def test_the_command_saves_and_draws_a_counterexample(run, root, ideas, tmp_path):
    reference = f"{root}/tests/cases/conjectures.py:INNER_NODE"
    flags = ["--effort", "quick", "--save", "c.json", "--plot", "c.svg", "--json"]
    ran = run("verify", "--conjecture", reference, *flags)
    [claim] = ran.json["claims"]
    assert (ran.code, claim["verdict"]) == (1, "refuted")
    assert "--conjecture" in claim["replay"]
    assert not ideas["INNER_NODE"].holds(read_network("c.json"))
    assert run("solve", "c.json").code == 0
    assert "length, bound and cost" in (tmp_path / "c.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            ["--algorithm", "{file}:INNER_NODE"],
            "INNER_NODE is not an Algorithm; the file has RATIO",
        ),
        (["--conjecture", "{file}"], "expected FILE.py:NAME"),
        (["--save", "c.json"], "go with a single --algorithm or --conjecture"),
        (["--conjecture", "{file}:INNER_NODE", "--plot", "c.gif"], "must end in .png"),
        (["--conjecture", "{file}:INNER_NODE", "--save", "{file}"], "it is an input too"),
    ],
)
def test_the_command_refuses_before_it_runs(run, root, write, arguments, words):
    file = write("mine.py", (root / "tests/cases/conjectures.py").read_text("utf-8"))
    ran = run("verify", *(one.format(file=file) for one in arguments))
    assert (ran.code, ran.out) == (2, "")
    assert words in ran.err
