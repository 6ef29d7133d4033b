"""The walkthrough of every shipped reduction, and of each example of a user's."""

import re
from pathlib import Path

import pytest

from reductions.catalogue import REDUCTIONS, TEXTBOOK_REDUCTIONS
from tests.support import needs_fork
from upmclp.explain.example import run_example
from upmclp.explain.lessons.catalogue import LESSONS, lesson_of
from verify.claims.catalogue import CLAIMS
from verify.proofs.theorem import has_a_proof

ROOT = Path(__file__).parents[3]
EXAMPLES = sorted([*ROOT.glob("examples/*.py"), *ROOT.glob("examples/exercises/*.py")])
each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.id)


def flat(text):
    return " ".join(text.split())


def test_each_reduction_has_a_lesson_with_a_claim_and_a_proof_in_coq():
    assert len(LESSONS) == len(REDUCTIONS)
    for reduction in REDUCTIONS:
        assert lesson_of(reduction).id in CLAIMS
        assert has_a_proof(reduction)


@pytest.mark.parametrize("reduction", TEXTBOOK_REDUCTIONS, ids=lambda reduction: reduction.name)
def test_a_textbook_lesson_has_the_words_of_the_manual(reduction):
    manual = (ROOT / "docs" / "learning" / "reductions.md").read_text("utf-8")
    in_plain_text = flat(manual.replace("*", "").replace("−", "-"))
    lesson = lesson_of(reduction)
    entry = f"Construction. {lesson.construction} Forward. {lesson.forward} "
    entry += f"Backward. {lesson.backward} Example."
    assert flat(entry) in in_plain_text


@pytest.mark.medium
@each_lesson
def test_the_examples_are_a_yes_and_a_no_and_each_choice_has_a_counterpart(lesson):
    examples = [run_example(lesson, case) for case in lesson.all_cases]
    answers = [(one.source.answer, one.target.answer) for one in examples]
    altered = [("NO", "YES")] * sum(case.altered is not None for case in lesson.all_cases)
    assert answers == [("YES", "YES"), ("NO", "NO"), *altered]
    for example in examples:
        source, target = (
            {part.key for part in [*side.view.diagram.boxes, *side.view.diagram.links]}
            for side in (example.source, example.target)
        )
        origins = {key for part in example.layout.parts.values() for key in part.stands_for}
        assert set(example.layout.parts) <= target
        assert set(example.source.view.presses) <= origins <= source


@pytest.mark.medium
@each_lesson
def test_a_shipped_walkthrough_has_every_part_within_80_columns(run, lesson):
    ran = run("explain", lesson.id)
    assert (ran.code, ran.out.isascii()) == (0, True)
    assert max(map(len, ran.out.splitlines())) < 80
    parts = ["two questions", "construction", "A YES", "Forward", "Backward", "NO"]
    parts += [flat(lesson.forward), flat(lesson.backward)]
    assert re.search(".*".join(map(re.escape, parts)), flat(ran.out))
    assert "rejects" not in ran.out


@pytest.mark.slow
@pytest.mark.parametrize("file", EXAMPLES, ids=lambda file: file.stem)
def test_each_example_of_a_users_has_a_walkthrough_and_a_page(run, tmp_path, monkeypatch, file):
    from upmclp.cli import explain

    outcomes = []  # The checks are run only for the first of the two.
    check = explain.UsersClaim.run

    def check_once(*arguments, **options):
        if not outcomes:
            outcomes.append(check(*arguments, **options))
        return outcomes[0]

    monkeypatch.setattr(explain.UsersClaim, "run", check_once)
    ran = run("explain", "--reduction", f"{file}:REDUCTION")
    assert max(map(len, ran.out.splitlines())) < 80
    is_broken = file.parent.name == "exercises"
    assert ("The counterexample" in ran.out, "verdict: holds" in ran.out) == (
        is_broken,
        not is_broken,
    )
    assert ran.out.count("From it, build makes") == 2
    assert run("explain", "--reduction", f"{file}:REDUCTION", "-o", "p.html").code == 0
    assert (tmp_path / "p.html").read_text("utf-8").count('class="example"') == 2 + is_broken


@pytest.mark.slow
@needs_fork
def test_a_map_that_loops_on_wrong_picks_does_not_hang_the_page(run, write, root, tmp_path):
    sound = (root / "examples" / "partition_knapsack.py").read_text("utf-8")
    looping = "    while not PARTITION.check(problem, chosen):\n        pass\n    return chosen"
    write("m.py", sound.replace("    return chosen", looping))
    assert run("explain", "--reduction", "m.py:REDUCTION", "-o", "p.html").code == 0
    assert "fails on this witness" not in (tmp_path / "p.html").read_text("utf-8")


def test_a_reduction_from_3_sat_takes_a_formula(run, write):
    write("f.cnf", "p cnf 2 2\n1 -2 0\n2 0\n")
    assert "not x2 in c1" in run("explain", "three-sat-independent-set", "f.cnf").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "one of sat-three-sat, "),
        (["clique"], "there is no topic 'clique'"),
        (["star", "--reduction", "m.py:R"], "either a NAME or --reduction"),
        (["cycle-tsp", "f.cnf"], "a file does not go with 'explain cycle-tsp'"),
        (["sat-subset-sum", "f.cnf"], "up to 100 variables"),
        (["--reduction", "m.py:R"], "m.py: cannot read the file"),
    ],
)
def test_what_cannot_be_explained_is_refused(run, write, arguments, message):
    write("f.cnf", "p cnf 101 1\n1 0\n")
    ran = run("explain", *arguments)
    assert (ran.code, message in ran.err) == (2, True)
