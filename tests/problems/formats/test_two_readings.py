"""Files that could be read in two ways, or that are easily taken for what they are not."""

import json
import re
import shlex

import networkx as nx
import pytest

import upmclp
from problems import limits
from tests.problems.formats.support import FILES, followed
from upmclp import InputError

SITES = (FILES / "sites-by-demand.csv").read_text()
SITE_NODES = (FILES / "sites-by-demand-nodes.csv").read_text()
DEMAND = "id,demand\nAlba,120\nBrisa,80\nCima,200\nDuna,50\nEncina,70\n"
TURNED = (
    "town;north;south;centre\nAlba;3;9;6\nBrisa;8;2;7\nCima;4;8;9\nDuna;9;3;8\nEncina;7;4;2,0\n"
)
ALONG_A_ROAD = "0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n"
ROAD_FROM_AFAR = "0,70,75,80,85\n70,0,5,10,15\n75,5,0,5,10\n80,10,5,0,5\n85,15,10,5,0\n"
AROUND_A_HUB = "0;950;870;990\n950;0;1.200;1.500\n870;1.200;0;1.800\n990;1.500;1.800;0\n"
SHORT_ROW = "from\tto\tlength\tmax_upgrade\nA\tB\t6\t2\nB\t{}\nC\tD\t4\t1\n"


def with_ids(*ids):
    """Four places, under a corner of 0."""
    rows = ("0,5,9,12", "5,0,7,10", "9,7,0,4", "12,10,4,0")
    lines = zip((0, *ids), (",".join(map(str, ids)), *rows), strict=True)
    return "".join(f"{first},{rest}\n" for first, rest in lines)


@pytest.mark.parametrize(
    ("file", "flags", "weight", "said"),
    [
        ("corner-zero.csv", "--radius 4", 2, "read as labels; if they are distances, put a row"),
        ("0 71 72 73\n71 0 5 3\n72 5 0 6\n73 3 6 0\n", "--radius 99", 3, "read as labels"),
        ("0 7 8 9\n7 0 5 3\n8 5 0 6\n9 3 6 0\n", "--radius 9", 4, "read as distances"),
        ("0,0,1,2\n0,0,5,9\n1,5,0,7\n2,9,7,0\n", "--radius 9", 3, "read as labels"),
        ("3,10,20,35\n10,0,5,9\n20,5,0,7\n35,9,7,0\n", "--radius 9", 3, "read as labels"),
        ("0,1,2,3\n1.0,0,5,9\n2.0,5,0,7\n3.0,9,7,0\n", "--radius 9", 3, "read as labels"),
        ("0e0 1e0 2e0 3e0\n1e0 0 5 9\n2e0 5 0 7\n3e0 9 7 0\n", "--radius 9", 3, "read as labels"),
        (ALONG_A_ROAD, "--radius 9", 4, "read as distances; if they are labels, write 'id'"),
        ("0,101,205,310\n101,0,5,9\n205,5,0,7\n310,9,7,0\n", "--radius 9", 3, "read as distances"),
        (with_ids(3, 1, 4, 2), "--radius 4", 2, "read as labels"),
        (with_ids(10, 20, 30, 40), "--radius 99", 4, "read as labels"),
        (with_ids(28004, 28001, 28017, 28009), "--radius 99", 4, "read as labels"),
        (with_ids("9 004", "9 001", "9 017", "9 009"), "--radius 9999", 4, "read as labels"),
        (",A,B,C,LAT\na,0,5,9,41\nb,5,0,4,42\nc,9,4,0,43\n", "--radius 99", 3, "columns 'LAT'"),
        (with_ids(57, 50, 62, 81), "--radius 99", 5, "read as distances"),
        ("0,1,2\n1,0,9\n2,9,0\n", "--radius 4", 3, "read as distances"),
        (AROUND_A_HUB, "--radius 999 --decimal comma", 4, "read as distances"),
        (ROAD_FROM_AFAR, "--radius 999", 5, "read as distances"),
        (SHORT_ROW.format("E 5\t1"), "--radius 5", 2, "row 3: 'E 5' is read as one cell"),
        (SHORT_ROW.format("C    5\t1\t"), "--radius 5", 2, "row 3: 'C    5' is read as one cell"),
        ("from,to,len,speed,name\na,b,3,30;50,\nb,c,4,30,k\n", "--radius 4", 3, "^(?!.*one cell)"),
        (",a,b,c,Height\na,0,5,9,300\nb,5,0,4,200\nc,9,4,0,100\n", "--radius 4", 2, "'Height'"),
        ("depot,1,4\nsite2,2,5\n", "--radius 4", 2, "read as source, target, length"),
        ("from,to,len,name,x\na,b,3,Route 3\nRoute,c,4,k,1\n", "--radius 4", 2, "assuming"),
        ("detour.csv", "--radius 6", 4, "does not hold shortest distances: 'Alba' is 9 from"),
        ("detour.csv", "--radius 1", 1, "does not hold shortest distances"),
        ("origin,dest,len\na,x,1\nb,x,1\nb,y,1\na,y,9\n", "--radius 1", 3, "not hold shortest"),
        ("0,2,5\n2,0,2\n5,2,0\n", "--radius 4", 3, "not hold shortest"),
        ("0,2,5\n2,0,2\n5,2,0\n", "--radius 3", 3, "^$"),
        ("triangle-spaces.txt", "--radius 4", 2, "^$"),
        ("0,\n5,0\n9,7,0,,\n12,10,4,0\n", "--radius 4", 2, "^$"),
        ("matrix-extra-columns.csv", "--radius 4", 2, "'Latitude', 'Longitude', so they are not"),
        (
            ",Region,a,b,c,Total\na,N,0,3,9,12\nb,S,3,0,8,11\nc,S,9,8,0,17\n",
            "--radius 4",
            2,
            "'Reg",
        ),
        ("sites-by-demand.csv", "--radius 4", 3, "with the sites in the rows"),
        (TURNED.replace("town", "customer"), "--radius 4", 3, "with the sites in the columns"),
        ("site,a,b,Total\nn,1,2,3\ns,2,2,4\nSum,3,4,7\n", "--radius 4", 2, "'Total', 'Sum'"),
        ("site,a,b,c,d,open\nn,1,2,9,9,yes\ns,9,9,9,1,no\n", "--radius 4", 2, "not used: 'open'"),
        (",1,2,3\nA,3,NA,4\nB,9,2,8\n", "--radius 4", 2, "no route are left out"),
        ("Km\nAlba Brisa Cima\nnorth 3 8 4\nsouth 9 2 8\n", "--radius 4", 2, "sites in the rows"),
    ],
)
def test_the_reading_that_is_taken_is_said(ask, file, flags, weight, said):
    found, notes = ask("solve", file, flags)
    assert (found, bool(re.search(said, notes))) == (weight, True)


