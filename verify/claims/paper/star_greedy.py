"""Theorems 1 and 2: on a star with uniform weights, the greedy is optimal."""

from dataclasses import replace
from functools import partial
from random import Random

from problems.generators.families import Networks
from problems.generators.grids import NetworkGrid
from problems.generators.networks import with_edges
from problems.network import Edge, Instance, Solution
from solvers.common.answer import solution_of
from solvers.paper.star_greedy import star_greedy
from verify.algorithm.checks import sample_mid_size
from verify.algorithm.faults import broken_algorithm
from verify.algorithm.ours import papers_algorithm
from verify.algorithm.properties import finds_the_optimum, matches_oracle
from verify.algorithm.running_time import RunningTime
from verify.claims.result import MapRow, Result, paper
from verify.engine.check import Check
from verify.engine.claim import needed
from verify.engine.effort import Effort
from verify.engine.sweeps import smallest
from verify.proofs.copies import algorithm_pair, algorithm_test, drawn_network
from verify.proofs.differential import DifferentialTest, Pair
from verify.proofs.running import coq_check
from verify.proofs.theorem import RUNNING_TIME, optimal_if_numbered, papers_theorem
from verify.sandbox.counting import Counted


@paper(
    "thm1",
    "Theorem 1: on a star with uniform weights, Up-MCLP with one facility is solved in O(n log n)"
    " time",
)
def theorem_1(effort: Effort) -> list[Check]:
    grid = NetworkGrid("star", effort.pick(3, 4, 6), uniform=True)
    test = algorithm_test("the greedy with p = 1", partial(_pair, several=False))
    return _checks(1, effort, grid, test, facilities=(1,))


@paper(
    "thm2",
    "Theorem 2: on a star with uniform weights, Up-MCLP with any number of facilities is solved "
    "in O(n log n) time",
)
def theorem_2(effort: Effort) -> list[Check]:
    radii = effort.pick((1,), (1, 2), (1, 2, 3))
    grid = NetworkGrid("star", effort.pick(4, 4, 6), radii=radii, facilities=(2, 3), uniform=True)
    test = algorithm_test("the greedy with any p", partial(_pair, several=True))
    return _checks(2, effort, grid, test, facilities=(2, 5, 9))


def _checks(
    number: int,
    effort: Effort,
    grid: NetworkGrid,
    test: DifferentialTest,
    facilities: tuple[int, ...],
) -> list[Check]:
    larger = sample_mid_size(
        finds_the_optimum("star-greedy"),
        effort.pick(6, 12, 300),
        layouts=["star"],
        sizes=(30, 60),
        facilities=facilities,
        uniform="w",
    )
    theorem = papers_theorem(
        f"theorem_{number}",
        proof_file="GreedyProof",
        example=number,
        covers=optimal_if_numbered("from the centre"),
        test=test,
        unproved=RUNNING_TIME,
    )
    stars = Networks("star", facilities=1 if number == 1 else None, uniform=["weights"])
    return [
        *papers_algorithm("star-greedy", stars, effort, grid),
        larger,
        coq_check(theorem, effort),
    ]


def _pair(draw: Random, size: int, turn: int, several: bool) -> Pair:
    facilities = draw.choice([2, 3, size // 2 + 1, size]) if several else 1
    star = drawn_network(draw, "star", size, turn, hops=1, facilities=facilities, uniform="w")
    return algorithm_pair("greedy", star_greedy, star)


def _shuffled_star(n: int) -> Instance:
    """Every satellite is affordable, and their costs come in no order."""
    costs = Random(0).sample(range(1, n), n - 1)
    one = Counted(1)
    edges = [Edge(0, v, Counted(2), one, Counted(cost)) for v, cost in enumerate(costs, 1)]
    return Instance(dict.fromkeys(range(n), one), edges, radius=one, budget=Counted(n * n))


_TIME = RunningTime(
    "Star greedy",
    star_greedy,
    variable="n",
    degree=1,
    logarithm=True,
    sizes=(128, 256, 512, 1024, 2048),
    instance=_shuffled_star,
    tight=True,
)


def _ignoring_costs(instance: Instance) -> Solution:
    return star_greedy(with_edges(instance, lambda edge: replace(edge, cost=1))).solution


def _idle(instance: Instance) -> Solution:
    one = star_greedy(replace(instance, facilities=1)).solution
    return Solution(solution_of(instance, one.facilities, {}).facilities, one.upgrades)


RESULT = Result(
    claims=[
        theorem_1,
        theorem_2,
        _TIME.claim("greedy"),
        needed(
            "uniform-weights",
            "The star greedy is optimal with any weights",
            smallest(matches_oracle(star_greedy), NetworkGrid("star", 4)),
        ),
        broken_algorithm("greedy-costs", "Greedy: ignore the costs", _ignoring_costs, shape="star"),
        broken_algorithm(
            "greedy-idle",
            "Greedy: put further facilities anywhere",
            _idle,
            shape="star",
            facilities=2,
        ),
    ],
    rows=[
        MapRow(
            network="Star",
            facilities="p",
            uniform="weights",
            complexity="polynomial: O(n log n)",
            whose="the paper, Theorems 1 and 2",
            claims=["thm2", "steps-greedy"],
        )
    ],
    slips=[
        "The paper's Table 1 cites Theorem 1 for p facilities on stars; the result is Theorem 2.",
        "Theorem 2: a satellite does cover one node that the centre may not, namely itself.",
    ],
)
