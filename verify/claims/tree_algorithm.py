"""Theorem 8 and Example 1: Algorithm 2 is optimal for one facility on an integer tree."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from problems.network import Edge, Instance, Solution, example_one
from problems.numbers import Number
from solvers.common.answer import solution_of
from solvers.paper.algorithm_two import TreeTable, algorithm_two
from solvers.paper.binary_tree import binary_tree
from verify import WEAKLY_HARD, Cases, Check, Effort, Failure, MapRow, claim, erratum, optima, paper
from verify.engine.counting import RunningTime, counted_path
from verify.engine.methods import example, sample, smallest
from verify.networks import INTEGER, Layout, Magnified, NetworkGrid, network
from verify.optima import HELP, PATHS, agreed_answers, broken_algorithm, finds_the_optimum, lossless
from verify.proofs import Theorem, exchange, ties

_WHOSE = "the paper: hardness, Theorem 3; algorithm, Theorem 8"
_BACKING = "thm8 steps-tree-n steps-tree-r steps-tree-b"
ROW = MapRow("Tree", "1", "nothing", f"{WEAKLY_HARD}: O(n² R B³)", _WHOSE, _BACKING, "thm3")
EXAMPLE_ONE = {"f(v2, 1, 2)": 4, "f(v1, 0, 3)": 7, "the optimum": 7}


@paper("thm8", "Algorithm 2 is optimal for one facility on an integer tree")
def theorem_8(effort: Effort) -> list[Check]:
    grid, holds = NetworkGrid("tree", effort.pick(3, 4, 6)), finds_the_optimum("algorithm2")
    scope = "trees of 7 to 10 nodes with routes of several edges and upgrades of up to 8"
    covers = (
        "the recurrence on the binary tree gives the optimal site and weight, under A1 and A2; "
        "tracing the upgrades back and the running time are not proved"
    )
    tie = ties.algorithm("Algorithm 2", _pair)
    return [
        *optima.papers_algorithm("algorithm2", effort, grid, INTEGER),
        sample(holds, _long_routes, effort.pick(6, 12, 300), scope, {HELP: 0.3}),
        Theorem.of_the_paper("theorem_8", "AlgorithmTwoProof", 6, covers, tie).check(effort),
    ]


def _long_routes(draw: Random, _: int) -> Magnified:
    layout: Layout = draw.choice(("deep", "path"))
    tree = network(draw, layout, draw.randint(7, 10), hops=3, length_unit=2, most_budget=9)
    return Magnified(tree, tree)


def _pair(draw: Random, size: int, turn: int) -> ties.Pair:
    layouts: tuple[Layout, ...] = ("deep", "bushy", "tree")
    # The tables have n² R B cells, and Coq computes slowly. So larger trees get smaller numbers.
    large, budget = size > 12, 6 if size <= 8 else Fraction(7 if size <= 24 else 5, 2)
    units = dict.fromkeys(["length_unit", "cost_unit", *["weight_unit"] * large], 1)
    tree = ties.drawn_network(draw, draw.choice(layouts), size, turn, **units)
    tree = replace(tree, budget=min(tree.budget, budget))
    tree = replace(tree, radius=min(tree.radius, 3)) if large else tree

    def python() -> exchange.Fields:
        answer = algorithm_two(tree)
        sites = exchange.solution_fields(tree, answer.solution)["sites"]
        fields = {"site": sites, "weight": [answer.bound]}
        for which, root in (("first", 0), ("last", size - 1)):
            table = TreeTable(tree, root)
            row = [table.f(root, 0, b) for b in range(table.budget + 1)]
            fields[f"values f(v, 0, b) at the {which} node"] = row
        return fields

    term = f"table_fields {exchange.network_term(tree)}"
    return ties.Pair(term, python, {"instance": tree}, ties.tags_of(tree))


@paper("example1", "The values in Example 1 are right")
def example_1(_: Effort) -> list[Check]:
    def holds(tree: Instance) -> Cases:
        for name, value in example_one_recomputed().items():
            if value != EXAMPLE_ONE[name]:
                message = f"{name} is {value}, not {EXAMPLE_ONE[name]}"
                raise Failure("wrong value", message, instance=tree)
            yield set()

    return [example(holds, example_one(), "two entries of f, and the optimum by four solvers")]


def example_one_recomputed() -> dict[str, Number]:
    f = TreeTable(tree := example_one(), "v1").f
    best = agreed_answers(tree, ["algorithm2", "brute-force", "tree", PATHS])[0].bound
    return {"f(v2, 1, 2)": f("v2", 1, 2), "f(v1, 0, 3)": f("v1", 0, 3), "the optimum": best}


@claim("assumptions", "binary-tree", "The binary conversion keeps the optimum, within 2n − 1 nodes")
def binary_conversion(effort: Effort) -> list[Check]:
    def converted(instance: Instance) -> Instance:
        tree, most = binary_tree(instance, 0), 2 * len(instance.weights) - 1
        if {len(c) for c in tree.children.values()} - {0, 2} or len(tree.weights) > most:
            message = "it is not binary, or has over 2n − 1 nodes"
            raise Failure("wrong shape", message, instance=instance)
        below = ((v, child, e) for v, children in tree.children.items() for child, e in children)
        edges = [Edge(v, child, e.length, e.max_upgrade, e.cost) for v, child, e in below]
        return replace(instance, weights=tree.weights, edges=edges)

    return [lossless(converted, "tree", effort)]


_time = partial(RunningTime, "Algorithm 2", algorithm_two, tight=True)
_IN_N = _time("n", 2, (12, 16, 24, 32), lambda n: counted_path(n, 3, 2, 2, 2))
STEPS = [
    _IN_N.claim("tree-n"),
    # Bounds of R or of B let every distance and every split of the budget occur.
    _time("R", 1, (32, 64, 128, 256), lambda r: counted_path(3, r + 1, r, r, 2)).claim("tree-r"),
    _time("B", 3, (24, 36, 54, 80), lambda b: counted_path(2, b + 1, b, 1, b)).claim("tree-b"),
]


def _first_site(instance: Instance) -> Solution:
    return solution_of(instance, [0], TreeTable(instance, 0).upgrades())


BROKEN = broken_algorithm("first-root", "Algorithm 2: try the first site only", _first_site, "tree")


def _binary_size(tree: Instance) -> Cases:
    nodes = len(tree.weights)
    for root in tree.weights if nodes > 1 else ():  # For one node, 2n − 3 is negative.
        if (size := len(binary_tree(tree, root).weights)) > 2 * nodes - 3:
            message = f"rooted at {root} it has {size} nodes, with n = {nodes}"
            raise Failure("too many nodes", message, instance=tree)
    yield set()


def _middle_expression(tree: Instance) -> Cases:
    f, w = TreeTable(tree, "v1").f, tree.weights
    if (middle := w["v1"] + f("v4", 2, 0) + f("v5", 2, 0) + w["v3"]) != f("v1", 0, 3):
        message = f"it sums to {middle}; f(v1, 0, 3) is {f('v1', 0, 3)}"
        raise Failure("wrong value", message, instance=tree)
    yield set()


ERRATA = [
    erratum(
        "binary-size",
        "Section 5: the binary tree has at most 2n − 3 nodes",
        smallest(_binary_size, NetworkGrid("tree", 4)),
        "The bound is 2n − 1, reached by a path rooted at one end. Theorem 8 survives.",
    ),
    erratum(
        "example-sum",
        "Example 1: the middle expression equals f(v1, 0, 3)",
        example(_middle_expression, example_one(), "the expression as printed"),
        "Add w2. The example's result survives.",
    ),
    erratum(
        "tree-bound",
        "Section 6: the algorithm for trees takes O(n R B³) time",
        _IN_N.check(degree=1),
        "That is the time for one site. Theorem 8, with n², is right.",
    ),
]
SLIPS = ["Example 1: the caption of the tree speaks of brackets, which the figure does not have."]