def test_each_note_on_labels_leads_to_the_other_reading(ask):
    numbers = (FILES / "corner-zero.csv").read_text()
    assert ask("solve", f"a,b,c,d,e\n{numbers}", "--radius 4")[0] == 5
    assert ask("solve", f"id{ALONG_A_ROAD[1:]}", "--radius 9") == (3, "")


def test_a_long_triangle_is_read(ask):
    rows = (" ".join(str(9 * (i - j)) for j in range(i + 1)) for i in range(60))
    assert ask("solve", "\n".join(rows) + "\n", "--radius 20")[0] == 5


@pytest.mark.parametrize(
    ("table", "nodes", "said"),
    [
        (SITES, SITE_NODES, "^$"),
        (TURNED, SITE_NODES, "^$"),
        (SITES, DEMAND, "with the sites in the rows"),
        (TURNED.replace("town", ""), DEMAND, "with the sites in the columns"),
        (SITES, f"{DEMAND}north,\nsouth,\n", "with the sites in the rows"),
    ],
)
def test_a_rectangular_table_is_read_with_its_nodes(run, write, table, nodes, said):
    ran = run("solve", write("t", table), "--nodes", write("n", nodes), "--radius", 4, "--json")
    assert (ran.json["covered_weight"], ran.json["facilities"]) == (320, ["north"])
    assert re.search(said, ran.err)


def test_some_of_the_places_may_be_the_sites(ask):
    table = ",a,b,c,d\na,0,5,9,12\nb,5,0,7,10\nc,9,7,0,4\n"
    found, said = ask("solve", table, "--radius 4")
    assert (found, "no row goes with 'd'" in said, "--nodes" in said) == (None, True, True)
    assert ask("solve", table, "--radius 4", "id,pop\na,1\nb,2\nc,4\nd,8\n")[0] == 12


