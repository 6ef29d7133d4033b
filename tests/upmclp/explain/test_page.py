"""The page to play with, in a real browser, against the checker."""

import os
import shutil
from itertools import product

import pytest

from problems.knapsack import packing_fault, picnic
from upmclp import PATH, STAR, Item, Knapsack, check, solve_knapsack
from upmclp.explain.page import page


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if not program:
        pytest.skip("no Chromium on PATH; set CHROMIUM to its location")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=program, args=["--disable-background-networking"]
        )


@pytest.fixture
def visit(browser, write):
    context = browser.new_context(offline=True, viewport={"width": 320, "height": 640})
    tab, trouble = context.new_page(), []
    tab.on("pageerror", lambda error: trouble.append(error))
    tab.on(
        "request", lambda request: request.url.startswith("file:") or trouble.append(request.url)
    )

    def show(shape, knapsack):
        tab.goto(write("page.html", page(shape, knapsack)).as_uri())
        return tab

    yield show
    assert tab.evaluate("document.documentElement.scrollWidth") <= 320
    assert trouble == []
    context.close()


def meters(tab):
    return [
        int(amount)
        for amount in tab.locator(".meter").evaluate_all("all => all.map(m => m.dataset.amount)")
    ]


@pytest.mark.medium
@pytest.mark.parametrize("reduction", [STAR, PATH], ids=["star", "path"])
def test_every_subset_agrees_with_the_checker(visit, reduction):
    knapsack = picnic()
    tab, gadget = visit(reduction.name, knapsack), reduction.build(knapsack)
    unlimited = reduction.build(Knapsack(knapsack.items, 99, knapsack.target))
    for picks in product([False, True], repeat=len(knapsack.items)):
        tab.get_by_role("checkbox").evaluate_all(
            "(all, picks) => all.forEach((box, i) => box.checked === picks[i] || box.click())",
            list(picks),
        )
        packing = [i for i, picked in enumerate(picks) if picked]
        solution = reduction.forward(knapsack, packing)
        found = check(unlimited, solution)
        assert meters(tab) == [
            knapsack.weight_of(packing),
            knapsack.value_of(packing),
            found.spent,
            found.covered_weight,
        ]
        drawn = tab.locator("[data-covered=true]").evaluate_all(
            "all => all.map(n => n.dataset.node)"
        )
        assert tuple(drawn) == found.covered
        answers = ["is a witness" in text for text in tab.locator("main .answer").all_inner_texts()]
        assert answers == [
            not packing_fault(knapsack, packing),
            bool(check(gadget, solution).meets_threshold),
        ]


@pytest.mark.medium
def test_it_works_from_the_keyboard(visit):
    tab = visit("star", picnic())
    for key in ("Tab", "Tab", "Tab", "Tab", "Space", "Tab", "Space"):
        tab.keyboard.press(key)
    assert tab.inner_text("#gadget-answer") == "This choice is a witness."


@pytest.mark.medium
def test_names_stay_text_and_large_knapsacks_are_summarised(visit):
    name = "</script><img src=x onerror=alert(1)>"
    knapsack = Knapsack([Item(2**70 + i, 2**70 + 3 * i, name) for i in range(11)], 5 * 2**70)
    tab = visit("path", knapsack)
    tab.click("#best")
    best = solve_knapsack(knapsack)
    weight = knapsack.weight_of(best.items)
    assert meters(tab) == [weight, best.value, weight, PATH.offset(knapsack) + best.value]
    assert name in tab.inner_text("#items")
    assert tab.locator("img").count() == 0


@pytest.mark.medium
def test_a_failed_choice_is_not_a_no_but_a_higher_target_is(visit):
    tab = visit("star", picnic())
    assert "the answer is YES" in tab.inner_text("#verdict")
    assert "NO" not in tab.inner_text("main")
    tab.click("#best")
    tab.focus("#target")
    tab.keyboard.press("ArrowRight")
    assert "U = 14 and T = 35, the answer is NO" in tab.inner_text("#verdict")
    assert tab.inner_text("#gadget-answer").startswith("This choice is not a witness")
