"""The walkthroughs of the gadgets, the rounding and the tree."""

import pytest

from benchmarks.networks import random_network
from tests.support import compiled_latex
from upmclp import Knapsack, write_json


@pytest.mark.parametrize(("target", "decision"), [(13, "yes"), (14, "no")])
def test_the_triangles_from_the_command_line(run, root, target, decision):
    knapsack = root / "examples" / "knapsack.json"
    assert run("reduce", "triangles", knapsack, "--target", target, "-o", "g.json").code == 0
    assert run("solve", "g.json", "--json").json["decision"] == decision
    assert "at most 10 of the 11 nodes" in " ".join(
        run("explain", "triangles", knapsack, "--target", target).out.split()
    )


def flat(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("topic", "phrases"),
    [
        (
            "star",
            ["W = 21", "T = 34", "Pack melon and cake", "U = 14 would need T = 35", "become a YES"],
        ),
        ("path", ["2R = 12", "T = 97", "covers 97", "NO on both sides", "reached across a spacer"]),
        (
            "rounding",
            ["(unused edge)", "(case 1)", "shift up", "shift down", "spend 8, fractional edges 0"],
        ),
        ("tree", ["a1*", "v2 1 1 3 4 4", "f(v1, 0, 3) = 7"]),
    ],
)
def test_the_built_in_examples(run, topic, phrases):
    ran = run("explain", topic)
    assert ran.out.isascii()
    assert max(map(len, ran.out.splitlines())) < 80
    assert [phrase for phrase in phrases if phrase not in flat(ran.out)] == []


@pytest.mark.medium
@pytest.mark.parametrize(
    ("topic", "instance", "phrase"),
    [
        ("star", Knapsack([(i % 17 + 1, i % 13 + 1) for i in range(300)], 200), "and 288 more"),
        (
            "path",
            Knapsack([(0.5, 1.5), (10**30, 10**30)], 1, 99),
            "the best packing found is worth 1.5",
        ),
        ("path", Knapsack([(2, 1)], 1), "Pack nothing"),
        ("rounding", random_network("tree", 90, radius=20, budget=50), "Step 2 ("),
        ("tree", random_network("tree", 30, radius=8, budget=9), "The checker finds"),
        ("tree", random_network("tree", 90, radius=40, budget=500), "too many to show"),
        ("tree", random_network("tree", 1, radius=1, budget=0), "f(0, 0, 0)"),
    ],
)
def test_a_users_file_is_summarised(run, topic, instance, phrase):
    write_json(instance, "mine.json")
    ran = run("explain", topic, "mine.json")
    assert phrase in flat(ran.out)
    assert max(map(len, ran.out.splitlines())) < 80
    assert len(ran.out.splitlines()) < 200


def test_rounding_starts_from_a_given_solution(run, write):
    roads = write("r.csv", "from,to,length,max_upgrade\na,b,3,2\n")
    start = write(
        "s.json",
        {"facilities": ["a"], "upgrades": [{"source": "a", "target": "b", "amount": "4/3"}]},
    )
    assert (
        "a-b 4/3 -> 1"
        in run("explain", "rounding", roads, "--radius", 2, "--budget", 2, "--solution", start).out
    )


@pytest.mark.parametrize(
    ("file", "heading", "name"),
    [
        ("w.md", "## 3. An example", r"\<b>\`x\`"),
        ("w.html", ">An example</h2>", "&lt;b&gt;`x`"),
        ("w.tex", r"\subsection*{3. An example}", r"$<$b$>$\textasciigrave{}x"),
        ("w.anything", "3. An example\n---", "<b>`x`"),
    ],
)
def test_a_walkthrough_is_saved_in_the_format_of_its_extension(run, write, file, heading, name):
    items = write("items.csv", "name,weight,value\n<b>`x`,2,3\n")
    assert run("explain", "triangles", items, "--capacity", 2, "-o", file).code == 0
    saved = (items.parent / file).read_text("utf-8")
    assert (heading in saved, name in saved) == (True, True)


@pytest.mark.medium
@pytest.mark.parametrize("topic", ["star", "path", "triangles", "rounding", "tree", "chain"])
def test_each_walkthrough_compiles_as_latex(run, tmp_path, topic):
    assert run("explain", topic, "-o", "w.tex").code == 0
    assert b"Overfull" not in compiled_latex((tmp_path / "w.tex").read_text("utf-8"), tmp_path)