@pytest.mark.parametrize(
    ("file", "said"),
    [
        ("tabs-and-spaces-roads.txt", "row 3: .*'C    5' looks like several cells"),
        ("from,to,length,cost\nA,B,6,2\nB;C,5,1\nC,D,4,1\n", "row 3: .*'B;C' looks like several"),
        ("from\tto\tlength\tcost\nA\tB\t6\t2\nB\tC 5\t1\nC\tD\t4\t1\n", "row 3: .*'C 5' looks"),
        ("from\tto\tlength\nA\tB\t6\nB C 5\nC\tD\t4\n", "row 3: .*'B C 5' looks like several"),
        ("name,p1,p2,p3\nn,3,8,4\ns,9,2,8\n", "rectangular .* write 'site' in its corner"),
        ("p1,p2,p3,p4\n3,8,4,9\n9,2,8,3\n", "rectangular .* a first column of the sites' names"),
        ("4\n1 5 9 12\n6 1 7 10\n9 7 1 4\n12 10 5 1\n", "row 2: .* its diagonal holds 1"),
        ("4\n5\n9 7\n12 10 4\n", "holds 5, and not 0; a triangle needs its diagonal"),
        ("3\n1 20.5 30.1 100\n2 25.2 35.3 40\n3 60.7 10.9 70\n", "no header names the columns"),
        ("Elm,Ash,Fir,Oak,\n9,5,3,7,n\n4,1,5,2,s\n", "no source among"),
        ("sites-bare.csv", "rectangular table from sites to demand points, it needs a first row"),
        ("1.5 2.5 3.5\n4.5 5.5 6.5\n", "rectangular table"),
        ("diagonal-ones.txt", "row 2: .* its diagonal holds 1, and not 0"),
        ("999,5,9\n5,999,7\n9,7,999\n", "row 1: .* its diagonal holds 999"),
        ("five.tsp", "this is a TSPLIB file"),
        ("NAME : a\nNODE_COORD_SECTION\n1 5 6\n2 7 9\n", "this is a TSPLIB file"),
        ("places.grt", "a list of places with no edges"),
        ("Alba,41.5,2.25\nBrisa,41.7,2.5\n", "a list of places with no edges"),
        ("name,lat,lon,pop\nAlba,41.5,2.2,9\nBrisa,41.7,2.5,3\n", "If it is a list of places"),
        ("no-p-line.col", "this is a DIMACS graph"),
        ("c roads\na 1 2 5\na 2 1 5\na 2 3 4\n", "this is a DIMACS graph"),
        (",1,2,3\n1,4,8,4\n2,9,2,8\n", "row 2: 1 labels a row and a column, but is 4 from itself"),
        ("site,a,b,c\nn,3,8,4\ns,9,2\n", "row 3: 2 distances under 3 labels"),
        ("site,a,b,c\nn,3,8,4\nn,9,2,1\n", "each row of distances needs its own label"),
        ("site,a,b,c\nn,3,8,4\ns,9,x,1\n", "row 3, distance 2: length 'x'"),
        (",a,b,km\n0,1,2,5\n1,2,3,4\n", "no source among"),
        ("x,y,length\na,b,3\nb,c,4\n", "no source among"),
        ("id,x,y,weight\na,1,3,7\nb,2,4,8\n", "If it is a list of places"),
        ("stop,next,km\n1,2,5\n2,3,4\n", "no source among"),
        ("from;to;length\na;b;2;x\n", "row 2: 4 cells under 3 columns\n"),
        ("from,to,length\na,b,2,5\n", "if 2,5 is one number"),
    ],
)
def test_a_refusal_says_what_was_seen(ask, file, said):
    found, error = ask("solve", file, "--radius 5")
    assert found is None
    assert re.search(said, error)
    assert not re.search("knapsack|decimal comma", error)


def test_a_name_with_a_space_or_a_number_may_stand_in_a_short_row(ask):
    roads = "from\tto\tlength\tcost\nNew York\tRoute 66\t5\nRoute 66\tSt  John\t5\t1\n"
    assert ask("solve", roads, "--radius 5")[0] == 3


def test_the_hint_for_a_bare_table_gives_its_demand_points(ask):
    rows = (FILES / "sites-bare.csv").read_text().splitlines()
    labelled = ",a,b,c,d,e\n" + "".join(f"s{i},{row}\n" for i, row in enumerate(rows))
    assert ask("solve", labelled, "--radius 5")[0] == 3


@pytest.mark.parametrize(
    ("file", "first", "said", "second"),
    [
        ("weight-first.txt", 0, "the value is read first", 58),
        ("3 58\n10 30\n20 25\n45 35\n", 45, "the value is read first", 65),
        ("3\n58\n10 30\n20 25\n45 35\n", 45, "the value is read first", 65),
        ("3\n1 10 30\n2 20 25\n3 45 35\n58\n", 45, "the value is read first", 65),
        ("by-rows.txt", None, "the items run across", 93),
        ("4\n4 5 6 3\n35 42 58 20\n10\n", None, "the items run across", 93),
        ("3\n7\n4 5 3\n9 8 7\n", None, "the items run across", 16),
    ],
)
def test_the_order_of_weight_and_value_is_said_and_can_be_changed(ask, file, first, said, second):
    found, notes = ask("crosscheck", file)
    assert (found, said in notes) == (first, True)
    hint = re.search(r"--column \w+=\d --column \w+=\d", notes)[0]
    swapped = ask("crosscheck", file, hint)
    assert swapped == (second, "")


