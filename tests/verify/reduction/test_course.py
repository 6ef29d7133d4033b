"""A course's homework gets the right verdict, in words that point at the mistake."""

from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import strategies as st

import upmclp as u
from tests.support import shown
from verify.reduction.checks import RANDOM, RARE, SMALL, SOLVED

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    "name",
    [
        *("SOUND", "ANSWERS_WITH_A_DICT", "COVER_BY_DIGITS", "UNPACKS_THREE", "THREE_COPIES"),
        *("COLOURS_AS_VARIABLES", "NETWORKX_COMPLEMENT", "FREE_ARCS", "TRIANGLES_DOMINATE"),
        *("DOUBLED", "BOTH_ARCS", "SELECTORS"),
    ],
)
def test_a_sound_reduction_holds_with_no_word_of_z3(outcome, name):
    found = outcome(name)
    assert (found.verdict, found.omissions) == ("holds", ())
    assert not any(word in str(found) for word in ("Z3", "smt", "KNAPSACK"))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("JOINS_ONE_CLAUSE", "NO became YES"),
        (
            "FREE_EDGES",
            "but the target has one\n  source: (3, [(0, 1), (0, 2)])",
        ),
        ("ALLOWS_CONTRADICTIONS", "NO became YES"),
        ("TWO_COPIES", "NO became YES"),
        ("ADDS_THE_DIFFERENCE", "malformed target: course.py"),
        ("ADDS_THE_DIFFERENCE", "is not positive"),
        ("NAMES_NO_SOURCE", "no `source` was given, so KNAPSACK was assumed"),
        ("ONE_ARC", "YES became NO"),
        ("STARTS_AT_ZERO", "bad backward witness: it lists 0 twice"),
        ("REPEATS_A_LITERAL", "clause 1, (x1), does not have three different variables"),
        ("CUTS_CLAUSES_SHORT", "source witness: x1 = false, x2 = false, x3 = false, x4 = true"),
        ("ROUNDS_THE_HALF", "NO became YES"),
        ("FORGETS_ITSELF", "YES became NO"),
        ("COUNTS_A_PATH", "YES became NO"),
        ("ADDS_UP_COLOURS", "bad backward witness: the vertex 0 has the colour 3"),
    ],
)
def test_a_wrong_one_is_refuted_for_its_own_mistake(outcome, name, words):
    found = outcome(name, SMALL)
    assert (found.verdict, found.notes) == ("refuted", [])
    assert words in str(found)


@pytest.mark.parametrize("check", [RANDOM, SOLVED])
def test_each_check_blames_build_before_a_witness_map(outcome, check):
    assert outcome("ALLOWS_CONTRADICTIONS", check).counterexample.kind == "NO became YES"


def test_a_fault_that_needs_a_no_of_long_clauses_is_blamed_on_build(outcome):
    assert outcome("NO_SPACERS", SMALL).counterexample.kind == "bad forward witness"
    assert outcome("NO_SPACERS", RARE).counterexample.kind == "NO became YES"


def test_an_error_on_a_large_instance_is_not_called_growth(outcome):
    found = outcome("FLOAT_DIGITS", "growth")
    assert found.strength == "refuted by an error on a large instance; growth not measured"
    assert "OverflowError" in found.counterexample.message


def test_the_error_carries_the_counterexample_and_shows_a_graph_in_full(cases):
    with pytest.raises(AssertionError) as raised:
        u.check_reduction(cases["JOINS_ONE_CLAUSE"], effort="quick")
    error = raised.value
    first_line, *_ = str(error).splitlines()
    assert first_line.startswith("clique: 3-SAT reduces to CLIQUE (your own): refuted")
    assert "target: Graph(nodes: (0, " in str(error)
    assert (error.kind, error.source_witness) == ("NO became YES", None)
    assert u.THREE_SAT.solve(error.source) is None
    assert nx.utils.graphs_equal(error.target, cases["consistent"](error.source))
    assert cases["is_clique"](error.target, error.target_witness)


