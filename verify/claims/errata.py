"""Slips in the arXiv text. Each claim paraphrases what is printed, and should be refuted."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

from problems.checker import check
from problems.network import Edge, Instance, Node, Solution, example_one
from problems.numbers import show
from solvers.paper.algorithm_two import TreeTable
from solvers.paper.binary_tree import binary_tree
from solvers.paper.reach import reach_costs
from verify.cases.grids import HALF, NetworkGrid
from verify.claims import printed
from verify.claims.steps import tree_bound_of_section_six
from verify.engine.claim import Cases, Check, Claim, Effort, Failure, Property
from verify.engine.methods import example, sweep
from verify.properties.integrality import require_progress
from verify.properties.optimality import optimum

_PATHS = NetworkGrid("path", 4)


def _step_seven_site(path: Instance) -> Cases:
    site, _ = printed.algorithm_one(path, mend_step_6=True)
    weight = check(path, Solution([site])).covered_weight
    if weight != optimum(path):
        message = (
            f"it picks node {site}, which covers {weight}; the optimum is {show(optimum(path))}"
        )
        raise Failure("wrong site", message, instance=path)
    yield set()


def _step_six(path: Instance) -> Cases:
    try:
        printed.algorithm_one(path, mend_step_7=True)
    except printed.NoSuchK as error:
        raise Failure("undefined step", str(error), instance=path) from None
    yield set()


def _names_a_site(path: Instance) -> Cases:
    if printed.algorithm_one(path, mend_step_6=True, mend_step_7=True)[0] is None:
        raise Failure(
            "undefined result", "no weight beats w* = 0, so v* is never set", instance=path
        )
    yield set()


def _weightless_paths() -> Iterator[Instance]:
    return (replace(path, weights=dict.fromkeys(path.weights, 0)) for path in _PATHS())


def _costs_increase(path: Instance) -> Cases:
    costs = reach_costs(path.edges, path.radius, path.budget)[1:]
    if any(a >= b for a, b in pairwise(costs)):
        raise Failure(
            "not increasing",
            f"from node 0, B_1, B_2, ... are {', '.join(map(show, costs))}",
            instance=path,
        )
    yield set()


def _binary_size(tree: Instance) -> Cases:
    nodes = len(tree.weights)
    for root in tree.weights if nodes > 1 else ():  # For one node, 2n − 3 is negative.
        if (size := len(binary_tree(tree, root).weights)) > 2 * nodes - 3:
            raise Failure(
                "too many nodes",
                f"rooted at {root} it has {size} nodes, with n = {nodes}",
                instance=tree,
            )
    yield set()


def _theorem_seven_step(case: tuple[Instance, Solution, Edge]) -> Cases:
    instance, solution, edge = case
    if check(instance, solution).covered_weight != optimum(instance):
        raise ValueError("the proof starts from an optimal solution")
    require_progress(instance, solution, printed.theorem_seven_step(instance, solution, edge, "a"))
    yield set()


def _two_facilities(radius: int, places: str, *edges: Edge) -> tuple[Instance, Solution, Edge]:
    """Sites a and b, with half a unit on bc and on cd; the step looks at bc from x = a."""
    spots: dict[str, list[tuple[float, float]]] = {
        "triangle": [(0, 1), (0, 0), (1, 0.5), (2, 0.5)],
        "row": [(x, 0) for x in range(4)],
    }
    positions: dict[Node, tuple[float, float]] = dict(zip("abcd", spots[places], strict=True))
    instance = Instance(dict.fromkeys("abcd", 1), edges, radius, 1, 2, positions=positions)
    return instance, Solution("ab", {("b", "c"): HALF, ("c", "d"): HALF}), edges[-2]


THEOREM_SEVEN = {
    "erratum-unused-edge": _two_facilities(
        4,
        "triangle",
        Edge("a", "b", 4),
        Edge("a", "c", 4),
        Edge("b", "c", 3, 1),
        Edge("c", "d", 2, 1),
    ),
    "erratum-single-tree": _two_facilities(
        3, "row", Edge("a", "b", 1), Edge("b", "c", 2, 1), Edge("c", "d", 2, 1)
    ),
}
MAJOR = ("erratum-own-weight", *THEOREM_SEVEN)
"""These change a result or break a proof. The others are misprints, or harm nothing."""


def _theorem_seven(name: str) -> Callable[[Effort], list[Check]]:
    scope = "four nodes, the fewest possible: two sites, and two fractional edges on one route"
    return lambda _: [example(_theorem_seven_step, THEOREM_SEVEN[f"erratum-{name}"], scope)]


def _middle_expression(tree: Instance) -> Cases:
    f, w = TreeTable(tree, "v1").f, tree.weights
    middle = w["v1"] + f("v4", 2, 0) + f("v5", 2, 0) + w["v3"]
    if middle != f("v1", 0, 3):
        raise Failure(
            "wrong value", f"it sums to {middle}; f(v1, 0, 3) is {f('v1', 0, 3)}", instance=tree
        )
    yield set()


def _smallest(holds: Property, grid: NetworkGrid = _PATHS) -> Callable[[Effort], list[Check]]:
    return lambda _: [sweep(holds, grid, f"smallest first: {grid}")]


def _erratum(
    name: str, paraphrase: str, checks: Callable[[Effort], list[Check]], mend: str
) -> Claim:
    return Claim(f"erratum-{name}", paraphrase, checks, "refuted", mend)


_HILL = Instance({0: 1, 1: 3, 2: 1}, (Edge(0, 1, 1), Edge(1, 2, 1)), radius=1, budget=1)

CLAIMS = [
    _erratum(
        "own-weight",
        "Algorithm 1, step 7: the two sums are the covered weight",
        lambda _: [example(_step_seven_site, _HILL, "a path on which the site is wrong")],
        "Add the weight of the facility's own node. Theorem 4 survives.",
    ),
    _erratum(
        "empty-right",
        "Algorithm 1, step 6: some k from 1 to t is affordable",
        _smallest(_step_six),
        "A misprint: the paper defines B_0 = 0, so k should start at 0.",
    ),
    _erratum(
        "no-site",
        "Algorithm 1, step 1: starting from w* = 0 always yields a site",
        lambda _: [
            sweep(_names_a_site, _weightless_paths, "smallest first: paths whose weights are all 0")
        ],
        "Start below 0, since weights may be 0; Algorithm 2 starts the same way. Theorems 4 and "
        "8 survive.",
    ),
    _erratum(
        "increasing-costs",
        "Section 4: the costs B_q are strictly increasing",
        _smallest(_costs_increase),
        "Say non-decreasing, which is all that the proof uses. Theorem 4 survives.",
    ),
    _erratum(
        "binary-size",
        "Section 5: the binary tree has at most 2n − 3 nodes",
        _smallest(_binary_size, NetworkGrid("tree", 4)),
        "The bound is 2n − 1, reached by a path rooted at one end. Theorem 8 survives.",
    ),
    _erratum(
        "unused-edge",
        "Theorem 7, first bullet: an edge that one facility does not use can be rounded down",
        _theorem_seven("unused-edge"),
        "Another facility may need it. Argue in one forest of shortest paths to the nearest "
        "facility. Theorem 7 survives.",
    ),
    _erratum(
        "single-tree",
        "Theorem 7, second bullet: Theorem 6's step can be applied in one facility's tree",
        _theorem_seven("single-tree"),
        "A nearer facility may reach further over the same edge. The same forest mends it. "
        "Theorem 7 survives.",
    ),
    _erratum(
        "example-sum",
        "Example 1: the middle expression equals f(v1, 0, 3)",
        lambda _: [example(_middle_expression, example_one(), "the expression as printed")],
        "Add w2. The example's result survives.",
    ),
    _erratum(
        "tree-bound",
        "Section 6: the algorithm for trees takes O(n R B³) time",
        lambda _: [tree_bound_of_section_six()],
        "That is the time for one site. Theorem 8, with n², is right.",
    ),
]

SLIPS_OF_THE_PEN = [
    "Table 1 cites Theorem 1 for p facilities on stars; the result is Theorem 2.",
    "Section 2: the input of the decision problem should also list the weights and T.",
    "Theorem 2: a satellite does cover one node that the centre may not, namely itself.",
    "Theorems 3 and 5 allow any U > 0; for integer data, round U up first.",
    "Section 4 twice writes v^0 for v_0.",
    "Theorem 5: M is a set of even nodes, but then indexes δ, g and b; and the sum runs to 2n over "
    "2n − 1 edges. The sentence that announces the construction appears twice.",
    "Theorem 6, Case 2: a step removes at least one fractional edge, and may remove several.",
    "Theorem 7 says that edge lengths are integers where it means upgrades, and its proof passes "
    "over edges with an uncovered end (they can be rounded down).",
    "Example 1: the caption of the tree speaks of brackets, which the figure does not have.",
]