@pytest.mark.parametrize("file", ["4 5 6 3\n35 42 58 20\n", "weight,4,5,6\nvalue,35,42,58\n"])
def test_a_table_of_items_that_may_run_across_is_told_so(ask, file):
    found, error = ask("crosscheck", file, "--capacity 10")
    assert (found, "if the items run across" in error) == (None, True)


def test_a_capacity_that_repeats_the_count_line_does_not_make_it_an_item(ask):
    flags = "--capacity 10 --column weight=1 --column value=2"
    assert ask("crosscheck", "weight-first.txt", flags)[0] == 58
    assert "does not fit" in ask("crosscheck", "weight-first.txt", "--column weight=3")[1]


@pytest.mark.filterwarnings("ignore::upmclp.InputNote", "ignore::ResourceWarning")
@pytest.mark.parametrize(
    ("file", "radius", "weight"),
    [
        ((FILES / "tail-head.tntp").read_text(), 500, 2),
        ("<NUMBER OF NODES> 3\n~ from to capacity length\n1 2 9 4;\n2 3 9 7;\n", 5, 2),
        ("<NUMBER OF NODES> 3\n~ made up\n 1\t2\t9\t4\t0.1\t;\n 2\t3\t9\t7\t0.1\t;\n", 5, 2),
        ((FILES / "no-p-line.col").read_text(), 1, 5),
    ],
)
def test_the_recipe_follows_the_files_own_header(write, file, radius, weight):
    with pytest.raises(InputError) as refusal:
        upmclp.read_network(write("net", file), radius=radius)
    assert upmclp.solve(followed(str(refusal.value))).covered_weight == weight


def test_a_parallel_edge_keeps_the_key_that_networkx_gave_it(run):
    flags = shlex.split("--radius 3 --budget 2 --json")
    [upgrade] = run("solve", FILES / "parallel-keys.graphml", *flags).json["upgrades"]
    assert upgrade["key"] == 0


@pytest.mark.parametrize("keys", [("north", "south"), (5, 2), (0, 2)])
def test_a_solution_may_also_name_it_by_its_place_among_its_parallels(run, write, tmp_path, keys):
    roads = nx.MultiGraph(radius=3, budget=2)
    roads.add_edge("a", "b", keys[0], length=9, max_upgrade=1)
    roads.add_edge("a", "b", keys[1], length=5, max_upgrade=2)
    nx.write_graphml(roads, tmp_path / "roads.graphml")
    solution = run("solve", "roads.graphml", "--json").json
    assert solution["upgrades"][0]["key"] == keys[1]
    solution["upgrades"][0]["key"] = 1
    assert run("check", "roads.graphml", write("s.json", json.dumps(solution))).code == 0


def labelled_matrix(places):
    names = [f"Town {i}" for i in range(places)]
    rows = ([name, *("0" if i == j else "" for j in range(places))] for i, name in enumerate(names))
    return "\n".join(map(",".join, [["", *names], *rows])).replace("0,,", "0,7,") + "\n"


@pytest.mark.medium
@pytest.mark.filterwarnings("ignore::upmclp.InputNote")
def test_a_labelled_matrix_is_read_up_to_the_limit_and_refused_beyond(write):
    town = upmclp.read_network(write("m", labelled_matrix(limits.COLUMNS)), radius=7)
    assert len(town.weights) == limits.COLUMNS
    for places in (limits.COLUMNS + 1, limits.COLUMNS + 50):
        with pytest.raises(InputError, match=r"limit (of|is) 1,000"):
            upmclp.read_network(write("m", labelled_matrix(places)), radius=7)


@pytest.mark.parametrize("start", ["from,to,length\n", "3 2 1\n", "2 5\n", "x\n", ""])
@pytest.mark.parametrize("blank", ["\n", ",,\n", " \r\n"])
def test_millions_of_blank_lines_are_refused_by_their_count(monkeypatch, write, start, blank):
    monkeypatch.setattr(limits, "LINES", 500)
    file = write("blank", start + blank * 1_000 + "1\n")
    for read in (upmclp.read_network, upmclp.read_knapsacks):
        with pytest.raises(InputError, match=r"lines; the limit is 500|was expected"):
            read(file)