def test_what_cannot_be_copied_is_carried_as_its_text():
    class Local:
        size = 0

    wrong = replace(u.INDEPENDENT_SET_TO_CLIQUE, build=lambda _: Local())
    with pytest.raises(AssertionError, match="it must be a Clique, not a Local") as raised:
        u.check_reduction(wrong, effort="quick")
    assert (type(raised.value.source), raised.value.target) == (u.IndependentSet, "Local()")


def test_a_missing_target_is_named(outcome):
    found = outcome(replace(u.INDEPENDENT_SET_TO_CLIQUE, target=None), SMALL)
    assert "no `target` was given, so Up-MCLP was assumed" in found.counterexample.message


def test_too_many_guesses_are_a_limit_with_one_note(run, root):
    file = root / "tests" / "cases" / "hard_to_mark.py"
    ran = run("verify", "--reduction", f"{file}:TOO_MANY_GUESSES", "--effort", "quick", "--json")
    [claim] = ran.json["claims"]
    [note] = claim["notes"]
    assert (ran.code, claim["verdict"], "too many guesses" in note) == (3, "undecided", True)


def test_each_reduction_on_the_command_line_is_checked(run, root):
    file = root / "tests" / "cases" / "more_course.py"
    flags = [
        x for name in ("ROUNDS_THE_HALF", "DOUBLED") for x in ("--reduction", f"{file}:{name}")
    ]
    ran = run("verify", *flags, "--effort", "quick", "--json")
    assert (ran.code, [x["verdict"] for x in ran.json["claims"]]) == (1, ["refuted", "holds"])
    assert "ROUNDS_THE_HALF (1 of 2)" in " ".join(
        run("verify", *flags, "--effort", "quick").out.split()
    )
    assert run("verify", *flags, "--reduction", f"{file}:MISSPELT").code == 2


def test_the_verdict_says_if_polynomial_time_was_not_checked(outcome, cases):
    source = replace(cases["EXACT_COVER"], of_size=None)
    by_solving = u.Reduction(
        lambda problem: u.SubsetSum([2], 1 if source.solve(problem) is None else 2),
        lambda problem, chosen: [0],
        lambda problem, chosen: source.solve(problem),
        source=source,
        target=u.SUBSET_SUM,
    )
    found = outcome(by_solving)
    assert found.verdict_in_words == "holds: tested only; polynomial time was not checked"
    assert str(found).splitlines()[0].endswith("polynomial time was not checked)")


@pytest.mark.parametrize("problem", [u.INDEPENDENT_SET, u.DOMINATING_SET, u.PARTITION, u.TSP])
def test_a_build_that_solves_a_new_problem_does_not_pass(outcome, cases, problem, monkeypatch):
    def build(instance):
        problem.solve(instance)
        return instance

    monkeypatch.setattr("verify.reduction.users.CALL_SECONDS", 2)
    solving = u.Reduction(build, cases["same"], cases["same"], source=problem, target=problem)
    assert outcome(solving, "growth").verdict != "holds"


def test_a_users_problem_says_by_legal_what_is_malformed(outcome, cases):
    lenient = replace(
        cases["ADDS_THE_DIFFERENCE"],
        build=lambda problem: [*problem.numbers, sum(problem.numbers) - 2 * problem.target],
        target=cases["PARTITION"],
    )
    assert outcome(lenient, SMALL).verdict == "holds"
    positive = replace(lenient.target, legal=lambda numbers: min(numbers) > 0)
    found = outcome(replace(lenient, target=positive), SMALL)
    assert (found.counterexample.kind, shown(found)["target"]) == ("malformed target", "[1, -1]")


def test_an_illegal_instance_of_a_users_source_refutes_nothing(outcome, cases):
    source = replace(
        cases["PARTITION"],
        strategy=st.lists(st.integers(0, 4), min_size=1, max_size=4),
        legal=lambda numbers: min(numbers) > 0,
    )
    copying = u.Reduction(
        u.Partition, cases["same"], cases["same"], source=source, target=u.PARTITION
    )
    assert outcome(copying, RANDOM).verdict == "holds"
    assert (
        outcome(replace(copying, source=replace(source, legal=bool)), RANDOM).verdict == "refuted"
    )
