"""Files as people have them give the same instance as clean ones."""

import json
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from upmclp import (
    Edge,
    InputError,
    InputNote,
    Instance,
    Knapsack,
    from_networkx,
    read_knapsacks,
    read_network,
    solve,
    to_networkx,
)

pytestmark = pytest.mark.filterwarnings("ignore::upmclp.InputNote")


ROADS = "from,to,length,max_upgrade,cost\nCádiz,Jerez,1000,2.5,1\nJerez,Écija,12,0,2\n"


EDGES = (Edge("Cádiz", "Jerez", 1000, 2.5, 1), Edge("Jerez", "Écija", 12, 0, 2))


NETWORK = Instance({"Cádiz": 1, "Jerez": 1, "Écija": 1}, EDGES, radius=9)


KNAPSACK = Knapsack([(2.5, 1000), (3, 12)], 5)


GRAPHML = """<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="l" for="edge" attr.name="Length"/><key id="u" for="edge" attr.name="max_upgrade"/>
<key id="c" for="edge" attr.name="cost"><default>2</default></key>
<graph edgedefault="undirected"><node id="Cádiz"/><node id="Jerez"/><node id="Écija"/>
<edge source="Cádiz" target="Jerez"><data key="l">1000</data><data key="u">2.5</data>
<data key="c">1</data></edge>
<edge source="Jerez" target="Écija"><data key="l">12</data></edge></graph></graphml>
"""


NODE_LINK = """{"nodes": [{"id": "Cádiz"}, {"id": "Jerez"}, {"id": "Écija"}], "links": [
{"source": "Cádiz", "target": "Jerez", "length": 1000, "max_upgrade": "5/2"},
{"source": "Jerez", "target": "Écija", "length": 12, "cost": 2}]}
"""


KNAPSACKS = {
    "json": '{"capacity": 5, "items": [{"weight": 2.5, "value": 1000},\n'
    '{"weight": 3, "value": 12}]}',
    "table": "Artículo,profit,weight\npiña,1000,2.5\ncafé,12,3\n",
    "counted": "2 5\n1000 2.5\n12 3\n",
    "counted with a solution": "2 5\n1000 2.5\n12 3\n1 0\n",
    "kplib": "\n2\n5\n\n1000 2.5\n12 3\n",
    "jooken": "2\n0 1000 2.5\n1 12 3\n5\n",
    "pisinger": "knap_1\nn 2\nc 5\nz 1000\ntime 0.00\n1,1000,2.5,1\n2,12,3,0\n-----\n\n",
}


SAVED_AS = {
    "plain": str.encode,
    "byte-order mark": lambda t: t.encode("utf-8-sig"),
    "utf-16": lambda t: t.encode("utf-16"),
    "utf-16 unmarked": lambda t: t.encode("utf-16-be"),
    "code page": lambda t: t.encode("cp1252"),
    "crlf": lambda t: t.replace("\n", "\r\n").encode(),
    "cr": lambda t: t.replace("\n", "\r").encode(),
    "blank lines": lambda t: t.replace("\n", "\n\n").encode(),
    "pasted from Markdown": lambda t: f"```\n{t.rstrip()}\n```\n".encode(),
    "other spellings": lambda t: t.replace("1000", "1e3").replace("12", "12.0").encode(),
}


@pytest.mark.parametrize("saved", SAVED_AS)
@pytest.mark.parametrize("text", [ROADS, GRAPHML, NODE_LINK], ids=["csv", "graphml", "json"])
def test_networks_however_saved(write, text, saved):
    assert read_network(write("file", SAVED_AS[saved](text)), radius=9) == NETWORK


@pytest.mark.parametrize("saved", SAVED_AS)
@pytest.mark.parametrize("layout", KNAPSACKS)
def test_knapsacks_however_saved(write, layout, saved):
    path = write("file", SAVED_AS[saved](KNAPSACKS[layout]))
    assert read_knapsacks(path, capacity=5 if layout == "table" else None) == [KNAPSACK]


