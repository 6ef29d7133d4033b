"""Each guess about a file is said aloud, and each hint that is followed gives the right answer."""

import json
import re
from importlib.util import find_spec

import networkx as nx
import pytest

import upmclp
from tests.problems.formats.support import FILES, followed
from upmclp import InputError

OD = "--column source=origin_id --column target=destination_id --column length=total_cost"


PEOPLE = "id,population\nmill,10\nford,20\ninn,70\n"


@pytest.mark.parametrize(
    ("file", "flags", "weight", "said"),
    [
        ("weight-for-length.csv", "--radius 5", 4, "taken from 'Weight'.*numbers: 'km'\n"),
        ("from,to,weights,min\na,b,1,9\n", "--radius 5", 2, "from 'weights'.*numbers: 'min'"),
        ("from,to,length,bound\na,b,9,4\n", "--radius 5", 1, "max_upgrade is taken from 'bound'"),
        ("routing-cost.csv", "--radius 400", 1, "beside 'reverse_cost' it is a router's travel"),
        ("u,v,len,cost,reverse_cost\n1,2,4,-1,3\n2,3,4,3,-1\n", "--radius 4", 3, "one-way"),
        ("shared-ids.csv", "--radius 750 --column source=InputID", 3, "numbered separately"),
        ("from,to,len\n0,0,7\n0,1,3\n1,0,5\n1,1,6\n", "--radius 3", 2, "numbered separately"),
        ("type-directed.csv", "--radius 5", 3, "one-way are used both ways"),
        ("unreachable-rows.csv", f"--radius 20 {OD}", 2, r"row 3: pairs with no route.*\(2 in"),
        ("from,to,len\na,x,1\na,y,Inf\nb,x,NA\nb,y,2\n", "--radius 9", 2, "no route are left"),
        ("origin,dest,len\na,x,1\nb,y,\n", "--radius 9 --facilities 3", 4, "no route are left"),
        ("from,to,len\na,b,1\nb,c,\n", "--radius 9", None, "or remove the edge if it has no route"),
        (
            "from,to,length_ft,max_upgrade_m\na,b,9,1\n",
            "--radius 9",
            2,
            "in ft, max_upgrade is in m",
        ),
        (",3,9\n3,0,8\n9,8,0\n", "--radius 8", 2, "first row and column are read as labels"),
        ("origin,dest,len\na,x,\n", "--radius 9", None, "here and in every other row"),
        ("0,0,9\n0,0,9\n9,9,0\n", "--radius 1", 2, "row 1, distance 2: 0 counts as a distance"),
        ("0,3,inf\n3,0,\ninf,,0\n", "--radius 99", 2, r"no route are left out \(2 in all"),
        ("0,3,9\n3,0,8\n9,x,0\n", "--radius 1", None, "row 3, distance 2: length 'x'"),
        ("0,5,9,4\n5,0,3,7\n9,3,0,2\n", "--radius 1", None, "row 1: .* 3 rows, and this one has 4"),
        (
            "0,5,9,4\n5,0,3\n9,3,0,2\n4,7,2,0\n",
            "--radius 1",
            None,
            "row 2: .* 4 rows, and this one has 3",
        ),
        (",a,b,c\na,0,5,9\nb,5,0,3\nc,9,3,0\nSum,14,8,12\n", "--radius 1", None, "has 4 rows"),
        (",a,b,b\na,0,5,9\nb,5,0,3\nb,9,3,0\n", "--radius 1", None, "same labels, each once"),
        ("3,5,9,4\n5,1,3,7\n", "--radius 1", None, "rectangular table.* if each row is an edge"),
    ],
)
def test_a_guess_or_a_doubt_is_said(ask, file, flags, weight, said):
    found, notes = ask("solve", file, flags)
    assert (found, bool(re.search(said, notes))) == (weight, True)


@pytest.mark.parametrize(
    "file",
    [
        "from,to,length_ft\na,b,3\nb,c,9\n",
        "Sources;Targets;Distances\na;b;3\nb;c;9\n",
        "from,to,distMiles,max_upgrade,cost,type\na,b,3,0,1,1\nb,c,9,0,1,Undirected\n",
        "origin,destination,length\n1,2,3\n2,1,3\n",
        "0 3 9\n3 0 8\n9 8 0\n",
        "0 3 9\n0 0 8\n0 0 0\n",
    ],
)
def test_nothing_is_said_where_nothing_is_in_doubt(ask, file):
    assert ask("solve", file, "--radius 4") == (2, "")


