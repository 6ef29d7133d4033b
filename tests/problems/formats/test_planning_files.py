"""Files as planners have them: each is read rightly, or the doubt is said, or it is refused."""

import os
import shlex
import subprocess
import sys
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pandas
import pytest

import upmclp
from upmclp import Edge, InputError, InputNote, Instance, Solution

FILES = Path(__file__).parents[2] / "cases" / "files"


@pytest.fixture
def solve(run, monkeypatch):
    monkeypatch.chdir(FILES)
    return lambda arguments: run("solve", *shlex.split(arguments), "--json")


@pytest.mark.parametrize(
    ("arguments", "weight", "note"),
    [
        ("plain.csv --radius 7 --budget 6", 1, "nothing can be upgraded"),
        ("plain.csv --radius 7 --budget 6 --fill max_upgrade=30%", 3, ""),
        ("plain.csv --radius 7 --budget 6 --fill max_upgrade=3 --fill cost=2", 2, ""),
        (
            "plain.csv --radius 0 --budget 10 --fill max_upgrade=50",
            2,
            "cut down to the edge's length",
        ),
        ("line.csv --nodes line-sites.csv --radius 5", 2, "'capacity' is not used"),
        ("line.csv --nodes line-sites.csv --radius 5 --facilities 2", 20, "'capacity' is not used"),
        ("junctions.json --radius 2", 5, "weight is blank or missing for 5 of the 7 nodes"),
        ("junctions.json --radius 2 --fill weight=0", 4, ""),
        ("one-way.csv --radius 100", 3, "one-way are used both ways"),
        ("one-way.csv --radius 100 --undirected", 3, ""),
        ("gmns-link.csv --nodes gmns-node.csv --radius 5", 3, "one-way are used both ways"),
        ("percent.csv --radius 12 --budget 40", 1, ""),
        ("percent.csv --radius 24 --budget 40", 2, ""),
        ("units.csv --radius 2500 --budget 1000", 1, "length is in m, max_upgrade is in km"),
        ("demand-on-edges.csv --radius 1", 3, "demand belongs to nodes"),
        ("float-noise.graphml --radius 100", 2, ""),
        ("edges-undirected.graphml --radius 2", 3, ""),
        ("foreign-element.graphml --radius 2", 2, ""),
        ("top-level-budget.graphml --radius 2", 2, "the budget of 4 cannot be spent"),
        ("named.graphml --radius 1 --column id=name", 1, "the length is taken from 'weight'"),
    ],
)
def test_what_is_covered_and_what_is_said(solve, arguments, weight, note):
    ran = solve(arguments)
    assert (ran.code, ran.json["covered_weight"]) == (0, weight)
    assert ran.err.count(note) == 1 if note else ran.err == ""


def test_the_sites_and_the_sizes(solve):
    assert solve("line.csv --nodes line-sites.csv --radius 5").json["facilities"] == ["a"]
    assert solve("named.graphml --radius 1 --column id=name").json["facilities"] in (
        ["Mill"],
        ["Ford"],
    )
    assert list(upmclp.read_network("foreign-element.graphml", radius=2).weights) == ["a", "b"]
    assert len(upmclp.read_network("float-noise.graphml", radius=2).edges) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("demand-on-edges.csv --radius 1 --column weight=demand", "with --nodes"),
        ("demand-on-edges.csv --radius 1 --column weight=absent", "with --nodes"),
        ("junctions.json --radius 1 --column value=population", "cannot take effect"),
        ("plain.csv --radius 1 --fill length=3", "--fill: 'length' is not one of"),
        ("plain.csv --radius 1 --fill cost=30%", "--fill: cost '30%' is not a finite number"),
        ("plain.csv --radius 1 --fill max_upgrade=130%", "130% is more than the whole length"),
        ("plain.csv --radius 1 --gap 1", "--gap '1' is not below 1"),
        (
            "line.csv --nodes line-sites.csv --radius 5 --facilities 3",
            "only 2 nodes are candidates",
        ),
    ],
)
def test_refusals(solve, arguments, message):
    ran = solve(arguments)
    assert ran.code == 2
    assert message in ran.err


def test_summaries_round_and_say_so(run):
    arguments = ("solve", FILES / "long-decimals.csv", "--radius", 60, "--budget", 100)
    text = run(*arguments).out
    assert ("~28.663" in text, "are rounded" in text) == (True, True)
    spent = Fraction("23.21700000000001") * Fraction("1.2345678901234567")
    assert Fraction(run(*arguments, "--json").json["spent"]) == spent


@pytest.mark.parametrize("key", [0, 1, None])
def test_a_solution_may_name_either_of_two_merged_listings(run, write, key):
    roads = write("r.csv", "from,to,length,max_upgrade\na,b,60.3,5\nb,a,60.300000000000004,5\n")
    upgrade = {"source": "b", "target": "a", "amount": 4} | ({} if key is None else {"key": key})
    solution = write("s.json", {"facilities": ["a"], "upgrades": [upgrade], "covered_weight": 2})
    assert run("check", roads, solution, "--radius", 57, "--budget", 4).code == 0


