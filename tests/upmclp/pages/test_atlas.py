"""The atlas in a real browser, against the checkers and the reductions themselves."""

import re
from random import Random

import pytest

from problems.views.layout import edge_key, row_key, variable_key, vertex_key
from tests.upmclp.pages.reader import Reader
from upmclp.explain.example import run_example
from upmclp.explain.lessons.catalogue import LESSONS
from upmclp.pages.atlas import atlas
from upmclp.pages.map import map_file
from verify.paper_problems.catalogue import BUILT_IN_PROBLEMS

in_a_browser = pytest.mark.medium
ROLES = ("source", "target")


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("atlas") / "atlas.html"
    path.write_text(atlas(), "utf-8")
    return path


def is_witness(side, pick):
    """By the problem's public checker, on the instance itself."""
    return side.end.problem.check(side.instance, side.view.witness(pick))


def picks_to_try(side):
    """Two that are right, if there are any; a wrong one; and a near miss, if there is one."""
    view = side.view
    draw = Random(0)
    listed = list(view.picks())
    draw.shuffle(listed)
    padded = [(*pick, *view.blank[len(pick) :]) if view.controls else pick for pick in listed]
    wrong = [next(pick for pick in padded if not is_witness(side, pick))]
    if side.witness is None:
        return wrong
    right = [view.pick_of(side.witness), next(pick for pick in padded if is_witness(side, pick))]
    near = [pick for pick in view.near(right[0]) if not is_witness(side, pick)]
    return [*right, *wrong, *near[-1:]]


@in_a_browser
@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.id)
def test_right_and_wrong_picks_on_both_sides_agree_with_the_python(visit, file, lesson):
    sheet = visit(file, lesson.id).locator(f"#{lesson.id}")
    met = set()
    for case in lesson.all_cases:
        sheet.get_by_role("button", name=case.title, exact=True).click()
        example = run_example(lesson, case)
        sides = (example.source, example.target)
        readers = [Reader(sheet, role, side.view) for role, side in zip(ROLES, sides, strict=True)]
        maps = (lesson.reduction.forward, lesson.reduction.backward)
        for here, (side, reader) in enumerate(zip(sides, readers, strict=True)):
            other = sides[1 - here]
            for pick in picks_to_try(side):
                reader.make(pick)
                is_right = is_witness(side, pick)
                met.add((here, is_right))
                assert reader.pick == pick
                assert reader.verdict.startswith("✓" if is_right else "✗ This is no witness: ")
                styled = {key for key, mark in side.view.marks(pick).items() if mark.style}
                assert reader.keys('[data-key]:not([data-style=""])') == styled
                assert reader.overlapping_labels() == []
                if is_right:
                    image = maps[here](case.source, side.view.witness(pick))
                    assert readers[1 - here].pick == other.view.pick_of(image)
                    is_accepted = other.end.problem.check(other.instance, image)
                    assert readers[1 - here].verdict.startswith("✓") == is_accepted
                    assert is_accepted or case.altered
    assert met == {(0, True), (0, False), (1, True), (1, False)}


@in_a_browser
def test_a_wrong_pick_gets_the_checkers_reason_in_the_pictures_words(visit, file):
    target = Reader(visit(file, "three-sat-independent-set"), "target")
    target.press(vertex_key(0), vertex_key(3), vertex_key(7))
    assert target.verdict.endswith("both ends of the edge [x1 in c1]-[not x1 in c2].")


@in_a_browser
def test_pointing_lights_the_counterparts_both_ways(visit, file):
    tab = visit(file, "sat-vertex-cover")
    source, target = (Reader(tab, role) for role in ROLES)
    source.part(variable_key(2)).hover()
    assert target.keys(".lit") == set(map(vertex_key, [2, 3, 7, 10]))
    target.part(vertex_key(8)).focus()
    assert source.keys(".lit") == {"x3", "c0", "c0:-3"}
    assert tab.locator(".pointed:visible").inner_text().startswith("not x3 in c1 ↔ ")


@in_a_browser
@pytest.mark.parametrize(("claim", "cake", "light_cake"), [("thm3", 4, 2), ("thm5", 7, 3)])
def test_moving_the_facility_shows_why_the_heavy_nodes_are_there(
    visit, file, claim, cake, light_cake
):
    tab = visit(file, claim)
    source, target = (Reader(tab, role) for role in ROLES)
    target.press(vertex_key(cake))
    covered = 8 if claim == "thm3" else 3 * 21 + 8
    assert f"it covers {covered}, less than T" in target.verdict
    tab.get_by_role("button", name="Without the heavy weight").click()
    target.press(vertex_key(light_cake))
    assert (source.verdict[0], target.verdict[0]) == ("✗", "✓")
    assert "a NO stays a NO" in tab.locator(f"#{claim}").inner_text()


@in_a_browser
def test_the_keyboard_alone_gets_from_the_map_to_a_witness(visit, file):
    tab = visit(file)

    def tab_to(selector):
        for _ in range(100):
            tab.keyboard.press("Tab")
            if tab.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    tab_to('.map a[href="#thm3"]')
    tab.keyboard.press("Enter")
    tab.wait_for_selector("#thm3 h1:focus")
    tab_to(f'.source [data-key="{row_key(2)}"]')
    tab.keyboard.press("Space")
    tab_to(f'.target [data-key="{edge_key(3)}"]')
    tab.keyboard.press("Enter")
    assert [Reader(tab, role).verdict for role in ROLES] == ["✓ This is a witness."] * 2


@in_a_browser
def test_each_arrow_and_box_opens_its_sheet(visit, file):
    tab = visit(file)
    tab.set_viewport_size({"width": 1920, "height": 1080})
    assert tab.locator(".map .arrow").count() == len(LESSONS)
    assert tab.locator(".map").evaluate(
        """map => [...map.querySelectorAll("a:not(.arrow)")].every((box) =>
            box.getBBox().width <= box.querySelector("rect").getBBox().width)"""
    )
    titles = set()
    for link in tab.locator(".map a").all():
        link.locator("circle, rect").click(force=True)
        sheet = tab.locator(".sheet:visible:not(#map)")
        titles.add(sheet.locator("h1").inner_text())
        tab.go_back()
        tab.wait_for_selector("#map")
    assert titles == {one.title for one in LESSONS} | {one.name for one in BUILT_IN_PROBLEMS}
    visit(file, "thm3/python")
    assert "def heavy_weight" in tab.locator("#thm3 .python pre").inner_text()
    tab.locator("#thm3").get_by_role("link", name="What Coq proves").click()
    assert "Definition hard_star" in tab.wait_for_selector("#thm3 .coq pre").inner_text()


@in_a_browser
def test_it_follows_the_readers_light_or_dark_and_can_be_switched(visit, file):
    tab = visit(file)

    def paper():
        return tab.evaluate("getComputedStyle(document.body).backgroundColor")

    light = paper()
    tab.emulate_media(color_scheme="dark")
    dark = paper()
    tab.click("#theme")
    assert (light, dark, paper()) == ("rgb(255, 255, 255)", "rgb(21, 24, 28)", light)


@in_a_browser
def test_it_names_nothing_outside_itself(file):
    addresses = re.findall(r'\b(?:src|href)="([^"]*)"', file.read_text("utf-8"))
    assert {address[0] for address in addresses if not address.startswith("data:")} == {"#"}


def test_the_readmes_map_is_fresh(root):
    assert (root / "docs" / "figures" / "map.svg").read_text("utf-8") == map_file()