@pytest.mark.parametrize(
    "text",
    [
        ROADS.replace(",", "\t"),
        ROADS.replace(",", ";").replace("2.5", "2,5"),
        ROADS.replace(",", " "),
        ROADS.replace(",", " , "),
        ROADS.replace("2.5", '"2,5"'),
        ROADS.replace("1000", '"1,000.0"'),
        ROADS.replace("1000", "1 000"),
        "Roads, all\nof Spain, 2026\nin km, roughly\n"
        + ROADS.replace(",", ";").replace("2.5", "2,5"),
        "sep=;\n" + ROADS.replace(",", ";"),
        "Roads of Andalusia, 2026\n,,,,\n" + ROADS + ",,,,\n",
        ROADS + "Total,,1012,2.5,3\n",
        ROADS.replace("from,to,length,max_upgrade", " SOURCE,Target ,Distance (km),Max Upgrade"),
        ROADS.replace("length", "weight"),
        ROADS.replace("\n", ",a remark\n"),
        ROADS.replace(",0,", ",,"),
        ROADS + "Jerez,Cádiz,1000,2.5,1\nJerez,Jerez,1,0,1\n",
    ],
)
def test_edge_tables_as_people_type_them(write, text):
    assert read_network(write("roads.csv", text), radius=9) == NETWORK


def test_a_hand_typed_knapsack_with_decimal_commas(write):
    assert read_knapsacks(write("k", "2 5\n1000 2,5\n12 3\n")) == [KNAPSACK]


def test_other_scripts_in_a_code_page(write):
    text = "from,to,length\nМосква,Владимир,3\nВладимир,Нижний Новгород,4\n"  # noqa: RUF001
    assert "Москва" in read_network(write("r.csv", text.encode("cp1251")), radius=1).weights
    polish = write("p.csv", "from,to,length\nŁódź,Płock,3\n".encode("cp1250"))
    assert "Łódź" in read_network(polish, radius=1, encoding="cp1250").weights


def test_node_weights_and_coordinates_come_from_a_second_table(write):
    nodes = write(
        "n.csv",
        "Town;Population;lon;lat\nCádiz;7,5;-6,3;36,5\nJerez;2;;\nÉcija;0;1;2\nRota;4;0;0\n",
    )
    network = read_network(write("r.csv", ROADS), nodes=nodes, radius=9, columns={"id": "town"})
    assert network.weights == {"Cádiz": 7.5, "Jerez": 2, "Écija": 0, "Rota": 4}
    assert network.positions["Cádiz"] == (-6.3, 36.5)


def test_numbered_nodes_are_the_same_with_or_without_a_point(write):
    assert list(
        read_network(write("r.csv", "u,v,length\n1,2.0,3\n2,007,1\n"), radius=1).weights
    ) == [1, 2, "007"]


@pytest.mark.parametrize(("cell", "delimiter"), [('"1,234"', ","), ("1,234", ";"), ("1.234", ";")])
def test_an_ambiguous_number_needs_a_flag(write, cell, delimiter):
    path = write("k.csv", f"weight{delimiter}value\n{cell}{delimiter}1\n")
    with pytest.raises(
        InputError, match=r"row 2: weight .* could be 1\.234 or 1234; .* decimal='point'"
    ):
        read_knapsacks(path, capacity=1)
    weights = {
        read_knapsacks(path, capacity=1, decimal=d)[0].items[0].weight for d in ("point", "comma")
    }
    assert weights == {1234, Fraction(1234, 1000)}


def test_unnamed_columns_need_a_flag(write):
    path = write("k.csv", "1000,2.5\n12,3\n")
    with pytest.raises(
        InputError, match=r"either way round.*columns={'weight': '1', 'value': '2'}"
    ):
        read_knapsacks(path, capacity=5)
    assert read_knapsacks(path, capacity=5, columns={"weight": "2", "value": "1"}) == [KNAPSACK]


def test_a_bare_edge_list_with_names_is_plain_enough(write):
    assert read_network(write("e.txt", "a b 3\nb c 4\n"), radius=1).edges == (
        Edge("a", "b", 3),
        Edge("b", "c", 4),
    )


def test_a_row_that_looks_like_a_header_is_data_when_positions_are_given(write):
    columns = {"source": "1", "target": "2", "length": "3"}
    assert (
        len(read_network(write("e.csv", "start,end,3\n1,end,4\n"), radius=1, columns=columns).edges)
        == 2
    )