@pytest.mark.parametrize(("radius", "covered"), [(57, 2), (56, 1)])
def test_a_solution_may_name_both_merged_listings(run, write, radius, covered):
    roads = write("r.csv", "from,to,length,max_upgrade\na,b,60.3,5\nb,a,60.300000000000004,5\n")
    upgrades = [{"source": "a", "target": "b", "key": k, "amount": 4 - k} for k in (0, 1)]
    solution = write("s.json", {"facilities": ["a"], "upgrades": upgrades})
    found = run("check", roads, solution, "--radius", radius, "--budget", 7, "--json").json
    assert (found["valid"], found["spent"], found["covered_weight"]) == (True, 7, covered)


def test_graphml_line_numbers_count_leading_blank_lines(run, write):
    text = "\n\n" + (FILES / "edges-undirected.graphml").read_text().replace(">1<", ">x<", 1)
    assert "line 8: length 'x'" in run("solve", write("g.graphml", text), "--radius", 1).err


@pytest.mark.parametrize(
    ("cells", "code", "words"),
    [
        ("YES no False", 0, ""),
        ("school none none", 0, "'existing' is not used"),
        ("yes no mabye", 2, "row 4: existing 'mabye'"),
    ],
)
def test_true_and_false(run, write, cells, code, words):
    rows = "".join(f"{node},{cell}\n" for node, cell in zip("abc", cells.split(), strict=True))
    ran = run(
        "solve",
        FILES / "plain.csv",
        "--nodes",
        write("n.csv", f"id,existing\n{rows}"),
        "--radius",
        1,
    )
    assert (ran.code, words in ran.err) == (code, True)


def test_the_new_fields_survive_writing_and_reading(tmp_path):
    plain = Instance(dict.fromkeys("abc", 1), [Edge("a", "b", 1)], 1)
    limited = Instance(plain.weights, plain.edges, 1, 0, 2, candidates=["b"], existing=["c"])
    for instance in (plain, limited):
        upmclp.write_json(instance, tmp_path / "n.json")
        assert upmclp.read_network(tmp_path / "n.json") == instance
        assert upmclp.from_networkx(upmclp.to_networkx(instance)) == instance
        assert ("candidate" in (tmp_path / "n.json").read_text()) == (instance is limited)
    assert upmclp.check(limited, Solution("ab")).violations == (
        "facility 'a' stands on a node that is no candidate",
        "the existing facility 'c' is missing",
    )
    with pytest.raises(InputError, match="it needs a path and no existing facilities"):
        upmclp.solve(limited, solver="path")


def test_frames_are_read_as_tables():
    edges = pandas.DataFrame({"u": [1, 2], "v": [2, 3], "length": [0.1, 1.234], "cost": [None, 2]})
    nodes = pandas.DataFrame({"osmid": [1, 2, 3], "existing": [True, False, False]})
    instance = upmclp.read_network(
        edges.set_index(["u", "v"]), nodes=nodes.set_index("osmid"), radius=1, fill={"cost": 3}
    )
    assert instance.edges == (
        Edge(1, 2, Fraction(1, 10), 0, 3),
        Edge(2, 3, Fraction("1.234"), 0, 2),
    )
    assert instance.existing == {1}


def test_the_api_names_arguments_and_not_flags():
    with pytest.raises(InputError, match="give it with radius="):
        upmclp.read_network(FILES / "plain.csv")
    with pytest.warns(InputNote, match="fill={'max_upgrade': '30%'}"):
        upmclp.read_network(FILES / "plain.csv", radius=1, budget=1)


def test_a_plot_names_the_facilities_and_says_what_the_font_lacks():
    names = ["東京", *range(99)]
    line = Instance(dict.fromkeys(names, 1), [Edge(a, b, 1) for a, b in pairwise(names)], 1)
    with pytest.warns(InputNote, match="lacks letters of '東京'"):
        figure = upmclp.plot(line, Solution(["東京"]))
    assert [text.get_text() for text in figure.axes[0].texts] == ["東京"]
    assert str(upmclp.solve(line)).startswith("<Result: optimal; covers weight 3 on 3 nodes")


def test_standard_output_is_utf8_whatever_the_console():
    script = "from problems.formats.disk import write_whole; write_whole('-', 'n \\u2264 \\xed')"
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert (
        subprocess.check_output([sys.executable, "-c", script], env=environment).decode() == "n ≤ í"
    )


@pytest.mark.parametrize("name", ["solvers", "problems", "reductions", "verify"])
def test_a_file_that_hides_a_package_is_named(tmp_path, name):
    (tmp_path / f"{name}.py").write_text("")
    ran = subprocess.run(
        [sys.executable, "-c", "import upmclp"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=False,
    )
    assert f"{name}.py is in the way of upmclp's own package '{name}'; rename it" in ran.stderr


def test_piedmont_as_osmnx_saved_it(data):
    with pytest.warns(InputNote):
        town = upmclp.read_network(
            data / "streets" / "piedmont.graphml", radius=500, facilities=3, undirected=True
        )
    assert (len(town.edges), upmclp.solve(town).covered_weight) == (492, 141)


def test_the_picture_is_written_even_if_nobody_reads_the_summary(run, monkeypatch, tmp_path):
    def gone(_):
        raise BrokenPipeError

    monkeypatch.setattr("upmclp.cli.solve.say", gone)
    with suppress(BrokenPipeError):
        run("solve", FILES / "plain.csv", "--radius", 7, "--plot", tmp_path / "map.svg")
    assert "<svg" in (tmp_path / "map.svg").read_text("utf-8")
