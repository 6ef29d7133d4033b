"""The page of one reduction: on a user's instance, or for a user's reduction."""

import runpy
from dataclasses import replace

import pytest

from problems.views.layout import row_key, variable_key, vertex_key
from tests.upmclp.pages.reader import Reader
from upmclp import INDEPENDENT_SET_TO_CLIQUE, Clique, Item, Knapsack, write_json
from upmclp.explain.example import run_example
from upmclp.explain.lessons.catalogue import LESSONS
from upmclp.explain.own import own_lesson
from upmclp.pages import answers
from upmclp.pages.answers import answers_of
from upmclp.pages.coq import statement_of
from upmclp.pages.counterparts import counterparts
from upmclp.pages.page import page

MARKUP = "</script><img src=x onerror=alert(1)>"


def example_reduction(root, name):
    return runpy.run_path(str(root / "examples" / f"{name}.py"))["REDUCTION"]


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.id)
def test_the_page_quotes_the_statement_in_coq(lesson):
    name = lesson.reduction.name.replace("-", "_")
    last = statement_of(lesson).split("\n\n")[-1]
    assert last.startswith(f"Definition {name} ")
    assert "reduces" in last


@pytest.mark.medium
def test_names_stay_text_and_a_large_knapsack_is_cut_down(visit, run, tmp_path):
    items = [Item(2**70 + i, 2**70 + 3 * i, MARKUP) for i in range(11)]
    write_json(Knapsack(items, 5 * 2**70), "large.json")
    assert run("explain", "star", "large.json", "-o", "page.html").code == 0
    tab = visit(tmp_path / "page.html")
    source, target = (Reader(tab, role) for role in ("source", "target"))
    source.side.locator(".show").click()
    assert (len(source.pick), source.verdict[0], target.verdict[0]) == (8, "✓", "✓")
    assert source.overlapping_labels() == target.overlapping_labels() == []
    source.part(row_key(0)).hover()
    assert tab.locator(".pointed:visible").inner_text().startswith(MARKUP)
    assert "The other 3 stay" in tab.inner_text(".example")
    assert tab.locator("img").count() == 0


@pytest.mark.medium
def test_a_users_labels_stay_text_in_the_checkers_reasons(visit, write):
    def build(graph):
        labels = [f"{MARKUP}{v}" for v in range(graph.vertices)]
        return Clique(labels, [], graph.size)

    reduction = replace(INDEPENDENT_SET_TO_CLIQUE, build=build)
    tab = visit(write("page.html", page(own_lesson(reduction), python=MARKUP)))
    target = Reader(tab, "target")
    target.press(*map(vertex_key, range(3)))
    assert f"{MARKUP}0" in target.verdict
    assert tab.locator("img").count() == 0


@pytest.mark.medium
def test_a_refuted_reductions_page_opens_on_its_counterexample(visit, run, root, tmp_path):
    five = root / "examples" / "exercises" / "five.py"
    assert run("explain", "--reduction", f"{five}:REDUCTION", "-o", "page.html").code == 0
    tab = visit(tmp_path / "page.html")
    assert [Reader(tab, role).verdict[0] for role in ("source", "target")] == ["✗", "✓"]
    assert "backward has made no witness" in tab.locator(".carried:visible").inner_text()


@pytest.mark.medium
def test_a_pick_that_was_not_run_gets_no_verdict(visit, write, root, monkeypatch):
    monkeypatch.setattr(answers, "MOST_PICKS", 10)
    tab = visit(
        write("page.html", page(own_lesson(example_reduction(root, "independent_set")), None, "#"))
    )
    target = Reader(tab, "target")
    target.press(*map(vertex_key, range(6)))
    assert target.verdict.startswith("? This pick is not among")
    assert "too many picks" in target.side.inner_text()


@pytest.mark.parametrize(
    ("name", "part", "origin"),
    [
        ("independent_set", vertex_key(1), [variable_key(2)]),
        ("cover_by_distance", vertex_key(1), [row_key(1)]),
        ("partition_knapsack", row_key(2), [row_key(2)]),
        ("exercises/nine", vertex_key(4), [vertex_key(1)]),
    ],
)
def test_the_counterparts_of_a_users_gadget_are_found_by_running_it(root, name, part, origin):
    lesson = own_lesson(example_reduction(root, name))
    example = run_example(lesson, lesson.all_cases[0])
    found = answers_of((example.source, example.target), favoured=[[], []])
    assert counterparts(example, found)[part] == origin


@pytest.mark.slow
@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.id)
def test_every_pick_of_a_shipped_example_is_answered_as_its_checker_would(lesson):
    """The page asks about a renamed or shortened instance. This asks about the instance itself."""
    for case in lesson.all_cases:
        example = run_example(lesson, case)
        sides = (example.source, example.target)
        for side, found in zip(sides, answers_of(sides, favoured=[[], []]), strict=True):
            assert found.is_complete
            verdicts = {pick: answer.fault is None for pick, answer in found.of_picks.items()}
            check = side.end.problem.check
            assert verdicts == {p: check(side.instance, side.view.witness(p)) for p in verdicts}
            assert any(verdicts.values()) == (side.answer == "YES")
            assert not any(answer.remark for answer in found.of_picks.values())
