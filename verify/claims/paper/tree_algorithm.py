"""Theorem 8 and Example 1: Algorithm 2 is optimal for one facility on an integer tree."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from problems.generators.families import Networks
from problems.generators.grids import NetworkGrid
from problems.generators.layouts import Layout
from problems.generators.networks import network
from problems.generators.small_networks import INTEGER
from problems.network import Edge, Instance, Solution, example_one
from problems.numbers import Number
from problems.shape import shape_of
from solvers.common.answer import solution_of
from solvers.needs import INTEGER_DATA
from solvers.paper.algorithm_two import TreeTable, algorithm_two
from solvers.paper.binary_tree import binary_tree
from verify.algorithm.faults import broken_algorithm
from verify.algorithm.magnified import Magnified
from verify.algorithm.ours import papers_algorithm
from verify.algorithm.properties import finds_the_optimum
from verify.algorithm.running_time import RunningTime, counted_path
from verify.algorithm.simplifications import lossless
from verify.algorithm.solving import PATHS, agreed_answers
from verify.algorithm.tags import HELP
from verify.claims.result import WEAKLY_HARD, MapRow, Result, paper
from verify.engine.check import Check
from verify.engine.claim import Section, claim, erratum
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import sample
from verify.engine.sweeps import example, smallest
from verify.engine.tally import Cases
from verify.proofs import exchange
from verify.proofs.copies import algorithm_test, drawn_network, number_tags
from verify.proofs.differential import Pair
from verify.proofs.running import coq_check
from verify.proofs.theorem import RUNNING_TIME, papers_theorem

EXAMPLE_ONE = {"f(v2, 1, 2)": 4, "f(v1, 0, 3)": 7, "the optimum": 7}
_LARGEST_LIMIT = 50
"""Of R and B. No random small network has a larger one."""


@paper(
    "thm8",
    "Theorem 8: on a tree with integer data, Up-MCLP with one facility is solved in O(n² R B³) "
    "time, by the paper's Algorithm 2",
)
def theorem_8(effort: Effort) -> list[Check]:
    trees = Networks("tree", facilities=1, where=_fits_the_table)
    grid = NetworkGrid("tree", effort.pick(3, 4, 6))
    words = f"integer lengths, bounds, costs and R, and R and B up to {_LARGEST_LIMIT}"
    small = papers_algorithm("algorithm2", trees, effort, grid, INTEGER, narrowed_to=words)
    larger = sample(
        finds_the_optimum("algorithm2"),
        _long_routes,
        effort.pick(6, 12, 300),
        scope="trees of 7 to 10 nodes with routes of several edges and upgrades of up to 8",
        needs={HELP: 0.3},
    )
    theorem = papers_theorem(
        "theorem_8",
        proof_file="AlgorithmTwoProof",
        example=6,
        covers="the recurrence on the binary tree gives the optimal site and weight, for integer "
        "data; tracing the upgrades back and the running time are not proved",
        test=algorithm_test("Algorithm 2", _pair),
        unproved=f"{RUNNING_TIME} and the tracing of the upgrades",
    )
    return [*small, larger, coq_check(theorem, effort)]


def _fits_the_table(tree: Instance) -> bool:
    """It has a cell for each whole radius and each whole budget."""
    is_small = max(tree.radius, tree.budget) <= _LARGEST_LIMIT
    return is_small and INTEGER_DATA.met_by(tree, shape_of(tree))


def _long_routes(draw: Random, _: int) -> Magnified:
    layout: Layout = draw.choice(("deep", "path"))
    tree = network(draw, layout, draw.randint(7, 10), hops=3, length_unit=2, most_budget=9)
    return Magnified(tree, tree)


def _tree_for_coq(draw: Random, size: int, turn: int) -> Instance:
    """The tables have n² R B cells, and Coq computes slowly. So large trees get small numbers."""
    layouts: tuple[Layout, ...] = ("deep", "bushy", "tree")
    units = {"length_unit": 1, "cost_unit": 1}
    if size > 12:
        units["weight_unit"] = 1
    tree = drawn_network(draw, draw.choice(layouts), size, turn, **units)
    if size > 12:
        tree = replace(tree, radius=min(tree.radius, 3))
    most_budget: Number = Fraction(5, 2)
    if size <= 8:
        most_budget = 6
    elif size <= 24:
        most_budget = Fraction(7, 2)
    return replace(tree, budget=min(tree.budget, most_budget))


def _pair(draw: Random, size: int, turn: int) -> Pair:
    tree = _tree_for_coq(draw, size, turn)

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
    return Pair(term, python, {"instance": tree}, number_tags(tree))


@paper("example1", "The values in the paper's Example 1 are right")
def example_1(_: Effort) -> list[Check]:
    def holds(tree: Instance) -> Cases:
        for name, value in example_one_recomputed().items():
            if value != EXAMPLE_ONE[name]:
                message = f"{name} is {value}, not {EXAMPLE_ONE[name]}"
                raise Failure("wrong value", message, instance=tree)
            yield set()

    scope = "two entries of Algorithm 2's table f, and the optimum by four solvers"
    return [example(holds, example_one(), scope=scope).counting("values recomputed")]


def example_one_recomputed() -> dict[str, Number]:
    tree = example_one()
    f = TreeTable(tree, "v1").f
    best = agreed_answers(tree, ["algorithm2", "brute-force", "tree", PATHS])[0].bound
    return {"f(v2, 1, 2)": f("v2", 1, 2), "f(v1, 0, 3)": f("v1", 0, 3), "the optimum": best}


@claim(
    Section.ASSUMPTIONS,
    "binary-tree",
    "Making a tree binary for Algorithm 2 keeps the optimum, and takes at most 2n − 1 nodes",
)
def binary_conversion(effort: Effort) -> list[Check]:
    def converted(instance: Instance) -> Instance:
        tree = binary_tree(instance, 0)
        is_binary = all(len(children) in (0, 2) for children in tree.children.values())
        if not is_binary or len(tree.weights) > 2 * len(instance.weights) - 1:
            message = "it is not binary, or has over 2n − 1 nodes"
            raise Failure("wrong shape", message, instance=instance)
        edges = [
            Edge(parent, child, edge.length, edge.max_upgrade, edge.cost)
            for parent, children in tree.children.items()
            for child, edge in children
        ]
        return replace(instance, weights=tree.weights, edges=edges)

    return [lossless(converted, "tree", effort)]


_time = partial(RunningTime, "Algorithm 2", algorithm_two, tight=True)
_TIME_IN_N = _time(
    variable="n",
    degree=2,
    sizes=(12, 16, 24, 32),
    instance=lambda n: counted_path(n, length=3, max_upgrade=2, radius=2, budget=2),
)
# Bounds of R or of B let every distance and every split of the budget occur.
_TIME_IN_R = _time(
    variable="R",
    degree=1,
    sizes=(32, 64, 128, 256),
    instance=lambda r: counted_path(3, length=r + 1, max_upgrade=r, radius=r, budget=2),
)
_TIME_IN_B = _time(
    variable="B",
    degree=3,
    sizes=(24, 36, 54, 80),
    instance=lambda b: counted_path(2, length=b + 1, max_upgrade=b, radius=1, budget=b),
)


def _first_site(instance: Instance) -> Solution:
    return solution_of(instance, [0], TreeTable(instance, 0).upgrades())


def _binary_size(tree: Instance) -> Cases:
    nodes = len(tree.weights)
    for root in tree.weights if nodes > 1 else ():  # For one node, 2n − 3 is negative.
        size = len(binary_tree(tree, root).weights)
        if size > 2 * nodes - 3:
            message = f"the binary tree with the root {root} has {size} nodes, and n = {nodes}"
            raise Failure("too many nodes", message, instance=tree)
    yield set()


def _middle_expression(tree: Instance) -> Cases:
    f = TreeTable(tree, "v1").f
    w = tree.weights
    middle = w["v1"] + f("v4", 2, 0) + f("v5", 2, 0) + w["v3"]
    if middle != f("v1", 0, 3):
        message = f"the expression sums to {middle}, but f(v1, 0, 3) is {f('v1', 0, 3)}"
        raise Failure("wrong value", message, instance=tree)
    yield set()


_ERRATA = [
    erratum(
        "binary-size",
        "Section 5: the binary tree has at most 2n − 3 nodes",
        smallest(_binary_size, NetworkGrid("tree", 4)),
        correction="The bound is 2n − 1, reached by a path rooted at one end. Theorem 8 survives.",
    ),
    erratum(
        "example-sum",
        "Example 1: the middle expression equals f(v1, 0, 3)",
        example(_middle_expression, example_one(), scope="the expression as printed"),
        correction="Add w2. The example's result survives.",
    ),
    erratum(
        "tree-bound",
        "Section 6: the algorithm for trees takes O(n R B³) time",
        _TIME_IN_N.check(degree=1),
        correction="That is the time for one site. Theorem 8, with n², is right.",
    ),
]

RESULT = Result(
    claims=[
        theorem_8,
        example_1,
        binary_conversion,
        _TIME_IN_N.claim("tree-n"),
        _TIME_IN_R.claim("tree-r"),
        _TIME_IN_B.claim("tree-b"),
        broken_algorithm(
            "first-root", "Algorithm 2: try the first site only", _first_site, shape="tree"
        ),
        *_ERRATA,
    ],
    rows=[
        MapRow(
            network="Tree",
            facilities="1",
            uniform="nothing",
            complexity=f"{WEAKLY_HARD}: O(n² R B³)",
            whose="the paper: hardness, Theorem 3; algorithm, Theorem 8",
            claims=["thm8", "steps-tree-n", "steps-tree-r", "steps-tree-b"],
            reduction=["thm3"],
        )
    ],
    slips=[
        "Example 1: the caption of the tree speaks of brackets, which the figure does not have."
    ],
)
