"""Writing then reading loses nothing, old files still open, and damage never gives a traceback."""

import contextlib
import csv
import os
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problems.generators.small_networks import ANY, small_network
from upmclp import (
    Edge,
    InputError,
    Instance,
    Item,
    Knapsack,
    Solution,
    check,
    from_networkx,
    read_knapsacks,
    read_network,
    read_solution,
    to_networkx,
    write_json,
)
from verify.engine.fuzzing import as_strategy

pytestmark = pytest.mark.filterwarnings("ignore::upmclp.InputNote")


TESTS = Path(__file__).parents[2]


NUMBERS = st.one_of(
    st.integers(0, 10**40),
    st.fractions(0, 10**9, max_denominator=10**20),
    st.decimals(0, 99, places=20),
    st.floats(0, 1e300),
)


LABELS = st.one_of(st.text(), st.integers(), st.tuples(st.integers(), st.text(max_size=2)))


ANY_NETWORK = as_strategy(small_network, "network", ANY, False, True)


@pytest.mark.medium
@given(ANY_NETWORK, st.lists(LABELS, min_size=6, max_size=6, unique=True), NUMBERS)
def test_networks_and_solutions(tmp_path, base, labels, number):
    edges = [replace(e, source=labels[e.source], target=labels[e.target]) for e in base.edges]
    weights = {labels[v]: w for v, w in base.weights.items()}
    network = replace(
        base, weights=weights, edges=edges, threshold=number, positions={labels[0]: (0.1, -2.0)}
    )
    solution = Solution(labels[:2], {edge.id: number for edge in network.edges})
    write_json(network, tmp_path / "n.json")
    write_json(solution, tmp_path / "s.json")
    assert read_network(tmp_path / "n.json") == network
    assert read_solution(tmp_path / "s.json") == solution


@given(
    st.lists(st.builds(Item, NUMBERS, NUMBERS, st.text()), min_size=1), NUMBERS, st.none() | NUMBERS
)
def test_knapsacks(tmp_path, items, capacity, target):
    knapsack = Knapsack(items, capacity, target, "mine")
    write_json(knapsack, tmp_path / "k.json")
    [read] = read_knapsacks(tmp_path / "k.json")
    assert (read, read.name) == (knapsack, "mine")


def roads(network):
    return sorted(
        (sorted(map(str, e.id[:2])), e.length, e.max_upgrade, e.cost) for e in network.edges
    )


@pytest.mark.medium
@given(ANY_NETWORK.filter(lambda network: network.edges), st.sampled_from(",;\t"))
def test_networkx_graphml_and_tables(tmp_path, network, delimiter):
    graph = to_networkx(network)
    back = from_networkx(graph)
    assert (replace(back, edges=network.edges), roads(back)) == (network, roads(network))

    with open(tmp_path / "e.csv", "w", newline="") as file:
        rows = [(e.source, e.target, e.length, e.max_upgrade, e.cost, e.key) for e in network.edges]
        csv.writer(file, delimiter=delimiter).writerows(
            [("from", "to", "length", "max_upgrade", "cost", "key"), *rows]
        )
    assert roads(read_network(tmp_path / "e.csv", radius=1)) == roads(network)

    for record in [graph.graph, *graph.nodes.values(), *graph.edges.values()]:
        record.update({key: str(value) for key, value in record.items()})
    nx.write_graphml(graph, tmp_path / "g.graphml")
    back = read_network(tmp_path / "g.graphml")
    assert (roads(back), back.budget, [*back.weights.values()]) == (
        roads(network),
        network.budget,
        [*network.weights.values()],
    )


def test_files_of_the_first_format_still_open():
    """Never regenerate these files: they stand for the ones on users' disks."""
    network = read_network(TESTS / "frozen" / "network-1.json")
    edges = [
        Edge("Cádiz", 2, 3, Fraction(7, 3), 0.5, 0),
        Edge(2, "Cádiz", 4, key=1),
        Edge(2, (0, "x"), 2**70),
    ]
    assert network == Instance(
        {"Cádiz": 1.5, 2: 2, (0, "x"): 0}, edges, 1, 1, 1, 3, {2: (0.5, 1.0)}
    )
    assert check(network, read_solution(TESTS / "frozen" / "solution-1.json")).covered_weight == 3.5
    assert read_knapsacks(TESTS / "frozen" / "knapsack-1.json") == [
        Knapsack([Item(0.1, Fraction(1, 3), "tea")], 2, 1)
    ]


SAMPLES = [
    *(path.read_bytes() for path in sorted((TESTS / "frozen").iterdir())),
    b"from;to;length;cost\na;b;1,5;2\nb;c;2;1\n",
    b"item,weight,value\ntea,1,2\njam,3,4\n",
    b"3 2 1\n1 2 5\n2 3 4\n",
    b"2 5\n3 2\n4 3\n1 0\n",
    b"2\n0 3 2\n1 4 3\n5\n",
    b"k\nn 2\nc 5\nz 7\ntime 0\n1,3,2,1\n2,4,3,1\n-----\n",
    b'<graphml><key id="l" attr.name="length"><default>1</default></key><graph><node id="a"/>'
    b'<node id="b"/><edge source="a" target="b"><data key="l">2</data></edge></graph></graphml>',
]


JUNK = st.binary(max_size=3) | st.sampled_from(
    [bytes([c]) for c in b'[]{}",;.\n -e09'] + [b"null", b"true", b"[]"]
)


@pytest.mark.medium
@settings(max_examples=250)
@given(
    st.sampled_from(SAMPLES),
    st.lists(st.tuples(st.integers(0, 999), st.integers(0, 30), JUNK), max_size=3),
)
def test_damaged_files_are_read_or_refused(tmp_path, content, damage):
    for place, length, junk in damage:
        start = place % (len(content) + 1)
        content = content[:start] + junk + content[start + length % 6 * (length // 6) :]
    (path := tmp_path / "damaged").write_bytes(content)
    for read, kind in (
        (lambda: read_network(path, radius=1), Instance),
        (lambda: read_knapsacks(path, capacity=1)[0], Knapsack),
        (lambda: read_solution(path), Solution),
    ):
        with contextlib.suppress(InputError):
            assert isinstance(read(), kind)


def test_an_interrupted_write_leaves_the_earlier_file(write, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    path = write("k.json", "earlier")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_json(Knapsack([(1, 1)], 1), path)
    assert [(file.name, file.read_text()) for file in path.parent.iterdir()] == [
        ("k.json", "earlier")
    ]
