"""The Python interface: a wrong argument raises InputError, and a Result serves as a solution."""

import inspect
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from importlib.metadata import version

import networkx as nx
import numpy as np
import pytest

import upmclp as u
from problems.pictures.network import scene_of

NAN = float("nan")


ROAD = u.Instance({"a": 1, "b": 2}, [u.Edge("a", "b", 3, 1)], 2, 1, threshold=3)


RESULT = u.solve(ROAD)


SACK = u.Knapsack([(1, 2), (2, 3)], 2, 3)


GADGET = u.reduce("star", SACK)


FORMULA, FAMILY = u.Formula(2, [(1, 2)]), u.SetCover(1, [[0]], 1)


SUMS, GRAPH = u.SubsetSum([1, 2], 3), u.VertexCover(2, [(0, 1)], 1)


ODD = [None, True, -1, NAN, 1j, "", "x", b"x", [], [1, 2], [None], [[[1], [2]]], {1: 2}, {"a": [1]}]


ODD += [object(), int, ROAD, RESULT, SACK, np.array([1, 2]), np.array(1), np.zeros((2, 2))]


CALLS = [
    (u.Instance, ROAD.weights, ROAD.edges, 2),
    (u.Edge, "a", "b", 3),
    (u.Solution, ["a"]),
    (u.Knapsack, SACK.items, 2),
    (u.Item, 1, 2),
    (u.Formula, 2, [(1, 2)]),
    (u.SubsetSum, [1], 1),
    (u.VertexCover, 2, [(0, 1)], 1),
    (u.SetCover, 1, [[0]], 1),
    (u.KSum, [[1]], 1),
    (u.check, ROAD, RESULT),
    (u.solve, ROAD),
    (u.solve_knapsack, SACK),
    (u.reduce, "star", SACK),
    (u.compose, u.STAR),
    (u.to_networkx, ROAD),
    (u.from_networkx, u.to_networkx(ROAD)),
    (u.read_network, "road.json"),
    (u.read_knapsacks, "sack.json"),
    (u.read_solution, "result.json"),
    (u.write_json, ROAD, "copy.json"),
    (GADGET.forward, [1]),
    (GADGET.backward, GADGET.forward([1])),
    (SACK.weight_of, [0]),
    (SACK.with_target, 1),
    (RESULT.upgrade, "a", "b"),
]


for problem, reduction, instance, witness in [
    (u.KNAPSACK, u.STAR, SACK, [1]),
    (u.UP_MCLP, None, ROAD, RESULT),
    (None, u.PATH, SACK, [1]),
    (None, u.TRIANGLES, SACK, [1]),
    (u.THREE_SAT, u.SAT_TO_SUBSET_SUM, FORMULA, [1]),
    (None, u.SAT_TO_VERTEX_COVER, FORMULA, [1]),
    (u.SUBSET_SUM, u.SUBSET_SUM_TO_KNAPSACK, SUMS, [0, 1]),
    (u.VERTEX_COVER, u.VERTEX_COVER_TO_SET_COVER, GRAPH, [0]),
    (u.SET_COVER, u.BIPARTITE, FAMILY, [0]),
    (u.K_SUM, u.K_SUM_TO_TREE, u.KSum([[1], [0, 2]], 3), [0, 1]),
]:
    if problem:
        CALLS += [(problem.solve, instance), (problem.check, instance, witness)]
    if reduction:
        CALLS += [(reduction.build, instance), (reduction.forward, instance, witness)]
        CALLS += [(reduction.backward, instance, reduction.forward(instance, witness))]


def name_of(function):
    return getattr(function, "__name__", type(function).__name__)


@pytest.mark.filterwarnings("ignore::upmclp.InputNote")
@pytest.mark.parametrize("call", CALLS, ids=lambda call: name_of(call[0]))
def test_any_argument_is_accepted_or_refused_by_input_error(call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, value in {"road": ROAD, "sack": SACK, "result": RESULT}.items():
        u.write_json(value, f"{name}.json")
    function, signature = call[0], inspect.signature(call[0])
    good, refused = signature.bind(*call[1:]).arguments, 0
    function(**good)
    for name in signature.parameters.keys() - {"others"}:
        for odd in ODD:
            refused += 1
            with suppress(u.InputError):
                function(**good | {name: odd})
                refused -= 1
    assert refused or name_of(function) in ("_Check", "forward", "backward")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: u.Instance([1, 2], [], 1), r"weights: expected a dict .*, not \[1, 2\]"),
        (lambda: u.Knapsack(None, 1), "items: expected a list, not None"),
        (lambda: u.check(RESULT, ROAD), "instance: expected an Instance"),
        (lambda: u.plot(ROAD, ["a"]), "solution: expected a Solution or a Result"),
        (lambda: u.plot([SACK]), "instance: expected an Instance"),
        (lambda: u.plot(SACK, [9]), "cannot be drawn: .* is not a set of item positions"),
        (lambda: u.plot(SACK, [0], witness=[0]), "give either a solution or a witness"),
        (lambda: u.plot(ROAD, reduction=u.STAR), "star starts from KNAPSACK"),
        (lambda: u.STAR.build([(1, 2)]), "knapsack: expected a Knapsack"),
        (lambda: u.STAR.forward(packing=[7], knapsack=SACK), "packing: expected a witness"),
        (lambda: u.check_reduction(u.STAR.build), "reduction: expected a Reduction"),
        (lambda: u.check_reduction(u.STAR, effort=1), "effort 1 is not one of quick"),
        (lambda: u.check_reduction(replace(u.STAR, forward=None)), "forward: expected a function"),
        (lambda: u.check_reduction(replace(u.STAR, offset=3)), "offset: expected a function"),
        (lambda: u.check_reduction(replace(u.STAR, source="3-SAT")), "source: expected a Problem"),
    ],
)
def test_the_message_names_the_argument(call, message):
    with pytest.raises(u.InputError, match=message):
        call()


def test_a_result_works_wherever_a_solution_does(tmp_path):
    assert u.check(ROAD, RESULT).covered_weight == 3
    assert u.UP_MCLP.check(ROAD, RESULT)
    u.write_json(RESULT, tmp_path / "result.json")
    assert u.read_solution(tmp_path / "result.json") == RESULT.solution
    solved = u.solve(GADGET.instance)
    assert GADGET.backward(solved) == u.STAR.backward(SACK, solved) == [1]


@pytest.mark.parametrize("label", [NAN, np.float32("nan"), Decimal("nan")])
def test_a_label_that_differs_from_itself_is_no_node(label):
    with pytest.raises(u.InputError, match="cannot be a node"):
        u.Instance({"a": 1, label: 1}, [u.Edge("a", label, 1)], 1)
    with pytest.raises(u.InputError):
        u.solve(nx.Graph([("a", label, {"length": 1})], radius=1))


@pytest.mark.parametrize("name", [("a", "b"), ("b", "a"), ("b", "a", 7)])
def test_an_upgrade_counts_by_every_name_that_the_checker_knows(name):
    keyed = replace(ROAD, edges=[u.Edge("a", "b", 3, 1, key=7)])
    solution = u.Solution(["a"], {name: 1})
    assert u.check(keyed, solution).covered_weight == 3
    assert [(x.label, x.upgraded) for x in scene_of(keyed, solution).lines] == [("3→2", True)]
    assert "3→2" in [text.get_text() for text in u.plot(keyed, solution).axes[0].texts]


def test_the_version_is_that_of_the_installed_package(run):
    assert u.__version__ == version("upmclp")
    assert run("--version").out == f"upmclp {u.__version__}\n"