@pytest.mark.parametrize(
    ("matrix", "nodes", "site"),
    [
        ((FILES / "matrix-hint.csv").read_text(), (FILES / "matrix-hint-nodes.csv").read_text(), 3),
        ("0 3 9\n3 0 8\n9 8 0\n", "id,demand\n2,70\n0,10\n1,20\n", 2),
        ("0\t3\t9\n3\t0\t8\n9\t8\t0\n", PEOPLE, "inn"),
        (",inn,mill,ford\ninn,0,9,8\nmill,9,0,3\nford,8,3,0\n", PEOPLE, "inn"),
        ("km;inn;mill;ford\nmill;9;0,5;3\nford;8;3;0,5\ninn;0,5;9;8\n", PEOPLE, "inn"),
        ('"inn" "mill" "ford"\n"inn" 0 9 8\n"mill" 9 0 3\n"ford" 8 3 0\n', PEOPLE, "inn"),
        (",3,9\n3,,8\n9,8,\n", PEOPLE, "inn"),
        ("sep=,\n0,3,9\n3,0,8\n9,8,0\n", PEOPLE, "inn"),
        ("Distances,,\nMade:,today,\n0.0E+00,3,9\n3,0,8\n9,8,0\n", PEOPLE, "inn"),
        ("Km\n,mill,ford,inn,\nmill,0,3,9,\nford,3,0,8,\ninn,9,8,0,\n", PEOPLE, "inn"),
        (",V1,V2,V3\ninn,0,9,8\nmill,9,0,3\nford,8,3,0\n", PEOPLE, "inn"),
        ("inn,mill,ford\n0,9,8\n9,0,3\n8,3,0\n", PEOPLE, "inn"),
        ("inf,3,9\n3,inf,8\n9,8,inf\n", PEOPLE, "inn"),
        ("3\n0 3 9\n3 0 8\n9 8 0\n", PEOPLE, "inn"),
        ("0\n3,0\n9,8,0\n", PEOPLE, "inn"),
        ("0 \n3 0 \n9 8 0 \n", PEOPLE, "inn"),
        ("0 3 9\n0 8\n0\n", PEOPLE, "inn"),
        ("3\ninn 0\nmill 9 0\nford 8 3 0\n", PEOPLE, "inn"),
        (",inn,mill,ford\ninn,0,9,8\nmill,0,3\nford,0\n", PEOPLE, "inn"),
        ("inn,-,,\nmill,9,-,\nford,8,3,-\n", PEOPLE, "inn"),
        (",3,1,2\n3,0,9,8\n1,9,0,3\n2,8,3,0\n", "id,pop\n1,10\n2,20\n3,70\n", 3),
    ],
)
def test_a_matrix_is_read_with_its_nodes(run, write, matrix, nodes, site):
    files = write("m", matrix), "--nodes", write("n", nodes)
    near, far = (run("solve", *files, "--radius", radius, "--json").json for radius in (4, 8))
    assert (near["covered_weight"], near["facilities"], far["covered_weight"]) == (70, [site], 100)


def test_a_matrix_needs_as_many_nodes_as_rows(ask):
    assert "2 rows, but 3 nodes" in ask("solve", "0,3\n3,0\n", "--radius 1", PEOPLE)[1]


@pytest.mark.parametrize(
    ("file", "flags", "value", "said"),
    [
        ("capacity-first.txt", "", 16, "read as the capacity and then the count"),
        ("900000\n2\n7 400000\n9 600000\n", "", 9, "read as the capacity and then the count"),
        ("4.5 3\n7 4\n9 6\n2 9\n1 0 0\n", "", 7, "read as the capacity and then the count"),
        ("2 2\n7 1\n9 2\n", "", 9, "^$"),
        ("plural.csv", "--capacity 5", 9, "^$"),
        ("Items,Masses,Utilities\na,3,5\nb,2,4\n", "--capacity 4", 5, "^$"),
        ("weight,price,stars\n3,5,1\n", "--capacity 4", 5, "taken from 'price'.*'stars'"),
        ("10,3\n7,4\n9,6\n2,9\n", "--capacity 10", None, "may only be a count.*'value,weight' if"),
        ("capacity-first.txt", "--capacity 10 --column weight=1 --column value=2", 13, "the count"),
        ("capacity-first.txt", "--capacity 11 --column weight=1 --column value=2", 15, "a count"),
    ],
)
def test_knapsacks(ask, file, flags, value, said):
    found, notes = ask("crosscheck", file, flags)
    assert (found, bool(re.search(said, notes))) == (value, True)


