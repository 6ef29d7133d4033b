"""Theorems 1 and 2: on a star with uniform weights, the greedy is optimal."""

from dataclasses import replace
from random import Random

from problems.network import Edge, Instance, Solution
from solvers.common.answer import solution_of
from solvers.paper.star_greedy import star_greedy
from verify import Check, Effort, MapRow, needed, optima, paper
from verify.engine.counting import Counted, RunningTime
from verify.engine.methods import smallest
from verify.networks import NetworkGrid, with_edges
from verify.optima import broken_algorithm, finds_the_optimum, matches_oracle, sample_mid_size
from verify.proofs import OPTIMAL, Theorem, ties

_WHOSE = "the paper, Theorems 1 and 2"
ROW = MapRow("Star", "p", "weights", "polynomial: O(n log n)", _WHOSE, "thm2 steps-greedy")


@paper("thm1", "The greedy is optimal for one facility on a star with uniform weights")
def theorem_1(effort: Effort) -> list[Check]:
    return _checks(effort, NetworkGrid("star", effort.pick(3, 4, 6), uniform=True), several=False)


@paper("thm2", "It extends to p facilities")
def theorem_2(effort: Effort) -> list[Check]:
    radii = effort.pick((1,), (1, 2), (1, 2, 3))
    grid = NetworkGrid("star", effort.pick(4, 4, 6), radii=radii, facilities=(2, 3), uniform=True)
    return _checks(effort, grid, several=True)


def _checks(effort: Effort, grid: NetworkGrid, several: bool) -> list[Check]:
    def pair(draw: Random, size: int, turn: int) -> ties.Pair:
        count = draw.choice([2, 3, size // 2 + 1, size]) if several else 1
        star = ties.drawn_network(draw, "star", size, turn, hops=1, facilities=count, uniform="w")
        return ties.algorithm_pair("greedy", star_greedy, star)

    tie = ties.algorithm(f"the greedy with {'any p' if several else 'p = 1'}", pair)
    number = 1 + several
    covers, facilities = OPTIMAL.format("from the centre"), (2, 5, 9) if several else (1,)
    holds, examples = finds_the_optimum("star-greedy"), effort.pick(6, 12, 300)
    return [
        *optima.papers_algorithm("star-greedy", effort, grid),
        sample_mid_size(holds, examples, ["star"], (30, 60), facilities, uniform="w"),
        Theorem.of_the_paper(f"theorem_{number}", "GreedyProof", number, covers, tie).check(effort),
    ]


def _shuffled_star(n: int) -> Instance:
    """Every satellite is affordable, and their costs come in no order."""
    costs, one = Random(0).sample(range(1, n), n - 1), Counted(1)
    edges = [Edge(0, v, Counted(2), one, Counted(cost)) for v, cost in enumerate(costs, 1)]
    return Instance(dict.fromkeys(range(n), one), edges, one, Counted(n * n))


_SIZES = (128, 256, 512, 1024, 2048)
STEPS = RunningTime(
    "Star greedy", star_greedy, "n", 1, _SIZES, _shuffled_star, logarithm=True, tight=True
).claim("greedy")
_ANY_WEIGHTS = smallest(matches_oracle(star_greedy), NetworkGrid("star", 4))
ASSUMPTION = needed("uniform-weights", "The star greedy is optimal with any weights", _ANY_WEIGHTS)


def _ignoring_costs(instance: Instance) -> Solution:
    return star_greedy(with_edges(instance, lambda edge: replace(edge, cost=1))).solution


def _idle(instance: Instance) -> Solution:
    one = star_greedy(replace(instance, facilities=1)).solution
    return Solution(solution_of(instance, one.facilities, {}).facilities, one.upgrades)


BROKEN = [
    broken_algorithm("greedy-costs", "Greedy: ignore the costs", _ignoring_costs, "star"),
    broken_algorithm("greedy-idle", "Greedy: put further facilities anywhere", _idle, "star", 2),
]
SLIPS = [
    "Table 1 cites Theorem 1 for p facilities on stars; the result is Theorem 2.",
    "Theorem 2: a satellite does cover one node that the centre may not, namely itself.",
]
