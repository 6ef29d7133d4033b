"""Theorem 4: Algorithm 1 is optimal for one facility on a path, once its slips are corrected."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from random import Random

from problems.checker import check
from problems.generators.families import Networks
from problems.generators.grids import NetworkGrid
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number, ratio, show
from solvers.common.walks import line_up, neighbours
from solvers.paper.algorithm_one import algorithm_one
from solvers.paper.reach import costs_both_ways, reach_costs
from verify.algorithm.answers import optimum
from verify.algorithm.checks import sample_mid_size
from verify.algorithm.faults import broken_algorithm
from verify.algorithm.ours import papers_algorithm
from verify.algorithm.properties import finds_the_optimum
from verify.algorithm.running_time import RunningTime, counted_path
from verify.claims.result import MapRow, Result, paper
from verify.engine.check import Check
from verify.engine.claim import Claim, erratum
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.sweeps import example, smallest, sweep
from verify.engine.tally import Cases
from verify.proofs.copies import algorithm_pair, algorithm_test, drawn_network
from verify.proofs.differential import Pair
from verify.proofs.running import coq_check
from verify.proofs.theorem import RUNNING_TIME, optimal_if_numbered, papers_theorem


@paper(
    "thm4",
    "Theorem 4: on a path, Up-MCLP with one facility is solved in O(n³) time, by the paper's "
    "Algorithm 1 once that is corrected",
)
def theorem_4(effort: Effort) -> list[Check]:
    grid = NetworkGrid("path", effort.pick(3, 4, 6))
    small = papers_algorithm("algorithm1", Networks("path", facilities=1), effort, grid)
    larger = sample_mid_size(
        finds_the_optimum("algorithm1"),
        effort.pick(6, 12, 300),
        layouts=["path"],
        sizes=(30, 60),
        hops=5,
        most_budget=16,
    )
    theorem = papers_theorem(
        "theorem_4",
        proof_file="AlgorithmOneProof",
        example=4,
        covers=optimal_if_numbered("along the path"),
        test=algorithm_test("Algorithm 1", _pair),
        unproved=RUNNING_TIME,
    )
    return [*small, larger, coq_check(theorem, effort)]


def _pair(draw: Random, size: int, turn: int) -> Pair:
    path = drawn_network(draw, "path", size, turn, hops=draw.randint(1, 2 + size // 4))
    return algorithm_pair("algorithm_one", algorithm_one, path)


def _worst_case(n: int) -> Instance:
    """Every node is within reach of every other, but only if nearly every edge is upgraded."""
    return counted_path(n, length=n + 1, max_upgrade=n, radius=n, budget=n * n)


def _strictly_below(limit: str, statement: str) -> Claim:
    def run(path: Instance) -> Solution:
        less = {limit: getattr(path, limit) * ratio(99, 100)}
        return algorithm_one(replace(path, **less)).solution

    return broken_algorithm(f"strict-{limit}", f"Algorithm 1: {statement}", run, shape="path")


_TIME = RunningTime(
    "Algorithm 1",
    algorithm_one,
    variable="n",
    degree=3,
    sizes=(24, 32, 48, 64),
    instance=_worst_case,
    tight=True,
)


def _as_printed(path: Instance, *, fix_step_6: bool, fix_step_7: bool) -> Node | None:
    """The site v* of the arXiv text. Each fix can be applied alone, to isolate the other slip."""
    nodes, edges = line_up(neighbours(path))
    weights = [path.weights[node] for node in nodes]
    best_site = None
    best: Number = 0
    for site, node in enumerate(nodes):
        left, right = costs_both_ways(edges, site, path.radius, path.budget)
        for q in reversed(range(len(left))):
            first = 0 if fix_step_6 else 1
            affordable = [k for k in range(first, len(right)) if right[k] <= path.budget - left[q]]
            if not affordable:
                message = f"with the facility at node {node}, step 6 finds no k"
                raise Failure("undefined step", message, instance=path)
            weight = sum(weights[site - q : site] + weights[site + 1 : site + max(affordable) + 1])
            if fix_step_7:
                weight += weights[site]
            if weight > best:
                best_site = node
                best = weight
    return best_site


def _step_seven(path: Instance) -> Cases:
    site = _as_printed(path, fix_step_6=True, fix_step_7=False)
    best = optimum(path)
    weight = check(path, Solution([site])).covered_weight
    if weight != best:
        message = f"step 7 picks node {site}, which covers {weight}; the optimum is {show(best)}"
        raise Failure("wrong site", message, instance=path)
    yield set()


def _step_six(path: Instance) -> Cases:
    _as_printed(path, fix_step_6=False, fix_step_7=True)
    yield set()


def _names_a_site(path: Instance) -> Cases:
    if _as_printed(path, fix_step_6=True, fix_step_7=True) is None:
        message = "no weight beats w* = 0, so v* is never set"
        raise Failure("undefined result", message, instance=path)
    yield set()


def _weightless_paths() -> Iterator[Instance]:
    return (replace(path, weights=dict.fromkeys(path.weights, 0)) for path in _PATHS())


def _costs_increase(path: Instance) -> Cases:
    costs = reach_costs(path.edges, path.radius, path.budget)[1:]
    if any(a >= b for a, b in pairwise(costs)):
        message = f"from node 0, B_1, B_2, ... are {', '.join(map(show, costs))}"
        raise Failure("not increasing", message, instance=path)
    yield set()


_PATHS = NetworkGrid("path", 4)
_HILL = Instance({0: 1, 1: 3, 2: 1}, (Edge(0, 1, 1), Edge(1, 2, 1)), radius=1, budget=1)
_ERRATA = [
    erratum(
        "own-weight",
        "Algorithm 1, step 7: the covered weight is that to the left of the facility plus that to "
        "the right",
        example(_step_seven, _HILL, scope="a path on which the site is wrong"),
        correction="Add the weight of the facility's own node. Theorem 4 survives.",
        major=True,
    ),
    erratum(
        "empty-right",
        "Algorithm 1, step 6: some k from 1 to t is affordable",
        smallest(_step_six, _PATHS),
        correction="A misprint: the paper defines B_0 = 0, so k should start at 0.",
    ),
    erratum(
        "no-site",
        "Algorithm 1, step 1: starting from w* = 0 always yields a site",
        sweep(
            _names_a_site, _weightless_paths, scope="smallest first: paths whose weights are all 0"
        ),
        correction="Start below 0, since weights may be 0; Algorithm 2 starts the same way. "
        "Theorems 4 and 8 survive.",
    ),
    erratum(
        "increasing-costs",
        "Section 4: the costs B_q are strictly increasing",
        smallest(_costs_increase, _PATHS),
        correction="Say non-decreasing, which is all that the proof uses. Theorem 4 survives.",
    ),
]

RESULT = Result(
    claims=[
        theorem_4,
        _TIME.claim("path"),
        _strictly_below("budget", "spend less than B"),
        _strictly_below("radius", "cover only below R"),
        *_ERRATA,
    ],
    rows=[
        MapRow(
            network="Path",
            facilities="1",
            uniform="nothing",
            complexity="polynomial: O(n³)",
            whose="the paper, Theorem 4",
            claims=["thm4", "steps-path"],
        )
    ],
    slips=["Section 4 twice writes v^0 for v_0."],
)