ROAD = "from,to,length\na,b,6\n"


HINTS = [
    (ROAD, "", "--radius", "6", 2),
    (ROAD, "--radius 5 --budget 1", "--fill max_upgrade=30%", "", 2),
    ("from,to,km\na,b,6\n", "--radius 5", "--column length=NAME", "km", 1),
    ("from,to,len,dist\na,b,6,5\n", "--radius 5", "--column length=NAME", "dist", 2),
    ("from,to,lenght\na,b,6\n", "--radius 5", "--column length=NAME", "lenght", 1),
    ("u,v,len,max_upgrade,cots\na,b,6,1,9\n", "--radius 5 --budget 1", "--column cost=", "", 2),
    ("u,v,len,cost\na,b,6,1\nb,c,6,\n", "--radius 6", "--fill cost=VALUE", "2", 3),
    (
        "1,2,5\n2,3,9\n",
        "--radius 5",
        "--column source=1 --column target=2 --column length=3",
        "",
        2,
    ),
    ('from,to,length\na,b,"1,234"\n', "--radius 5", "--decimal comma", "", 2),
    ('from,to,length\na,b,"1,234"\n', "--radius 5", "--decimal point", "", 1),
    ("from,to,length\n\xe4,b,1\n".encode("cp1252"), "--radius 5", "--encoding", "cp1252", 2),
    ("0,3,9\n7,0,8\n9,8,0\n", "--radius 4", "--undirected", "", 2),
    ("u,v,len,oneway\na,b,1,yes\n", "--radius 5", "--undirected", "", 2),
    ("u,v,weight\na,b,1\n", "--radius 5", "--column length=weight", "", 2),
    ("routing-cost.csv", "--radius 400 --budget 1 --fill max_upgrade=30%", "--column cost=", "", 1),
    (
        "routing-cost.csv",
        "--radius 400 --budget 1 --fill max_upgrade=30%",
        "--column cost=cost",
        "",
        3,
    ),
]
"""The file, its flags, the hint, what the user fills in, and the weight that is then covered."""


@pytest.mark.parametrize(("file", "flags", "hint", "filled", "weight"), HINTS)
def test_a_hinted_flag_gives_the_right_answer(ask, file, flags, hint, filled, weight):
    assert hint in ask("solve", file, flags)[1]
    typed = re.sub("NAME|VALUE", filled, hint) if "=" in hint else f"{hint} {filled}"
    found, after = ask("solve", file, f"{flags} {typed}")
    assert (found, hint in after) == (weight, False)


@pytest.mark.parametrize(
    ("command", "file", "flags", "hint", "fix", "answer"),
    [
        (
            "crosscheck",
            "7 4\n9 6\n2 9\n",
            "--capacity 10",
            "'value weight'",
            "value weight\n{}",
            16,
        ),
        (
            "crosscheck",
            "7 4\n9 6\n2 9\n",
            "--capacity 10",
            "'weight value'",
            "weight value\n{}",
            13,
        ),
        (
            "solve",
            "1 2 5\n2 3 9\n",
            "--radius 5",
            "'source target length'",
            "source target length\n{}",
            2,
        ),
        (
            "solve",
            '{"nodes": [{"id": 1}]}\n',
            "--radius 5",
            '"edges": []',
            '{:.21}, "edges": []}}\n',
            1,
        ),
    ],
)
def test_a_hinted_fix_gives_the_right_answer(ask, command, file, flags, hint, fix, answer):
    found, said = ask(command, file, flags)
    assert (found, hint in said) == (None, True)
    assert ask(command, fix.format(file), flags) == (answer, "")


def test_the_other_hints(ask, run, write):
    usual = re.findall("'(.*?)'", ask("crosscheck", "10,3\n7,4\n9,6\n2,9\n")[1])[-1]
    assert ask("crosscheck", f"{usual}\n7,4\n9,6\n2,9\n", "--capacity 10") == (16, "")
    items = "3,5\n4,6\n2,4\n"
    positions = ask("crosscheck", items, "--capacity 5")[1].partition("as in ")[2]
    assert ask("crosscheck", items, f"--capacity 5 {positions}") == (9, "")
    demand = "from,to,length,demand\nmill,ford,3,1\n"
    assert "with --nodes" in ask("solve", demand, "--radius 3")[1]
    assert ask("solve", demand, "--radius 3", PEOPLE)[0] == 70
    apart = re.sub(r"(?m)^(\d),", r"o\1,d", (FILES / "shared-ids.csv").read_text())
    assert ask("solve", apart, "--radius 750") == (2, "")
    two = write("k", "".join(f"k\nn 1\nc {c}\n1,1,1,0\n--\n" for c in (5, 7)))
    assert "with --instance, from 1 to 2" in run("reduce", "star", two).err
    assert run("reduce", "star", two, "--instance", 2).json["graph"]["budget"] == 7