def test_a_lookalike_can_be_named_or_dismissed(write):
    path = write("r.csv", "from,to,length,coast\na,b,3,7\n")
    with pytest.raises(InputError, match="'coast' looks like a misspelt cost"):
        read_network(path, radius=1)
    assert [
        read_network(path, radius=1, columns={"cost": c}).edges[0].cost for c in ("coast", "")
    ] == [7, 1]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("from,to,length\na,b,1\nb,b,2\n", "row 3: dropped a self-loop"),
        ("from,to,length\na,b,1\nb,a,2\n", "stay two parallel edges"),
        ("from,to,length,limit\na,b,1,1\n", "assuming max_upgrade 0 and cost 1"),
        ("from,to,length\nAlba,b,1\nb,alba.,1\n", "row 3: 'alba.' and 'Alba' count as different"),
        ("from,to,length,cost\na,b,1,\n", "row 2: cost is blank"),
    ],
)
def test_what_is_dropped_or_assumed_is_noted(write, text, note):
    with pytest.warns(InputNote, match=note):
        read_network(write("r.csv", text), radius=1)


def test_parallel_edges_stay_separate(write):
    network = read_network(write("r.csv", "from,to,length\na,b,1\na,b,1\nb,a,2\n"), radius=1)
    assert [edge.key for edge in network.edges] == [0, 1, 2]


def test_in_pmed_the_last_listing_wins(write):
    network = read_network(write("p.txt", " 4 3 2 \r\n 1 2 30 \r\n 2 3 5 \r\n 2 1 7 "), radius=1)
    assert network == Instance(
        dict.fromkeys(range(1, 5), 1), [Edge(2, 1, 7), Edge(2, 3, 5)], 1, facilities=2
    )


def test_networkx_with_odd_labels_numpy_numbers_and_own_names():
    odd = [(0, 1), frozenset("a"), ""]
    graph = nx.Graph(radius=np.float32(0.3))
    graph.add_nodes_from(odd, people=np.int64(2**62))
    graph.add_edge(odd[0], odd[1], minutes=np.float32(0.1), source="survey")
    graph.add_edge(odd[1], odd[2], minutes=np.float64(0.3))
    result = solve(from_networkx(graph, columns={"length": "minutes", "weight": "people"}))
    assert (result.solution.facilities, result.covered_weight) == ((odd[1],), 3 * 2**62)


def test_a_directed_graph_as_osmnx_makes_it(tmp_path):
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_nodes_from(
        [(1, {"x": 0.5, "y": 1.0}), (2, {"x": 2.0, "y": 1.0}), (3, {"x": 3.0, "y": 0.0})]
    )
    graph.add_edges_from([(1, 2), (2, 1)], length=7.5, highway="residential", oneway=False)
    assert len(from_networkx(graph, radius=1).edges) == 1
    graph.add_edge(2, 3, length=4.0, oneway=True)
    nx.write_graphml(graph, tmp_path / "g.graphml")
    for read in (
        lambda **k: from_networkx(graph, **k),
        lambda **k: read_network(tmp_path / "g.graphml", **k),
    ):
        with pytest.raises(
            InputError, match=r"'?2'? - '?3'? has no matching edge back; pass undirected=True"
        ):
            read(radius=1)
        assert [edge.length for edge in read(radius=1, undirected=True).edges] == [7.5, 4]


def test_node_link_data_goes_both_ways(write, run):
    graph = nx.path_graph([(0, 0), (0, 1)])
    graph.graph["radius"] = 2
    nx.set_edge_attributes(graph, 2, "length")
    assert run("solve", write("g.json", nx.node_link_data(graph, edges="edges")), "--json").json[
        "covered"
    ] == [[0, 0], [0, 1]]
    written = json.loads(run("reduce", "path", write("k", KNAPSACKS["counted"])).out)
    assert nx.utils.graphs_equal(
        nx.node_link_graph(written, edges="edges"), to_networkx(read_network(write("p", written)))
    )


def test_flags_override_the_file(write):
    path = write("n.json", NODE_LINK.replace("{", '{"graph": {"R": 1, "budget": 2},', 1))
    assert read_network(path) == replace(NETWORK, radius=1, budget=2)
    assert read_network(path, radius=9, budget=0, facilities=2) == replace(NETWORK, facilities=2)