_CHAIN = nx.Graph([(1, 2, {"weight": 2}), (2, 3, {"weight": 4})])


_ENDS = [{"properties": {"u": u, "v": u + 1, "length": 2 * u}} for u in (1, 2)]


_POINTS = "".join(
    f'<node id="{i}" lat="{y}" lon="0"/>' for i, y in ((1, 0), (2, 18e-6), (3, 53e-6), (4, 1))
)


_WAYS = "".join(f'<way id="{i}"><nd ref="2"/><nd ref="{i}"/></way>' for i in (1, 3, 4))


FOREIGN = {
    "TNTP": "<NUMBER OF NODES> 3\n<END OF METADATA>\n\n~\tInit node\tTerm node\tLength\t;\n"
    "\t1\t2\t2\t;\n\t2\t3\t4\t;\n",
    "DIMACS": "c roads\np sp 3 4\na 1 2 2\na 2 1 2\na 2 3 4\na 3 2 4\n",
    "SteinLib": "33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nNodes 3\nEdges 2\n"
    "E 1 2 2\nE 2 3 4\nEND\n\nSECTION Terminals\nTerminals 1\nT 1\nEND\nEOF\n",
    "GML": "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 length 2 ]\n"
    "edge [ source 2 target 3 length 4 ] ]\n",
    "GeoJSON": json.dumps({"type": "FeatureCollection", "features": _ENDS}),
    "GEXF": "\n".join(nx.generate_gexf(_CHAIN)),
    "Pajek": "\n".join(nx.generate_pajek(_CHAIN)),
    "OpenStreetMap": f'<osm version="0.6">{_POINTS}{_WAYS}</osm>',
}
"""Three nodes in a row, at lengths of about 2 and 4."""


@pytest.mark.filterwarnings("ignore::upmclp.InputNote", "ignore::ResourceWarning")
@pytest.mark.parametrize("name", FOREIGN)
def test_a_recipe_gives_the_right_answer_and_keeps_the_flags(ask, name):
    if name == "OpenStreetMap" and not find_spec("osmnx"):
        pytest.skip("OSMnx is not installed")
    flags = "--radius 2.5 --budget 3 --threshold 7/3 --fill max_upgrade=50% --fill cost=2"
    flags += " --undirected --encoding utf-8"
    for more, nodes, weight in (
        ("", None, 3),
        ("--column weight=w", "id,w\n1,1\n2,2\n3,4\n4,0\n", 7),
    ):
        _, error = ask("solve", FOREIGN[name] + "\n", f"{flags} {more}", nodes)
        assert name in error
        instance = followed(error)
        assert (instance.radius, instance.budget, 3 * instance.threshold) == (2.5, 3, 7)
        assert upmclp.solve(instance).covered_weight == weight


def test_a_recipe_keeps_a_node_that_has_no_edge(write):
    with pytest.raises(InputError) as refusal:
        upmclp.read_network(write("g", "p edge 3 1\ne 1 2\n"), facilities=2)
    assert upmclp.solve(followed(str(refusal.value))).covered_weight == 3


@pytest.mark.medium
@pytest.mark.filterwarnings("ignore:.*the value is read first:upmclp.InputNote")
def test_a_large_capacity():
    [knapsack] = upmclp.read_knapsacks(FILES / "large-capacity.txt")
    found = upmclp.solve_knapsack(knapsack)
    assert (found.value, found.status) == (3_924_317, "optimal")


def test_crosscheck_shows_no_value_below_a_gadgets(run, monkeypatch):
    monkeypatch.setattr(
        "verify.crosscheck.knapsack_dp", lambda *_: upmclp.KnapsackResult((), 0, 99)
    )
    ran = run("crosscheck", FILES / "plural.csv", "--capacity", 5, "--target", 9, "--json")
    shown = {(c["verdict"], c["knapsack_best"], c["knapsack_answer"]) for c in ran.json}
    assert (ran.code, shown) == (3, {("undecided", 9, "yes")})
